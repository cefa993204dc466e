//! An animation that is tied to one model: its curves name that model's shapes and joints.

use super::joint::Freedom;
use crate::curve::{Keys, RotationKeys};

#[derive(Debug, Default)]
pub struct Clip {
    pub name: String,
    /// The length in seconds.
    pub duration: f64,
    pub weights: Vec<WeightCurve>,
    pub freedoms: Vec<FreedomCurve>,
    pub rotations: Vec<RotationCurve>,
}

/// The weight of a blendshape over time.
#[derive(Debug)]
pub struct WeightCurve {
    /// An index into the model's meshes.
    pub mesh: usize,
    /// An index into that mesh's shapes.
    pub shape: usize,
    pub keys: Keys,
}

/// One axis of a joint's rotation, translation or scale over time.
#[derive(Debug)]
pub struct FreedomCurve {
    pub joint: usize,
    pub freedom: Freedom,
    pub keys: Keys,
}

/// A joint's whole rotation over time, as quaternions.
#[derive(Debug)]
pub struct RotationCurve {
    pub joint: usize,
    pub keys: RotationKeys,
}
