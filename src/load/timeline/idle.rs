//! Checks `[eyes]`, and fills in its defaults.

use crate::config::{self, IdleSpec, NonNegative, Viewer};
use crate::curve::Random;
use crate::error::Result;
use crate::scene::{Blinks, Idle, LookAt};

/// The rate at which people blink at rest (Bentivoglio et al. 1997).
const DEFAULT_BLINKS_PER_MINUTE: f64 = 17.0;
const DEFAULT_SACCADE_DEGREES: f64 = 8.0;
const MAX_SACCADE_DEGREES: f64 = 45.0;
const DEFAULT_SWAY_DEGREES: f64 = 2.5;

pub fn resolve(spec: &IdleSpec) -> Result<Idle> {
    let saccade_range = match spec.saccade_range {
        Some(NonNegative(degrees)) => degrees.min(MAX_SACCADE_DEGREES),
        None => DEFAULT_SACCADE_DEGREES,
    };
    let sway_range = spec
        .sway_range
        .map_or(DEFAULT_SWAY_DEGREES, |NonNegative(degrees)| degrees);
    Ok(Idle {
        blinks: blinks(spec)?,
        saccade_range: spec.saccades.then_some(saccade_range),
        sway_range: spec.sway.then_some(sway_range),
        look_at: spec.look_at.map(look_at),
        lids_follow: spec.lids_follow.unwrap_or(true),
        random: Random(spec.seed),
    })
}

fn blinks(spec: &IdleSpec) -> Result<Option<Blinks>> {
    let interval = match (&spec.blink_rate, &spec.blink_interval) {
        (Some(_), Some(interval)) => {
            return Err(interval.error("give `blink_rate` or `blink_interval`, not both"));
        }
        (Some(per_minute), None) => 60.0 / per_minute.0,
        (None, Some(seconds)) => seconds.0,
        (None, None) => 60.0 / DEFAULT_BLINKS_PER_MINUTE,
    };
    let written_timing = spec.blink_rate.as_ref().or(spec.blink_interval.as_ref());
    if let Some(written) = written_timing
        && interval < Blinks::MIN_INTERVAL
    {
        return Err(written.error(format!(
            "blinks come at least {} s apart",
            Blinks::MIN_INTERVAL
        )));
    }
    // Giving their timing is enough to switch blinks on.
    let is_on = spec.blink.unwrap_or(written_timing.is_some());
    Ok(is_on.then_some(Blinks {
        interval,
        is_regular: spec.blink_interval.is_some(),
    }))
}

fn look_at(spec: config::LookAt) -> LookAt {
    match spec {
        config::LookAt::Point(point) => LookAt::Point(point.vec3()),
        config::LookAt::Viewer(Viewer::Camera) => LookAt::Camera,
        config::LookAt::Viewer(Viewer::Cursor) => LookAt::Cursor,
    }
}
