//! A file's space: which of its axes are the character's up and front, and its unit of length.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use glam::{Mat3, Vec3};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde::de::IntoDeserializer;

/// One of a file's axes, or its opposite.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
pub enum Axis {
    #[serde(rename = "x", alias = "+x", alias = "X", alias = "+X")]
    X,
    #[serde(rename = "y", alias = "+y", alias = "Y", alias = "+Y")]
    Y,
    #[serde(rename = "z", alias = "+z", alias = "Z", alias = "+Z")]
    Z,
    #[serde(rename = "-x", alias = "-X")]
    MinusX,
    #[serde(rename = "-y", alias = "-Y")]
    MinusY,
    #[serde(rename = "-z", alias = "-Z")]
    MinusZ,
}

impl Axis {
    pub fn direction(self) -> Vec3 {
        match self {
            Self::X => Vec3::X,
            Self::Y => Vec3::Y,
            Self::Z => Vec3::Z,
            Self::MinusX => Vec3::NEG_X,
            Self::MinusY => Vec3::NEG_Y,
            Self::MinusZ => Vec3::NEG_Z,
        }
    }
}

impl JsonSchema for Axis {
    fn schema_name() -> Cow<'static, str> {
        "Axis".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "enum": ["x", "y", "z", "+x", "+y", "+z", "-x", "-y", "-z"] })
    }
}

impl FromStr for Axis {
    type Err = serde::de::value::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::deserialize(text.into_deserializer())
    }
}

/// The axes of a file that point to its character's top and front. They are at right angles.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Axes {
    up: Axis,
    forward: Axis,
}

impl Axes {
    /// Returns `None` if the two axes are parallel. With Z up, the default front is -Y, as in
    /// Blender and 3ds Max.
    pub fn new(up: Option<Axis>, forward: Option<Axis>) -> Option<Self> {
        let up = up.unwrap_or(Axis::Y);
        let forward = forward.unwrap_or(match up {
            Axis::Z => Axis::MinusY,
            Axis::MinusZ => Axis::Y,
            _ => Axis::Z,
        });
        (up.direction().dot(forward.direction()) == 0.0).then_some(Self { up, forward })
    }

    /// The rotation from the scene's axes, in which up is Y and the front is Z, to the file's.
    fn scene_to_file(self) -> Mat3 {
        let (up, forward) = (self.up.direction(), self.forward.direction());
        Mat3::from_cols(up.cross(forward), up, forward)
    }
}

impl Default for Axes {
    fn default() -> Self {
        Self {
            up: Axis::Y,
            forward: Axis::Z,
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
