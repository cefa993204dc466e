//! What either version of VRM says of an avatar, in the terms of version 1.0.

use glam::{Vec2, Vec4};
use serde::Deserialize;

use crate::model::{Axes, Credits, Override};

#[derive(Default)]
pub struct Avatar {
    pub axes: Axes,
    pub credits: Credits,
    /// The node of each of [`BONES`] that the avatar has.
    pub bone_nodes: [Option<usize>; 3],
    /// The eye bones' largest rotation. It is 0 if the gaze is shown by expressions.
    pub eye_degrees: f32,
    pub expressions: Vec<AvatarExpression>,
    /// What the file has that is not shown.
    pub ignored: Vec<&'static str>,
}

#[derive(Default)]
pub struct AvatarExpression {
    pub name: String,
    /// The author's own name for a preset.
    pub alias: Option<String>,
    pub is_binary: bool,
    pub overrides: Vec<Override>,
    pub morphs: Vec<MorphTargetBind>,
    pub materials: Vec<MaterialBind>,
}

#[derive(Deserialize)]
pub struct MorphTargetBind {
    pub node: usize,
    /// Which of the node's morph targets is bound.
    pub index: usize,
    /// The target's weight when the expression is full, from 0 to 1.
    pub weight: f32,
}

/// What one property of a material is when the expression is full.
pub struct MaterialBind {
    pub material: usize,
    pub value: MaterialValue,
}

pub enum MaterialValue {
    /// A linear colour, with alpha.
    Color(Vec4),
    TextureTransform {
        scale: Vec2,
        offset: Vec2,
    },
}

/// The humanoid bones that are used. Both versions have the same names for them.
pub const BONES: [&str; 3] = ["head", "leftEye", "rightEye"];
pub const DEFAULT_EYE_DEGREES: f32 = 10.0;
pub const OTHER_MATERIAL_BINDS: &str = "expressions' changes to shade, rim and glow";
