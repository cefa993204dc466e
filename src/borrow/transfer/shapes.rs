//! Works out once what each node of the head follows: a point of the source's skin, the jaw, a lid
//! or its own skin. From that it gives the head's offsets for any of the source's shapes.

use glam::Vec3;
use rayon::prelude::*;

use super::attached::find_attached_nodes;
use super::jaw::Jaw;
use super::lids::Lids;
use super::register::Registration;
use super::smoothing::Smoother;
use crate::borrow::landmarks::{Head, MouthRegions};
use crate::borrow::nearest::{SurfacePoint, TriangleTree};
use crate::borrow::source::{SkinTriangle, SourceHead, SourceShape};
use crate::rig::ease;

/// Within this distance of the lips, a node is matched only with the source's lip on its own side.
const NEAR_LIPS: f32 = 1.5;
/// Shorter offsets are dropped. Smoothing would otherwise spread every shape over the whole face.
const MIN_OFFSET: f32 = 0.002;

pub struct ShapeTransfer<'a> {
    head: &'a Head,
    registration: &'a Registration<'a>,
    pub jaw: Jaw,
    skin: Vec<SkinNode>,
    smoother: Smoother,
    /// Each node of a brow, lash or beard, with the point of the head's skin that it follows.
    pub attached: Vec<(u32, SurfacePoint)>,
    lids: Lids<'a>,
}

/// A node of the head's skin, whose offset is a weighted sum of the source's and the jaw's.
struct SkinNode {
    node: u32,
    on_source: SurfacePoint,
    source_weight: f32,
    /// Deep in the mouth, the jaw takes over from the source's skin.
    jaw_weight: f32,
}

impl<'a> ShapeTransfer<'a> {
    /// Returns `None` if the skin is too degenerate to smooth.
    pub fn new(
        source: &SourceHead,
        head: &'a Head,
        mouth: &MouthRegions,
        registration: &'a Registration,
    ) -> Option<Self> {
        let jaw = Jaw::new(&source.head, head);
        let (smoother, skin) = rayon::join(
            || Smoother::new(head, &registration.light_skin),
            || match_skin(source, head, mouth, registration, &jaw),
        );
        let attached = find_attached_nodes(head, &registration.outer_skin, &jaw.shells);
        let mut lids = Lids::new(&source.head, head);
        let followers = registration
            .light_skin
            .followers
            .iter()
            .map(|&(node, _)| node);
        for node in skin.iter().map(|skin| skin.node).chain(followers) {
            lids.add_if_near(node, head.at(node));
        }
        for (node, root) in &attached {
            lids.add_if_near(*node, root.interpolate(&head.welded.positions));
        }
        Some(Self {
            head,
            registration,
            jaw,
            skin,
            smoother: smoother?,
            attached,
            lids,
        })
    }

    /// Keeps the shapes of the brows and the cheeks from pushing the lids.
    pub fn hold_lids_still(&mut self) {
        self.lids.are_held_still = true;
    }

    /// How far a shape of the source moves each of the head's nodes.
    pub fn apply(&self, shape: &SourceShape) -> Vec<Vec3> {
        let with_jaw = |node: u32| self.jaw.offset_at(shape, self.head.at(node));
        let on_source = self.registration.reorient(&shape.offsets);
        let mut offsets = vec![Vec3::ZERO; self.head.welded.positions.len()];
        for skin in &self.skin {
            let with_source = skin.source_weight * skin.on_source.interpolate(&on_source);
            offsets[skin.node as usize] = with_source + skin.jaw_weight * with_jaw(skin.node);
        }
        self.smoother.smooth(&mut offsets);
        for (node, root) in self
            .registration
            .light_skin
            .followers
            .iter()
            .chain(&self.attached)
        {
            offsets[*node as usize] = root.interpolate(&offsets);
        }
        self.lids.apply(shape, &mut offsets);
        for inner in &self.jaw.nodes {
            let with_tongue = self.jaw.scale * inner.tongue_weight * shape.tongue;
            offsets[inner.node as usize] = inner.jaw_weight * with_jaw(inner.node) + with_tongue;
        }
        for offset in &mut offsets {
            *offset *= ease(MIN_OFFSET, 2.0 * MIN_OFFSET, offset.length());
        }
        offsets
    }
}

/// Matches each node of the face with the nearest point of the source's warped skin.
fn match_skin(
    source: &SourceHead,
    head: &Head,
    mouth: &MouthRegions,
    registration: &Registration,
    jaw: &Jaw,
) -> Vec<SkinNode> {
    let warped = &registration.positions;
    let tree_of = |is_wanted: fn(&&SkinTriangle) -> bool| {
        let triangles = source.outer_skin.iter().filter(is_wanted);
        TriangleTree::new(warped, triangles.map(|triangle| triangle.nodes))
    };
    let whole = tree_of(|_| true);
    let above_mouth = tree_of(|triangle| triangle.is_above_mouth);
    let below_mouth = tree_of(|triangle| !triangle.is_above_mouth);
    // Offsets are scaled by this at the brows, and by the jaw's scale below the nose.
    let brow_scale = (head.brow_y / source.head.brow_y).clamp(0.7, 1.0);

    let match_node = |&node: &u32| {
        let point = head.at(node);
        let is_at_lips = head.lips.distance_to(point) < NEAR_LIPS
            && (0.0..=1.0).contains(&head.lips.t_at(point.x));
        let tree = match is_at_lips {
            true if mouth.is_above(node) => &above_mouth,
            true => &below_mouth,
            false => &whole,
        };
        let on_source = tree.nearest(point)?;
        let distance = on_source.interpolate(warped).distance(point);

        let lower_face = ease(0.0, head.nose_base.y, point.y);
        let mut scale = brow_scale + lower_face * (jaw.scale - brow_scale);
        if !mouth.is_inside(node) {
            // Skin that is far from the source's, such as a collar's, is no part of the face.
            scale *= ease(4.0, 1.5, distance);
        }
        let deep_in_mouth = mouth.depth(node) * ease(0.7, 1.6, distance);
        Some(SkinNode {
            node,
            on_source,
            source_weight: scale * (1.0 - deep_in_mouth),
            jaw_weight: deep_in_mouth * jaw.weight_at(point),
        })
    };
    let nodes = registration.light_skin.nodes.par_iter();
    let on_face = nodes.filter(|&&node| head.is_near_face(head.at(node)));
    on_face.filter_map(match_node).collect()
}
