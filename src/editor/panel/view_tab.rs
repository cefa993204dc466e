//! The View tab, with its switches for how the scene is drawn.

use egui::{RichText, ScrollArea, Ui};

use crate::config::Shading;
use crate::editor::session::{HeatMap, Marking, Session};
use crate::render::{Processor, Style};
use crate::scene::Scene;

/// `processor` is the one that blends, which may not be the one that the style asks for.
pub fn show(ui: &mut Ui, session: &mut Session, processor: Processor) {
    let scene = session.stage.scene();
    let display = &mut session.display;
    let selected = session.tools.selected_channel;
    let selected_name = selected.map(|channel| scene.channels[channel].name.as_str());
    show_shading(ui, &mut display.style, processor);
    show_heat_choice(ui, &mut display.heat_map, selected_name);
    let view = &mut display.style.view;
    ui.horizontal(|ui| {
        ui.checkbox(&mut view.wireframe, "Wireframe");
        ui.checkbox(&mut view.skeleton, "Skeleton");
        ui.checkbox(&mut view.cull, "Cull back faces");
    });
    ui.horizontal(|ui| {
        ui.checkbox(&mut display.eyes_follow_cursor, "Eyes follow the cursor");
        ui.checkbox(&mut view.shadows, "Shadows");
    });

    let seconds = session.clock.mean_frame_time;
    let (milliseconds, rate) = (1e3 * seconds, seconds.max(1e-4).recip());
    ui.label(format!(
        "Frame time {milliseconds:.1} ms ({rate:.0} a second)"
    ));
    show_marking(ui, &mut session.tools.marking);
    ui.separator();
    ui.label(RichText::new("Meshes").strong());
    let list = ScrollArea::vertical().auto_shrink(false);
    list.show(ui, |ui| show_meshes(ui, scene, &mut display.style.hidden));
}

fn show_shading(ui: &mut Ui, style: &mut Style, in_use: Processor) {
    ui.horizontal(|ui| {
        let shading = &mut style.view.shading;
        ui.label("Shading");
        ui.selectable_value(shading, Shading::Studio, "Studio");
        ui.selectable_value(shading, Shading::Classic, "Classic");
        ui.selectable_value(shading, Shading::Normals, "Normals");
    });
    ui.horizontal(|ui| {
        ui.label("Blend on the");
        for (processor, label) in [(Processor::Gpu, "GPU"), (Processor::Cpu, "CPU")] {
            if ui.selectable_label(processor == in_use, label).clicked() {
                style.processor = Some(processor);
            }
        }
    });
}

fn show_heat_choice(ui: &mut Ui, choice: &mut HeatMap, selected_name: Option<&str>) {
    ui.horizontal(|ui| {
        ui.label("Heat map");
        ui.selectable_value(choice, HeatMap::Off, "Off");
        ui.selectable_value(choice, HeatMap::SelectedChannel, "Selected channel");
        ui.selectable_value(choice, HeatMap::WorstConflict, "Conflict");
    });
    if *choice == HeatMap::SelectedChannel {
        ui.weak(selected_name.unwrap_or("Click a slider's name to select it."));
    }
}

fn show_marking(ui: &mut Ui, marking: &mut Option<Marking>) {
    let Some(prompt) = marking.as_ref().map(Marking::prompt) else {
        let hint = "Click five landmarks, to borrow shapes for this head";
        if ui.button("Mark the face").on_hover_text(hint).clicked() {
            *marking = Some(Marking::default());
        }
        return;
    };
    if ui.button("Stop marking").clicked() {
        *marking = None;
    }
    ui.label(prompt.unwrap_or_default());
}

fn show_meshes(ui: &mut Ui, scene: &Scene, hidden: &mut Vec<String>) {
    for mesh in &scene.rig.meshes {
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
