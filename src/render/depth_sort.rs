//! Sorts the triangles of a transparent batch from back to front.
//!
//! Sorting takes time, so the direction of view is rounded, and the order is kept for as long as
//! that stays the same. It depends on nothing else, so a picture is the same whatever came before.

use std::rc::Rc;

use glam::{IVec3, Vec3};

/// Each component of the direction is rounded to one of this many steps from 0 to 1.
const DIRECTION_STEPS: f32 = 8.0;

pub struct DepthSorter {
    /// Each triangle, with its centre at rest.
    triangles: Vec<([u32; 3], Vec3)>,
    direction: Option<IVec3>,
}

impl DepthSorter {
    pub fn new(triangles: &[[u32; 3]], positions: &[Vec3]) -> Self {
        let center = |triangle: [u32; 3]| {
            let corners = triangle.map(|vertex| positions[vertex as usize]);
            corners.into_iter().sum::<Vec3>() / 3.0
        };
        Self {
            triangles: triangles.iter().map(|&it| (it, center(it))).collect(),
            direction: None,
        }
    }

    /// Returns `None` if the last order still holds. `towards_camera` is in the mesh's own space.
    pub fn new_order(&mut self, towards_camera: Vec3) -> Option<Rc<[[u32; 3]]>> {
        let steps = towards_camera.normalize_or(Vec3::Z) * DIRECTION_STEPS;
        let direction = steps.round().as_ivec3();
        if self.direction.replace(direction) == Some(direction) {
            return None;
        }
        let nearness = |center: &Vec3| center.dot(direction.as_vec3());
        let mut sorted = Vec::from_iter(&self.triangles);
        sorted.sort_by(|(_, a), (_, b)| nearness(a).total_cmp(&nearness(b)));
        Some(sorted.iter().map(|(triangle, _)| *triangle).collect())
    }
}
