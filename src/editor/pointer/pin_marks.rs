//! Draws the pins over the picture. Sizes are in points.

use egui::{Color32, LayerId, Pos2, Stroke};
use glam::Vec3;

use super::viewport::Viewport;
use crate::editor::colors;
use crate::editor::session::{Session, Tool};

const PIN_RADIUS: f32 = 5.0;

/// While the selected pin is being dragged, `dragged_to` is where the cursor is.
pub fn paint(
    context: &egui::Context,
    session: &Session,
    viewport: &Viewport,
    dragged_to: Option<Pos2>,
) {
    let painter = context
        .layer_painter(LayerId::background())
        .with_clip_rect(viewport.area);
    let outline = Stroke::new(1.5, Color32::BLACK);
    for &pin in &session.posing.current().pins {
        let position = session.stage.position_of(pin);
        let Some(center) = viewport.project(position) else {
            continue;
        };
        if session.posing.selected_pin != Some(pin) {
            painter.circle(center, PIN_RADIUS, colors::PIN, outline);
            continue;
        }
        if let Some(cursor) = dragged_to {
            painter.line_segment([center, cursor], Stroke::new(1.0, Color32::WHITE));
        }
        if session.tools.tool == Tool::Sculpt {
            let up = viewport.camera.view().inverse().transform_vector3(Vec3::Y);
            let radius = session.tools.sculpt_radius(session.stage.scene());
            if let Some(edge_of_brush) = viewport.project(position + up * radius) {
                let stroke = Stroke::new(1.0, colors::HELD);
                painter.circle_stroke(center, center.distance(edge_of_brush), stroke);
            }
        }
        painter.circle(center, PIN_RADIUS, colors::HELD, outline);
    }
}
