//! The steps that work on action units: from emotions to units, and from units to head and gaze.

use glam::Vec2;

use crate::facs::{BySide, FULL_TURN_DEGREES, Side, Unit, au};
use crate::scene::{Control, Scene};

/// A control that two opposite action units turn.
struct Turn {
    control: Control,
    positive: Unit,
    negative: Unit,
}

const GAZE_YAW: Turn = Turn {
    control: Control::GazeYaw,
    positive: au::EYES_TURN_LEFT,
    negative: au::EYES_TURN_RIGHT,
};
const GAZE_PITCH: Turn = Turn {
    control: Control::GazePitch,
    positive: au::EYES_UP,
    negative: au::EYES_DOWN,
};
const HEAD_YAW: Turn = Turn {
    control: Control::HeadYaw,
    positive: au::HEAD_TURN_LEFT,
    negative: au::HEAD_TURN_RIGHT,
};
const HEAD_PITCH: Turn = Turn {
    control: Control::HeadPitch,
    positive: au::HEAD_UP,
    negative: au::HEAD_DOWN,
};
const HEAD_ROLL: Turn = Turn {
    control: Control::HeadRoll,
    positive: au::HEAD_TILT_RIGHT,
    negative: au::HEAD_TILT_LEFT,
};

/// Adds each emotion's parts to their channels, in proportion to its strength.
pub fn expand_emotions(scene: &Scene, values: &mut [f32]) {
    for (emotion, parts) in scene.channels.emotion_ids().zip(&scene.emotions) {
        let strength = values[emotion];
        for part in parts {
            values[part.channel] += strength * part.weight;
        }
    }
}

/// Leaves each side's total, from 0 to 1, on that side's channel, and their mean on the channel
/// for both sides.
pub fn sum_sides(scene: &Scene, values: &mut [f32]) {
    for unit in Unit::all() {
        let both = scene.channels.unit(unit, None);
        let left = scene.channels.unit(unit, Some(Side::Left));
        let right = scene.channels.unit(unit, Some(Side::Right));
        values[left] = (values[left] + values[both]).clamp(0.0, 1.0);
        values[right] = (values[right] + values[both]).clamp(0.0, 1.0);
        values[both] = values[left].midpoint(values[right]);
    }
}

/// Adds AU51 to AU64 to the angles of the head and the gaze.
pub fn turn_head_and_eyes(scene: &Scene, values: &mut [f32]) {
    for turn in [GAZE_YAW, GAZE_PITCH, HEAD_YAW, HEAD_PITCH, HEAD_ROLL] {
        let positive = stronger_side(scene, values, turn.positive);
        let negative = stronger_side(scene, values, turn.negative);
        values[scene.channels.control(turn.control)] += FULL_TURN_DEGREES * (positive - negative);
    }
}

/// One eye's yaw and pitch, in degrees.
pub fn gaze_of_eye(scene: &Scene, values: &[f32], side: Side) -> Vec2 {
    let value = |control| values[scene.channels.control(control)];
    let shared = Vec2::new(value(Control::GazeYaw), value(Control::GazePitch));
    shared - side.sign() * Vec2::new(value(Control::Vergence), value(Control::Skew))
}

fn stronger_side(scene: &Scene, values: &[f32], unit: Unit) -> f32 {
    let strength = strength_by_side(scene, values, unit);
    strength.left.max(strength.right)
}

fn strength_by_side(scene: &Scene, values: &[f32], unit: Unit) -> BySide<f32> {
    BySide::from_fn(|side| values[scene.channels.unit(unit, Some(side))])
}

/// Each action unit's strength on each side, from 0 to 1, as targets and cartoon eyes show it.
#[derive(Clone)]
pub struct UnitStrengths([BySide<f32>; Unit::COUNT]);

impl UnitStrengths {
    /// AU61 to AU64 are taken from where the eyes finally look, so that lids follow any gaze.
    pub fn new(scene: &Scene, values: &[f32]) -> Self {
        let mut strengths = Self([BySide::both(0.0); Unit::COUNT]);
        for unit in Unit::all() {
            strengths.0[unit.index()] = strength_by_side(scene, values, unit);
        }
        for side in Side::BOTH {
            let gaze = gaze_of_eye(scene, values, side);
            strengths.set_turn(&GAZE_YAW, side, gaze.x);
            let followed_pitch = if scene.idle.lids_follow { gaze.y } else { 0.0 };
            strengths.set_turn(&GAZE_PITCH, side, followed_pitch);
        }
        strengths
    }

    fn set_turn(&mut self, turn: &Turn, side: Side, degrees: f32) {
        let strength = degrees / FULL_TURN_DEGREES;
        self.0[turn.positive.index()][side] = strength.clamp(0.0, 1.0);
        self.0[turn.negative.index()][side] = (-strength).clamp(0.0, 1.0);
    }

    pub fn get(&self, unit: Unit, side: Side) -> f32 {
        self.0[unit.index()][side]
    }

    pub fn scale(&mut self, unit: Unit, side: Side, factor: f32) {
        self.0[unit.index()][side] *= factor;
    }

    /// How far the closing units shut an eye. Each closes its fraction of what the others leave
    /// open.
    pub fn closure(&self, side: Side) -> f32 {
        let still_open: f32 = au::CLOSING
            .iter()
            .map(|&unit| 1.0 - self.get(unit, side))
            .product();
        1.0 - still_open
    }
}
