//! The kinds of fault that a face rig can have.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A kind of fault that `player check` finds.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum FaultKind {
    DefaultWeights,
    Missing,
    Misspelt,
    Empty,
    Duplicate,
    Swapped,
    StrayMotion,
    WrongMotion,
    OpenBlink,
    LidsThroughEyeball,
    TeethThroughLips,
    LeftBehind,
    FlippedTriangles,
    UnequalStrength,
    UnequalForm,
    UnusedColumns,
    UndrivenShapes,
}

impl FaultKind {
    /// The kind's name in input.toml and in JSON.
    pub fn key(self) -> String {
        heck::AsSnakeCase(format!("{self:?}")).to_string()
    }

    /// Whether the fault names something that is no target of the rig.
    pub fn is_of_absence(self) -> bool {
        matches!(self, Self::Missing | Self::UnusedColumns)
    }

    /// A heading for a fault of this kind.
    pub fn title(self) -> &'static str {
        match self {
            Self::DefaultWeights => "Default weights are all 1",
            Self::Missing => "Missing shape",
            Self::Misspelt => "Misspelt name",
            Self::Empty => "Empty shape",
            Self::Duplicate => "Two shapes are the same",
            Self::Swapped => "Left and right are swapped",
            Self::StrayMotion => "Stray motion",
            Self::WrongMotion => "Wrong motion for its name",
            Self::OpenBlink => "Blink does not shut",
            Self::LidsThroughEyeball => "Lid goes through the eyeball",
            Self::TeethThroughLips => "Teeth go through the lips",
            Self::LeftBehind => "Part is left behind",
            Self::FlippedTriangles => "Flipped triangles",
            Self::UnequalStrength => "Left and right differ in strength",
            Self::UnequalForm => "Left and right differ in form",
            Self::UnusedColumns => "Columns drive nothing",
            Self::UndrivenShapes => "Shapes are not driven",
        }
    }
}
