//! Baked ambient occlusion: how much of its surroundings each vertex can see.

use glam::Vec4;

/// Both fields are indexed by mesh, then by vertex.
#[derive(Debug)]
pub struct Occlusion {
    /// The bent normal, and in `w` the unoccluded fraction of the hemisphere, in the pose that
    /// uncovers the vertex best.
    pub ambient_occlusion: Vec<Vec<Vec4>>,
    /// How exposed the vertex is on a face at rest: from 0, as inside the mouth, to 1.
    pub openness_at_rest: Vec<Vec<f32>>,
}
