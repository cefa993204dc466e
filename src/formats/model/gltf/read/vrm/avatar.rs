//! What either version of VRM says of an avatar, in the terms of version 1.0.

use glam::{Vec2, Vec4};

use crate::facs::BySide;
use crate::model::{Axes, Credits, Override};

#[derive(Default)]
pub struct Avatar {
    pub axes: Axes,
    pub credits: Credits,
    /// Indices of nodes.
    pub head: Option<usize>,
    pub eyes: BySide<Option<usize>>,
    /// The furthest that the eye bones turn. 0 if the gaze is shown by expressions.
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
    pub morphs: Vec<MorphBind>,
    pub materials: Vec<MaterialBind>,
}

pub struct MorphBind {
    pub node: usize,
    pub shape: usize,
    /// From 0 to 1.
    pub weight: f32,
}

/// What one property of a material is when the expression is full.
pub struct MaterialBind {
    pub material: usize,
    pub value: MaterialValue,
}

pub enum MaterialValue {
    /// Linear, with alpha.
    Color(Vec4),
    TextureTransform {
        scale: Vec2,
        offset: Vec2,
    },
}

pub const DEFAULT_EYE_DEGREES: f32 = 10.0;
pub const OTHER_MATERIAL_BINDS: &str = "expressions' changes to shade, rim and glow";
