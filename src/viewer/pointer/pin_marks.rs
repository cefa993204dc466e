//! Draws the pins over the picture. Sizes are in points.

use egui::{Color32, LayerId, Pos2, Stroke};
use glam::Vec3;

use super::viewport::Viewport;
use crate::deform::MeshPoint;
use crate::viewer::colors;
use crate::viewer::session::{Session, Tool};

const PIN_RADIUS: f32 = 5.0;

/// While the selected pin is being dragged, `dragged_to` is where the cursor is.
pub fn paint(
    context: &egui::Context,
    session: &Session,
    viewport: Viewport,
    dragged_to: Option<Pos2>,
) {
    let painter = context
        .layer_painter(LayerId::background())
        .with_clip_rect(viewport.area);
    let outline = Stroke::new(1.5, Color32::BLACK);
    for &pin in &session.history.current.pins {
        let Some(center) = viewport.project_pin(session, pin) else {
            continue;
        };
        if session.selected_pin != Some(pin) {
            painter.circle(center, PIN_RADIUS, colors::PIN, outline);
            continue;
        }
        if let Some(cursor) = dragged_to {
            painter.line_segment([center, cursor], Stroke::new(1.0, Color32::WHITE));
        }
        if session.tool == Tool::Sculpt
            && let Some(edge) = edge_of_brush(session, viewport, pin)
        {
            painter.circle_stroke(
                center,
                center.distance(edge),
                Stroke::new(1.0, colors::HELD),
            );
        }
        painter.circle(center, PIN_RADIUS, colors::HELD, outline);
    }
}

/// Where the point shows that is one sculpting radius above the pin.
fn edge_of_brush(session: &Session, viewport: Viewport, pin: MeshPoint) -> Option<Pos2> {
    let up = session.camera().view().inverse().transform_vector3(Vec3::Y);
    let position = pin.position(&session.scene, &session.pose);
    viewport.project(session, position + up * session.sculpt_radius())
}
