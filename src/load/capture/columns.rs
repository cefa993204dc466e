//! Turns a capture's clip into a `Take`, whose columns then play on any rig as a tracker's do.

use glam::{DQuat, DVec3, EulerRot};

use super::angles::{Turn, Turns};
use super::file::{Capture, turns};
use crate::curve::{Ease, Key, Keys};
use crate::error::Result;
use crate::limits;
use crate::model::{Clip, Column, Take};
use crate::scene::Control;

/// Rotations and splines are sampled at this rate, which hits every frame at 24, 30 and 60 fps.
const SAMPLE_RATE: f64 = 120.0;

impl Capture {
    /// `reads_joints` is false where the joints' curves play as they are, on the same skeleton.
    pub fn take_of(&self, clip: &Clip, reads_joints: bool) -> Result<Take> {
        let sample_count = limits::KEYS.check((clip.duration * SAMPLE_RATE).ceil() as usize)?;
        let time_of = |sample| (sample as f64 / SAMPLE_RATE).min(clip.duration);
        let times = Vec::from_iter((0..=sample_count).map(time_of));
        let mut take = Take {
            has_header: true,
            duration: clip.duration,
            warnings: clip.warnings.clone(),
            ..Take::default()
        };

        let found = if reads_joints {
            Turns::find(self, clip)
        } else {
            Turns::default()
        };
        let angles_of = |turn: &Turn| angles_at(&times, |time| turn.at(time));
        if let Some(head) = found.head.as_ref().map(angles_of) {
            let controls = [Control::HeadYaw, Control::HeadPitch, Control::HeadRoll];
            take.columns.extend(angle_columns(&controls, &times, &head));
        }
        // A gaze that never leaves the front must not override any `eyeLook*` shapes.
        let gaze = clip
            .gaze
            .as_ref()
            .filter(|own| turns(own) || !own.at(0.0).is_near_identity());
        let eyes = match gaze {
            Some(gaze) => vec![angles_at(&times, |time| gaze.at(time))],
            None => found.eyes.iter().map(angles_of).collect(),
        };
        add_gaze(&eyes, &times, &mut take);

        let mut cell_count = 0;
        for (name, keys) in &clip.named_weights {
            let (keys, ease) = plain_keys(keys, &times);
            cell_count = limits::ELEMENTS.check(cell_count + keys.len())?;
            take.columns.push(Column {
                ease,
                ..Column::new(name, Ok(keys))
            });
        }
        Ok(take)
    }
}

/// Yaw, pitch and roll in degrees, as the head's channels count them.
fn angles_at(times: &[f64], rotation_at: impl Fn(f64) -> DQuat) -> Vec<DVec3> {
    let angles = |&time: &f64| {
        let (yaw, pitch_down, roll) = rotation_at(time).to_euler(EulerRot::YXZ);
        DVec3::new(yaw, -pitch_down, roll).map(f64::to_degrees)
    };
    times.iter().map(angles).collect()
}

/// A column for each control, from the first parts of the angles.
fn angle_columns(controls: &[Control], times: &[f64], angles: &[DVec3]) -> Vec<Column> {
    let mut columns = Vec::new();
    for (axis, control) in controls.iter().enumerate() {
        let keys = times
            .iter()
            .zip(angles)
            .map(|(&time, own)| Key::new(time, own[axis]));
        columns.push(Column::new(control.name(), Ok(keys.collect())));
    }
    columns
}

/// `eyes` has the angles of no eye, of one that stands for both, or of the left and the right.
fn add_gaze(eyes: &[Vec<DVec3>], times: &[f64], take: &mut Take) {
    let (Some(left), Some(right)) = (eyes.first(), eyes.last()) else {
        return;
    };
    let pairs = || left.iter().zip(right);
    let mean = Vec::from_iter(pairs().map(|(left, right)| (left + right) / 2.0));
    take.columns.extend(angle_columns(
        &[Control::GazeYaw, Control::GazePitch],
        times,
        &mean,
    ));
    if eyes.len() > 1 {
        let apart = Vec::from_iter(pairs().map(|(left, right)| (right - left) / 2.0));
        take.implied_columns = angle_columns(&[Control::Vergence, Control::Skew], times, &apart);
    }
}

/// A column has no tangents, so a spline is sampled.
fn plain_keys(curve: &Keys, times: &[f64]) -> (Vec<Key>, Ease) {
    if curve.ease() != Ease::Spline {
        return (curve.keys().to_vec(), curve.ease());
    }
    let keys = times.iter().map(|&time| Key::new(time, curve.at(time)));
    (keys.collect(), Ease::Linear)
}
