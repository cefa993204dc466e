//! The user's changes to the camera, kept apart from it so that they survive a resize or a reload.

use glam::{Quat, Vec2, Vec3};

use crate::render::Camera;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Orbit {
    /// Radians.
    yaw: f32,
    pitch: f32,
    /// The logarithm of how much further away the camera is.
    zoom: f32,
    pan: Vec3,
}

impl Orbit {
    /// Radians short of straight up or down, where the picture would flip.
    const STEEPEST: f32 = 1.55;

    pub fn apply(self, mut camera: Camera) -> Camera {
        if self == Self::default() {
            return camera;
        }
        let offset = camera.eye - camera.target;
        let yaw = offset.x.atan2(offset.z) + self.yaw;
        let pitch = (offset.normalize_or(Vec3::Z).y.asin() + self.pitch)
            .clamp(-Self::STEEPEST, Self::STEEPEST);
        camera.target += self.pan;
        camera.eye = camera.target
            + Quat::from_rotation_y(yaw)
                * Quat::from_rotation_x(-pitch)
                * Vec3::Z
                * offset.length()
                * self.zoom.exp();
        camera
    }

    /// `drag` is in widths and heights of the picture.
    pub fn turn(&mut self, drag: Vec2, camera: &Camera) {
        const RADIANS_PER_HEIGHT: f32 = 3.5;
        self.yaw -= drag.x * camera.aspect * RADIANS_PER_HEIGHT;
        self.pitch =
            (self.pitch + drag.y * RADIANS_PER_HEIGHT).clamp(-Self::STEEPEST, Self::STEEPEST);
    }

    pub fn pan(&mut self, drag: Vec2, camera: &Camera) {
        self.pan -= camera.unproject(0.5 + drag, camera.target) - camera.target;
    }

    pub fn zoom(&mut self, notches: f32) {
        self.zoom = (self.zoom - 0.1 * notches).clamp(-6.0, 4.0);
    }
}
