//! What either version of VRM says of an avatar, in the terms of version 1.0.

use glam::{BVec2, Vec2, Vec4};
use serde::Deserialize;

use crate::facs::FULL_TURN_DEGREES;
use crate::model::{Axes, Credits, GazeRange, GazeRanges, Override};

#[derive(Default)]
pub struct Avatar {
    pub axes: Axes,
    pub credits: Credits,
    /// The node of each of [`BONES`] that the avatar has.
    pub bone_nodes: [Option<usize>; 4],
    pub look_at: LookAt,
    /// The nodes whose meshes only the avatar's wearer sees.
    pub first_person_nodes: Vec<usize>,
    pub expressions: Vec<AvatarExpression>,
    /// What the file has that is not shown.
    pub ignored: Vec<&'static str>,
}

/// How the avatar shows its gaze.
#[derive(Default)]
pub struct LookAt {
    /// Whether the `look` expressions show it. Otherwise the eye bones do.
    pub uses_expressions: bool,
    pub inner: RangeMap,
    pub outer: RangeMap,
    pub up: RangeMap,
    pub down: RangeMap,
}

/// Maps the gaze, from 0 to `input_max_value` degrees, to a bone's degrees or an expression's
/// weight, from 0 to `output_scale`. The aliases are the names in version 0.x.
#[derive(Default, Clone, Copy, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct RangeMap {
    #[serde(alias = "xRange")]
    input_max_value: Option<f32>,
    #[serde(alias = "yRange")]
    output_scale: Option<f32>,
}

impl LookAt {
    pub fn ranges(&self) -> GazeRanges {
        GazeRanges {
            inner: self.range(self.inner),
            outer: self.range(self.outer),
            up: self.range(self.up),
            down: self.range(self.down),
        }
    }

    /// Most files spread their range over 90° of gaze, which no eye reaches. Here a full turn of
    /// the gaze always uses the whole range, or the eyes would barely move.
    fn range(&self, map: RangeMap) -> GazeRange {
        const DEFAULT_INPUT_DEGREES: f32 = 90.0;
        const DEFAULT_EYE_DEGREES: f32 = 10.0;
        const MAX_EYE_DEGREES: f32 = 90.0;
        /// The specification suggests this in place of 0.
        const MIN_INPUT_DEGREES: f32 = 0.001;
        let (default, max) = if self.uses_expressions {
            (1.0, 1.0)
        } else {
            (DEFAULT_EYE_DEGREES, MAX_EYE_DEGREES)
        };
        let scale = map.output_scale.unwrap_or(default).clamp(0.0, f32::MAX);
        let input = map.input_max_value.unwrap_or(DEFAULT_INPUT_DEGREES);
        let full_at_degrees = input * (max / scale).min(1.0);
        GazeRange {
            full_at_degrees: full_at_degrees.clamp(MIN_INPUT_DEGREES, FULL_TURN_DEGREES),
            limit: scale.min(max),
        }
    }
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

#[derive(Clone, Copy)]
pub enum MaterialValue {
    /// A linear colour, with alpha.
    Color(Vec4),
    TextureTransform {
        scale: Vec2,
        offset: Vec2,
        /// Whether the bind sets u, and whether it sets v.
        axes: BVec2,
    },
}

/// The humanoid bones that are used. Both versions have the same names for them.
pub const BONES: [&str; 4] = ["neck", "head", "leftEye", "rightEye"];
pub const OTHER_MATERIAL_BINDS: &str = "expressions' changes to shade, rim and glow";
