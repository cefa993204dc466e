//! Works out once what each node moves with, and then gives the moves of any shape.

use glam::Vec3;
use rayon::prelude::*;

use super::jaw::Jaw;
use super::lids::Lids;
use super::register::Registration;
use super::riders::{Rider, find_riders};
use super::smoothing::Smoother;
use crate::borrow::donor::{Donor, DonorShape};
use crate::borrow::math::ease;
use crate::borrow::nearest::{Anchor, Surface};
use crate::borrow::survey::{Exposure, Head};

/// Within this distance of the lips, a node reads only the lip that it is of.
const NEAR_LIPS: f32 = 1.5;
/// A shorter move is no move. Smoothing would otherwise spread every shape over the whole face.
const MIN_MOVE: f32 = 0.002;

pub struct Carrier<'a> {
    donor: &'a Donor,
    registration: &'a Registration,
    head: &'a Head,
    pub jaw: Jaw,
    skin: Vec<SkinNode>,
    smoother: Smoother,
    riders: Vec<Rider>,
    lids: Lids<'a>,
}

struct SkinNode {
    node: u32,
    /// On the donor's skin.
    anchor: Anchor,
    /// What the move there is multiplied by.
    gain: f32,
    /// Deep in the mouth, the jaw takes over from the skin.
    jaw_weight: f32,
}

impl<'a> Carrier<'a> {
    /// `None` if the skin is too degenerate to smooth.
    pub fn new(
        donor: &'a Donor,
        head: &'a Head,
        exposure: &Exposure,
        registration: &'a Registration,
    ) -> Option<Self> {
        let jaw = Jaw::new(&donor.head, head);
        let triangles: Vec<[u32; 3]> = head.face_triangles().collect();
        let (smoother, skin) = rayon::join(
            || Smoother::new(&head.figure, &triangles),
            || Matcher::new(donor, head, exposure, registration, &jaw).match_all(),
        );
        let riders = find_riders(head, &registration.outer_skin, &jaw.shells);

        let mut lids = Lids::new(&donor.head, head);
        for &SkinNode { node, .. } in &skin {
            lids.add_if_near(node, head.figure.at(node));
        }
        for rider in &riders {
            lids.add_if_near(rider.node, rider.root.read(&head.figure.positions));
        }
        Some(Self {
            donor,
            registration,
            head,
            jaw,
            skin,
            smoother: smoother?,
            riders,
            lids,
        })
    }

    /// A move for each node.
    pub fn carry(&self, shape: &DonorShape) -> Vec<Vec3> {
        let with_jaw = |node: u32| self.jaw.move_of(shape, self.head.figure.at(node));
        let donor_moves = self
            .registration
            .turned_moves(&self.donor.head, &shape.moves);
        let mut moves = vec![Vec3::ZERO; self.head.figure.positions.len()];
        for skin in &self.skin {
            moves[skin.node as usize] =
                skin.gain * skin.anchor.read(&donor_moves) + skin.jaw_weight * with_jaw(skin.node);
        }
        self.smoother.smooth(&mut moves);
        for rider in &self.riders {
            moves[rider.node as usize] = rider.root.read(&moves);
        }
        self.lids.apply(shape, &mut moves);
        for rider in &self.jaw.riders {
            let with_tongue = self.jaw.scale * rider.along_tongue * shape.tongue;
            moves[rider.node as usize] = rider.weight * with_jaw(rider.node) + with_tongue;
        }
        for one in &mut moves {
            *one *= ease(MIN_MOVE, 2.0 * MIN_MOVE, one.length());
        }
        moves
    }
}

/// Finds each node's place on the warped skin of the donor.
struct Matcher<'a> {
    head: &'a Head,
    exposure: &'a Exposure<'a>,
    jaw: &'a Jaw,
    warped: &'a [Vec3],
    whole: Surface,
    above_mouth: Surface,
    below_mouth: Surface,
    /// The size of the brows' moves, where the donor's is 1.
    upper_scale: f32,
}

impl<'a> Matcher<'a> {
    fn new(
        donor: &Donor,
        head: &'a Head,
        exposure: &'a Exposure,
        registration: &'a Registration,
        jaw: &'a Jaw,
    ) -> Self {
        let surface_of = |sides: &[bool]| {
            let chosen = donor
                .outer_skin
                .iter()
                .filter(|triangle| sides.contains(&triangle.is_above_mouth));
            Surface::new(
                &registration.positions,
                chosen.map(|triangle| triangle.nodes),
            )
        };
        Self {
            head,
            exposure,
            jaw,
            warped: &registration.positions,
            whole: surface_of(&[true, false]),
            above_mouth: surface_of(&[true]),
            below_mouth: surface_of(&[false]),
            upper_scale: (head.brow_y / donor.head.brow_y).clamp(0.7, 1.0),
        }
    }

    fn match_all(&self) -> Vec<SkinNode> {
        let nodes = self.head.skin().nodes.par_iter();
        nodes.filter_map(|&node| self.match_node(node)).collect()
    }

    fn match_node(&self, node: u32) -> Option<SkinNode> {
        let point = self.head.figure.at(node);
        if !self.head.is_in_reach(point) {
            return None;
        }
        let is_at_lips = self.head.lips.distance_to(point) < NEAR_LIPS
            && (0.0..=1.0).contains(&self.head.lips.place_of(point.x));
        let surface = if !is_at_lips {
            &self.whole
        } else if self.exposure.is_above_mouth(node) {
            &self.above_mouth
        } else {
            &self.below_mouth
        };
        let anchor = surface.nearest(point)?;
        let distance = anchor.read(self.warped).distance(point);

        let lower_face = ease(0.0, self.head.nose_base.y, point.y);
        let scale = self.upper_scale + lower_face * (self.jaw.scale - self.upper_scale);
        let deep_in_mouth = self.exposure.inwardness(node) * ease(0.7, 1.6, distance);
        let on_the_head = if self.exposure.is_in_mouth(node) {
            1.0
        } else {
            ease(4.0, 1.5, distance)
        };
        Some(SkinNode {
            node,
            anchor,
            gain: scale * on_the_head * (1.0 - deep_in_mouth),
            jaw_weight: deep_in_mouth * self.jaw.weight_at(point),
        })
    }
}
