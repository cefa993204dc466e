//! The character that the tests share, and the poses that they put it in.

use std::sync::LazyLock;

use glam::Vec3;

use crate::character;
use crate::rig::{Part, Target};

pub static CHARACTER: LazyLock<Vec<Part>> = LazyLock::new(character::parts);

/// The shapes of the face at rest, and of the seven emotions as the player maps them.
pub const EMOTIONS: [&[&str]; 8] = [
    &[],
    // Happiness.
    &["cheekSquint", "mouthSmile"],
    // Sadness.
    &["browInnerUp", "browDown", "mouthFrown"],
    // Surprise.
    &["browInnerUp", "browOuterUp", "eyeWide", "jawOpen"],
    // Fear.
    &[
        "browInnerUp",
        "browOuterUp",
        "browDown",
        "eyeWide",
        "eyeSquint",
        "mouthStretch",
        "jawOpen",
    ],
    // Anger.
    &["browDown", "eyeWide", "eyeSquint", "AU23_lipTightener"],
    // Disgust.
    &["noseSneer", "mouthFrown", "mouthLowerDown"],
    // Contempt.
    &["mouthSmileRight", "mouthDimpleRight"],
];

/// An emotion drops the jaw only this far. Its other shapes are at full weight.
const EMOTION_JAW_WEIGHT: f32 = 0.45;

pub fn part_named(name: &str) -> &'static Part {
    CHARACTER.iter().find(|part| part.name == name).unwrap()
}

/// Some shapes, each with a weight.
#[derive(Debug, Default)]
pub struct Pose {
    shapes: Vec<WeightedShape>,
}

#[derive(Debug)]
struct WeightedShape {
    name: &'static str,
    weight: f32,
}

impl Pose {
    pub fn rest() -> Pose {
        Pose::default()
    }

    /// The shapes `names`, weighted as in an emotion.
    pub fn emotion(names: &[&'static str]) -> Pose {
        let mut pose = Pose::rest();
        for &name in names {
            let weight = match name {
                "jawOpen" => EMOTION_JAW_WEIGHT,
                _ => 1.0,
            };
            pose = pose.with(name, weight);
        }
        pose
    }

    /// Adds a shape. A name without its side stands for both sides.
    ///
    /// Panics if the head has no such shape, because a test would then check the face at rest.
    pub fn with(mut self, name: &'static str, weight: f32) -> Pose {
        let head_targets = &part_named("head").targets;
        let is_known = head_targets.iter().any(|target| is_named(target, name));
        assert!(is_known, "the head has no shape {name}");
        self.shapes.push(WeightedShape { name, weight });
        self
    }

    /// The positions of the part's vertices in this pose.
    pub fn positions(&self, part: &Part) -> Vec<Vec3> {
        let mut positions = part.mesh.positions.clone();
        for shape in &self.shapes {
            for target in &part.targets {
                if is_named(target, shape.name) {
                    add_target(&mut positions, target, shape.weight);
                }
            }
        }
        positions
    }
}

fn is_named(target: &Target, name: &str) -> bool {
    matches!(target.name.strip_prefix(name), Some("" | "Left" | "Right"))
}

fn add_target(positions: &mut [Vec3], target: &Target, weight: f32) {
    for (position, displacement) in positions.iter_mut().zip(&target.displacements) {
        *position += displacement * weight;
    }
}
