//! Tells what a head's unnamed targets are, by comparing how they move the skin with how the
//! borrowed shapes do.
//!
//! An *action* is one of ARKit's shapes, with its left and right taken together. Mirror-image
//! targets are paired likewise. Each target or pair is a candidate only for the action that it is
//! most like. An action then takes candidates one by one, weighted by non-negative least squares,
//! for as long as they bring the mix nearer to it.

use glam::Vec3;
use indexmap::IndexMap;
use itertools::Itertools;
use rayon::prelude::*;

use super::landmarks::{Head, MouthRegions};
use super::math::argmax;
use super::source::SourceShape;
use crate::facs::{Arkit, Side};

/// The lowest cosine similarity between a mix and an action at which the mix is accepted.
const MIN_COSINE: f32 = 0.6;
/// One more candidate must raise the cosine by this much.
const MIN_IMPROVEMENT: f32 = 0.04;
const MAX_CANDIDATES_IN_A_MIX: usize = 3;
/// The likenesses of mirror images differ by less than this, as a sum of squares.
const MAX_MIRROR_DIFFERENCE: f32 = 0.4;
/// A motion is one-sided if one side has this fraction of its squared length.
const ONE_SIDED: f32 = 0.8;
/// On a denser face, only some of the nodes are compared.
const MAX_SAMPLES: usize = 8000;
/// Looking down moves the lids as half a blink does, so size must count too. A likeness is scaled
/// by the ratio of the two motions' lengths to this power.
const SIZE_EXPONENT: f32 = 0.15;
/// A target that needs a larger weight is too weak to be the action.
const MAX_WEIGHT: f32 = 2.5;
/// Weights are divided by the largest, or by this if it is greater, so a strong mix is scaled down.
const MIN_FULL_WEIGHT: f32 = 0.65;
/// A gain above this is rounded up to 1, which is the shape as its sculptor meant it.
const NEARLY_FULL_GAIN: f32 = 0.75;
/// Any other gain is rounded to one of this many steps.
const GAIN_STEPS: f32 = 20.0;
const DESCENT_ROUNDS: usize = 50;

/// Some of the head's own targets that together perform an action.
pub struct TargetMix {
    /// The action, as indices of the borrowed shapes: one, or a left and a right.
    pub shapes: Vec<usize>,
    pub members: Vec<Member>,
}

#[derive(Clone, Copy)]
pub struct Member {
    pub target: usize,
    pub gain: f32,
    /// The side of the face that the target moves, or `None` if it moves both.
    pub side: Option<Side>,
}

/// How a shape moves the skin: the offset of each [`Sample`], times its weight.
#[derive(Clone)]
pub struct Motion(Vec<Vec3>);

pub struct Recogniser {
    samples: Vec<Sample>,
    actions: IndexMap<String, Action>,
}

/// A node of the skin at which motions are compared.
struct Sample {
    node: u32,
    /// The square root of the node's area, so that the mesh's density does not bias a comparison.
    weight: f32,
    side: Side,
}

struct Action {
    shapes: Vec<usize>,
    motion: Motion,
}

/// A target, or a mirror-image pair of them, that may become part of a mix.
#[derive(Clone)]
struct MixCandidate {
    members: Vec<Member>,
    motion: Motion,
    side: Option<Side>,
    /// How like each action it is, on the side that it moves.
    likenesses: Vec<f32>,
}

impl Recogniser {
    pub fn new(head: &Head, mouth: &MouthRegions) -> Self {
        let mut areas = vec![0.0; head.welded.positions.len()];
        for triangle in head.face_triangles() {
            for node in triangle {
                areas[node as usize] += head.welded.area(triangle);
            }
        }
        let mut nodes = head.skin().nodes.clone();
        nodes.retain(|&node| areas[node as usize] > 0.0 && mouth.is_outer_skin(node));
        let stride = nodes.len().div_ceil(MAX_SAMPLES).max(1);
        let samples = nodes.into_iter().step_by(stride).map(|node| Sample {
            node,
            weight: areas[node as usize].sqrt(),
            side: Side::of(head.at(node).x),
        });
        Self {
            samples: samples.collect(),
            actions: IndexMap::new(),
        }
    }

    pub fn motion(&self, offsets: &[Vec3]) -> Motion {
        let weighted = |sample: &Sample| offsets[sample.node as usize] * sample.weight;
        Motion(self.samples.iter().map(weighted).collect())
    }

    /// `motions` are those of the source's shapes, once they are transferred to this head.
    pub fn learn_actions(&mut self, shapes: &[SourceShape], motions: Vec<Motion>) {
        for (index, (shape, motion)) in shapes.iter().zip(motions).enumerate() {
            let name = match shape.reading.arkit_shapes()[..] {
                [Arkit::JawSideways | Arkit::MouthSideways] => shape.name.clone(),
                // Alone, this is mostly an open jaw.
                [Arkit::TongueOut] => continue,
                [] if shape.reading.look().is_none() => continue,
                _ => shape.reading.name.sideless(),
            };
            if let Some(action) = self.actions.get_mut(&name) {
                action.shapes.push(index);
                action.motion.add(&motion, 1.0);
            } else {
                let shapes = vec![index];
                self.actions.insert(name, Action { shapes, motion });
            }
        }
    }

    /// Returns a mix for each action that some of `targets` can perform.
    pub fn recognise(
        &self,
        targets: &[usize],
        offsets_of: impl Fn(usize) -> Vec<Vec3> + Sync,
    ) -> Vec<TargetMix> {
        let singles = targets.par_iter().map(|&target| {
            let mut single = self.candidate(Vec::new(), self.motion(&offsets_of(target)));
            let (gain, side) = (1.0, single.side);
            single.members.push(Member { target, gain, side });
            single
        });
        let candidates = self.pair_mirror_images(&singles.collect::<Vec<_>>());
        let mut by_action = vec![Vec::new(); self.actions.len()];
        for candidate in &candidates {
            let likeness = |&action: &usize| candidate.likenesses[action];
            if let Some(action) = argmax(0..self.actions.len(), likeness) {
                by_action[action].push(candidate);
            }
        }
        let actions = self.actions.values().zip(by_action);
        let mixes = actions.filter_map(|(action, candidates)| mix_for(action, candidates));
        mixes.collect()
    }

    /// Joins two candidates if each is the other's likeliest mirror image. The pair takes the place
    /// of the first.
    fn pair_mirror_images(&self, singles: &[MixCandidate]) -> Vec<MixCandidate> {
        let mirrors = singles.par_iter().map(|one| one.mirror_image_in(singles));
        let mirrors: Vec<Option<usize>> = mirrors.collect();
        let join = |first: &MixCandidate, second: &MixCandidate| {
            let mut motion = first.motion.clone();
            motion.add(&second.motion, 1.0);
            self.candidate([&first.members[..], &second.members].concat(), motion)
        };
        let indexed = singles.par_iter().enumerate();
        let candidates = indexed.filter_map(|(index, single)| match mirrors[index] {
            Some(other) if mirrors[other] == Some(index) => {
                (index < other).then(|| join(single, &singles[other]))
            }
            _ => Some(single.clone()),
        });
        candidates.collect()
    }

    fn candidate(&self, members: Vec<Member>, motion: Motion) -> MixCandidate {
        let squared_length = motion.dot(&motion);
        let side = Side::BOTH.into_iter().find(|&side| {
            let half = self.masked(&motion, Some(side));
            half.dot(&half) > ONE_SIDED * squared_length
        });
        let length = squared_length.sqrt();
        let likeness = |action: &Action| {
            let reference = self.masked(&action.motion, side);
            let reference_length = reference.length();
            let cosine = motion.dot(&reference) / (length * reference_length);
            let ratio = length / reference_length;
            cosine * ratio.min(ratio.recip()).powf(SIZE_EXPONENT)
        };
        MixCandidate {
            likenesses: self.actions.values().map(likeness).collect(),
            members,
            motion,
            side,
        }
    }

    /// The motion of one side of the face alone. With no side, it is the whole motion.
    fn masked(&self, motion: &Motion, side: Option<Side>) -> Motion {
        let mut masked = motion.clone();
        for (offset, sample) in masked.0.iter_mut().zip(&self.samples) {
            if side.is_some_and(|side| side != sample.side) {
                *offset = Vec3::ZERO;
            }
        }
        masked
    }
}

impl MixCandidate {
    /// Mirror images move opposite sides, and are like every action to much the same degree.
    fn mirror_image_in(&self, others: &[Self]) -> Option<usize> {
        let side = self.side?;
        let difference = |index: usize| -> f32 {
            let pairs = self.likenesses.iter().zip(&others[index].likenesses);
            // The likeness is NaN for an action that does not move that side.
            let squares = pairs.map(|(a, b)| (a - b).powi(2));
            squares.filter(|square| !square.is_nan()).sum()
        };
        let is_opposite = |other: &Self| other.side.is_some_and(|other| other != side);
        let opposites = others.iter().positions(is_opposite);
        argmax(opposites, |&index| -difference(index))
            .filter(|&index| difference(index) < MAX_MIRROR_DIFFERENCE)
    }
}

/// Chooses candidates greedily. Returns `None` if no mix of them comes near enough to the action.
fn mix_for(action: &Action, mut unused: Vec<&MixCandidate>) -> Option<TargetMix> {
    let mut chosen: Vec<&MixCandidate> = Vec::new();
    let (mut weights, mut cosine) = (Vec::new(), 0.0);
    while chosen.len() < MAX_CANDIDATES_IN_A_MIX {
        let fit_with = |&next| fit_weights(&[&chosen[..], &[next]].concat(), &action.motion);
        let fits = unused.iter().map(fit_with).enumerate();
        match argmax(fits, |(_, (_, cosine))| *cosine) {
            Some((index, better)) if better.1 > cosine + MIN_IMPROVEMENT => {
                chosen.push(unused.remove(index));
                (weights, cosine) = better;
            }
            _ => break,
        }
    }
    let largest = weights.iter().copied().fold(0.0, f32::max);
    if cosine < MIN_COSINE || largest > MAX_WEIGHT {
        return None;
    }
    let mut members = Vec::new();
    for (candidate, weight) in chosen.iter().zip(weights) {
        let gain = rounded_gain(weight / largest.max(MIN_FULL_WEIGHT));
        if gain > 0.0 {
            members.extend(candidate.members.iter().map(|&own| Member { gain, ..own }));
        }
    }
    let shapes = action.shapes.clone();
    Some(TargetMix { shapes, members })
}

fn rounded_gain(exact: f32) -> f32 {
    if exact > NEARLY_FULL_GAIN {
        return 1.0;
    }
    (exact * GAIN_STEPS).round() / GAIN_STEPS
}

/// Solves non-negative least squares by coordinate descent. Returns the weights that bring the sum
/// of the candidates nearest to `goal`, and the cosine between that sum and `goal`.
fn fit_weights(candidates: &[&MixCandidate], goal: &Motion) -> (Vec<f32>, f32) {
    let motions = candidates.iter().map(|candidate| &candidate.motion);
    let products_with = |other| motions.clone().map(|own| own.dot(other)).collect_vec();
    let gram_matrix = motions.clone().map(products_with).collect_vec();
    let with_goal = products_with(goal);
    let mut weights = vec![0.0; candidates.len()];
    for _ in 0..DESCENT_ROUNDS {
        for (index, row) in gram_matrix.iter().enumerate() {
            let reached: f32 = row.iter().zip(&weights).map(|(a, b)| a * b).sum();
            weights[index] = (weights[index] + (with_goal[index] - reached) / row[index]).max(0.0);
        }
    }
    let mut sum = Motion(vec![Vec3::ZERO; goal.0.len()]);
    for (motion, &weight) in motions.zip(&weights) {
        sum.add(motion, weight);
    }
    (weights, sum.dot(goal) / (sum.length() * goal.length()))
}

impl Motion {
    fn add(&mut self, other: &Self, weight: f32) {
        for (own, added) in self.0.iter_mut().zip(&other.0) {
            *own += *added * weight;
        }
    }

    fn dot(&self, other: &Self) -> f32 {
        self.0.iter().zip(&other.0).map(|(a, b)| a.dot(*b)).sum()
    }

    fn length(&self) -> f32 {
        self.dot(self).sqrt()
    }
}
