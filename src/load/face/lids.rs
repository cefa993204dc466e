//! Measures how far targets such as a smile close the eye as a side effect.
//!
//! A raised cheek pushes the lower lid up, so a full blink on top of it would overshoot. The
//! measurement follows two vertices, the middles of the upper and the lower lid, which are found
//! from the blink target.

use glam::Vec3;

use crate::facs::{Side, au};
use crate::rig::{Delta, Deltas, Geometry, Rig, TargetOnMesh};
use crate::scene::{Face, LidRole, LidSideEffect};

/// A target that closes a smaller fraction of the eye than this is left out.
const MIN_CLOSURE: f32 = 0.02;

/// In a blink, a vertex of the lower lid follows the upper lid by less than this fraction of its
/// move.
const LOWER_LID_TRAVEL: f32 = 0.25;

/// The indices of the middle vertices of one eye's lids.
struct LidMiddles {
    mesh: usize,
    upper: u32,
    lower: u32,
    /// How a full blink moves the upper one relative to the lower.
    blink_travel: Vec3,
}

/// The targets that also close or widen this eye. Empty if no blink shows where its lids are.
pub fn side_effects(rig: &Rig, face: &Face, side: Side) -> Vec<LidSideEffect> {
    let Some(blink) = face.links(au::BLINK).find(|link| link.responds_to(side)) else {
        return Vec::new();
    };
    let Some(lids) = find_lid_middles(rig, blink.target, side) else {
        return Vec::new();
    };
    let mut effects = Vec::new();
    for other in &rig.meshes[lids.mesh].targets {
        if face.lid_role(other.target) != LidRole::None {
            continue;
        }
        let travel = other.deltas.move_of(lids.upper) - other.deltas.move_of(lids.lower);
        let closure = travel.dot(lids.blink_travel) / lids.blink_travel.length_squared();
        if closure.abs() > MIN_CLOSURE {
            effects.push(LidSideEffect {
                target: other.target,
                closure,
            });
        }
    }
    effects
}

fn find_lid_middles(rig: &Rig, blink_target: usize, side: Side) -> Option<LidMiddles> {
    // Lashes move further than lids, so the skin is taken to be the mesh with the most points.
    let moved_meshes = rig
        .deltas_of(blink_target)
        .into_iter()
        .filter(|moved| moved.deltas.longest_move > 0.0);
    let TargetOnMesh {
        mesh,
        deltas: blink,
    } = moved_meshes.max_by_key(|moved| rig.meshes[moved.mesh].geometry.point_count)?;
    let geometry = &rig.meshes[mesh].geometry;
    let is_skin = skin_on_side(geometry, rig.midline().center_x(), side)?;

    // The middle of the upper lid is the skin that the blink moves furthest.
    let on_skin = blink
        .list
        .iter()
        .filter(|delta| is_skin[delta.vertex as usize]);
    let upper = on_skin.max_by(|a, b| a.position.length().total_cmp(&b.position.length()))?;
    let lower = find_lower_middle(geometry, blink, upper, &is_skin)?;
    Some(LidMiddles {
        mesh,
        upper: upper.vertex,
        lower,
        blink_travel: upper.position - blink.move_of(lower),
    })
}

/// For each vertex, whether it is on this side and in the mesh's largest part, which is its skin.
fn skin_on_side(geometry: &Geometry, midline_x: f32, side: Side) -> Option<Vec<bool>> {
    let skin = geometry
        .parts
        .iter()
        .max_by_key(|part| part.triangles.len())?;
    let mut is_wanted = vec![false; geometry.positions.len()];
    for &vertex in geometry.triangles[skin.triangles.clone()].as_flattened() {
        let x = geometry.positions[vertex as usize].x;
        is_wanted[vertex as usize] = (x - midline_x) * side.sign() > 0.0;
    }
    Some(is_wanted)
}

/// Among the vertices that do not follow the upper lid, the nearest to it in a full blink.
fn find_lower_middle(
    geometry: &Geometry,
    blink: &Deltas,
    upper: &Delta,
    is_skin: &[bool],
) -> Option<u32> {
    let meeting_point = geometry.positions[upper.vertex as usize] + upper.position;
    let mut nearest = None;
    let mut nearest_distance = f32::INFINITY;
    for (vertex, &position) in geometry.positions.iter().enumerate() {
        if !is_skin[vertex] || position.distance(meeting_point) >= upper.position.length() {
            continue;
        }
        let travel = blink.move_of(vertex as u32);
        let stays_behind =
            travel.dot(upper.position) < LOWER_LID_TRAVEL * upper.position.length_squared();
        let distance = (position + travel).distance(meeting_point);
        if stays_behind && distance < nearest_distance {
            nearest = Some(vertex as u32);
            nearest_distance = distance;
        }
    }
    nearest
}
