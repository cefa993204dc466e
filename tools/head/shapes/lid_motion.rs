//! The motions that the shapes of the upper face share: turning the left lids about the eyeball,
//! and moving the skin round an eye without pushing it into the eyeball.

use glam::{Quat, Vec3};

use super::point::RigPoint;
use crate::eyeballs::{EYE_CENTRE, EYE_RADIUS};
use crate::eyelids::LidPoint;

/// Skin is not pushed nearer to the eyeball than this, in centimetres.
const EYEBALL_CLEARANCE: f32 = 0.45;

/// How far each margin turns upward, in degrees.
pub struct LidPitch {
    pub upper: f32,
    pub lower: f32,
}

/// The point of a lid that carries `point`, if that is a lid of the left eye.
pub fn left_lid(point: &RigPoint) -> Option<LidPoint> {
    if point.position.x > 0.0 {
        point.lid
    } else {
        None
    }
}

/// Turns the left lids over the eyeball, by the pitch that `pitch_at` gives for each place on them.
pub fn turn_lids(point: &RigPoint, pitch_at: impl Fn(LidPoint) -> LidPitch) -> Vec3 {
    let Some(lid) = left_lid(point) else {
        return Vec3::ZERO;
    };
    let pitch = pitch_at(lid);
    let margin_degrees = if lid.is_upper() {
        pitch.upper
    } else {
        pitch.lower
    };
    let angle = (margin_degrees * lid.weight).to_radians();
    let from_centre = point.position - EYE_CENTRE;
    Quat::from_rotation_x(-angle) * from_centre - from_centre
}

/// Raises the `upper` and the `lower` margin of the left eye, by fractions of the gap between them.
pub fn raise_lids(point: &RigPoint, upper: f32, lower: f32) -> Vec3 {
    turn_lids(point, |lid| LidPitch::from_gap_fractions(lid, upper, lower))
}

impl LidPitch {
    /// The pitch that raises each margin by a fraction of the gap between them at `lid`.
    pub fn from_gap_fractions(lid: LidPoint, upper: f32, lower: f32) -> LidPitch {
        LidPitch {
            upper: upper * lid.gap(),
            lower: lower * lid.gap(),
        }
    }
}

/// Keeps a motion of the face off the lids' margins, and slides it over the eyeball instead of into
/// it. This works on both eyes.
pub fn slide_over_eye(point: &RigPoint, mut motion: Vec3) -> Vec3 {
    if let Some(lid) = point.lid {
        motion *= 1.0 - lid.weight;
    }
    let eye_centre = EYE_CENTRE.with_x(EYE_CENTRE.x.copysign(point.position.x));
    let rest_radius = point.position.distance(eye_centre);
    let min_radius = rest_radius.min(EYE_RADIUS + EYEBALL_CLEARANCE);
    let (outward, radius) = (point.position + motion - eye_centre).normalize_and_length();
    motion + outward * (min_radius - radius).max(0.0)
}
