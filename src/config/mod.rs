//! input.toml as written, with the place of everything that a later check may have to point at.
//! The field comments here are also the descriptions in the JSON Schema.

pub mod edit;
mod eyes;
mod live;
mod look;
mod motion;
mod parse;
mod rig;
mod rules;
mod spanned;
mod value;

use schemars::JsonSchema;
use serde::Deserialize;

pub use eyes::*;
pub use live::*;
pub use look::*;
pub use motion::*;
pub use parse::{Document, FILE_NAME};
pub use rig::*;
pub use rules::*;
pub use spanned::{Spanned, Table};
pub use value::*;

/// A scene for `player`: what to load, what plays, and how it looks.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(title = "input.toml")]
pub struct Config {
    /// The version of this format: 1.
    pub version: Option<u32>,
    /// The folder that files are found from. Default: this file's.
    pub root: Option<Spanned<String>>,
    /// `channel = curve`, one a line. Lines add up.
    pub play: Table<Spanned<CurveSpec>>,
    pub sequence: SequenceSpec,
    pub mesh: Vec<MeshSpec>,
    pub eye: Vec<Spanned<EyeSpec>>,
    pub head: HeadSpec,
    /// Overrides, by material name.
    pub material: Table<MaterialSpec>,
    /// `AU12 = "target"` or `AU12 = { target = gain }`. Optional where targets have well-known names.
    pub action_units: Table<Spanned<UnitTargets>>,
    /// Adds to, or replaces, the seven built in.
    pub emotions: Table<Spanned<PoseSpec>>,
    pub eyes: IdleSpec,
    pub toon_eyes: Option<ToonSpec>,
    pub conflict: Vec<ConflictSpec>,
    pub corrective: Vec<CorrectiveSpec>,
    pub inbetween: Vec<InbetweenSpec>,
    pub live: Option<LiveSpec>,
    pub track: Vec<TrackSpec>,
    /// `.weights` files or globs: poses for the window to step through.
    pub poses: Option<Spanned<Names>>,
    pub view: ViewSpec,
    pub camera: Spanned<CameraSpec>,
    pub light: Vec<Spanned<LightSpec>>,
}
