//! What a blendshape can be besides a set of deltas: an in-between of another shape, or a VRM-style
//! expression, which can suppress blinks, gaze or speech and change materials.

use glam::{Vec2, Vec3};

use super::gaze::GazeRange;

#[derive(Debug, Clone, PartialEq, Default)]
pub enum ShapeRole {
    #[default]
    Plain,
    /// An in-between: what the shape named `of` looks like at `at_weight`, between 0 and 1.
    Inbetween {
        of: String,
        at_weight: f32,
    },
    Expression(Expression),
}

/// A whole expression that its author has set up, with rules for how it mixes with others.
#[derive(Debug, Clone, PartialEq)]
pub struct Expression {
    /// Whether it is either off or full, with nothing between.
    pub is_binary: bool,
    /// The kind of motion that this expression is, if other expressions can suppress it.
    pub motion: Option<Motion>,
    pub overrides: Vec<Override>,
    /// How the gaze sets its weight, if its author made it to show the gaze.
    pub gaze_range: Option<GazeRange>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Motion {
    Blink,
    Gaze,
    Speech,
}

/// Suppresses a kind of motion while an expression is on, as smiling eyes must not also blink.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Override {
    pub motion: Motion,
    /// Whether any weight above 0 stops the motion. Otherwise it fades with the weight.
    pub blocks: bool,
}

/// What an expression does to a material at weight 1.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct MaterialChange {
    /// The name of the expression's shape.
    pub expression: String,
    /// The colour that the material takes, in sRGB, and its opacity.
    pub color: Option<Vec3>,
    pub opacity: Option<f32>,
    /// These two are added to the material's own.
    pub uv_scale: Vec2,
    pub uv_offset: Vec2,
}
