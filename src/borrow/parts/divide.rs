//! Divides a sealed face's polygons, so that edges run along the lines where it is to be cut, and
//! so that a coarse face has enough vertices to bend. Its shape and its paint stay as they are.

use glam::Vec3;
use itertools::Itertools;

use crate::borrow::landmarks::Head;
use crate::facs::Side;
use crate::rig::{Mesh, ease};

/// The longest edge that is left at the lids, at the lips, and elsewhere on the face.
const LONGEST_AT_LIDS: f32 = 0.4;
const LONGEST_AT_LIPS: f32 = 0.6;
const LONGEST_ELSEWHERE: f32 = 1.6;
/// Each pass halves the edges that are too long.
const MAX_PASSES: usize = 5;
/// A face of many long slivers would otherwise grow a thousandfold.
const MAX_NEW_TRIANGLES: usize = 50_000;
/// A line that passes nearer to a vertex than this is taken to pass through it.
const MIN_PIECE: f32 = 0.015;
/// Skin that is further behind the lips' or the lids' front than this is inside the head.
const MAX_DEPTH: f32 = 1.5;

/// Which of a face's features are to be cut open.
#[derive(Clone, Copy, Default)]
pub struct Cuts {
    pub lips: bool,
    pub lids: bool,
}

pub fn divide_for(cuts: Cuts, head: &Head, meshes: &mut [Mesh]) {
    let in_face_space = |from, to| [from, to].map(|end| head.to_face.transform_point3(end));
    for mesh in meshes_of_skin(head) {
        let halve = |from, to| is_too_long(head, in_face_space(from, to)).then_some(0.5);
        let enough = meshes[mesh].geometry.triangles.len() + MAX_NEW_TRIANGLES;
        for _ in 0..MAX_PASSES {
            if !meshes[mesh].divide(halve) || meshes[mesh].geometry.triangles.len() > enough {
                break;
            }
        }
        meshes[mesh].divide(|from, to| crossing(cuts, head, in_face_space(from, to)));
    }
}

fn meshes_of_skin(head: &Head) -> Vec<usize> {
    let is_on_skin = |&node: &u32| head.welded.shell_of[node as usize] == Some(head.skin);
    let meshes = head.welded.node_of.iter();
    meshes
        .positions(|nodes| nodes.iter().any(is_on_skin))
        .collect()
}

fn is_too_long(head: &Head, [from, to]: [Vec3; 2]) -> bool {
    let (middle, length) = (from.midpoint(to), from.distance(to));
    let is_on_the_face = || {
        middle.x.abs() < 6.5
            && (head.chin.y - 1.0..head.brow_y + 2.0).contains(&middle.y)
            && (middle.z - head.front.z(middle.x, middle.y)).abs() < MAX_DEPTH
    };
    if length < LONGEST_AT_LIDS || !is_on_the_face() {
        return false;
    }
    let longest_near = |longest: f32, distance: f32| {
        longest + (LONGEST_ELSEWHERE - longest) * ease(0.7, 2.0, distance - 0.5 * length)
    };
    let from_lids = -head.eyes[Side::of(middle.x)].depth_inside(middle);
    length
        > longest_near(LONGEST_AT_LIDS, from_lids)
            .min(longest_near(LONGEST_AT_LIPS, head.lips.distance_to(middle)))
}

/// How far along an edge a line that is to be cut crosses it.
fn crossing(cuts: Cuts, head: &Head, [from, to]: [Vec3; 2]) -> Option<f32> {
    let (eye, lips) = (&head.eyes[Side::of(from.x)], &head.lips);
    let at_eye = cuts.lids && from.y > head.nose_tip.y && from.z > eye.center.z - 0.5;
    let t = lips.t_at(from.x.midpoint(to.x));
    let at_lips =
        cuts.lips && (0.0..=1.0).contains(&t) && (from.z - lips.at(t).z).abs() < MAX_DEPTH;
    let [at_start, at_end] = match (at_eye, at_lips) {
        (true, _) => [from, to].map(|end| eye.depth_inside(end)),
        (_, true) => [from, to].map(|end| lips.height_above(end)),
        _ => return None,
    };
    let fraction = at_start / (at_start - at_end);
    let is_clear_of_ends = fraction.min(1.0 - fraction) * from.distance(to) > MIN_PIECE;
    (at_start * at_end < 0.0 && is_clear_of_ends).then_some(fraction)
}
