//! The finished skin, and the labels on its vertices. A label says which feature a vertex belongs
//! to and where on it, which is what the paint and the shapes need to know.

use glam::Vec3;

use crate::eyelids::LidPoint;
use crate::mesh::Mesh;

pub struct Skin {
    pub mesh: Mesh,
    /// One for each vertex.
    pub regions: Vec<Region>,
}

/// The feature that a vertex belongs to.
#[derive(Clone, Copy)]
pub enum Region {
    Plain,
    Lid(LidPoint),
    Lip(LipPoint),
    Nostril {
        /// From 0 at the opening to 1 at the far end.
        depth: f32,
    },
    Ear {
        /// From 0 on the ridges to 1 in the deepest folds.
        hollow: f32,
    },
}

/// A point of the lips or of the mouth bag.
#[derive(Clone, Copy)]
pub struct LipPoint {
    /// 1 in the middle of the upper lip, 0 at the corners, -1 in the middle of the lower.
    pub height: f32,
    /// 1 at the vermilion's border, 0 where the lips meet, and -1 at the back of the mouth.
    pub outward: f32,
    /// Where the lips meet, beside this point.
    pub contact: Vec3,
}
