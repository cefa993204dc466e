//! Emotions to action units, and the units that turn the head and eyes.

use crate::facs::{FULL_TURN_DEGREES, Side, Unit};
use crate::scene::{Control, Scene};

/// Each action unit's strength on the left and on the right, from 0 to 1.
pub type Units = [[f32; 2]; Unit::COUNT];

/// A control, with the unit that raises it and the one that lowers it.
const TURNS: [(Control, Unit, Unit); 5] = [
    (Control::GazeYaw, Unit::known(61), Unit::known(62)),
    (Control::GazePitch, Unit::known(63), Unit::known(64)),
    (Control::HeadYaw, Unit::known(51), Unit::known(52)),
    (Control::HeadPitch, Unit::known(53), Unit::known(54)),
    (Control::HeadRoll, Unit::known(56), Unit::known(55)),
];

pub fn expand_emotions(scene: &Scene, values: &mut [f32]) {
    for (emotion, terms) in scene.channels.emotions.clone().zip(&scene.emotions) {
        let strength = values[emotion];
        terms
            .iter()
            .for_each(|&(channel, amount)| values[channel] += strength * amount);
    }
}

/// Leaves each side's total on its own channel, and their mean on the two-sided one.
pub fn sum_sides(scene: &Scene, values: &mut [f32]) {
    for unit in Unit::all() {
        let both = scene.channels.unit(unit, None);
        let [left, right] = Side::BOTH.map(|side| scene.channels.unit(unit, Some(side)));
        [left, right]
            .into_iter()
            .for_each(|side| values[side] = (values[side] + values[both]).clamp(0.0, 1.0));
        values[both] = values[left].midpoint(values[right]);
    }
}

fn sides(scene: &Scene, values: &[f32], unit: Unit) -> [f32; 2] {
    Side::BOTH.map(|side| values[scene.channels.unit(unit, Some(side))])
}

pub fn aim(scene: &Scene, values: &mut [f32]) {
    for (control, raises, lowers) in TURNS {
        let [raised, lowered] = [raises, lowers]
            .map(|unit| sides(scene, values, unit))
            .map(|[left, right]| left.max(right));
        values[scene.channels.control(control)] += FULL_TURN_DEGREES * (raised - lowered);
    }
}

/// The units as the targets are to show them: AU61 to AU64 say where the eyes finally look, so that lids follow.
pub fn shown(scene: &Scene, values: &[f32]) -> Units {
    let mut units = [[0.0; 2]; Unit::COUNT];
    Unit::all().for_each(|unit| units[unit.index()] = sides(scene, values, unit));
    for (control, raises, lowers) in &TURNS[..2] {
        let is_followed = scene.idle.lids_follow || *control == Control::GazeYaw;
        let turn = if is_followed {
            values[scene.channels.control(*control)] / FULL_TURN_DEGREES
        } else {
            0.0
        };
        units[raises.index()] = [turn.clamp(0.0, 1.0); 2];
        units[lowers.index()] = [(-turn).clamp(0.0, 1.0); 2];
    }
    units
}

/// How far AU43, AU45 and AU46 shut an eye: each closes its share of what the others leave.
pub fn closure(units: &Units, side: Side) -> f32 {
    1.0 - Unit::CLOSING
        .iter()
        .map(|unit| 1.0 - units[unit.index()][side as usize])
        .product::<f32>()
}
