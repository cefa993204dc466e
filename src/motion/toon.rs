//! Turns a pose into the shader parameters of one cartoon eye and its brow.
//!
//! A lid's numbers are the heights of its inner corner (x), outer corner (y), upper edge (z) and
//! lower edge (w). A brow's are the heights of its inner (x) and outer (y) ends, its arch (z) and
//! its shift inward (w). The constants here were tuned for appearance.

use glam::{Vec2, Vec4};

use super::pose::Pose;
use super::units::{UnitStrengths, gaze_of_eye};
use crate::facs::{FULL_TURN_DEGREES, Side, au};
use crate::scene::{KeyShape, Scene, Toon};

/// The fraction of AU4 that a full AU1 cancels. Together they knit the brows without lowering them.
const BROW_LOWERER_CANCELLED: f32 = 0.7;
/// How far the lid drops when the eye looks fully down.
const LID_FOLLOW: Vec4 = Vec4::new(0.0, 0.0, 0.4, 0.08);
/// The fraction of that by which it rises when the eye looks fully up.
const UPWARD_FOLLOW_FRACTION: f32 = 0.4;
/// Added to the closed lid by a full AU6, so that smiling eyes shut in an arch.
const SMILING_ARCH: Vec4 = Vec4::new(-0.2, -0.28, 0.7, 0.7);
/// How far the brow dips when the eye is shut.
const BROW_DIP: Vec4 = Vec4::new(0.1, 0.1, 0.0, 0.0);
/// The gaze's limit, in multiples of [`FULL_TURN_DEGREES`]. Beyond it the iris would leave the eye.
const MAX_GAZE: f32 = 1.3;

#[derive(Debug, Clone, Copy)]
pub struct ToonEye {
    pub lid: Vec4,
    pub brow: Vec4,
    /// The eye's yaw and pitch, in multiples of [`FULL_TURN_DEGREES`].
    pub gaze: Vec2,
}

impl ToonEye {
    pub fn new(scene: &Scene, toon: &Toon, pose: &Pose, side: Side) -> Self {
        let mut strengths = UnitStrengths::new(scene, &pose.values);
        let cancelled = BROW_LOWERER_CANCELLED * strengths.get(au::INNER_BROW_RAISER, side);
        strengths.scale(au::BROW_LOWERER, side, 1.0 - cancelled);
        let gaze = gaze_of_eye(scene, &pose.values, side) / FULL_TURN_DEGREES;
        Self {
            lid: blinking_lid(toon, &strengths, side),
            brow: blend(&toon.brows, &strengths, side) - BROW_DIP * strengths.closure(side),
            gaze: gaze.clamp_length_max(MAX_GAZE),
        }
    }
}

/// A blink goes from the expression's lid, through the half-shut shape, to the closed one.
fn blinking_lid(toon: &Toon, strengths: &UnitStrengths, side: Side) -> Vec4 {
    let open = open_lid(toon, strengths, side);

    // The half-shut shape never opens an eye that is narrower already.
    let key_shape = toon.half_shut_lid();
    let mut half_shut = open.midpoint(key_shape);
    half_shut.z = key_shape.z.min(open.z);
    half_shut.w = key_shape.w.max(open.w).min(half_shut.z);

    let closed = toon.closed_lid() + SMILING_ARCH * strengths.get(au::CHEEK_RAISER, side);
    let closure = strengths.closure(side);
    if closure < 0.5 {
        open.lerp(half_shut, 2.0 * closure)
    } else {
        half_shut.lerp(closed, 2.0 * closure - 1.0)
    }
}

/// The lid as the expression and the gaze shape it, before any blink.
fn open_lid(toon: &Toon, strengths: &UnitStrengths, side: Side) -> Vec4 {
    let follow = UPWARD_FOLLOW_FRACTION * strengths.get(au::EYES_UP, side)
        - strengths.get(au::EYES_DOWN, side);
    let mut lid = blend(&toon.lids, strengths, side) + LID_FOLLOW * follow;
    // The upper edge stops at the lower.
    lid.z = lid.z.max(lid.w);
    lid
}

/// The first shape, plus each unit's fraction of the difference between its shape and the first.
fn blend(shapes: &[KeyShape], strengths: &UnitStrengths, side: Side) -> Vec4 {
    let rest = shapes[0].numbers;
    let mut offset = Vec4::ZERO;
    for shape in shapes {
        if let Some(unit) = shape.unit {
            offset += (shape.numbers - rest) * strengths.get(unit, side);
        }
    }
    rest + offset
}
