//! An animation that is tied to one model: its curves name that model's shapes and joints.

use indexmap::IndexMap;

use super::joint::Freedom;
use crate::curve::{Keys, RotationKeys};
use crate::error::Error;

#[derive(Debug, Default)]
pub struct Clip {
    pub name: String,
    /// The length in seconds.
    pub duration: f64,
    /// Whether it is all that an exported scene played, so that no other clip plays with it unasked.
    pub plays_alone: bool,
    pub weights: Vec<WeightCurve>,
    pub freedoms: Vec<FreedomCurve>,
    pub rotations: Vec<RotationCurve>,
    /// Weights that the file names and has no shape for. They move a face only as part of a take.
    pub named_weights: IndexMap<String, Keys>,
    /// The rotation that turns +Z to the line of sight, if the file gives that apart from any eye.
    pub gaze: Option<RotationKeys>,
    pub warnings: Vec<Error>,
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
#[derive(Debug, Clone)]
pub struct FreedomCurve {
    pub joint: usize,
    pub freedom: Freedom,
    pub keys: Keys,
}

/// A joint's whole rotation over time, as quaternions.
#[derive(Debug, Clone)]
pub struct RotationCurve {
    pub joint: usize,
    pub keys: RotationKeys,
}
