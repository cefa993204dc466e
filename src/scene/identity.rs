//! Generates different people from one rig. A person's number seeds a random weight for each
//! identity shape, and a colour from each range. Each shape has its own stream of random numbers, so
//! adding a shape leaves the other shapes' weights as they were.

use std::ops::{Add, Mul, Sub};

use glam::Vec3;

use crate::curve::Random;
use crate::facs::{BySide, Side};

#[derive(Debug, Default)]
pub struct Identities {
    /// One for each of the rig's identity shapes.
    pub shapes: Vec<ShapeRange>,
    /// Multiplies every random weight.
    pub spread: f32,
    /// The first range, usually the skin's, limits how light the other ranges and the irises can be.
    pub colors: Vec<ColorRange>,
    /// sRGB, from light to dark. Empty if irises keep their colour.
    pub iris_range: Vec<Vec3>,
    /// sRGB, for each of the rig's eyes.
    pub own_iris_colors: Vec<Vec3>,
}

#[derive(Debug)]
pub struct ShapeRange {
    pub name: String,
    /// Evenly spaced quantiles of the shape's weight. If this is empty, the weight is normally
    /// distributed.
    pub quantiles: Vec<f32>,
    /// How far the shape moves each eyeball at weight 1.
    pub eye_shifts: BySide<Vec3>,
}

/// The colours that some materials take. All are in sRGB.
#[derive(Debug)]
pub struct ColorRange {
    pub materials: Vec<String>,
    /// The first material's median colour. The materials are tinted until this matches the colour
    /// that the person gets from `range`.
    pub own_color: Vec3,
    /// From light to dark.
    pub range: Vec<Vec3>,
    pub fadings: Vec<Fading>,
}

/// A colour that takes over as an identity shape's weight goes from 0 to 1, as grey does with age.
#[derive(Debug)]
pub struct Fading {
    pub shape: usize,
    pub color: Vec3,
}

/// One identity. The default is the rig as it is.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Person {
    /// The weight of each identity shape.
    pub weights: Vec<f32>,
    /// For each colour range, the factor that multiplies its materials' sRGB colour.
    tints: Vec<Vec3>,
    /// The sRGB colour of each eye's iris.
    iris_colors: Vec<Vec3>,
}

impl Identities {
    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty() && self.colors.is_empty() && self.iris_range.is_empty()
    }

    /// The person of this number. A fraction blends two people. `added_weights` has an amount to add
    /// to each shape's weight.
    pub fn person(&self, number: f32, added_weights: &[f32]) -> Person {
        if number == 0.0 && added_weights.iter().all(|&weight| weight == 0.0) {
            return Person::default();
        }
        let below = number.floor() as i64;
        let from = self.numbered(below, added_weights);
        let to = self.numbered(below.saturating_add(1), added_weights);
        let fraction = number - number.floor();
        Person {
            weights: mix_lists(&from.weights, &to.weights, fraction),
            tints: mix_lists(&from.tints, &to.tints, fraction),
            iris_colors: mix_lists(&from.iris_colors, &to.iris_colors, fraction),
        }
    }

    fn numbered(&self, number: i64, added_weights: &[f32]) -> Person {
        let mut weights = added_weights.to_vec();
        let mut colors: Vec<Vec3> = self.colors.iter().map(|range| range.own_color).collect();
        let mut iris_colors = self.own_iris_colors.clone();
        if number != 0 {
            let random = Random(0).fork(number);
            for (weight, shape) in weights.iter_mut().zip(&self.shapes) {
                *weight += self.spread * shape.draw(random.fork_by_name(&shape.name));
            }
            for (index, range) in self.colors.iter().enumerate() {
                colors[index] = quantile(&range.range, darkness(number, index));
            }
            if !self.iris_range.is_empty() {
                let darkness = darkness(number, self.colors.len());
                iris_colors.fill(quantile(&self.iris_range, darkness));
            }
        }
        let ranges = self.colors.iter().zip(colors);
        Person {
            tints: ranges
                .map(|(range, color)| range.tint(color, &weights))
                .collect(),
            weights,
            iris_colors,
        }
    }

    /// The factor that multiplies the sRGB colour of the material with this name.
    pub fn tint(&self, person: &Person, material: &str) -> Vec3 {
        for (range, &tint) in self.colors.iter().zip(&person.tints) {
            if range.materials.iter().any(|name| name == material) {
                return tint;
            }
        }
        Vec3::ONE
    }

    /// How far a person's eyeball lies from the rig's own.
    pub fn eye_shift(&self, person: &Person, side: Side) -> Vec3 {
        let shapes = self.shapes.iter().zip(&person.weights);
        shapes
            .map(|(shape, &weight)| shape.eye_shifts[side] * weight)
            .sum()
    }
}

impl Person {
    /// `None` if the iris keeps the rig's own colour.
    pub fn iris_color(&self, eye: usize) -> Option<Vec3> {
        self.iris_colors.get(eye).copied()
    }
}

impl ShapeRange {
    fn draw(&self, random: Random) -> f32 {
        if !self.quantiles.is_empty() {
            return quantile(&self.quantiles, random.unit(0) as f32);
        }
        random.normal() as f32
    }
}

impl ColorRange {
    fn tint(&self, mut color: Vec3, weights: &[f32]) -> Vec3 {
        for fading in &self.fadings {
            color = color.lerp(fading.color, weights[fading.shape].clamp(0.0, 1.0));
        }
        color / self.own_color
    }
}

/// From 0 to 1: where a person lies in one range of colours. Dark skin seldom goes with fair hair
/// or eyes, so a person is never lighter in a later range than in the first.
fn darkness(number: i64, range_index: usize) -> f32 {
    /// Steps of the golden ratio spread evenly, so any few people in a row span the first range.
    const GOLDEN_STEP: f64 = 0.618_033_988_749_895;
    let lead = (number as f64 * GOLDEN_STEP).rem_euclid(1.0);
    if range_index == 0 {
        return lead as f32;
    }
    let own = Random(0).fork(number).unit(range_index as i64);
    (lead + (1.0 - lead) * own) as f32
}

/// A value that can be interpolated linearly: a weight or a colour.
trait Lerp: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f32, Output = Self> {
    fn mix(self, other: Self, fraction: f32) -> Self {
        self + (other - self) * fraction
    }
}

impl Lerp for f32 {}
impl Lerp for Vec3 {}

fn mix_lists<T: Lerp>(from: &[T], to: &[T], fraction: f32) -> Vec<T> {
    let pairs = from.iter().zip(to);
    pairs.map(|(&from, &to)| from.mix(to, fraction)).collect()
}

/// The value at `fraction` of the way through a list that is not empty.
fn quantile<T: Lerp>(values: &[T], fraction: f32) -> T {
    let last = values.len() - 1;
    let position = fraction * last as f32;
    let below = (position as usize).min(last);
    values[below].mix(values[(below + 1).min(last)], position - below as f32)
}
