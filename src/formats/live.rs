//! Datagrams of live capture: Live Link Face, and VMC and `/player/*` over OSC.

use glam::{EulerRot, Quat};
use rosc::{OscMessage, OscPacket, OscType};

use super::take::{arkit_angle, mouth_shape};
use crate::limits;

#[derive(Debug, Clone, PartialEq)]
pub enum Event {
    /// A value that shows at once.
    Value(Reading),
    /// An eye angle of exactly zero. Senders that do not track the eyes write that too, and it must not silence their
    /// `eyeLook*` shapes; so it only takes back what the same source has given before.
    Centered {
        source: String,
    },
    /// A value that shows at the next [`Event::Apply`], as VMC's blend shapes do.
    Staged(Reading),
    Apply,
    /// Replace a channel's curve.
    Set(String, f32),
    Unset(String),
    UnsetAll,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Reading {
    pub key: ReadingKey,
    pub value: f32,
}

/// Readings of one name from different sources add up, as the neck's turn and the head's do.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct ReadingKey {
    pub source: String,
    /// A channel, or the tracker's own name for a shape.
    pub name: String,
}

/// `None` for a datagram that is malformed.
pub fn read(datagram: &[u8]) -> Option<Vec<Event>> {
    let events = if matches!(datagram.first()?, b'/' | b'#') {
        osc(datagram)?
    } else {
        live_link(datagram)?
    };
    events.iter().all(is_usable).then_some(events)
}

fn is_usable(event: &Event) -> bool {
    match event {
        Event::Value(reading) | Event::Staged(reading) => limits::is_usable(reading.value),
        Event::Set(_, value) => limits::is_usable(*value),
        Event::Centered { .. } | Event::Apply | Event::Unset(_) | Event::UnsetAll => true,
    }
}

fn reading(source: &str, name: &str, value: f32) -> Reading {
    Reading {
        key: ReadingKey {
            source: source.to_owned(),
            name: name.to_owned(),
        },
        value,
    }
}

/// In real captures, the first of each pair for the jaw and the mouth moves with the left of the face.
const LIVE_LINK_ORDER: &str = "eyeBlinkLeft eyeLookDownLeft eyeLookInLeft eyeLookOutLeft eyeLookUpLeft eyeSquintLeft \
    eyeWideLeft eyeBlinkRight eyeLookDownRight eyeLookInRight eyeLookOutRight eyeLookUpRight eyeSquintRight eyeWideRight \
    jawForward jawLeft jawRight jawOpen mouthClose mouthFunnel mouthPucker mouthLeft mouthRight mouthSmileLeft \
    mouthSmileRight mouthFrownLeft mouthFrownRight mouthDimpleLeft mouthDimpleRight mouthStretchLeft mouthStretchRight \
    mouthRollLower mouthRollUpper mouthShrugLower mouthShrugUpper mouthPressLeft mouthPressRight mouthLowerDownLeft \
    mouthLowerDownRight mouthUpperUpLeft mouthUpperUpRight browDownLeft browDownRight browInnerUp browOuterUpLeft \
    browOuterUpRight cheekPuff cheekSquintLeft cheekSquintRight noseSneerLeft noseSneerRight tongueOut HeadYaw HeadPitch \
    HeadRoll LeftEyeYaw LeftEyePitch LeftEyeRoll RightEyeYaw RightEyePitch RightEyeRoll";

/// Big-endian: the version, two strings, four numbers of timing, then a count and that many floats.
fn live_link(datagram: &[u8]) -> Option<Vec<Event>> {
    const VERSION: u8 = 6;
    const TIMING_BYTES: usize = 16;
    let mut rest = datagram.strip_prefix(&[VERSION])?;
    for _device_then_subject in 0..2 {
        let (length, after) = rest.split_first_chunk()?;
        rest = after.get(u32::from_be_bytes(*length) as usize..)?;
    }
    // With no face in view, it ends here.
    let Some((&count, floats)) = rest
        .get(TIMING_BYTES..)?
        .split_first()
        .filter(|(count, _)| **count > 0)
    else {
        return Some(Vec::new());
    };
    let names = LIVE_LINK_ORDER.split_whitespace();
    if usize::from(count) != names.clone().count() || floats.len() != 4 * usize::from(count) {
        return None;
    }
    let values = names.zip(
        floats
            .as_chunks()
            .0
            .iter()
            .map(|bytes| f32::from_be_bytes(*bytes)),
    );
    let used = values.filter(|(name, _)| !name.ends_with("EyeRoll"));
    Some(
        used.map(|(name, value)| live_link_event(name, value))
            .collect(),
    )
}

fn live_link_event(name: &str, value: f32) -> Event {
    match arkit_angle(name) {
        Some(_) if value == 0.0 && name.contains("Eye") => Event::Centered {
            source: name.to_owned(),
        },
        Some((channel, factor)) => Event::Value(reading(name, channel, value * factor as f32)),
        None => Event::Value(reading(name, name, value)),
    }
}

fn osc(datagram: &[u8]) -> Option<Vec<Event>> {
    // The decoder recurses into bundles.
    limits::NESTING
        .check(
            datagram
                .windows(8)
                .filter(|bytes| bytes == b"#bundle\0")
                .count(),
        )
        .ok()?;
    let mut pending = vec![rosc::decoder::decode_udp(datagram).ok()?.1];
    let mut events = Vec::new();
    while let Some(packet) = pending.pop() {
        match packet {
            OscPacket::Bundle(bundle) => pending.extend(bundle.content.into_iter().rev()),
            OscPacket::Message(message) => events.extend(osc_message(&message)?),
        }
    }
    Some(events)
}

/// VMC asks that unknown and ill-typed messages be ignored; this player's own must be right.
fn osc_message(OscMessage { addr, args }: &OscMessage) -> Option<Vec<Event>> {
    let number = |argument: &OscType| match argument {
        OscType::Float(number) => Some(*number),
        OscType::Double(number) => Some(*number as f32),
        OscType::Int(number) => Some(*number as f32),
        OscType::Long(number) => Some(*number as f32),
        OscType::String(letter) => crate::facs::intensity(letter),
        _ => None,
    };
    let name = args.first().cloned().and_then(OscType::string);
    let numbers: Option<Vec<f32>> = args.iter().skip(1).map(number).collect();
    Some(match (addr.as_str(), name, numbers.as_deref()) {
        ("/player/set", Some(name), Some(&[level])) => vec![Event::Set(name, level)],
        ("/player/unset", Some(name), Some([])) => vec![Event::Unset(name)],
        ("/player/reset", ..) => vec![Event::UnsetAll],
        (own, ..) if own.starts_with("/player/") => return None,
        ("/VMC/Ext/Blend/Val", Some(name), Some(&[level])) => blend_shape(&name, level),
        ("/VMC/Ext/Blend/Apply", ..) => vec![Event::Apply],
        ("/VMC/Ext/Bone/Pos", Some(name), Some(&[_, _, _, x, y, z, w])) => {
            bone(&name, Quat::from_xyzw(x, y, z, w))
        }
        _ => Vec::new(),
    })
}

/// VRM's vowels and looks become action units; every other name is left for the rig to match.
fn blend_shape(name: &str, level: f32) -> Vec<Event> {
    let units = match name.to_ascii_lowercase().as_str() {
        "a" | "aa" => mouth_shape("D"),
        "i" | "ih" => mouth_shape("B"),
        "u" | "ou" => mouth_shape("F"),
        "e" | "ee" => mouth_shape("C"),
        "o" | "oh" => mouth_shape("E"),
        "lookleft" => Some(&[("AU61", 1.0)][..]),
        "lookright" => Some(&[("AU62", 1.0)][..]),
        "lookup" => Some(&[("AU63", 1.0)][..]),
        "lookdown" => Some(&[("AU64", 1.0)][..]),
        _ => None,
    };
    match units {
        Some(units) => units
            .iter()
            .map(|(unit, amount)| Event::Staged(reading(name, unit, amount * level)))
            .collect(),
        None => vec![Event::Staged(reading(name, name, level))],
    }
}

/// Unity's X runs the other way.
fn bone(name: &str, rotation: Quat) -> Vec<Event> {
    let mirrored = glam::Vec4::new(rotation.x, -rotation.y, -rotation.z, rotation.w)
        .normalize_or(glam::Vec4::W);
    let (yaw, down, roll) = Quat::from_vec4(mirrored).to_euler(EulerRot::YXZ);
    let angles: &[(&str, f32)] = match name {
        "Head" | "Neck" => &[
            ("head_yaw", yaw),
            ("head_pitch", -down),
            ("head_roll", roll),
        ],
        "LeftEye" | "RightEye" if mirrored.w.abs() >= 1.0 => {
            return vec![Event::Centered {
                source: name.to_owned(),
            }];
        }
        "LeftEye" | "RightEye" => &[("gaze_yaw", yaw / 2.0), ("gaze_pitch", -down / 2.0)],
        _ => &[],
    };
    angles
        .iter()
        .map(|(channel, radians)| Event::Value(reading(name, channel, radians.to_degrees())))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message(addr: &str, name: &str, numbers: &[f32]) -> Vec<u8> {
        let args = std::iter::once(name.into())
            .chain(numbers.iter().map(|&number| number.into()))
            .collect();
        rosc::encoder::encode(&OscPacket::Message(OscMessage {
            addr: addr.into(),
            args,
        }))
        .unwrap()
    }

    #[test]
    fn a_live_link_datagram_is_read_whole_or_not_at_all() {
        let header = [&[6, 0, 0, 0, 1, b'd', 0, 0, 0, 1, b's'][..], &[0; 16]].concat();
        let floats = (0..61).flat_map(|index| (index as f32 / 100.0).to_be_bytes());
        let datagram: Vec<u8> = header.iter().copied().chain([61]).chain(floats).collect();
        let events = read(&datagram).unwrap();
        assert!(events.contains(&Event::Value(reading("jawOpen", "jawOpen", 0.17))));
        assert!(events.iter().any(|event| matches!(event, Event::Value(Reading { key, value }) if key.name == "head_yaw" && (value - 29.79).abs() < 0.01)));
        assert!(
            (0..datagram.len())
                .all(|length| read(&datagram[..length]) == (length == header.len()).then(Vec::new))
        );
    }

    #[test]
    fn osc_sets_channels_and_refuses_what_is_not_finite() {
        assert_eq!(
            read(&message("/player/set", "sad", &[0.5])),
            Some(vec![Event::Set("sad".into(), 0.5)])
        );
        assert_eq!(read(&message("/player/set", "sad", &[f32::NAN])), None);
        assert_eq!(read(&message("/player/set", "sad", &[])), None);
        assert_eq!(
            read(&message("/VMC/Ext/Blend/Val", "Joy", &[])),
            Some(Vec::new())
        );
    }

    #[test]
    fn a_unity_head_turned_to_its_right_has_negative_yaw() {
        let [x, y, z, w] = Quat::from_rotation_y(0.5).to_array();
        let events = read(&message(
            "/VMC/Ext/Bone/Pos",
            "Head",
            &[0.0, 0.0, 0.0, x, y, z, w],
        ))
        .unwrap();
        assert!(
            matches!(&events[0], Event::Value(Reading { key, value }) if key.name == "head_yaw" && (value + 28.65).abs() < 0.01)
        );
    }
}
