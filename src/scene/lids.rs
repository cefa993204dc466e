//! Measures how far targets that are not about the lids, such as a raised cheek, close the eye all the same.

use glam::Vec3;

use super::{Face, LidRole, Rig};
use crate::facs::{Side, Unit};

/// For each such target, the share of the gap between the lids that it closes at weight 1.
pub fn side_effects(rig: &Rig, face: &Face, side: Side) -> Vec<(usize, f32)> {
    /// Shares below this are left out.
    const SLIGHT: f32 = 0.02;
    let blink = face
        .links(Unit::known(45))
        .find(|link| link.side.unwrap_or(side) == side);
    let Some((index, [upper, lower], gap)) =
        blink.and_then(|link| landmarks(rig, link.target, side))
    else {
        return Vec::new();
    };
    let others = rig.meshes[index]
        .targets
        .iter()
        .filter(|(target, _)| face.lid_role(*target) == LidRole::None);
    let shares = others.map(|(target, deltas)| {
        (
            *target,
            (deltas.move_of(upper) - deltas.move_of(lower)).dot(gap) / gap.length_squared(),
        )
    });
    shares.filter(|(_, share)| share.abs() > SLIGHT).collect()
}

/// The mesh with the lids, the middles of the upper and the lower, and how far the blink brings them together.
fn landmarks(rig: &Rig, blink: usize, side: Side) -> Option<(usize, [u32; 2], Vec3)> {
    let (index, deltas) = rig
        .deltas_of(blink)
        .filter(|(_, deltas)| deltas.longest_move > 0.0)
        .max_by_key(|(mesh, _)| rig.meshes[*mesh].geometry.point_count)?;
    let mesh = &rig.meshes[index];
    let (geometry, [right, left]) = (&mesh.geometry, rig.midline().band);
    // Lashes travel further than lids, but are in other parts than the skin, which is the largest.
    let skin = geometry
        .parts
        .iter()
        .max_by_key(|part| part.triangles.len())?;
    let mut is_skin = vec![false; geometry.positions.len()];
    geometry.triangles[skin.triangles.clone()]
        .as_flattened()
        .iter()
        .for_each(|&vertex| is_skin[vertex as usize] = true);
    let at = |vertex: u32| geometry.positions[vertex as usize];
    let on_this_side = |vertex: u32| {
        is_skin[vertex as usize] && (at(vertex).x - right.midpoint(left)) * side.sign() > 0.0
    };
    let upper = deltas
        .list
        .iter()
        .filter(|delta| on_this_side(delta.vertex))
        .max_by(|a, b| a.position.length().total_cmp(&b.position.length()))?;
    let meeting = at(upper.vertex) + upper.position;
    let near = (0..is_skin.len() as u32).filter(|&vertex| {
        on_this_side(vertex) && at(vertex).distance(meeting) < upper.position.length()
    });
    let staying = near
        .map(|vertex| (vertex, deltas.move_of(vertex)))
        .filter(|(_, moved)| moved.dot(upper.position) < 0.25 * upper.position.length_squared());
    let miss = |&(vertex, moved): &(u32, Vec3)| (at(vertex) + moved).distance(meeting);
    let (lower, moved) = staying.min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
    Some((index, [upper.vertex, lower], upper.position - moved))
}
