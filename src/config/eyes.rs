//! The sections of input.toml for idle motion, `[eyes]`, and for cartoon eyes, `[toon_eyes]`.

use schemars::JsonSchema;
use serde::Deserialize;

use super::numbers::{Color, Exactly, NonNegative, Positive, Triple};
use super::spanned::{Spanned, Table};

/// Idle motion: seeded, and all off unless asked for.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct IdleSpec {
    pub blink: Option<bool>,
    /// Blinks a minute, at irregular intervals. Default 17.
    pub blink_rate: Option<Spanned<Positive>>,
    /// Seconds between evenly spaced blinks.
    pub blink_interval: Option<Spanned<Positive>>,
    pub saccades: bool,
    /// How far saccades stray to each side, in degrees. Default 8.
    pub saccade_range: Option<NonNegative>,
    pub look_at: Option<LookAt>,
    /// A slight drift of the head.
    pub sway: bool,
    /// How far the head drifts, in degrees. Default 2.5.
    pub sway_range: Option<NonNegative>,
    /// Whether the lids follow vertical gaze. Default true.
    pub lids_follow: Option<bool>,
    pub seed: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "`look_at` is \"camera\", \"cursor\" or a point [x, y, z]"
)]
pub enum LookAt {
    Point(Triple),
    Viewer(Viewer),
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Viewer {
    Camera,
    /// The mouse cursor. Without a window, this is the camera.
    Cursor,
}

/// Flat cartoon eyes, drawn by a shader: alone, or on a mesh.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ToonSpec {
    /// The mesh to draw them on, by its texture coordinates.
    pub mesh: Option<Spanned<String>>,
    /// Only this material of that mesh.
    pub material: Option<Spanned<String>>,
    /// Where they go in the texture: left, bottom, right, top. Default [0, 0, 1, 1].
    pub area: Option<Spanned<Exactly<f32, 4>>>,
    pub iris: Option<Color>,
    /// The colour of the lid lines and pupils.
    pub ink: Option<Color>,
    pub brow: Option<Color>,
    /// Key shapes, each the heights of: the inner corner, the outer corner, the upper lid, the lower lid.
    pub lids: Table<Exactly<f32, 4>>,
    /// Key shapes, each: the inner end's height, the outer end's, the arch, the shift inward.
    pub brows: Table<Exactly<f32, 4>>,
}
