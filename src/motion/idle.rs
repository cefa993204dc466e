//! Idle motion: blinks, saccades (small jumps of the gaze) and head sway.
//!
//! Each is found from the time alone, at the same cost for any time. So scrubbing, rendering
//! frames out of order and playing straight through all give the same motion.

use glam::DVec2;

use super::speech_blinks;
use crate::curve::{Random, lerp, smoothstep};
use crate::facs::au;
use crate::scene::{Blinks, Control, Scene};

/// The three phases of a blink, in seconds. Closing is faster than opening, and the lids stay
/// shut for longer than a frame at 30 frames a second.
const BLINK_CLOSING: f64 = 0.075;
const BLINK_SHUT: f64 = 0.045;
const BLINK_OPENING: f64 = 0.135;

/// The mean and the minimum time from one saccade to the next, in seconds.
const SACCADE_INTERVAL: f64 = 0.9;
const MIN_SACCADE_INTERVAL: f64 = 0.25;
/// How far saccades stray up and down, as a fraction of how far they stray sideways.
const VERTICAL_SACCADE_FRACTION: f64 = 0.55;
/// A saccade takes 21 ms plus 2.2 ms a degree, a relation known as the main sequence.
const SACCADE_BASE_SECONDS: f64 = 0.021;
const SACCADE_SECONDS_PER_DEGREE: f64 = 0.0022;
/// A saccade's ease, from 0 for linear to 1 for smoothstep. It is tuned to people's peak speeds.
const SACCADE_EASING: f64 = 0.6;

/// Seconds in which the head drifts to a new angle.
const SWAY_PERIOD: f64 = 2.7;

/// Each motion draws from a random stream of its own, so that one does not change another.
const BLINK_STREAM: i64 = 0;
const SACCADE_STREAM: i64 = 1;
/// Each axis of the sway, with its random stream and the fraction of the sway's range that it uses.
const SWAY_AXES: [(Control, i64, f64); 3] = [
    (Control::HeadYaw, 2, 1.0),
    (Control::HeadPitch, 3, 0.6),
    (Control::HeadRoll, 4, 0.5),
];

/// Adds whichever motions the scene has switched on.
pub fn add(scene: &Scene, time: f64, values: &mut [f32]) {
    let (idle, channels) = (&scene.timeline.idle, &scene.channels);
    if let Some(blinks) = idle.blinks {
        let since_blink = seconds_since_blink(blinks, idle.random.fork(BLINK_STREAM), time);
        let closure = blink_closure(since_blink);
        if closure > 0.0 && !speech_blinks::is_any_near(scene, time - since_blink) {
            values[channels.unit(au::BLINK, None)] += closure as f32;
        }
    }
    if let Some(range) = idle.saccade_range {
        let gaze = saccade_gaze(range, idle.random.fork(SACCADE_STREAM), time);
        values[channels.control(Control::GazeYaw)] += gaze.x as f32;
        values[channels.control(Control::GazePitch)] += gaze.y as f32;
    }
    if let Some(range) = idle.sway_range {
        for (control, stream, fraction) in SWAY_AXES {
            // The axes are a third of a period apart, so that they never come to rest together.
            let phase = stream as f64 / 3.0;
            let drift = 2.0 * idle.random.fork(stream).noise(time / SWAY_PERIOD + phase) - 1.0;
            values[channels.control(control)] += (range * fraction * drift) as f32;
        }
    }
}

/// The seconds since the last blink began. The eyes are always open at time 0.
fn seconds_since_blink(blinks: Blinks, random: Random, time: f64) -> f64 {
    if blinks.is_regular {
        (time - blinks.interval / 2.0).rem_euclid(blinks.interval)
    } else {
        // There is always an event at 0, so time is shifted until that blink is just over.
        let shifted_time = time + BLINK_CLOSING + BLINK_SHUT + BLINK_OPENING;
        let intervals = (Blinks::MIN_INTERVAL, blinks.interval);
        latest_event(random, intervals, shifted_time).seconds_ago
    }
}

/// How far the lids are shut, from 0 to 1.
fn blink_closure(since_blink: f64) -> f64 {
    let closed = smoothstep(since_blink / BLINK_CLOSING);
    let reopened = smoothstep((since_blink - BLINK_CLOSING - BLINK_SHUT) / BLINK_OPENING);
    closed - reopened
}

/// The yaw and the pitch that saccades add to the gaze, in degrees.
fn saccade_gaze(range: f64, random: Random, time: f64) -> DVec2 {
    // Time is shifted so that the saccade to the first fixation is over by time 0.
    let intervals = (MIN_SACCADE_INTERVAL, SACCADE_INTERVAL);
    let saccade = latest_event(random.fork(0), intervals, time + MIN_SACCADE_INTERVAL);
    let from = fixation(range, random, saccade.number.wrapping_sub(1));
    let to = fixation(range, random, saccade.number);
    let duration = SACCADE_BASE_SECONDS + SACCADE_SECONDS_PER_DEGREE * from.distance(to);
    let progress = (saccade.seconds_ago / duration).min(1.0);
    from.lerp(to, lerp(progress, smoothstep(progress), SACCADE_EASING))
}

/// Where the eyes rest after the saccade with this number. The first fixation is straight ahead.
fn fixation(range: f64, random: Random, number: i64) -> DVec2 {
    if number == 0 {
        return DVec2::ZERO;
    }
    // The difference of two uniform numbers has a triangular distribution that peaks at 0.
    let uniform = |stream: i64| random.fork(stream).unit(number);
    let yaw = uniform(1) - uniform(2);
    let pitch = uniform(3) - uniform(4);
    range * DVec2::new(yaw, VERTICAL_SACCADE_FRACTION * pitch)
}

/// One of a series of random events, such as blinks.
struct Event {
    /// Event 0 is at time 0.
    number: i64,
    seconds_ago: f64,
}

/// The last event at or before `time`, given the minimum and mean seconds between events.
///
/// An interval is the minimum plus a log-normal draw. Draws come in blocks, and each block is
/// scaled to the mean, so the rate is exact and no block depends on the ones before it.
fn latest_event(random: Random, (min, mean): (f64, f64), time: f64) -> Event {
    const BLOCK_LENGTH: usize = 16;
    let block_seconds = BLOCK_LENGTH as f64 * mean;
    let first_number = (time.div_euclid(block_seconds) as i64).wrapping_mul(BLOCK_LENGTH as i64);
    let draws: [f64; BLOCK_LENGTH] = std::array::from_fn(|index| {
        log_normal(random.fork(first_number.wrapping_add(index as i64)))
    });
    let scale = BLOCK_LENGTH as f64 * (mean - min) / draws.iter().sum::<f64>();

    let mut event = Event {
        number: first_number,
        seconds_ago: time.rem_euclid(block_seconds),
    };
    for draw in &draws[..BLOCK_LENGTH - 1] {
        let interval = min + scale * draw;
        if event.seconds_ago < interval {
            break;
        }
        event.number = event.number.wrapping_add(1);
        event.seconds_ago -= interval;
    }
    event
}

fn log_normal(random: Random) -> f64 {
    /// The standard deviation of the logarithm.
    const SIGMA: f64 = 0.75;
    (SIGMA * random.normal()).exp()
}
