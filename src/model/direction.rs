//! A direction in a file's space, as `up` and `forward` spell it: an axis, or three numbers.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use glam::Vec3;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, IntoDeserializer, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// One of a file's axes, or its opposite.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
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
    pub fn nearest_to(vector: Vec3) -> Self {
        let index = vector.abs().max_position();
        if vector[index] < 0.0 {
            [Self::MinusX, Self::MinusY, Self::MinusZ][index]
        } else {
            [Self::X, Self::Y, Self::Z][index]
        }
    }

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

    pub fn name(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Z => "z",
            Self::MinusX => "-x",
            Self::MinusY => "-y",
            Self::MinusZ => "-z",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Direction {
    Along(Axis),
    /// The vector is finite and not zero, and has any length.
    Vector(Vec3),
}

impl Direction {
    /// The axis that is within `max_degrees` of a vector, or else the vector to two decimals.
    pub fn simplest(vector: Vec3, max_degrees: f32) -> Self {
        let (unit, axis) = (vector.normalize_or(Vec3::Y), Axis::nearest_to(vector));
        if unit.dot(axis.direction()) >= max_degrees.to_radians().cos() {
            return Self::Along(axis);
        }
        // Adding zero turns -0 into 0.
        Self::Vector((unit * 100.0).round() / 100.0 + 0.0)
    }

    pub fn unit_vector(self) -> Vec3 {
        match self {
            Self::Along(axis) => axis.direction(),
            // In doubles, no float's square overflows or vanishes.
            Self::Vector(vector) => vector.as_dvec3().normalize().as_vec3(),
        }
    }

    /// As input.toml spells it.
    pub fn to_toml(self) -> String {
        match self {
            Self::Along(axis) => format!("\"{}\"", axis.name()),
            Self::Vector(vector) => vector.to_string(),
        }
    }

    fn from_numbers<E: de::Error>(numbers: &[f32]) -> Result<Self, E> {
        let &[x, y, z] = numbers else {
            let count = numbers.len();
            return Err(E::custom(format!("a direction has 3 numbers, not {count}")));
        };
        let vector = Vec3::new(x, y, z);
        if !vector.is_finite() || vector == Vec3::ZERO {
            return Err(E::custom(
                "a direction's numbers must be finite, and not all 0",
            ));
        }
        Ok(Self::Vector(vector))
    }
}

/// As a flag spells it.
impl fmt::Display for Direction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Along(axis) => out.write_str(axis.name()),
            Self::Vector(vector) => write!(out, "{},{},{}", vector.x, vector.y, vector.z),
        }
    }
}

/// A flag's value, such as `-z` or `1,0,1`. Brackets may be put round the numbers.
impl FromStr for Direction {
    type Err = de::value::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if !text.contains(',') {
            return DirectionVisitor.visit_str(text);
        }
        let parts = text.trim_matches(['[', ']']).split(',');
        let numbers: Result<Vec<f32>, _> = parts.map(|part| part.trim().parse()).collect();
        let not_numbers = |_| de::Error::custom("write a direction as three numbers, as in 1,0,1");
        Self::from_numbers(&numbers.map_err(not_numbers)?)
    }
}

impl<'de> Deserialize<'de> for Direction {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(DirectionVisitor)
    }
}

struct DirectionVisitor;
impl<'de> Visitor<'de> for DirectionVisitor {
    type Value = Direction;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an axis such as \"-z\", or a direction such as [1, 0, 1]")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Direction, E> {
        Axis::deserialize(text.into_deserializer()).map(Direction::Along)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Direction, A::Error> {
        let numbers = Vec::deserialize(de::value::SeqAccessDeserializer::new(items))?;
        Direction::from_numbers(&numbers)
    }
}

impl JsonSchema for Direction {
    fn schema_name() -> Cow<'static, str> {
        "Direction".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [
            { "enum": ["x", "y", "z", "+x", "+y", "+z", "-x", "-y", "-z"] },
            { "type": "array", "items": { "type": "number" }, "minItems": 3, "maxItems": 3 },
        ] })
    }
}
