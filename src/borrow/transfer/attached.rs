//! Finds the shells that are attached to the skin, and so must move with it: brows, lashes and
//! beards. Hair, hats and glasses stay still.

use glam::Vec3;

use crate::borrow::landmarks::Head;
use crate::borrow::math::fraction_true;
use crate::borrow::nearest::{SurfacePoint, TriangleTree};
use crate::borrow::welded::Shell;

const ATTACHED_WORDS: &str = "brow|lash|beard|moustache|mustache|goatee|stubble|facial|tear";
const STILL_WORDS: &str = "hair|glass|spectacle|hat|helmet|headwear";
/// A shell lies on the skin if most of it is this near.
const ON_THE_SKIN: f32 = 0.5;
/// A node prefers a root that is nearer to the skin, even if that is this many times as far along
/// its shell. So the tip of a lash goes with its lid, and not with the brow that it points at.
const ROOT_PREFERENCE: f32 = 3.0;

/// Returns each node of an attached shell with its root: the point of the skin that it follows.
/// The shells `in_mouth` are left out.
pub fn find_attached_nodes(
    head: &Head,
    skin: &TriangleTree,
    in_mouth: &[usize],
) -> Vec<(u32, SurfacePoint)> {
    let welded = &head.welded;
    let mut under = vec![SurfacePoint::default(); welded.positions.len()];
    let mut starts = Vec::new();
    for (index, shell) in welded.shells.iter().enumerate() {
        let is_known = index == head.skin || head.is_an_eyeball(index) || in_mouth.contains(&index);
        if is_known || !is_on_the_face(head, shell) {
            continue;
        }
        let mut distances = Vec::new();
        for &node in &shell.nodes {
            let point = head.at(node);
            let nearest = skin.nearest(point).unwrap_or_default();
            distances.push(nearest.interpolate(&welded.positions).distance(point));
            under[node as usize] = nearest;
        }
        if is_attached(head, shell, &distances) {
            let costs = distances.iter().map(|distance| ROOT_PREFERENCE * distance);
            starts.extend(shell.nodes.iter().copied().zip(costs));
        }
    }
    let paths = welded.weighted_paths(starts.iter().copied(), f32::INFINITY, |_| 1.0);
    let with_root = |(node, _)| (node, under[paths.origin[node as usize] as usize]);
    starts.into_iter().map(with_root).collect()
}

fn is_on_the_face(head: &Head, Shell { name, bounds, .. }: &Shell) -> bool {
    if name.has(ATTACHED_WORDS) {
        return head.is_near_face(bounds.center());
    }
    !name.has(STILL_WORDS)
        && bounds.max.y < head.brow_y + 3.0
        && bounds.min.y > head.chin.y - 3.5
        && head.is_near_face(bounds.min)
        && head.is_near_face(bounds.max)
}

/// `distances` are those of the shell's nodes from the skin.
fn is_attached(head: &Head, shell: &Shell, distances: &[f32]) -> bool {
    let on_skin = fraction_true(distances.iter().map(|&distance| distance < ON_THE_SKIN));
    let is_at_an_eye =
        |point: Vec3| head.eyes.left.contains(point, 1.4) || head.eyes.right.contains(point, 1.4);
    let touches_skin = distances.iter().any(|&distance| distance < 0.3);
    let is_a_lash = touches_skin && head.points(shell).all(is_at_an_eye);
    shell.name.has(ATTACHED_WORDS) || on_skin > 0.6 || is_a_lash
}
