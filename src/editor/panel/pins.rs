//! The part of the panel about pins: what dragging one does, and a list of them.

use egui::{DragValue, RichText, ScrollArea, Slider, TextWrapMode, Ui};

use crate::deform::MeshPoint;
use crate::editor::session::{Posing, Stage, Tool, Tools};

const LIST_HEIGHT: f32 = 64.0;
/// The largest brush, as a fraction of the scene's bounding diagonal.
const MAX_SCULPT_RADIUS: f32 = 0.25;

pub fn show(ui: &mut Ui, stage: &Stage, posing: &mut Posing, tools: &mut Tools) {
    ui.add_space(6.0);
    ui.horizontal(|ui| show_tool(ui, tools));
    // The list keeps its height whatever is in it, so that the sliders above do not jump.
    let list = ScrollArea::vertical()
        .id_salt("pins")
        .max_height(LIST_HEIGHT)
        .min_scrolled_height(LIST_HEIGHT)
        .auto_shrink(false);
    list.show(ui, |ui| {
        ui.set_min_height(LIST_HEIGHT - 2.0);
        if posing.current().pins.is_empty() {
            ui.weak("Click the face to pin a vertex, then drag the pin.");
        }
        for pin in posing.current().pins.clone() {
            ui.horizontal(|ui| show_pin(ui, stage, posing, pin));
        }
    });
}

fn show_tool(ui: &mut Ui, tools: &mut Tools) {
    ui.label(RichText::new("Pins").strong());
    ui.selectable_value(&mut tools.tool, Tool::Pose, "Pose")
        .on_hover_text("Dragging a pin solves for the targets' weights");
    ui.selectable_value(&mut tools.tool, Tool::Sculpt, "Sculpt")
        .on_hover_text("Dragging a pin moves the surface itself");
    match tools.tool {
        Tool::Pose => {
            ui.add(damping_field("α ", &mut tools.damping.alpha))
                .on_hover_text("Stay near the pose at the start of the drag");
            ui.add(damping_field("μ ", &mut tools.damping.mu))
                .on_hover_text("Keep weights small");
        }
        Tool::Sculpt => {
            let slider = Slider::new(&mut tools.sculpt_radius_fraction, 0.0..=MAX_SCULPT_RADIUS)
                .custom_formatter(|fraction, _| format_radius(fraction))
                .custom_parser(parse_radius);
            ui.add(slider).on_hover_text("Soft radius");
        }
    }
}

/// Useful damping values span several powers of ten, so the drag speed grows with the value.
fn damping_field<'a>(prefix: &str, value: &'a mut f64) -> DragValue<'a> {
    let speed = 0.02 * value.max(1e-4);
    DragValue::new(value)
        .range(0.0..=10.0)
        .speed(speed)
        .max_decimals(5)
        .prefix(prefix)
}

fn format_radius(fraction: f64) -> String {
    if fraction == 0.0 {
        return "vertex".to_owned();
    }
    format!("{:.1}%", 100.0 * fraction)
}

fn parse_radius(text: &str) -> Option<f64> {
    let percent: f64 = text.trim_end_matches('%').parse().ok()?;
    Some(percent / 100.0)
}

fn show_pin(ui: &mut Ui, stage: &Stage, posing: &mut Posing, pin: MeshPoint) {
    let remove = ui.small_button("🗙").on_hover_text("Remove this pin");
    if remove.clicked() {
        posing.selected_pin = Some(pin);
        posing.remove_selected_pin();
    }
    let mesh_name = &stage.scene().rig.meshes[pin.mesh].name;
    let [x, y, z] = stage.position_of(pin).to_array();
    let text = format!("{mesh_name} {}  ({x:.2}, {y:.2}, {z:.2})", pin.point);
    ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
    ui.selectable_value(&mut posing.selected_pin, Some(pin), text);
}
