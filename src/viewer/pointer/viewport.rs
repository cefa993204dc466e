//! Converts between the window, which is measured in points, and the picture or the scene.

use egui::{Pos2, Rect};
use glam::{Vec2, Vec3};

use crate::deform::MeshPoint;
use crate::viewer::session::Session;

#[derive(Clone, Copy)]
pub struct Viewport {
    /// Where the picture is in the window.
    pub area: Rect,
}

impl Viewport {
    /// From (0, 0) at the picture's top left to (1, 1).
    pub fn to_picture(self, position: Pos2) -> Vec2 {
        let size = self.area.size().max(egui::Vec2::splat(1.0));
        let fraction = (position - self.area.min) / size;
        Vec2::new(fraction.x, fraction.y)
    }

    /// Where a point of the scene shows in the window. `None` if it is behind the camera.
    pub fn project(self, session: &Session, point: Vec3) -> Option<Pos2> {
        let place = session.camera().project(point)?;
        Some(self.area.lerp_inside(egui::vec2(place.x, place.y)))
    }

    pub fn project_pin(self, session: &Session, pin: MeshPoint) -> Option<Pos2> {
        self.project(session, pin.position(&session.scene, &session.pose))
    }

    /// The candidate that is drawn nearest to `position`, if any is
    /// within `reach` points of it.
    pub fn nearest<T>(
        self,
        session: &Session,
        position: Pos2,
        reach: f32,
        candidates: impl IntoIterator<Item = (T, Vec3)>,
    ) -> Option<T> {
        let mut nearest = None;
        let mut least_distance = reach;
        for (candidate, point) in candidates {
            if let Some(shown_at) = self.project(session, point)
                && shown_at.distance(position) < least_distance
            {
                nearest = Some(candidate);
                least_distance = shown_at.distance(position);
            }
        }
        nearest
    }
}
