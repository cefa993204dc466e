//! How the user has turned, panned and zoomed the camera. This is kept apart from the camera
//! itself, so that it survives a resize or a reload.

use glam::{Quat, Vec2, Vec3};

use crate::render::Camera;

/// The steepest pitch, in radians. It is just short of vertical, where the picture would flip.
const MAX_PITCH: f32 = 1.55;
/// How far the camera turns for a drag as long as the picture is high.
const RADIANS_PER_HEIGHT: f32 = 3.5;
const ZOOM_PER_NOTCH: f32 = 0.1;
const MIN_ZOOM: f32 = -6.0;
const MAX_ZOOM: f32 = 4.0;

/// Offsets from the scene's own camera. The default leaves that camera unchanged.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Orbit {
    /// Yaw and pitch are in radians.
    yaw: f32,
    pitch: f32,
    /// The natural logarithm of how many times further away the camera is.
    zoom: f32,
    pan: Vec3,
}

impl Orbit {
    pub fn apply(self, mut camera: Camera) -> Camera {
        // Rounding would otherwise make the window's picture differ from a rendered one.
        if self == Self::default() {
            return camera;
        }
        let offset = camera.eye - camera.target;
        let yaw = offset.x.atan2(offset.z) + self.yaw;
        let pitch = offset.normalize_or(Vec3::Z).y.asin() + self.pitch;
        let pitch = pitch.clamp(-MAX_PITCH, MAX_PITCH);
        let direction = Quat::from_rotation_y(yaw) * Quat::from_rotation_x(-pitch) * Vec3::Z;

        camera.target += self.pan;
        camera.eye = camera.target + direction * offset.length() * self.zoom.exp();
        camera
    }

    /// `drag` is in widths and heights of the picture.
    pub fn turn(&mut self, drag: Vec2, camera: &Camera) {
        self.yaw -= drag.x * camera.aspect * RADIANS_PER_HEIGHT;
        self.pitch += drag.y * RADIANS_PER_HEIGHT;
        self.pitch = self.pitch.clamp(-MAX_PITCH, MAX_PITCH);
    }

    /// Pans so that a point at the depth of the camera's target stays under the cursor.
    pub fn pan(&mut self, drag: Vec2, camera: &Camera) {
        let middle = Vec2::splat(0.5);
        self.pan -= camera.unproject(middle + drag, camera.target) - camera.target;
    }

    pub fn zoom(&mut self, notches: f32) {
        self.zoom = (self.zoom - ZOOM_PER_NOTCH * notches).clamp(MIN_ZOOM, MAX_ZOOM);
    }
}
