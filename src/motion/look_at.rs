//! The step that turns both eyes to a point, wherever the head is facing.

use glam::{Mat4, Vec2, Vec3};

use super::camera::CameraMove;
use super::overrides::Overrides;
use super::pose::Pose;
use crate::facs::Side;
use crate::rig::{AimedPart, Skeleton};
use crate::scene::{Control, LookAt, Scene};

/// A human eye turns about this far from straight ahead.
const MAX_DEGREES: f32 = 50.0;

const GAZE_CONTROLS: [Control; 4] = [
    Control::GazeYaw,
    Control::GazePitch,
    Control::Vergence,
    Control::Skew,
];

/// The point of the scene that the eyes are to look at, if any.
pub fn point(scene: &Scene, overrides: &Overrides, values: &[f32]) -> Option<Vec3> {
    if let Some(cursor) = overrides.cursor {
        return Some(cursor);
    }
    if overrides.rest {
        return None;
    }
    match scene.timeline.idle.look_at? {
        LookAt::Point(point) => Some(point),
        LookAt::Camera | LookAt::Cursor => {
            Some(CameraMove::of(scene, values).apply(overrides.camera?).eye)
        }
    }
}

/// Adds the direction of the point to the gaze, on top of any saccades. Returns the horizontal and
/// vertical angles (vergence and skew) by which each eye must deviate to aim at the point.
pub fn turn_eyes(scene: &Scene, point: Vec3, values: &mut [f32]) -> Vec2 {
    let channels = &scene.channels;
    let mut looking_ahead = values.to_vec();
    for control in GAZE_CONTROLS {
        looking_ahead[channels.control(control)] = 0.0;
    }
    let world_matrices = Pose::new(scene, looking_ahead).world_matrices;

    let left = angles_to(point, Side::Left, &scene.rig.skeleton, &world_matrices);
    let right = angles_to(point, Side::Right, &scene.rig.skeleton, &world_matrices);
    let shared = left.midpoint(right);

    values[channels.control(Control::GazeYaw)] += shared.x;
    values[channels.control(Control::GazePitch)] += shared.y;
    (right - left) / 2.0
}

/// Runs after the lid targets are set, so the lids ignore this small difference between the eyes.
pub fn converge_eyes(scene: &Scene, vergence_and_skew: Vec2, values: &mut [f32]) {
    values[scene.channels.control(Control::Vergence)] += vergence_and_skew.x;
    values[scene.channels.control(Control::Skew)] += vergence_and_skew.y;
}

/// The yaw and pitch, in degrees, that turn one eye from straight ahead to the point.
fn angles_to(point: Vec3, side: Side, skeleton: &Skeleton, world_matrices: &[Mat4]) -> Vec2 {
    // Cartoon eyes have no joints, so the head's pivot is used.
    let eye = skeleton.aim_of(AimedPart::Eye(side));
    let Some(aim) = eye.or(skeleton.aim_of(AimedPart::Head)) else {
        return Vec2::ZERO;
    };
    let world_to_pivot = aim.pivot_to_world(world_matrices).inverse();
    let direction = world_to_pivot.transform_point3(point).normalize_or(Vec3::Z);
    let yaw = direction.x.atan2(direction.z);
    let pitch = direction.y.clamp(-1.0, 1.0).asin();
    Vec2::new(yaw, pitch).map(|radians| radians.to_degrees().clamp(-MAX_DEGREES, MAX_DEGREES))
}
