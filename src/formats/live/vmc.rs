//! The Virtual Motion Capture protocol, which describes a VRM avatar in Unity's terms.

use glam::{EulerRot, Quat, Vec4};

use super::event::{Event, Reading};
use crate::facs::{UnitGain, au};
use crate::formats::take::mouth_shape;

/// VRM's vowels and looks become action units. Any other name is left for the rig to match.
pub fn blend_shape(name: &str, value: f32) -> Vec<Event> {
    let Some(units) = units_of_preset(name) else {
        return vec![Event::Staged(Reading::new(name, name, value))];
    };
    let reading = |part: &UnitGain| Reading::new(name, &part.unit.to_string(), part.gain * value);
    units.iter().map(reading).map(Event::Staged).collect()
}

/// VRM 0 and VRM 1 spell the vowels differently.
fn units_of_preset(name: &str) -> Option<&'static [UnitGain]> {
    match name.to_ascii_lowercase().as_str() {
        "a" | "aa" => mouth_shape("D"),
        "i" | "ih" => mouth_shape("B"),
        "u" | "ou" => mouth_shape("F"),
        "e" | "ee" => mouth_shape("C"),
        "o" | "oh" => mouth_shape("E"),
        "lookleft" => Some(const { &[UnitGain::full(au::EYES_TURN_LEFT)] }),
        "lookright" => Some(const { &[UnitGain::full(au::EYES_TURN_RIGHT)] }),
        "lookup" => Some(const { &[UnitGain::full(au::EYES_UP)] }),
        "lookdown" => Some(const { &[UnitGain::full(au::EYES_DOWN)] }),
        _ => None,
    }
}

/// Only the neck, the head and the eyes are used.
pub fn bone(name: &str, unity_rotation: Quat) -> Vec<Event> {
    let rotation = to_right_handed(unity_rotation);
    let (yaw, pitch_down, roll) = rotation.to_euler(EulerRot::YXZ);
    let angle = |channel: &str, radians: f32| {
        Event::Value(Reading::new(name, channel, radians.to_degrees()))
    };
    match name {
        "Head" | "Neck" => vec![
            angle("head_yaw", yaw),
            angle("head_pitch", -pitch_down),
            angle("head_roll", roll),
        ],
        "LeftEye" | "RightEye" if rotation.w.abs() >= 1.0 => vec![Event::Centered {
            source: name.to_owned(),
        }],
        // Each eye gives half of the gaze.
        "LeftEye" | "RightEye" => vec![
            angle("gaze_yaw", yaw / 2.0),
            angle("gaze_pitch", -pitch_down / 2.0),
        ],
        _ => Vec::new(),
    }
}

/// Unity's X axis runs the other way.
fn to_right_handed(rotation: Quat) -> Quat {
    let mirrored = Vec4::new(rotation.x, -rotation.y, -rotation.z, rotation.w);
    Quat::from_vec4(mirrored.normalize_or(Vec4::W))
}
