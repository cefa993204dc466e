//! The datagrams of Epic's Live Link Face app.
//!
//! Each is big-endian: a version byte, the device's name, the subject's name, four numbers of
//! timing, a count, and that many floats.

use super::event::{Event, LiveValue};
use crate::facs::ARKIT_NAMES;
use crate::formats::take::angle_channels;

const VERSION: u8 = 6;
const TIMING_BYTES: usize = 16;

/// The names of the floats that follow ARKit's shapes. Among those, `jawLeft` and `mouthLeft` come
/// before their right-hand partners in real captures.
const ANGLE_NAMES: &str = "\
    HeadYaw HeadPitch HeadRoll \
    LeftEyeYaw LeftEyePitch LeftEyeRoll RightEyeYaw RightEyePitch RightEyeRoll";

/// Returns `None` for a malformed datagram.
pub fn read(datagram: &[u8]) -> Option<Vec<Event>> {
    let after_version = datagram.strip_prefix(&[VERSION])?;
    let after_device = skip_string(after_version)?;
    let after_subject = skip_string(after_device)?;
    let (count, floats) = match after_subject.get(TIMING_BYTES..)? {
        // There is no face in view.
        [] | [0, ..] => return Some(Vec::new()),
        [count, floats @ ..] => (usize::from(*count), floats),
    };

    let names = [ARKIT_NAMES, ANGLE_NAMES]
        .into_iter()
        .flat_map(str::split_whitespace);
    if count != names.clone().count() || floats.len() != count * size_of::<f32>() {
        return None;
    }
    let mut events = Vec::new();
    for (name, &bytes) in names.zip(floats.as_chunks().0) {
        let value = f32::from_be_bytes(bytes);
        let event = |channel: &str, value: f32| Event::Value(LiveValue::new(name, channel, value));
        match angle_channels(name)[..] {
            // Eyes have no channel for roll.
            [] if name.ends_with("EyeRoll") => {}
            [] => events.push(event(name, value)),
            _ if value == 0.0 && name.contains("Eye") => events.push(Event::centered(name)),
            ref channels => {
                for &(channel, factor) in channels {
                    events.push(event(channel, value * factor as f32));
                }
            }
        }
    }
    Some(events)
}

/// A string is four bytes of length, and then its own bytes.
fn skip_string(bytes: &[u8]) -> Option<&[u8]> {
    let (length, rest) = bytes.split_first_chunk()?;
    rest.get(u32::from_be_bytes(*length) as usize..)
}
