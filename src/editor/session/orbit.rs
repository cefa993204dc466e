//! How the user has turned, panned and zoomed the camera. This is kept apart from the camera
//! itself, so that it survives a resize or a reload.

use glam::{Vec2, Vec3};

use crate::motion::{CameraMove, MAX_CAMERA_PITCH};
use crate::render::Camera;

/// How far the camera turns for a drag as long as the picture is high.
const DEGREES_PER_HEIGHT: f32 = 200.0;
const ZOOM_PER_NOTCH: f32 = 1.105;
const MIN_ZOOM: f32 = 0.02;
const MAX_ZOOM: f32 = 400.0;

/// Offsets from the scene's own camera. The default leaves that camera unchanged.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Orbit {
    /// This has no shift, since a pan also moves the point that the camera turns about.
    turn: CameraMove,
    pan: Vec3,
}

impl Orbit {
    /// The orbit that takes one camera to the place and the target of another.
    pub fn between(from: Camera, to: Camera) -> Self {
        let mut orbit = Self {
            turn: CameraMove::default(),
            pan: to.target - from.target,
        };
        let turn = CameraMove::between(orbit.apply(from).viewpoint(), to.viewpoint());
        orbit.turn = turn.unwrap_or_default();
        orbit.turn.shift = Vec2::ZERO;
        orbit
    }

    pub fn apply(self, mut camera: Camera) -> Camera {
        camera.eye += self.pan;
        camera.target += self.pan;
        camera.moved(self.turn)
    }

    /// `drag` is in widths and heights of the picture.
    pub fn turn(&mut self, drag: Vec2, camera: &Camera) {
        self.turn.yaw -= drag.x * camera.aspect * DEGREES_PER_HEIGHT;
        let pitch = self.turn.pitch + drag.y * DEGREES_PER_HEIGHT;
        self.turn.pitch = pitch.clamp(-MAX_CAMERA_PITCH, MAX_CAMERA_PITCH);
    }

    /// Pans so that a point at the depth of the camera's target stays under the cursor.
    pub fn pan(&mut self, drag: Vec2, camera: &Camera) {
        let middle = Vec2::splat(0.5);
        self.pan -= camera.unproject(middle + drag, camera.target) - camera.target;
    }

    pub fn zoom(&mut self, notches: f32) {
        let zoom = self.turn.zoom * ZOOM_PER_NOTCH.powf(notches);
        self.turn.zoom = zoom.clamp(MIN_ZOOM, MAX_ZOOM);
    }
}
