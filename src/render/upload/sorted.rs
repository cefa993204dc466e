//! Puts the triangles of a see-through batch in order from back to front.
//!
//! Sorting takes time, so the direction of view is rounded, and the order is kept for as long as
//! that stays the same. It depends on nothing else, so a picture is the same whatever came before.

use std::rc::Rc;

use glam::{IVec3, Vec3};

/// Each part of the direction is rounded to one of this many steps from 0 to 1.
const DIRECTION_STEPS: f32 = 8.0;

pub struct Sorter {
    triangles: Vec<Triangle>,
    direction: Option<IVec3>,
}

struct Triangle {
    vertices: [u32; 3],
    /// At rest.
    center: Vec3,
}

impl Sorter {
    pub fn new(triangles: &[[u32; 3]], positions: &[Vec3]) -> Self {
        let with_center = |&vertices: &[u32; 3]| Triangle {
            vertices,
            center: vertices
                .iter()
                .map(|&vertex| positions[vertex as usize])
                .sum::<Vec3>()
                / 3.0,
        };
        Self {
            triangles: triangles.iter().map(with_center).collect(),
            direction: None,
        }
    }

    /// `None` if the last order still holds. `towards_camera` is in the mesh's own space.
    pub fn new_order(&mut self, towards_camera: Vec3) -> Option<Rc<[[u32; 3]]>> {
        let direction = (towards_camera.normalize_or(Vec3::Z) * DIRECTION_STEPS)
            .round()
            .as_ivec3();
        if self.direction.replace(direction) == Some(direction) {
            return None;
        }
        let nearness = |triangle: &Triangle| triangle.center.dot(direction.as_vec3());
        let mut sorted: Vec<&Triangle> = self.triangles.iter().collect();
        sorted.sort_by(|a, b| nearness(a).total_cmp(&nearness(b)));
        Some(sorted.iter().map(|triangle| triangle.vertices).collect())
    }
}
