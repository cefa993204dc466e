//! Action units to target weights, under the eyelid rule.
//!
//! With closure c from AU43, AU45 and AU46, every lid target becomes (1 - c)·what it was + c·its weight when shut.
//! So a blink ends in exactly the blink shape, whatever squint or downward look it starts from. A raised cheek
//! does not give way, so the blink stops short by as much as the cheek has closed the eye already.

use super::units::{self, Units};
use crate::facs::{Side, Unit};
use crate::scene::{Control, LidRole, Scene, Shaping};

/// Lids may pass each other by this share of the eye's height, which does not show, as a gap between them would.
const OVERLAP: f32 = 0.15;

pub fn targets(scene: &Scene, values: &mut [f32]) {
    let units = &units::shown(scene, values);
    let (lid_shapings, others): (Vec<_>, Vec<_>) = scene
        .face
        .shapings
        .iter()
        .partition(|shaping| shaping.lid != LidRole::None);
    for shaping in others {
        set(scene, shaping, values, |half, direct| {
            direct + sum(shaping, units, half, |_| true)
        });
    }
    let lids = Side::BOTH.map(|side| Lid::new(scene, units, values, side));
    for shaping in lid_shapings {
        set(scene, shaping, values, |half, direct| {
            lids[shaping.side().unwrap_or(half) as usize].weight(shaping, units, half, direct)
        });
    }
    let pupil = values[scene.channels.control(Control::Pupil)].clamp(-1.0, 1.0);
    scene
        .face
        .pupils
        .iter()
        .for_each(|&target| values[target] += pupil);
}

/// Gives each half of a target a new weight, from the one that was set on it directly.
fn set(scene: &Scene, shaping: &Shaping, values: &mut [f32], weight: impl Fn(Side, f32) -> f32) {
    let halves = scene.channels.halves(shaping.target);
    let [left, right] = Side::BOTH.map(|half| {
        weight(
            half,
            values[shaping.target] + halves.map_or(0.0, |halves| values[halves[half as usize]]),
        )
    });
    values[shaping.target] = left.min(right);
    if let Some([left_half, right_half]) = halves {
        (values[left_half], values[right_half]) = (left - left.min(right), right - left.min(right));
    }
}

/// Units that share a target do not push it past the largest gain that any of them gives it.
fn sum(shaping: &Shaping, units: &Units, half: Side, counts: impl Fn(Unit) -> bool) -> f32 {
    let (least, most) = shaping
        .links
        .iter()
        .fold((0.0, 0.0), |(least, most), link| {
            (link.gain.min(least), link.gain.max(most))
        });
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
    /// The share of a whole blink that other targets leave room for.
    room: f32,
}

impl Lid {
    fn new(scene: &Scene, units: &Units, values: &[f32], side: Side) -> Self {
        let closing = Unit::CLOSING.map(|unit| units[unit.index()][side as usize]);
        let closers = scene.face.shapings.iter().filter(|shaping| {
            shaping.lid == LidRole::Closes && shaping.side().unwrap_or(side) == side
        });
        let weight = |target: usize| {
            values[target]
                + scene
                    .channels
                    .halves(target)
                    .map_or(0.0, |halves| values[halves[side as usize]])
        };
        let closed_already: f32 = scene.face.lid_side_effects[side as usize]
            .iter()
            .map(|&(target, share)| share * weight(target))
            .sum();
        Self {
            room: (1.0 + OVERLAP - closed_already).clamp(0.0, 1.0),
            closure: units::closure(units, side),
            closing: closing.iter().sum(),
            direct_closure: closers
                .map(|shaping| values[shaping.target])
                .fold(0.0, f32::max)
                .min(1.0),
        }
    }

    fn weight(&self, shaping: &Shaping, units: &Units, half: Side, direct: f32) -> f32 {
        let expression = sum(shaping, units, half, |unit| !Unit::CLOSING.contains(&unit));
        let open = direct + expression * (1.0 - self.direct_closure);
        if self.closing == 0.0 {
            return open;
        }
        let links = shaping
            .links
            .iter()
            .filter(|link| Unit::CLOSING.contains(&link.unit));
        let shut: f32 = links
            .map(|link| link.gain * units[link.unit.index()][link.side.unwrap_or(half) as usize])
            .sum();
        open * (1.0 - self.closure) + shut / self.closing * self.room * self.closure
    }
}
