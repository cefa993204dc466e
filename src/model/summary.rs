//! A quick look at a mesh file: enough to tell a base from its targets without reading all of it.

use glam::Vec3;
use indexmap::IndexSet;

#[derive(Default)]
pub struct MeshSummary {
    pub point_count: usize,
    /// Some of the points. Two files with the same count are sampled at the same indices.
    pub sample_points: Vec<Vec3>,
    pub has_faces: bool,
    pub has_uvs: bool,
    pub has_normals: bool,
    /// Whether it has colours or a texture of its own.
    pub has_colors: bool,
    pub material_libraries: Vec<String>,
    pub material_names: IndexSet<String>,
}

impl MeshSummary {
    /// The `sample_points` of a mesh that has these points.
    pub fn samples_of(points: &[Vec3]) -> Vec<Vec3> {
        let stride = Self::sample_stride(points.len());
        points.iter().copied().step_by(stride).collect()
    }

    /// One point in this many is sampled, from the first.
    pub fn sample_stride(point_count: usize) -> usize {
        const MAX_SAMPLES: usize = 400;
        point_count / MAX_SAMPLES + 1
    }
}
