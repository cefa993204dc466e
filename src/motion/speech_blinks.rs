//! Keeps speech's blinks apart from others. Of two that would come close together, a keyed or
//! captured blink is kept before speech's, and speech's before an idle one.

use itertools::{Itertools, iproduct};

use super::layers::{self, gesture, is_speech};
use super::overrides::Overrides;
use crate::curve::Curve;
use crate::facs::{Side, au};
use crate::scene::{ChannelId, Layer, LidRole, Scene};

/// A blink gives way to another that comes within this many seconds of its start.
const MIN_BLINK_GAP: f64 = 1.0;
/// The search for another blink looks this many times to each side, which is often enough to miss
/// none.
const SEARCH_STEPS: i32 = 20;
/// Lids that move by this much have blinked. A tracker's blink seldom reaches 1.
const MIN_BLINK_DEPTH: f32 = 0.4;

/// Whether speech has a blink near a time, so that an idle blink there would double it.
pub fn is_any_near(scene: &Scene, start: f64) -> bool {
    times_near(start).any(|time| {
        let speech = scene.timeline.layers_at(time);
        speech.filter(|layer| is_speech(layer)).any(|layer| {
            let blink = gesture(scene, layer, au::BLINK, time);
            blink.is_some_and(|(_, amount)| in_full(layer, amount) > MIN_BLINK_DEPTH)
        })
    })
}

/// Whether the blink that `speech` is making on `channel` is too near a keyed or captured one.
pub fn gives_way(
    scene: &Scene,
    overrides: &Overrides,
    speech: &Layer,
    channel: ChannelId,
    time: f64,
) -> bool {
    others_blink_near(scene, overrides, blink_start(speech, channel, time))
}

/// The eyes shut in a blink however softly or widely the track's gain makes the mouth move.
pub fn in_full(layer: &Layer, amount: f32) -> f32 {
    amount / layer.timing.gain as f32
}

/// The scene's time at which the blink that is under way began. All of a blink must be kept or
/// dropped, so that is decided for this time.
fn blink_start(layer: &Layer, channel: ChannelId, time: f64) -> f64 {
    let line = layer.curves.iter().find(|line| line.channel == channel);
    let Some(Curve::Keys(keys)) = line.map(|line| &line.curve) else {
        return time;
    };
    let (keys, local_time) = (keys.keys(), layer.local_time(time));
    let passed = &keys[..keys.partition_point(|key| key.time <= local_time)];
    let start = passed.iter().rfind(|key| key.value == 0.0);
    start.map_or(time, |key| {
        time - (local_time - key.time) / layer.timing.speed
    })
}

/// Whether keys or a take blink near a time. Lids that only stay low do not.
fn others_blink_near(scene: &Scene, overrides: &Overrides, start: f64) -> bool {
    let sides = [None, Some(Side::Left), Some(Side::Right)];
    let units = iproduct!(au::CLOSING, sides).map(|(unit, side)| scene.channels.unit(unit, side));
    let drivers = scene.face.drivers.iter();
    let lids = drivers.filter(|drivers| drivers.lid_role == LidRole::Closes);
    let closing = Vec::from_iter(units.chain(lids.map(|drivers| drivers.target)));

    let closures =
        times_near(start).map(|time| closure_by_others(scene, overrides, &closing, time));
    let range = closures.minmax().into_option();
    range.is_some_and(|(least, most)| most - least > MIN_BLINK_DEPTH)
}

/// The most that any layer but speech puts on any of the `closing` channels.
fn closure_by_others(
    scene: &Scene,
    overrides: &Overrides,
    closing: &[ChannelId],
    time: f64,
) -> f32 {
    let mut closure: f32 = 0.0;
    for layer in layers::playing(scene, overrides, time).filter(|layer| !is_speech(layer)) {
        let is_wanted = |channel| closing.contains(&channel);
        layer.sample_only(time, is_wanted, |_, value| closure = closure.max(value));
    }
    closure
}

fn times_near(time: f64) -> impl Iterator<Item = f64> {
    let step = MIN_BLINK_GAP / f64::from(SEARCH_STEPS);
    (-SEARCH_STEPS..=SEARCH_STEPS).map(move |index| time + step * f64::from(index))
}
