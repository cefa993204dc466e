//! The View tab, with its switches for how the scene is drawn, and the heat map that it turns on.

use std::sync::Arc;

use egui::{RichText, ScrollArea, Ui};

use crate::config::Shading;
use crate::deform;
use crate::render::{Processor, Style};
use crate::scene::{ChannelId, Scene};
use crate::viewer::marking::Marking;
use crate::viewer::session::{HeatMap, Session};

#[derive(Debug, Clone, Copy, PartialEq)]
enum HeatSubject {
    Channel(ChannelId),
    Conflict([usize; 2]),
}

/// What the heat in the session's style was computed for.
struct ShownHeat {
    scene: Arc<Scene>,
    subject: HeatSubject,
}

#[derive(Default)]
pub struct ViewTab {
    shown_heat: Option<ShownHeat>,
}

impl ViewTab {
    pub fn show(&self, ui: &mut Ui, session: &mut Session) {
        show_shading(ui, &mut session.style);
        show_heat_choice(ui, session);
        ui.horizontal(|ui| {
            let view = &mut session.style.view;
            ui.checkbox(&mut view.wireframe, "Wireframe");
            ui.checkbox(&mut view.skeleton, "Skeleton");
            ui.checkbox(&mut view.cull, "Cull back faces");
        });
        ui.horizontal(|ui| {
            ui.checkbox(&mut session.eyes_follow_cursor, "Eyes follow the cursor");
            ui.checkbox(&mut session.style.view.shadows, "Shadows");
        });

        let seconds = session.clock.mean_frame_time;
        let rate = seconds.max(1e-4).recip();
        ui.label(format!(
            "Frame time {:.1} ms ({rate:.0} a second)",
            1e3 * seconds
        ));
        show_marking(ui, session);
        ui.separator();
        ui.label(RichText::new("Meshes").strong());
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| show_meshes(ui, session));
    }

    /// Computes the heat map again only if its scene or its subject has changed.
    pub fn update_heat(&mut self, session: &mut Session) {
        let Some(subject) = heat_subject(session) else {
            self.shown_heat = None;
            session.style.heat = None;
            return;
        };
        if let Some(shown) = &self.shown_heat
            && Arc::ptr_eq(&shown.scene, &session.scene)
            && shown.subject == subject
        {
            return;
        }
        session.style.heat = Some(match subject {
            HeatSubject::Channel(channel) => deform::channel_heat(&session.scene, channel),
            HeatSubject::Conflict(targets) => deform::conflict_heat(&session.scene, targets),
        });
        self.shown_heat = Some(ShownHeat {
            scene: session.scene.clone(),
            subject,
        });
    }
}

fn heat_subject(session: &Session) -> Option<HeatSubject> {
    match session.heat_map {
        HeatMap::Off => None,
        HeatMap::SelectedChannel => Some(HeatSubject::Channel(session.selected_channel?)),
        HeatMap::WorstConflict => Some(HeatSubject::Conflict(
            session.conflicts.worst.as_ref()?.targets,
        )),
    }
}

fn show_shading(ui: &mut Ui, style: &mut Style) {
    ui.horizontal(|ui| {
        let shading = &mut style.view.shading;
        ui.label("Shading");
        ui.selectable_value(shading, Shading::Studio, "Studio");
        ui.selectable_value(shading, Shading::Classic, "Classic");
        ui.selectable_value(shading, Shading::Normals, "Normals");
    });
    ui.horizontal(|ui| {
        ui.label("Blend on the");
        ui.selectable_value(&mut style.processor, Some(Processor::Gpu), "GPU");
        ui.selectable_value(&mut style.processor, Some(Processor::Cpu), "CPU");
    });
}

fn show_heat_choice(ui: &mut Ui, session: &mut Session) {
    ui.horizontal(|ui| {
        let choice = &mut session.heat_map;
        ui.label("Heat map");
        ui.selectable_value(choice, HeatMap::Off, "Off");
        ui.selectable_value(choice, HeatMap::SelectedChannel, "Selected channel");
        ui.selectable_value(choice, HeatMap::WorstConflict, "Conflict");
    });
    if session.heat_map == HeatMap::SelectedChannel {
        match session.selected_channel {
            Some(channel) => ui.weak(&session.scene.channels[channel].name),
            None => ui.weak("Click a slider's name to select it."),
        };
    }
}

fn show_marking(ui: &mut Ui, session: &mut Session) {
    let Some(marking) = &session.marking else {
        let button = ui.button("Mark the face");
        if button
            .on_hover_text("Click five landmarks, to borrow shapes for this head")
            .clicked()
        {
            session.marking = Some(Marking::default());
        }
        return;
    };
    let prompt = marking.prompt().unwrap_or_default();
    if ui.button("Stop marking").clicked() {
        session.marking = None;
    }
    ui.label(prompt);
}

fn show_meshes(ui: &mut Ui, session: &mut Session) {
    let hidden = &mut session.style.hidden;
    for mesh in &session.scene.rig.meshes {
        let mut is_shown = !hidden.contains(&mesh.name);
        if !ui.checkbox(&mut is_shown, &mesh.name).changed() {
            continue;
        }
        if is_shown {
            hidden.retain(|name| *name != mesh.name);
        } else {
            hidden.push(mesh.name.clone());
        }
    }
}
