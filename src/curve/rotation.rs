//! Keyframed rotations. They are interpolated as quaternions, by appendix C of glTF 2.0, and then
//! turned into a joint's three angles.

use glam::{DQuat, DVec3, DVec4, EulerRot};

use super::interpolate::{Ease, InOut, hermite};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RotationKey {
    pub time: f64,
    /// A quaternion's x, y, z and w, which need not have unit length.
    pub value: DVec4,
    /// The quaternion's rates of change per second, which only splines use.
    pub slopes: InOut<DVec4>,
}

impl RotationKey {
    /// A key whose slopes are zero.
    pub fn new(time: f64, value: DVec4) -> Self {
        Self {
            time,
            value,
            slopes: InOut::both(DVec4::ZERO),
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct RotationKeys {
    /// There is at least one key, and they are in order of time.
    pub keys: Vec<RotationKey>,
    pub ease: Ease,
}

impl RotationKeys {
    /// The first and the last rotation hold outside the keys.
    pub fn at(&self, time: f64) -> DQuat {
        let passed_count = self.keys.partition_point(|key| key.time <= time);
        let index = passed_count.saturating_sub(1);
        let from = self.keys[index];
        if time <= from.time || index + 1 == self.keys.len() {
            return unit_quaternion(from.value);
        }
        let to = self.keys[index + 1];
        let seconds = to.time - from.time;
        let progress = (time - from.time) / seconds;
        match self.ease {
            Ease::Step => unit_quaternion(from.value),
            Ease::Linear | Ease::Smooth => {
                unit_quaternion(from.value).slerp(unit_quaternion(to.value), progress)
            }
            Ease::Spline => {
                let slopes = [from.slopes.outgoing, to.slopes.incoming];
                unit_quaternion(hermite([from.value, to.value], slopes, seconds, progress))
            }
        }
    }
}

/// The angles about x, y and z, in degrees, for which Rz·Ry·Rx is `rotation`.
pub fn euler_degrees(rotation: DQuat) -> DVec3 {
    let (z, y, x) = rotation.normalize().to_euler(EulerRot::ZYX);
    DVec3::new(x, y, z).map(f64::to_degrees)
}

/// Four zeros count as no rotation.
fn unit_quaternion(value: DVec4) -> DQuat {
    DQuat::from_vec4(value.normalize_or(DVec4::W))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From 0° about y at 1 s to 80° at 3 s, at rest at both ends.
    fn degrees_at(time: f64, ease: Ease) -> f64 {
        let key = |time, degrees: f64| {
            RotationKey::new(time, DQuat::from_rotation_y(degrees.to_radians()).into())
        };
        let keys = RotationKeys {
            keys: vec![key(1.0, 0.0), key(3.0, 80.0)],
            ease,
        };
        euler_degrees(keys.at(time)).y.round()
    }

    #[test]
    fn rotations_follow_their_ease_and_hold_outside_the_keys() {
        assert_eq!(degrees_at(1.5, Ease::Linear), 20.0);
        assert_eq!(degrees_at(1.5, Ease::Step), 0.0);
        assert_eq!(degrees_at(1.5, Ease::Spline), 12.0);
        assert_eq!(degrees_at(0.0, Ease::Linear), 0.0);
        assert_eq!(degrees_at(9.0, Ease::Linear), 80.0);
    }
}
