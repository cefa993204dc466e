//! A typical person's face, as a formula. The bundled head has a small nose and large eyes, so a
//! scan or a statue is far more like this.
//!
//! The face is a curved sheet with a Gaussian hill or hollow for each feature. The numbers were
//! fitted by least squares to the median depth of 17 scans, statues and realistic characters.

use glam::{Vec2, Vec3, vec2};

use super::descriptor::Proportions;
use crate::borrow::front_view::FrontView;

pub const NOSE_TIP: Vec3 = Vec3::new(0.0, -3.0, 0.0);
pub const PROPORTIONS: Proportions = Proportions {
    eyes_to_nose: 3.0,
    nose_to_mouth: 3.6,
};
pub const EYES_TO_MOUTH: f32 = PROPORTIONS.eyes_to_nose + PROPORTIONS.nose_to_mouth;

/// A feature of the left half of the face: its centre, its standard deviations, and its height.
struct Feature(Vec2, Vec2, f32);

const RELIEF: [Feature; 12] = [
    Feature(vec2(0.0, -3.24), vec2(1.21, 0.84), 2.27), // the tip of the nose
    Feature(vec2(0.0, -1.29), vec2(1.05, 1.45), 2.43), // its bridge
    Feature(vec2(0.83, -4.03), vec2(0.81, 0.3), -0.47), // the nostril
    Feature(vec2(2.45, 0.31), vec2(1.43, 1.07), -2.09), // the eye's socket
    Feature(vec2(3.01, -0.03), vec2(0.85, 0.78), 1.23), // the eyeball
    Feature(vec2(3.16, 1.84), vec2(2.75, 1.24), 1.45), // the brow
    Feature(vec2(5.33, -3.43), vec2(1.82, 2.15), 1.05), // the cheek
    Feature(vec2(0.0, -6.07), vec2(2.22, 1.38), 1.79), // the mound of the mouth
    Feature(vec2(0.0, -6.8), vec2(1.73, 0.35), -0.96), // the line between the lips
    Feature(vec2(0.0, -6.96), vec2(1.12, 0.31), 0.75), // the lower lip
    Feature(vec2(0.0, -8.51), vec2(0.99, 0.27), -0.17), // the groove below it
    Feature(vec2(0.0, -9.48), vec2(1.58, 1.43), 0.77), // the chin
];

/// Here the heights are how much darker than the skin each feature is. They are estimates.
const PAINT: [Feature; 4] = [
    Feature(vec2(3.2, 0.1), vec2(1.0, 0.45), 1.0), // the eye and its lashes
    Feature(vec2(3.2, 1.8), vec2(1.5, 0.45), 0.7), // the brow
    Feature(vec2(0.9, -4.0), vec2(0.5, 0.3), 0.5), // the nostril
    Feature(vec2(0.0, -6.6), vec2(1.8, 0.5), 0.7), // the lips
];

pub fn view() -> FrontView {
    FrontView::from_fn(vec2(-8.0, -12.0), vec2(8.0, 6.0), 0.1, depth)
}

/// The Z of the skin at a point of face space.
fn depth(at: Vec2) -> f32 {
    let across = 0.0603 * at.x.powi(2) * (1.0 + 0.0034 * at.y.powi(2)) + 0.0007 * at.x.powi(4);
    -3.57 - across + 0.0084 * (at.y + 2.0).powi(2) + sum_of(&RELIEF, at)
}

/// From 0 on plain skin, to about 1 in the middle of an eye.
pub fn darkness(at: Vec2) -> f32 {
    sum_of(&PAINT, at)
}

fn sum_of(features: &[Feature], at: Vec2) -> f32 {
    let on_left = at.with_x(at.x.abs());
    let height_of = |&Feature(center, deviations, height): &Feature| {
        height * (-0.5 * ((on_left - center) / deviations).length_squared()).exp()
    };
    features.iter().map(height_of).sum()
}
