//! Shares the head's turn with the joints of a neck.
//!
//! Every joint turns about the same axis, by its own fraction of the angle. Such rotations add up
//! exactly, so the head faces where it would without a neck, and only its place differs.

use glam::{Mat4, Quat, Vec3};

use crate::rig::{AimedPart, Skeleton};

/// Turns the neck's joints in `local_matrices`, which hold the joints' own poses so far.
pub fn bend(skeleton: &Skeleton, head_turn: Quat, local_matrices: &mut [Mat4]) {
    let (Some(head), Some(_)) = (
        skeleton.aim_of(AimedPart::Head),
        skeleton.aim_of(AimedPart::Neck),
    ) else {
        return;
    };
    if head_turn == Quat::IDENTITY {
        return;
    }
    // An animation may have turned the head on the neck, so the axis goes through the scene's space.
    let unbent = skeleton.world_matrices(local_matrices);
    let (axis, angle) = shortest_way(head_turn);
    let axis_in_scene = head.pivot_to_world(&unbent).transform_vector3(axis);
    for aim in &skeleton.aims {
        if aim.part == AimedPart::Neck {
            let to_pivot = aim.pivot_to_world(&unbent).inverse();
            let own_axis = to_pivot.transform_vector3(axis_in_scene).normalize_or(axis);
            let rotation = Quat::from_axis_angle(own_axis, aim.fraction * angle);
            local_matrices[aim.joint] *= aim.in_joint_space(rotation, Vec3::ZERO);
        }
    }
    hold_shoulders(skeleton, &unbent, local_matrices);
}

/// A fraction of a turn, about the same axis.
pub fn part_of(turn: Quat, fraction: f32) -> Quat {
    if fraction == 1.0 || turn == Quat::IDENTITY {
        return turn;
    }
    let (axis, angle) = shortest_way(turn);
    Quat::from_axis_angle(axis, fraction * angle)
}

/// The axis of a turn, and its angle in radians from 0 to π. A full circle leaves the neck at rest.
fn shortest_way(turn: Quat) -> (Vec3, f32) {
    (turn * turn.w.signum()).to_axis_angle()
}

/// Puts each shoulder back where it was before the neck bent.
fn hold_shoulders(skeleton: &Skeleton, unbent: &[Mat4], local_matrices: &mut [Mat4]) {
    if skeleton.shoulders.is_empty() {
        return;
    }
    let bent = skeleton.world_matrices(local_matrices);
    for &shoulder in &skeleton.shoulders {
        let neck = skeleton.joints[shoulder].parent.unwrap_or_default();
        let held = bent[neck].inverse() * unbent[shoulder];
        // A neck that is scaled to nothing has no inverse.
        if held.is_finite() {
            local_matrices[shoulder] = held;
        }
    }
}
