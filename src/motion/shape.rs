//! Action units to target weights, under the eyelid rule.
//!
//! With closure c from AU43, AU45 and AU46, every lid target becomes (1 - c)·what it was + c·its weight when shut.
//! So a blink ends in exactly the blink shape, whatever squint or downward look it starts from.

use super::units::{self, Units};
use crate::facs::{Side, Unit};
use crate::scene::{Control, LidRole, Scene, Shaping};

pub fn targets(scene: &Scene, values: &mut [f32]) {
    let units = &units::shown(scene, values);
    let lids = Side::BOTH.map(|side| Lid::new(scene, units, values, side));
    for shaping in &scene.face.shapings {
        let halves = scene.channels.halves(shaping.target);
        let [left, right] = Side::BOTH.map(|half| {
            let direct = values[shaping.target] + halves.map_or(0.0, |halves| values[halves[half as usize]]);
            let side = shaping.side().unwrap_or(half);
            let expression = sum(shaping, units, half, |unit| !Unit::CLOSING.contains(&unit));
            match shaping.lid {
                LidRole::None => direct + expression,
                LidRole::Shapes | LidRole::Closes => {
                    lids[side as usize].weight(shaping, units, half, direct, expression)
                }
            }
        });
        values[shaping.target] = left.min(right);
        if let Some([left_half, right_half]) = halves {
            (values[left_half], values[right_half]) = (left - left.min(right), right - left.min(right));
        }
    }
    let pupil = values[scene.channels.control(Control::Pupil)].clamp(-1.0, 1.0);
    scene.face.pupils.iter().for_each(|&target| values[target] += pupil);
}

/// Units that share a target do not push it past the largest gain that any of them gives it.
fn sum(shaping: &Shaping, units: &Units, half: Side, counts: impl Fn(Unit) -> bool) -> f32 {
    let (least, most) =
        shaping.links.iter().fold((0.0, 0.0), |(least, most), link| (link.gain.min(least), link.gain.max(most)));
    let links = shaping.links.iter().filter(|link| counts(link.unit));
    links
        .map(|link| link.gain * units[link.unit.index()][link.side.unwrap_or(half) as usize])
        .sum::<f32>()
        .clamp(least, most)
}

struct Lid {
    closure: f32,
    /// The sum of the closing units, for sharing the closure among their targets.
    closing: f32,
    /// How far a blink target is set directly, as a face tracker does.
    direct_closure: f32,
}

impl Lid {
    fn new(scene: &Scene, units: &Units, values: &[f32], side: Side) -> Self {
        let closing = Unit::CLOSING.map(|unit| units[unit.index()][side as usize]);
        let closers = scene
            .face
            .shapings
            .iter()
            .filter(|shaping| shaping.lid == LidRole::Closes && shaping.side().unwrap_or(side) == side);
        Self {
            closure: 1.0 - closing.iter().map(|strength| 1.0 - strength).product::<f32>(),
            closing: closing.iter().sum(),
            direct_closure: closers.map(|shaping| values[shaping.target]).fold(0.0, f32::max).min(1.0),
        }
    }

    fn weight(&self, shaping: &Shaping, units: &Units, half: Side, direct: f32, expression: f32) -> f32 {
        let open = direct + expression * (1.0 - self.direct_closure);
        if self.closing == 0.0 {
            return open;
        }
        let links = shaping.links.iter().filter(|link| Unit::CLOSING.contains(&link.unit));
        let shut: f32 =
            links.map(|link| link.gain * units[link.unit.index()][link.side.unwrap_or(half) as usize]).sum();
        open * (1.0 - self.closure) + shut / self.closing * self.closure
    }
}
