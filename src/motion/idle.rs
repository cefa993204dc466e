//! Blinks, saccades and sway. Each is found from the time alone, at the same cost for any time.

use glam::DVec2;

use crate::curve::{Random, lerp, smoothstep};
use crate::facs::Unit;
use crate::scene::{Blinks, Control, Scene};

/// Seconds. Closing is faster than opening, and the lids stay shut for longer than a frame at 30 a second.
const CLOSING: f64 = 0.075;
const SHUT: f64 = 0.045;
const OPENING: f64 = 0.135;

/// Seconds between saccades: the mean and the least.
const FIXATION: (f64, f64) = (0.9, 0.25);
/// Seconds in which the head drifts to a new angle.
const SWAY_PERIOD: f64 = 2.7;

pub fn add(scene: &Scene, time: f64, values: &mut [f32]) {
    let (idle, channels) = (&scene.idle, &scene.channels);
    if let Some(blinks) = idle.blinks {
        values[channels.unit(Unit::known(45), None)] +=
            closure(blinks, idle.random.fork(0), time) as f32;
    }
    if let Some(range) = idle.saccade_range {
        let gaze = gaze(range, idle.random.fork(1), time);
        values[channels.control(Control::GazeYaw)] += gaze.x as f32;
        values[channels.control(Control::GazePitch)] += gaze.y as f32;
    }
    if let Some(range) = idle.sway_range {
        for (stream, control, share) in [
            (2, Control::HeadYaw, 1.0),
            (3, Control::HeadPitch, 0.6),
            (4, Control::HeadRoll, 0.5),
        ] {
            let drift = 2.0
                * idle
                    .random
                    .fork(stream)
                    .noise(time / SWAY_PERIOD + stream as f64 / 3.0)
                - 1.0;
            values[channels.control(control)] += (range * share * drift) as f32;
        }
    }
}

fn closure(
    Blinks {
        interval,
        is_regular,
    }: Blinks,
    random: Random,
    time: f64,
) -> f64 {
    // Either way, the eyes are open at time 0.
    let since = if is_regular {
        (time - interval / 2.0).rem_euclid(interval)
    } else {
        latest_event(
            random,
            (interval, Blinks::SHORTEST_INTERVAL),
            time + CLOSING + SHUT + OPENING,
        )
        .1
    };
    smoothstep(since / CLOSING) - smoothstep((since - CLOSING - SHUT) / OPENING)
}

/// Yaw and pitch in degrees.
fn gaze(range: f64, random: Random, time: f64) -> DVec2 {
    let (count, since) = latest_event(random.fork(0), FIXATION, time + FIXATION.1);
    // Most fixations are near the middle, and the first is on it.
    let spread = |stream: i64, count: i64| {
        random.fork(stream).unit(count) - random.fork(stream + 1).unit(count)
    };
    let fixation = |count: i64| {
        if count == 0 {
            DVec2::ZERO
        } else {
            range * DVec2::new(spread(1, count), 0.55 * spread(3, count))
        }
    };
    let (from, to) = (fixation(count.wrapping_sub(1)), fixation(count));
    // The main sequence: 21 ms, and 2.2 more for each degree. This mix of easings gives the measured peak speeds.
    let progress = (since / (0.021 + 0.0022 * from.distance(to))).min(1.0);
    from.lerp(to, lerp(progress, smoothstep(progress), 0.6))
}

/// The number of the last event by `time`, and the seconds since. Intervals are log-normal above their least, and
/// each block of them is scaled to its mean, so that the rate is exact and no block depends on another.
fn latest_event(random: Random, (mean, least): (f64, f64), time: f64) -> (i64, f64) {
    const BLOCK: usize = 16;
    /// Of the logarithm.
    const SPREAD: f64 = 0.75;
    let span = BLOCK as f64 * mean;
    let first = (time.div_euclid(span) as i64).wrapping_mul(BLOCK as i64);
    // The sum of three uniform numbers is nearly normal.
    let normal = |count: i64| {
        2.0 * ((0..3)
            .map(|term| random.fork(count).unit(term))
            .sum::<f64>()
            - 1.5)
    };
    let shares: [f64; BLOCK] =
        std::array::from_fn(|index| (SPREAD * normal(first.wrapping_add(index as i64))).exp());
    let scale = BLOCK as f64 * (mean - least) / shares.iter().sum::<f64>();
    let (mut count, mut since) = (first, time.rem_euclid(span));
    for interval in shares[..BLOCK - 1]
        .iter()
        .map(|share| least + scale * share)
    {
        if since < interval {
            break;
        }
        (count, since) = (count.wrapping_add(1), since - interval);
    }
    (count, since)
}
