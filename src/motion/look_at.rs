//! Turns both eyes to a point, wherever the head is facing.

use glam::{Vec2, Vec3};

use super::{Overrides, Pose};
use crate::config::LookAt;
use crate::facs::Side;
use crate::scene::{Aimed, Control, Scene};

/// Degrees: about as far as an eye turns.
const REACH: f32 = 50.0;

pub fn point(scene: &Scene, overrides: &Overrides) -> Option<Vec3> {
    if let Some(cursor) = overrides.cursor {
        return Some(cursor);
    }
    if overrides.rest {
        return None;
    }
    match scene.idle.look_at? {
        LookAt::Point(point) => Some(point.vec3()),
        LookAt::Viewer(_) => overrides.camera,
    }
}

/// Adds to the gaze that is there, so that saccades play about the point.
pub fn turn_eyes(scene: &Scene, point: Vec3, values: &mut [f32]) {
    let controls = [
        Control::GazeYaw,
        Control::GazePitch,
        Control::Vergence,
        Control::Skew,
    ]
    .map(|control| scene.channels.control(control));
    let mut straight = values.to_vec();
    controls.iter().for_each(|&control| straight[control] = 0.0);
    let joints = Pose::new(scene, straight).joints;
    let aim_of = |part| scene.rig.skeleton.aims.iter().find(|aim| aim.part == part);
    let [left, right] = Side::BOTH.map(|side| {
        // Painted eyes have no joint, and look from the head's.
        let axes = aim_of(Aimed::Eye(side))
            .or(aim_of(Aimed::Head))
            .map(|aim| aim.axes(&joints));
        let direction = axes.map_or(Vec3::Z, |axes| {
            axes.inverse().transform_point3(point).normalize_or(Vec3::Z)
        });
        Vec2::new(
            direction.x.atan2(direction.z),
            direction.y.clamp(-1.0, 1.0).asin(),
        )
        .map(|angle| angle.to_degrees().clamp(-REACH, REACH))
    });
    let (mean, apart) = (left.midpoint(right), (right - left) / 2.0);
    controls
        .into_iter()
        .zip([mean.x, mean.y, apart.x, apart.y])
        .for_each(|(control, angle)| values[control] += angle);
}
