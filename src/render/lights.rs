//! The default lights.

use glam::Vec3;

use super::Camera;
use crate::scene::{Light, Scene};

/// A warm key, a cool fill and a rim, as the camera sees them, so that they go round with it.
const THREE_POINT: [Light; 3] = [
    Light {
        direction: Vec3::new(-0.55, 0.55, 0.75),
        color: Vec3::new(0.98, 0.89, 0.78),
    },
    Light {
        direction: Vec3::new(0.8, -0.05, 0.6),
        color: Vec3::new(0.17, 0.21, 0.28),
    },
    Light {
        direction: Vec3::new(0.75, 0.4, -0.65),
        color: Vec3::new(0.75, 0.85, 1.1),
    },
];

pub fn lights(scene: &Scene, camera: &Camera) -> Vec<Light> {
    if !scene.look.lights.is_empty() {
        return scene.look.lights.clone();
    }
    let to_scene = camera.view().inverse();
    THREE_POINT
        .map(|light| Light {
            direction: to_scene.transform_vector3(light.direction).normalize(),
            ..light
        })
        .to_vec()
}
