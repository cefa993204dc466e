//! Converts between the window, which is measured in points, and the picture or the scene.

use egui::{Pos2, Rect};
use glam::{Vec2, Vec3};

use crate::render::Camera;

pub struct Viewport {
    /// Where the picture is in the window.
    pub area: Rect,
    pub camera: Camera,
}

impl Viewport {
    /// A position in the window as a place in the picture, from (0, 0) at its top left to (1, 1).
    pub fn to_picture(&self, position: Pos2) -> Vec2 {
        let size = self.area.size().max(egui::Vec2::splat(1.0));
        let fraction = (position - self.area.min) / size;
        Vec2::new(fraction.x, fraction.y)
    }

    /// Where a point of the scene shows in the window. `None` if it is behind the camera.
    pub fn project(&self, point: Vec3) -> Option<Pos2> {
        let place = self.camera.project(point)?;
        Some(self.area.lerp_inside(egui::vec2(place.x, place.y)))
    }

    /// The candidate that is drawn nearest to `position`, if any is within `reach` points of it.
    pub fn nearest<T>(
        &self,
        position: Pos2,
        reach: f32,
        candidates: impl IntoIterator<Item = (T, Vec3)>,
    ) -> Option<T> {
        let (nearest, _) = candidates
            .into_iter()
            .filter_map(|(item, point)| Some((item, self.project(point)?.distance(position))))
            .filter(|(_, distance)| *distance < reach)
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(nearest)
    }
}
