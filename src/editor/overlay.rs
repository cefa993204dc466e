//! Draws a message in a box over the picture.

use egui::{Align2, Color32, Frame, Label, Rect, RichText};

/// Draws text in a box in one corner of the picture. The mouse goes through it.
pub fn overlay(
    context: &egui::Context,
    picture: Rect,
    corner: Align2,
    background: Color32,
    text: &str,
) {
    /// Both are in points.
    const MARGIN: f32 = 10.0;
    const MIN_WIDTH: f32 = 100.0;

    let room = picture.shrink(MARGIN);
    let area = egui::Area::new(egui::Id::new(corner))
        .pivot(corner)
        .fixed_pos(corner.pos_in_rect(&room))
        .interactable(false)
        .fade_in(false);
    let frame = Frame::new()
        .fill(background)
        .corner_radius(5)
        .inner_margin(9);
    let label = Label::new(RichText::new(text).monospace().color(Color32::WHITE)).selectable(false);
    area.show(context, |ui| {
        ui.set_max_width((room.width() - 2.0 * MARGIN).max(MIN_WIDTH));
        frame.show(ui, |ui| ui.add(label));
    });
}
