//! The View tab: switches for how the scene is drawn.

use std::rc::Rc;

use egui::{RichText, ScrollArea, Ui};

use crate::config::Shading;
use crate::deform;
use crate::scene::{ChannelId, Scene};
use crate::viewer::session::{HeatMap, Session};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Subject {
    Channel(ChannelId),
    Conflict([usize; 2]),
}

#[derive(Default)]
pub struct ViewTab {
    /// What the heat in the session's style is of.
    heat_of: Option<(Rc<Scene>, Subject)>,
}

impl ViewTab {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let style = &mut session.style;
        ui.horizontal(|ui| {
            ui.label("Shading");
            for (shading, label) in [
                (Shading::Studio, "Studio"),
                (Shading::Classic, "Classic"),
                (Shading::Normals, "Normals"),
            ] {
                ui.selectable_value(&mut style.view.shading, shading, label);
            }
        });
        ui.horizontal(|ui| {
            ui.label("Blend on the");
            ui.selectable_value(&mut style.cpu, false, "GPU");
            ui.selectable_value(&mut style.cpu, true, "CPU");
        });
        ui.horizontal(|ui| {
            ui.label("Heat map");
            ui.selectable_value(&mut session.heat_map, HeatMap::Off, "Off");
            ui.selectable_value(&mut session.heat_map, HeatMap::Selected, "Selected channel");
            ui.selectable_value(&mut session.heat_map, HeatMap::Conflict, "Conflict");
        });
        if session.heat_map == HeatMap::Selected {
            ui.weak(
                session
                    .selected
                    .map_or("Click a slider's name to select it.", |channel| {
                        &session.scene.channels[channel].name
                    }),
            );
        }
        ui.horizontal(|ui| {
            ui.checkbox(&mut style.view.wireframe, "Wireframe");
            ui.checkbox(&mut style.view.skeleton, "Skeleton");
            ui.checkbox(&mut style.view.cull, "Cull back faces");
        });
        ui.checkbox(&mut session.follows_cursor, "Eyes follow the cursor");
        let seconds = session.clock.frame_seconds;
        ui.label(format!(
            "Frame time {:.1} ms ({:.0} a second)",
            1e3 * seconds,
            seconds.max(1e-4).recip()
        ));
        ui.separator();
        ui.label(RichText::new("Meshes").strong());
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for mesh in &session.scene.rig.meshes {
                let mut is_shown = !style.hidden.contains(&mesh.name);
                if ui.checkbox(&mut is_shown, &mesh.name).changed() {
                    style.hidden.retain(|name| *name != mesh.name);
                    style.hidden.extend((!is_shown).then(|| mesh.name.clone()));
                }
            }
        });
    }

    pub fn update_heat(&mut self, session: &mut Session) {
        let subject = match session.heat_map {
            HeatMap::Off => None,
            HeatMap::Selected => session.selected.map(Subject::Channel),
            HeatMap::Conflict => session
                .clashes
                .worst
                .as_ref()
                .map(|conflict| Subject::Conflict(conflict.targets)),
        };
        let current = self
            .heat_of
            .as_ref()
            .map(|(scene, subject)| (Rc::ptr_eq(scene, &session.scene), *subject));
        if current != subject.map(|subject| (true, subject)) {
            session.style.heat = subject.map(|subject| match subject {
                Subject::Channel(channel) => deform::heat(&session.scene, channel),
                Subject::Conflict(targets) => deform::contested(&session.scene, targets),
            });
            self.heat_of = subject.map(|subject| (session.scene.clone(), subject));
        }
    }
}
