//! Keyframed rotations, interpolated as quaternions (glTF 2.0, appendix C) and handed on as joint angles.

use glam::{DQuat, DVec3, DVec4, EulerRot};

use super::{Ease, hermite};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RotationKey {
    pub time: f64,
    pub value: DVec4,
    /// Incoming and outgoing, per second. Only splines use them.
    pub slopes: [DVec4; 2],
}

#[derive(Debug, Clone, PartialEq)]
pub struct RotationKeys {
    /// In order of time; at least one.
    pub keys: Vec<RotationKey>,
    pub ease: Ease,
}

impl RotationKeys {
    pub fn at(&self, time: f64) -> DQuat {
        let unit = |value: DVec4| DQuat::from_vec4(value.normalize_or(DVec4::W));
        let index = self
            .keys
            .partition_point(|key| key.time <= time)
            .saturating_sub(1);
        let from = self.keys[index];
        let Some(to) = self.keys.get(index + 1).filter(|_| time > from.time) else {
            return unit(from.value);
        };
        let span = to.time - from.time;
        let u = (time - from.time) / span;
        match self.ease {
            Ease::Step => unit(from.value),
            Ease::Linear | Ease::Smooth => unit(from.value).slerp(unit(to.value), u),
            Ease::Spline => {
                let [a, b, c, d] = hermite(u);
                unit(a * from.value + c * to.value + span * (b * from.slopes[1] + d * to.slopes[0]))
            }
        }
    }
}

/// The angles x, y, z in degrees for which Rz·Ry·Rx is `rotation`.
pub fn euler_degrees(rotation: DQuat) -> DVec3 {
    let (z, y, x) = rotation.normalize().to_euler(EulerRot::ZYX);
    DVec3::new(x, y, z).map(f64::to_degrees)
}
