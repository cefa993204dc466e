//! Works out when a track plays, and which part of its file.

use crate::config::{NonNegative, Positive, Spanned, TrackSpec};
use crate::error::{Error, Result};
use crate::scene::{Layer, Outside, Timing};

/// `to` may be this many seconds past the file's end with no warning, as a rounded length is.
const END_TOLERANCE: f64 = 0.05;

/// Sets the timing of a layer that so far has the whole file's duration.
pub fn apply(spec: &TrackSpec, layer: &mut Layer, warnings: &mut Vec<Error>) -> Result<()> {
    let [from, to] = part(spec, layer.duration, warnings)?;
    let is_trimmed = spec.from.is_some() || spec.to.is_some();
    let outside = match spec.hold.unwrap_or(spec.holds_by_default()) {
        false => Outside::Rests,
        true if is_trimmed => Outside::Holds,
        true => Outside::Extrapolates,
    };
    layer.duration = to - from;
    layer.timing = Timing {
        start: spec.start,
        from,
        speed: spec.speed.map_or(1.0, |Positive(speed)| speed),
        loops: spec.r#loop,
        gain: spec.gain.unwrap_or(1.0),
        fade: seconds(&spec.fade).unwrap_or(0.0),
        outside,
        is_muted: spec.mute,
    };
    if let Some(fade) = &spec.fade {
        warnings.extend(fade_warning(layer).map(|warning| fade.locate(warning)));
    }
    Ok(())
}

fn seconds(written: &Option<Spanned<NonNegative>>) -> Option<f64> {
    written.as_ref().map(|written| written.value.0)
}

/// The first and the last time of the part that plays, in a file that lasts `duration`.
fn part(spec: &TrackSpec, duration: f64, warnings: &mut Vec<Error>) -> Result<[f64; 2]> {
    const HELP: &str = "`from` and `to` are in the file's own seconds; `start` is in the scene's";
    let from = seconds(&spec.from).unwrap_or(0.0);
    let to = seconds(&spec.to).unwrap_or(duration);
    if let Some(written) = &spec.to
        && to <= from
    {
        let error = match &spec.from {
            Some(first) => first.error(format!(
                "`from` is {from}, and must be before `to`, which is {to}"
            )),
            None => written.error("`to` is 0, so nothing would play"),
        };
        return Err(error.help(HELP));
    }
    if let Some(written) = &spec.from
        && from > 0.0
        && from >= duration
    {
        let message = format!("`from` is {from}, but this take ends at {duration:.2} s");
        return Err(written.error(message).help(HELP));
    }
    if let Some(written) = &spec.to
        && to > duration + END_TOLERANCE
    {
        let message =
            format!("`to` is {to}, but this take ends at {duration:.2} s, and stops there");
        warnings.push(written.error(message));
    }
    Ok([from, to.min(duration)])
}

fn fade_warning(layer: &Layer) -> Option<Error> {
    let Timing { fade, speed, .. } = layer.timing;
    let seconds = layer.duration / speed;
    if fade == 0.0 {
        return None;
    }
    if layer.timing.loops {
        let message = format!("this loop lasts {seconds:.2} s, so `fade` is cut to that");
        return (fade > seconds).then(|| Error::new(message));
    }
    if layer.timing.outside != Outside::Rests && layer.sound.is_none() {
        let warning = Error::new("`fade` does nothing here, since the track holds its values");
        return Some(warning.help("remove `hold = true`"));
    }
    let message =
        format!("this track plays for {seconds:.2} s, so it fades out before it has faded in");
    // The times are differences, which rounding may leave a little short.
    (2.0 * fade > seconds + 1e-9)
        .then(|| Error::new(message).help("shorten `fade` to half of that"))
}
