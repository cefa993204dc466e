//! A blendshape, as sparse differences from the surface that it deforms.

use glam::Vec3;

use super::surface::FaceSignature;

#[derive(Debug, Default)]
pub struct Shape {
    /// Indexed by point.
    pub position_deltas: Vec<IndexedDelta>,
    /// Indexed by normal. If there are none, they are computed from the deformed surface.
    pub normal_deltas: Vec<IndexedDelta>,
}

/// The change to one point or one normal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct IndexedDelta {
    pub index: u32,
    pub delta: Vec3,
}

/// The mesh that a target file is measured against. Such files hold absolute positions.
#[derive(Clone, Copy)]
pub struct ShapeBase<'a> {
    pub name: &'a str,
    pub points: &'a [Vec3],
    pub normals: &'a [Vec3],
    pub face_signature: Option<FaceSignature>,
}

impl IndexedDelta {
    /// `target - base`, at each index where that is not zero.
    pub fn between(base: &[Vec3], target: &[Vec3]) -> Vec<Self> {
        let mut deltas = Vec::new();
        for (index, (from, to)) in base.iter().zip(target).enumerate() {
            let delta = *to - *from;
            if delta != Vec3::ZERO {
                deltas.push(Self {
                    index: index as u32,
                    delta,
                });
            }
        }
        deltas
    }
}
