//! Reads the `.anim` format of UCSD's course CSE 169, which has Hermite curves for a skeleton.
//!
//! The first three channels are the root's translation. Three more follow for each joint, which
//! are its angles about x, y and z in radians.

use crate::curve::{Extrapolate, InOut, Key, Keys, Tangent};
use crate::error::Result;
use crate::files::Text;
use crate::formats::tokens::Tokens;
use crate::limits;
use crate::model::{Clip, Freedom, FreedomCurve};

const EXTRAPOLATIONS: [(&str, Extrapolate); 5] = [
    ("constant", Extrapolate::Constant),
    ("linear", Extrapolate::Linear),
    ("cycle", Extrapolate::Cycle),
    ("cycle_offset", Extrapolate::CycleOffset),
    ("bounce", Extrapolate::Bounce),
];

const TANGENT_RULES: [(&str, Tangent); 3] = [
    ("flat", Tangent::Slope(0.0)),
    ("linear", Tangent::Linear),
    ("smooth", Tangent::Smooth),
];

/// `joint_count` is the size of the skeleton. A file may leave the last joints out.
pub fn read(text: &Text, joint_count: usize) -> Result<Clip> {
    let mut tokens = Tokens::new(text);
    tokens.expect("animation")?;
    tokens.expect("{")?;
    let duration = read_end_of_range(&mut tokens)?;
    let channel_count = read_channel_count(&mut tokens, joint_count)?;

    let mut curves = Vec::new();
    while tokens.choice(&[("channel", true), ("}", false)])? {
        if curves.len() == channel_count {
            return Err(tokens.error(format!(
                "`numchannels` says {channel_count}, but here is another"
            )));
        }
        curves.push(read_channel(&mut tokens, curves.len())?);
    }
    if curves.len() < channel_count {
        return Err(tokens.error(format!(
            "`numchannels` says {channel_count}, but the animation ends after {}",
            curves.len()
        )));
    }
    tokens.end()?;
    Ok(Clip {
        duration,
        freedoms: curves,
        ..Clip::default()
    })
}

fn read_end_of_range(tokens: &mut Tokens) -> Result<f64> {
    tokens.expect("range")?;
    let start: f64 = tokens.number()?;
    let end: f64 = tokens.number()?;
    if end < start {
        return Err(tokens.error("the range ends before it starts"));
    }
    Ok(end)
}

fn read_channel_count(tokens: &mut Tokens, joint_count: usize) -> Result<usize> {
    tokens.expect("numchannels")?;
    let count = tokens.whole_number()?;
    let max_count = 3 + 3 * joint_count;
    if count > max_count {
        let error = tokens.error(format!(
            "this animation has {count} channels, but a skeleton of {joint_count} joints has {max_count}"
        ));
        return Err(error.help("use the .skel that it was made for"));
    }
    Ok(count)
}

/// `index` is the channel's position in the file, which says what it moves.
fn read_channel(tokens: &mut Tokens, index: usize) -> Result<FreedomCurve> {
    // Some files number their channels.
    if tokens.peek() != Some("{") {
        tokens.whole_number()?;
    }
    let axis = index % 3;
    let (joint, freedom, scale) = match index / 3 {
        0 => (0, Freedom::Translation(axis), 1.0),
        group => (group - 1, Freedom::Rotation(axis), 1_f64.to_degrees()),
    };
    Ok(FreedomCurve {
        joint,
        freedom,
        keys: read_curve(tokens, scale)?,
    })
}

/// Values and slopes are multiplied by `scale`.
fn read_curve(tokens: &mut Tokens, scale: f64) -> Result<Keys> {
    tokens.expect("{")?;
    tokens.expect("extrapolate")?;
    let before = tokens.choice(&EXTRAPOLATIONS)?;
    let after = tokens.choice(&EXTRAPOLATIONS)?;

    tokens.expect("keys")?;
    let mut keys: Vec<Key> = Vec::new();
    let tangents = tokens.list(limits::KEYS, |tokens| {
        let time: f64 = tokens.number()?;
        if keys.last().is_some_and(|previous| time < previous.time) {
            return Err(tokens.error("this key is earlier than the one before it"));
        }
        keys.push(Key::new(time, scale * tokens.number::<f64>()?));
        Ok(InOut {
            incoming: read_tangent(tokens, scale)?,
            outgoing: read_tangent(tokens, scale)?,
        })
    })?;
    tokens.expect("}")?;
    Ok(Keys::spline(keys, tangents).extrapolated(before, after))
}

/// A tangent is the name of a rule, or a slope.
fn read_tangent(tokens: &mut Tokens, scale: f64) -> Result<Tangent> {
    match tokens.peek() {
        Some(word) if word.starts_with(char::is_alphabetic) => tokens.choice(&TANGENT_RULES),
        _ => Ok(Tangent::Slope(scale * tokens.number::<f64>()?)),
    }
}
