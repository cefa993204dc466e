//! `.anim`: Hermite curves for the root's translation, then for each joint's rotation about x, y and z.

use crate::curve::{Extrapolate, Key, Keys, Tangent};
use crate::error::Result;
use crate::files::Text;
use crate::formats::tokens::Tokens;
use crate::limits;
use crate::model::{Clip, Freedom, FreedomCurve};

const MODES: [(&str, Extrapolate); 5] = [
    ("constant", Extrapolate::Constant),
    ("linear", Extrapolate::Linear),
    ("cycle", Extrapolate::Cycle),
    ("cycle_offset", Extrapolate::CycleOffset),
    ("bounce", Extrapolate::Bounce),
];

/// `joints` is how many the skeleton has. A file may leave the last ones out.
pub fn read(text: &Text, joints: usize) -> Result<Clip> {
    let mut tokens = Tokens::new(text);
    ["animation", "{", "range"]
        .into_iter()
        .try_for_each(|word| tokens.expect(word))?;
    let (start, end): (f64, f64) = (tokens.number()?, tokens.number()?);
    if end < start {
        return Err(tokens.error("the range ends before it starts"));
    }
    tokens.expect("numchannels")?;
    let count = tokens.whole()?;
    if count > 3 + 3 * joints {
        let message = format!(
            "this animation has {count} channels, but a skeleton of {joints} joints has {}",
            3 + 3 * joints
        );
        return Err(tokens
            .error(message)
            .help("use the .skel that it was made for"));
    }
    let mut clip = Clip {
        duration: end,
        ..Clip::default()
    };
    while tokens.choice(&[("channel", true), ("}", false)])? {
        let index = clip.freedoms.len();
        if index == count {
            return Err(tokens.error(format!("`numchannels` says {count}, but here is another")));
        }
        let (joint, freedom, scale) = if index < 3 {
            (0, Freedom::Translation(index), 1.0)
        } else {
            (
                index / 3 - 1,
                Freedom::Rotation(index % 3),
                1_f64.to_degrees(),
            )
        };
        clip.freedoms.push(FreedomCurve {
            joint,
            freedom,
            keys: read_channel(&mut tokens, scale)?,
        });
    }
    if clip.freedoms.len() < count {
        return Err(tokens.error(format!(
            "`numchannels` says {count}, but the animation ends after {}",
            clip.freedoms.len()
        )));
    }
    tokens.end().map(|()| clip)
}

fn read_channel(tokens: &mut Tokens, scale: f64) -> Result<Keys> {
    // Some files number their channels.
    if tokens.peek() != Some("{") {
        tokens.whole()?;
    }
    ["{", "extrapolate"]
        .into_iter()
        .try_for_each(|word| tokens.expect(word))?;
    let (before, after) = (tokens.choice(&MODES)?, tokens.choice(&MODES)?);
    tokens.expect("keys")?;
    let mut latest = f64::MIN;
    let keys = tokens.list(limits::KEYS, |tokens| {
        let time = tokens.number()?;
        if time < std::mem::replace(&mut latest, time) {
            return Err(tokens.error("this key is earlier than the one before it"));
        }
        Ok((
            Key {
                time,
                value: scale * tokens.number::<f64>()?,
            },
            [read_tangent(tokens, scale)?, read_tangent(tokens, scale)?],
        ))
    })?;
    let (keys, tangents) = keys.into_iter().unzip();
    tokens
        .expect("}")
        .map(|()| Keys::spline(keys, tangents).extrapolated(before, after))
}

fn read_tangent(tokens: &mut Tokens, scale: f64) -> Result<Tangent> {
    if tokens
        .peek()
        .is_some_and(|word| word.starts_with(char::is_alphabetic))
    {
        return tokens.choice(&[
            ("flat", Tangent::Slope(0.0)),
            ("linear", Tangent::Linear),
            ("smooth", Tangent::Smooth),
        ]);
    }
    tokens
        .number()
        .map(|slope: f64| Tangent::Slope(scale * slope))
}
