//! Translates the blend shapes and bones of the Virtual Motion Capture (VMC) protocol into events.
//! The protocol describes a VRM avatar, in Unity's left-handed axes.

use glam::{EulerRot, Quat, Vec4};

use super::event::{Event, LiveValue};
use crate::facs::{UnitGain, Viseme, au};

/// VRM's vowels and gaze presets become action units. Other names are left for the rig to match.
pub fn blend_shape(name: &str, value: f32) -> Vec<Event> {
    let Some(units) = units_of_preset(name) else {
        return vec![Event::Staged(LiveValue::new(name, name, value))];
    };
    let reading = |part: &UnitGain| LiveValue::new(name, &part.unit.to_string(), part.gain * value);
    units.iter().map(reading).map(Event::Staged).collect()
}

/// VRM 0 and VRM 1 spell the vowels differently.
fn units_of_preset(name: &str) -> Option<Vec<UnitGain>> {
    Some(match name.to_ascii_lowercase().as_str() {
        "a" | "aa" => Viseme::Aa.units(),
        "i" | "ih" => Viseme::I.units(),
        "u" | "ou" => Viseme::U.units(),
        "e" | "ee" => Viseme::E.units(),
        "o" | "oh" => Viseme::O.units(),
        "lookleft" => vec![UnitGain::full(au::EYES_TURN_LEFT)],
        "lookright" => vec![UnitGain::full(au::EYES_TURN_RIGHT)],
        "lookup" => vec![UnitGain::full(au::EYES_UP)],
        "lookdown" => vec![UnitGain::full(au::EYES_DOWN)],
        _ => return None,
    })
}

/// Only the neck, the head and the eyes are used.
pub fn bone(name: &str, unity_rotation: Quat) -> Vec<Event> {
    let rotation = to_right_handed(unity_rotation);
    let (yaw, pitch_down, roll) = rotation.to_euler(EulerRot::YXZ);
    let angle = |channel: &str, radians: f32| {
        Event::Value(LiveValue::new(name, channel, radians.to_degrees()))
    };
    match name {
        "Head" | "Neck" => vec![
            angle("head_yaw", yaw),
            angle("head_pitch", -pitch_down),
            angle("head_roll", roll),
        ],
        "LeftEye" | "RightEye" if rotation.w.abs() >= 1.0 => vec![Event::centered(name)],
        // Each eye gives half of the gaze, and half of the difference between the two.
        "LeftEye" | "RightEye" => {
            let sign = if name == "LeftEye" { 1.0 } else { -1.0 };
            vec![
                angle("gaze_yaw", yaw / 2.0),
                angle("gaze_pitch", -pitch_down / 2.0),
                angle("gaze_vergence", -sign * yaw / 2.0),
                angle("gaze_skew", sign * pitch_down / 2.0),
            ]
        }
        _ => Vec::new(),
    }
}

/// Unity's X axis runs the other way.
fn to_right_handed(rotation: Quat) -> Quat {
    let mirrored = Vec4::new(rotation.x, -rotation.y, -rotation.z, rotation.w);
    Quat::from_vec4(mirrored.normalize_or(Vec4::W))
}
