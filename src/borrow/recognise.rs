//! Tells what a head's own shapes are by what they do, now that there is a borrowed one to compare each
//! with.
//!
//! A left shape and its right twin are one candidate. Each candidate is tried only for the action that
//! it is most like. An action then takes candidates one by one, by non-negative least squares, for
//! as long as they bring it nearer.

use glam::Vec3;
use rayon::prelude::*;

use super::math::best;
use super::survey::Head;
use crate::facs::Side;

/// A mix that has a smaller cosine with an action is not that action.
const MIN_COSINE: f32 = 0.6;
/// One more shape must raise the cosine by this much.
const MIN_GAIN: f32 = 0.04;
const MAX_CANDIDATES: usize = 3;
/// Twins differ by less than this, in the sum of the squared differences of their likenesses.
const MAX_UNLIKE_TWINS: f32 = 0.4;
/// A shape is of one side if that has this share of its squared moves.
const ONE_SIDED: f32 = 0.8;
/// On a denser face, only some nodes are compared.
const MAX_NODES: usize = 8000;
/// Looking down is half a blink, so a likeness is scaled by the ratio of sizes to this power.
const SIZE_EXPONENT: f32 = 0.15;
/// A shape that needs a larger weight is too weak to be the action.
const LARGEST_WEIGHT: f32 = 2.5;
/// A mix whose largest weight is less is too strong to be played in full, and is turned down.
const MIN_FULL_WEIGHT: f32 = 0.65;
/// A larger gain is made 1, which is the shape as its sculptor meant it.
const NEARLY_FULL_GAIN: f32 = 0.75;
/// Any other gain is rounded to one of this many steps.
const GAIN_STEPS: f32 = 20.0;
const DESCENT_ROUNDS: usize = 50;

/// Own targets that together do what some borrowed shapes do.
#[derive(Debug, Clone, Default)]
pub struct Mix {
    /// Indices of the borrowed shapes: one, or a left and a right.
    pub shapes: Vec<usize>,
    pub members: Vec<Member>,
}

#[derive(Debug, Clone, Copy)]
pub struct Member {
    pub target: usize,
    pub gain: f32,
    /// `None` if it moves both.
    pub side: Option<Side>,
}

/// The moves of some nodes of the skin, each scaled by the root of its area. So dense parts of the
/// mesh count for no more than others.
#[derive(Clone)]
pub struct Motion(Vec<Vec3>);

/// The nodes that motions are compared at.
pub struct Probes {
    nodes: Vec<u32>,
    weights: Vec<f32>,
    sides: Vec<Side>,
}

pub struct Action {
    pub shapes: Vec<usize>,
    pub motion: Motion,
}

/// One own target, or a left and a right.
#[derive(Clone)]
pub struct Candidate {
    /// Each has a gain of 1.
    members: Vec<Member>,
    motion: Motion,
    /// `None` if it moves both.
    side: Option<Side>,
    /// To each action, on that side.
    likenesses: Vec<f32>,
}

impl Probes {
    /// `is_outer` tells the nodes that can be seen.
    pub fn new(head: &Head, is_outer: impl Fn(u32) -> bool) -> Self {
        let mut areas = vec![0.0; head.figure.positions.len()];
        for triangle in head.face_triangles() {
            for node in triangle {
                areas[node as usize] += head.figure.area(triangle);
            }
        }
        let mut nodes = head.skin().nodes.clone();
        nodes.retain(|&node| areas[node as usize] > 0.0 && is_outer(node));
        let stride = nodes.len().div_ceil(MAX_NODES).max(1);
        let nodes: Vec<u32> = nodes.into_iter().step_by(stride).collect();
        Self {
            weights: nodes
                .iter()
                .map(|&node| areas[node as usize].sqrt())
                .collect(),
            sides: nodes
                .iter()
                .map(|&node| Side::of(head.figure.at(node).x))
                .collect(),
            nodes,
        }
    }

    pub fn motion(&self, moves: &[Vec3]) -> Motion {
        let weighted = self.nodes.iter().zip(&self.weights);
        Motion(
            weighted
                .map(|(&node, weight)| moves[node as usize] * weight)
                .collect(),
        )
    }

    pub fn candidate(&self, actions: &[Action], target: usize, moves: &[Vec3]) -> Candidate {
        let motion = self.motion(moves);
        let side = self.side_of(&motion);
        Candidate {
            members: vec![Member {
                target,
                gain: 1.0,
                side,
            }],
            likenesses: self.likenesses(actions, &motion, side),
            motion,
            side,
        }
    }

    /// The mix for each action that has one.
    pub fn recognise(&self, actions: &[Action], singles: &[Candidate]) -> Vec<Mix> {
        let candidates = self.with_twins_joined(actions, singles);
        let mut candidates_of_action = vec![Vec::new(); actions.len()];
        for candidate in &candidates {
            if let Some(action) = best(0..actions.len(), |&action| candidate.likenesses[action]) {
                candidates_of_action[action].push(candidate);
            }
        }
        let mut mixes = Vec::new();
        for (action, own) in actions.iter().zip(candidates_of_action) {
            mixes.extend(mix_for(action, own));
        }
        mixes
    }

    /// Two are joined if each is the other's likeliest twin. They take the place of the first.
    fn with_twins_joined(&self, actions: &[Action], singles: &[Candidate]) -> Vec<Candidate> {
        let twins: Vec<Option<usize>> = singles
            .par_iter()
            .map(|single| single.likeliest_twin(singles))
            .collect();
        let indexed = singles.par_iter().enumerate();
        let candidates = indexed.filter_map(|(index, single)| match twins[index] {
            Some(twin) if twins[twin] == Some(index) => {
                (index < twin).then(|| self.joined(actions, single, &singles[twin]))
            }
            _ => Some(single.clone()),
        });
        candidates.collect()
    }

    fn joined(&self, actions: &[Action], first: &Candidate, second: &Candidate) -> Candidate {
        let mut motion = first.motion.clone();
        motion.add(&second.motion, 1.0);
        let side = self.side_of(&motion);
        Candidate {
            members: [&first.members[..], &second.members[..]].concat(),
            likenesses: self.likenesses(actions, &motion, side),
            motion,
            side,
        }
    }

    fn side_of(&self, motion: &Motion) -> Option<Side> {
        let least = ONE_SIDED * motion.dot(motion);
        Side::BOTH.into_iter().find(|&side| {
            let half = self.half_of(motion, Some(side));
            half.dot(&half) > least
        })
    }

    /// With no side, it is the whole motion.
    fn half_of(&self, motion: &Motion, side: Option<Side>) -> Motion {
        let mut half = motion.clone();
        for (one, &own_side) in half.0.iter_mut().zip(&self.sides) {
            if side.is_some_and(|side| side != own_side) {
                *one = Vec3::ZERO;
            }
        }
        half
    }

    fn likenesses(&self, actions: &[Action], motion: &Motion, side: Option<Side>) -> Vec<f32> {
        let length = motion.length();
        let mut likenesses = Vec::new();
        for action in actions {
            let reference = self.half_of(&action.motion, side);
            let reference_length = reference.length();
            let cosine = motion.dot(&reference) / (length * reference_length);
            let ratio = length / reference_length;
            likenesses.push(cosine * ratio.min(ratio.recip()).powf(SIZE_EXPONENT));
        }
        likenesses
    }
}

impl Candidate {
    /// Twins are on opposite sides, and each is like every action to much the same degree.
    fn likeliest_twin(&self, singles: &[Self]) -> Option<usize> {
        let side = self.side?;
        let mut twin = None;
        let mut least = MAX_UNLIKE_TWINS;
        for (index, other) in singles.iter().enumerate() {
            if other.side.is_none() || other.side == Some(side) {
                continue;
            }
            let difference = self.difference_from(other);
            if difference < least {
                twin = Some(index);
                least = difference;
            }
        }
        twin
    }

    /// An action that does not move one of the two sides is left out.
    fn difference_from(&self, other: &Self) -> f32 {
        let pairs = self.likenesses.iter().zip(&other.likenesses);
        pairs
            .map(|(a, b)| (a - b).powi(2))
            .filter(|square| !square.is_nan())
            .sum()
    }
}

/// Some candidates, with the weights that bring them nearest to an action.
#[derive(Default)]
struct Blend<'a> {
    candidates: Vec<&'a Candidate>,
    weights: Vec<f32>,
    /// With that action.
    cosine: f32,
}

impl<'a> Blend<'a> {
    fn with(&self, added: &'a Candidate, goal: &Motion) -> Self {
        let mut candidates = self.candidates.clone();
        candidates.push(added);
        let weights = solve(&candidates, goal);
        let mut sum = Motion(vec![Vec3::ZERO; goal.0.len()]);
        for (candidate, &weight) in candidates.iter().zip(&weights) {
            sum.add(&candidate.motion, weight);
        }
        Self {
            candidates,
            weights,
            cosine: sum.cosine(goal),
        }
    }
}

fn mix_for(action: &Action, candidates: Vec<&Candidate>) -> Option<Mix> {
    let blend = nearest_blend(&action.motion, candidates);
    let largest = blend.weights.iter().copied().fold(0.0, f32::max);
    if blend.cosine < MIN_COSINE || largest > LARGEST_WEIGHT {
        return None;
    }
    let mut members = Vec::new();
    for (candidate, weight) in blend.candidates.iter().zip(blend.weights) {
        let gain = rounded_gain(weight / largest.max(MIN_FULL_WEIGHT));
        if gain > 0.0 {
            for &member in &candidate.members {
                members.push(Member { gain, ..member });
            }
        }
    }
    Some(Mix {
        shapes: action.shapes.clone(),
        members,
    })
}

fn nearest_blend<'a>(goal: &Motion, mut left_over: Vec<&'a Candidate>) -> Blend<'a> {
    let mut blend = Blend::default();
    while blend.candidates.len() < MAX_CANDIDATES {
        let tries = left_over.iter().map(|&next| blend.with(next, goal));
        let Some((index, next)) = best(tries.enumerate(), |(_, tried)| tried.cosine) else {
            break;
        };
        if next.cosine <= blend.cosine + MIN_GAIN {
            break;
        }
        left_over.remove(index);
        blend = next;
    }
    blend
}

fn rounded_gain(exact: f32) -> f32 {
    if exact > NEARLY_FULL_GAIN {
        return 1.0;
    }
    (exact * GAIN_STEPS).round() / GAIN_STEPS
}

/// The weights, none below 0, that bring a blend nearest to the goal. By coordinate descent.
fn solve(candidates: &[&Candidate], goal: &Motion) -> Vec<f32> {
    let products_with = |motion: &Motion| -> Vec<f32> {
        candidates
            .iter()
            .map(|one| one.motion.dot(motion))
            .collect()
    };
    let gram: Vec<Vec<f32>> = candidates
        .iter()
        .map(|one| products_with(&one.motion))
        .collect();
    let with_goal = products_with(goal);
    let mut weights = vec![0.0; candidates.len()];
    for _ in 0..DESCENT_ROUNDS {
        for (index, row) in gram.iter().enumerate() {
            let reached: f32 = row
                .iter()
                .zip(&weights)
                .map(|(product, weight)| product * weight)
                .sum();
            weights[index] = (weights[index] + (with_goal[index] - reached) / row[index]).max(0.0);
        }
    }
    weights
}

impl Motion {
    pub fn add(&mut self, other: &Self, weight: f32) {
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

    /// NaN if either does not move.
    fn cosine(&self, other: &Self) -> f32 {
        self.dot(other) / (self.length() * other.length())
    }
}
