//! Applies a calibration to the joints that a take moves. Each moves about its own rest.

use glam::{DQuat, DVec3, DVec4};

use super::names::Selector;
use super::rest::{RestFinder, is_measured};
use crate::scene::{
    Adjustment, Calibration, ChannelCurve, ChannelId, JointRotation, Layer, Piece, Selection,
};

/// `layer` has only joints so far.
pub fn apply(
    layer: &mut Layer,
    calibration: &Calibration,
    finder: Option<&RestFinder>,
    selector: &Selector,
) {
    let gain_of = |channel| calibration.gain_of(Piece::all_of(channel), &[]);
    let finder_for = |channel| finder.filter(|_| is_measured(channel, selector));

    layer.curves.retain(|line| gain_of(line.channel) != 0.0);
    for &ChannelCurve { channel, ref curve } in &layer.curves {
        let own_rest = f64::from(selector.channels[channel].rest);
        let mut written = calibration.neutral.iter();
        let written = written.rfind(|rest| rest.selection.has(Piece::all_of(channel)));
        let measured = finder_for(channel).map(|finder| finder.median(|time| curve.at(time)));
        let rest = written.map(|rest| rest.value).or(measured);
        let gain = gain_of(channel);
        if rest.is_some() || gain != 1.0 {
            let offset = own_rest - gain * rest.unwrap_or(own_rest);
            layer
                .adjustments
                .insert(channel, Adjustment { gain, offset });
        }
    }

    layer.rotations.retain_mut(|rotation| {
        let first = rotation.first_channel;
        // A rotation is one curve, so what is said of only some of its angles has no effect.
        let gain = calibration.gain_where(|selection| has_rotation(selection, first), &[]);
        if let Some(finder) = finder_for(first) {
            shift_to_rest(rotation, finder);
        }
        if gain != 1.0 {
            scale(rotation, gain);
        }
        gain != 0.0
    });
}

/// Whether a selection has all three angles of a joint.
pub fn has_rotation(selection: &Selection, first_angle: ChannelId) -> bool {
    (first_angle..first_angle + 3).all(|angle| selection.has(Piece::all_of(angle)))
}

/// Turns the whole curve, so that its median rotation becomes the joint's rest.
fn shift_to_rest(rotation: &mut JointRotation, finder: &RestFinder) {
    let rest = rotation.rest_rotation();
    let turn_at = |time| turn_between(rest, rotation.keys.at(time));
    let median = DVec3::from([0, 1, 2].map(|axis| finder.median(|time| turn_at(time)[axis])));
    let shift = rest * (rest * DQuat::from_scaled_axis(median)).inverse();
    let shifted = |value: DVec4| DVec4::from(shift * DQuat::from_vec4(value));
    for key in &mut rotation.keys.keys {
        (key.value, key.slopes) = (shifted(key.value), key.slopes.map(shifted));
    }
}

/// Multiplies each key's turn away from the joint's rest.
fn scale(rotation: &mut JointRotation, gain: f64) {
    let rest = rotation.rest_rotation();
    for key in &mut rotation.keys.keys {
        let own = key.value.normalize_or(DVec4::W);
        let turn = gain * turn_between(rest, DQuat::from_vec4(own));
        // A spline's slopes go with the sign of its quaternion, so that sign is kept.
        let sign = own.dot(rest.into()).signum();
        key.value = sign * DVec4::from(rest * DQuat::from_scaled_axis(turn));
        key.slopes = key.slopes.map(|slope| gain * slope);
    }
}

/// The shorter turn from one rotation to another, as its axis times its angle in radians.
fn turn_between(from: DQuat, to: DQuat) -> DVec3 {
    let turn = (from.inverse() * to).normalize();
    (turn * turn.w.signum()).to_scaled_axis()
}
