//! Finds the shells that grow from the skin: brows, lashes and beards. Hair, hats and glasses stay.

use glam::Vec3;

use crate::borrow::figure::Shell;
use crate::borrow::math::share;
use crate::borrow::nearest::{Anchor, Surface};
use crate::borrow::paths::{Paths, Source};
use crate::borrow::survey::Head;
use crate::facs::Side;

const RIDING_WORDS: &str = "brow|lash|beard|moustache|mustache|goatee|stubble|facial|tear";
const STAYING_WORDS: &str = "hair|glass|spectacle|hat|helmet|headwear";
/// A shell lies on the skin if most of it is this near.
const ON_THE_SKIN: f32 = 0.5;
/// A node prefers a root that is nearer to the skin, even if that is this many times as far along
/// its shell. So the tip of a lash goes with its lid, and not with the brow that it points at.
const ROOT_PREFERENCE: f32 = 3.0;

pub struct Rider {
    pub node: u32,
    /// The place on the skin that it moves with.
    pub root: Anchor,
}

/// `in_mouth` are shells that are known not to ride.
pub fn find_riders(head: &Head, skin: &Surface, in_mouth: &[usize]) -> Vec<Rider> {
    let figure = &head.figure;
    let mut anchors = vec![Anchor::default(); figure.positions.len()];
    let mut sources = Vec::new();
    for (index, shell) in figure.shells.iter().enumerate() {
        if index == head.skin
            || head.is_an_eyeball(index)
            || in_mouth.contains(&index)
            || !is_on_the_face(head, shell)
        {
            continue;
        }
        let mut distances = Vec::new();
        for &node in &shell.nodes {
            let anchor = skin.nearest(figure.at(node)).unwrap_or_default();
            distances.push(anchor.read(&figure.positions).distance(figure.at(node)));
            anchors[node as usize] = anchor;
        }
        if rides(head, shell, &distances) {
            for (&node, distance) in shell.nodes.iter().zip(distances) {
                sources.push(Source {
                    node,
                    head_start: ROOT_PREFERENCE * distance,
                });
            }
        }
    }

    let nodes: Vec<u32> = sources.iter().map(|source| source.node).collect();
    let paths = Paths::new(figure, sources, |_| 1.0);
    let rider = |node: u32| Rider {
        node,
        root: anchors[paths.source[node as usize] as usize],
    };
    nodes.into_iter().map(rider).collect()
}

fn is_on_the_face(head: &Head, shell: &Shell) -> bool {
    let bounds = head.figure.bounds(shell);
    if shell.name.has(RIDING_WORDS) {
        return head.is_in_reach(bounds.center());
    }
    !shell.name.has(STAYING_WORDS)
        && bounds.max.y < head.brow_y + 3.0
        && bounds.min.y > head.chin.y - 3.5
        && [bounds.min, bounds.max]
            .iter()
            .all(|&corner| head.is_in_reach(corner))
}

fn rides(head: &Head, shell: &Shell, distances: &[f32]) -> bool {
    let share_on_skin = share(distances.iter().map(|&distance| distance < ON_THE_SKIN));
    let is_at_an_eye = |point: Vec3| {
        Side::BOTH
            .iter()
            .any(|&side| head.eyes[side].contains(point, 1.4))
    };
    let is_a_lash = distances.iter().any(|&distance| distance < 0.3)
        && shell
            .nodes
            .iter()
            .all(|&node| is_at_an_eye(head.figure.at(node)));
    shell.name.has(RIDING_WORDS) || share_on_skin > 0.6 || is_a_lash
}
