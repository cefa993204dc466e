//! Moves a camera round its target, towards it and across it, as the camera's channels say.

use glam::{Quat, Vec2, Vec3};

use crate::scene::{CameraChannel, Scene};

/// The steepest pitch, in degrees. It is just short of vertical, where the picture would flip.
pub const MAX_CAMERA_PITCH: f32 = 88.8;
/// A curve may overshoot to a zoom of 0 or less, at which there would be no picture.
const MIN_ZOOM: f32 = 1e-3;
const MAX_ZOOM: f32 = 1e3;

/// Where a camera is and what it takes in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Viewpoint {
    pub eye: Vec3,
    pub target: Vec3,
    /// The vertical field of view, in radians.
    pub fov: f32,
}

/// The values of the camera's channels. [`CameraChannel`] gives their units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CameraMove {
    pub zoom: f32,
    pub yaw: f32,
    pub pitch: f32,
    pub shift: Vec2,
}

/// The default leaves a camera where it is.
impl Default for CameraMove {
    fn default() -> Self {
        Self {
            zoom: 1.0,
            yaw: 0.0,
            pitch: 0.0,
            shift: Vec2::ZERO,
        }
    }
}

impl CameraMove {
    /// `values` has every channel's value.
    pub fn of(scene: &Scene, values: &[f32]) -> Self {
        let [zoom, yaw, pitch, x, y] =
            CameraChannel::ALL.map(|part| values[scene.channels.camera(part)]);
        Self {
            zoom,
            yaw,
            pitch,
            shift: Vec2::new(x, y),
        }
    }

    /// In the order of [`CameraChannel::ALL`].
    pub fn values(self) -> [f32; 5] {
        [self.zoom, self.yaw, self.pitch, self.shift.x, self.shift.y]
    }

    /// The move that takes `from` to where it sees what `to` does. `None` if `to` has left the
    /// target behind it.
    pub fn between(from: Viewpoint, to: Viewpoint) -> Option<Self> {
        let turn = to.angles() - from.angles();
        let offset = orientation(to.angles()).inverse() * (to.eye - from.target);
        (offset.z > 0.0).then(|| Self {
            zoom: from.eye.distance(from.target) / offset.z,
            yaw: (turn.x + 180.0).rem_euclid(360.0) - 180.0,
            pitch: turn.y,
            shift: offset.truncate() / from.picture_height_at(offset.z),
        })
    }

    pub fn apply(self, from: Viewpoint) -> Viewpoint {
        // Rounding would otherwise change the picture of a scene that never moves its camera.
        if self == Self::default() {
            return from;
        }
        let mut angles = from.angles() + Vec2::new(self.yaw, self.pitch);
        angles.y = angles.y.clamp(-MAX_CAMERA_PITCH, MAX_CAMERA_PITCH);
        let orientation = orientation(angles);
        let distance = from.eye.distance(from.target) / self.zoom.clamp(MIN_ZOOM, MAX_ZOOM);
        let shift = self.shift * from.picture_height_at(distance);
        let target = from.target + orientation * shift.extend(0.0);
        Viewpoint {
            eye: target + orientation * Vec3::Z * distance,
            target,
            ..from
        }
    }
}

impl Viewpoint {
    /// The yaw and the pitch of the eye as seen from the target, in degrees.
    fn angles(self) -> Vec2 {
        let direction = (self.eye - self.target).normalize_or(Vec3::Z);
        let pitch = direction.y.clamp(-1.0, 1.0).asin();
        Vec2::new(direction.x.atan2(direction.z), pitch).map(f32::to_degrees)
    }

    fn picture_height_at(self, distance: f32) -> f32 {
        2.0 * distance * (self.fov / 2.0).tan()
    }
}

/// Turns the axes to a camera's right, its up, and the direction from its target to it.
fn orientation(degrees: Vec2) -> Quat {
    Quat::from_rotation_y(degrees.x.to_radians()) * Quat::from_rotation_x(-degrees.y.to_radians())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_move_is_found_again_from_where_it_leads() {
        let from = Viewpoint {
            eye: Vec3::new(-5.0, 3.0, -40.0),
            target: Vec3::new(1.0, -2.0, 0.5),
            fov: 0.4,
        };
        let wanted = CameraMove {
            zoom: 1.6,
            yaw: -35.0,
            pitch: 12.0,
            shift: Vec2::new(0.2, -0.1),
        };
        let found = CameraMove::between(from, wanted.apply(from)).unwrap();
        for (found, wanted) in found.values().into_iter().zip(wanted.values()) {
            assert!((found - wanted).abs() < 1e-3, "{found} is not {wanted}");
        }
    }
}
