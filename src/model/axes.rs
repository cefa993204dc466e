//! A file's space: which ways in it are the character's up and front, and its unit of length.

use std::hash::{Hash, Hasher};

use glam::{Mat3, Vec3};
use schemars::JsonSchema;
use serde::Deserialize;

use super::direction::{Axis, Direction};

/// Two directions count as parallel if the sine of the angle between them is below this.
const PARALLEL_SINE: f32 = 0.1;

/// The directions in a file that point to its character's top and front. They have unit length, and
/// are at right angles.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Axes {
    up: Vec3,
    forward: Vec3,
}

impl Axes {
    /// `up` is kept, and `forward` is made perpendicular to it. Returns `None` if the two are
    /// parallel. With Z up, the default front is -Y, as in Blender and 3ds Max.
    pub fn new(up: Option<Direction>, forward: Option<Direction>) -> Option<Self> {
        let up = up.map_or(Vec3::Y, Direction::unit_vector);
        let default_forward = match Axis::nearest_to(up) {
            Axis::Z => Vec3::NEG_Y,
            Axis::MinusZ => Vec3::Y,
            _ => Vec3::Z,
        };
        let forward = forward.map_or(default_forward, Direction::unit_vector);
        let level = forward.reject_from_normalized(up);
        (level.length() >= PARALLEL_SINE).then(|| Self {
            up,
            forward: level.normalize(),
        })
    }

    /// The rotation from the scene's axes, in which up is Y and the front is Z, to the file's.
    fn scene_to_file(self) -> Mat3 {
        Mat3::from_cols(self.up.cross(self.forward), self.up, self.forward)
    }
}

impl Default for Axes {
    fn default() -> Self {
        Self {
            up: Vec3::Y,
            forward: Vec3::Z,
        }
    }
}

impl Eq for Axes {}

impl Hash for Axes {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for vector in [self.up, self.forward] {
            // Adding zero turns -0 into 0, so that equal vectors have equal bits.
            (vector + 0.0).to_array().map(f32::to_bits).hash(state);
        }
    }
}

/// What 1 is in a file that does not say.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize, JsonSchema)]
pub enum LengthUnit {
    #[serde(rename = "m")]
    Metre,
    #[serde(rename = "cm")]
    Centimetre,
    #[serde(rename = "mm")]
    Millimetre,
    #[serde(rename = "in")]
    Inch,
}

impl LengthUnit {
    pub const ALL: [Self; 4] = [Self::Metre, Self::Centimetre, Self::Millimetre, Self::Inch];

    pub fn metres(self) -> f32 {
        match self {
            Self::Metre => 1.0,
            Self::Centimetre => 0.01,
            Self::Millimetre => 0.001,
            Self::Inch => 0.0254,
        }
    }

    /// As input.toml spells it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Metre => "m",
            Self::Centimetre => "cm",
            Self::Millimetre => "mm",
            Self::Inch => "in",
        }
    }
}

/// A file's axes and unit. If a file states its unit, the scene is in metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FileSpace {
    pub axes: Axes,
    /// It is above 0, and is 1 for a file that states no unit.
    pub metres_per_unit: f32,
    /// Whether its third axis runs the other way, so that the file is the scene's mirror image.
    pub is_left_handed: bool,
}

impl FileSpace {
    pub fn to_scene(self) -> Mat3 {
        self.scene_to_file().transpose() * self.metres_per_unit
    }

    pub fn to_file(self) -> Mat3 {
        self.scene_to_file() / self.metres_per_unit
    }

    fn scene_to_file(self) -> Mat3 {
        let mut matrix = self.axes.scene_to_file();
        if self.is_left_handed {
            matrix.x_axis = -matrix.x_axis;
        }
        matrix
    }
}

impl Default for FileSpace {
    fn default() -> Self {
        Self {
            axes: Axes::default(),
            metres_per_unit: 1.0,
            is_left_handed: false,
        }
    }
}

impl Eq for FileSpace {}

impl Hash for FileSpace {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (
            self.axes,
            self.metres_per_unit.to_bits(),
            self.is_left_handed,
        )
            .hash(state);
    }
}
