//! Tells what a head's own shapes are by what they do, now that there is a borrowed one to compare each
//! with.
//!
//! A left shape and its right twin are one candidate. Each candidate is tried only for the action that
//! it is most like. An action then takes candidates one by one, by non-negative least squares, for as long as they bring it nearer.

use glam::Vec3;
use rayon::prelude::*;

use super::math::best;
use super::survey::Head;
use crate::facs::Side;

/// A mix that has a smaller cosine with an action is not that action.
const LEAST_COSINE: f32 = 0.6;
/// One more shape must raise the cosine by this much.
const LEAST_GAIN: f32 = 0.04;
const MOST_CANDIDATES: usize = 3;
/// In the sum of the squared differences of their likenesses.
const MOST_UNLIKE_TWINS: f32 = 0.4;
/// A shape is of one side if that has this share of its squared moves.
const ONE_SIDED: f32 = 0.8;
/// On a denser face, only some nodes are compared.
const MOST_NODES: usize = 8000;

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
        let stride = nodes.len().div_ceil(MOST_NODES).max(1);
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

    pub fn candidate(&self, target: usize, moves: &[Vec3]) -> Candidate {
        let motion = self.motion(moves);
        let side = self.side_of(&motion);
        Candidate {
            members: vec![Member {
                target,
                gain: 1.0,
                side,
            }],
            motion,
        }
    }

    /// The mix for each action that has one.
    pub fn recognise(&self, actions: &[Action], candidates: &[Candidate]) -> Vec<Mix> {
        let candidates = self.with_twins_joined(actions, candidates);
        let likeliest: Vec<Option<usize>> = candidates
            .par_iter()
            .map(|candidate| self.likeliest_action(actions, &candidate.motion))
            .collect();
        let mut mixes = Vec::new();
        for (index, action) in actions.iter().enumerate() {
            let own = candidates
                .iter()
                .zip(&likeliest)
                .filter(|(_, action)| **action == Some(index));
            mixes.extend(self.mix_for(action, own.map(|(candidate, _)| candidate).collect()));
        }
        mixes
    }

    /// Twins are on opposite sides, and each is like every action to much the same degree.
    fn with_twins_joined(&self, actions: &[Action], singles: &[Candidate]) -> Vec<Candidate> {
        let side_of = |index: usize| singles[index].members[0].side;
        let profiles: Vec<Vec<f32>> = singles
            .par_iter()
            .map(|single| self.likenesses(actions, &single.motion))
            .collect();
        let difference = |a: usize, b: usize| -> f32 {
            let pairs = profiles[a].iter().zip(&profiles[b]);
            pairs
                .map(|(a, b)| (a - b).powi(2))
                .filter(|square| !square.is_nan())
                .sum()
        };
        let twin_of = |own: usize| {
            let others = (0..singles.len()).filter(|&other| {
                side_of(own)
                    .zip(side_of(other))
                    .is_some_and(|(a, b)| a != b)
            });
            best(others, |&other| -difference(own, other))
                .filter(|&other| difference(own, other) < MOST_UNLIKE_TWINS)
        };

        let mut joined = Vec::new();
        for (index, single) in singles.iter().enumerate() {
            let mut candidate = single.clone();
            match twin_of(index).filter(|&twin| twin_of(twin) == Some(index)) {
                Some(twin) if twin < index => continue,
                Some(twin) => {
                    candidate.members.extend(&singles[twin].members);
                    candidate.motion.add(&singles[twin].motion, 1.0);
                }
                None => {}
            }
            joined.push(candidate);
        }
        joined
    }

    fn side_of(&self, motion: &Motion) -> Option<Side> {
        let is_mostly_on = |&side: &Side| {
            let half = self.half_of(motion, Some(side));
            half.dot(&half) > ONE_SIDED * motion.dot(motion)
        };
        Side::BOTH.into_iter().find(is_mostly_on)
    }

    fn half_of(&self, motion: &Motion, side: Option<Side>) -> Motion {
        let kept = motion.0.iter().zip(&self.sides);
        Motion(
            kept.map(|(&one, &of)| one * f32::from(side.is_none_or(|side| side == of)))
                .collect(),
        )
    }

    /// To each action, on the side that the motion is of.
    fn likenesses(&self, actions: &[Action], motion: &Motion) -> Vec<f32> {
        let side = self.side_of(motion);
        let likeness = |action: &Action| {
            let reference = self.half_of(&action.motion, side);
            // Looking down is half a blink, so size counts a little as well.
            let sizes = motion.length() / reference.length();
            motion.cosine(&reference) * sizes.min(sizes.recip()).powf(0.15)
        };
        actions.iter().map(likeness).collect()
    }

    fn likeliest_action(&self, actions: &[Action], motion: &Motion) -> Option<usize> {
        let likenesses = self.likenesses(actions, motion);
        best(0..actions.len(), |&action| likenesses[action])
    }

    fn mix_for(&self, action: &Action, mut left_over: Vec<&Candidate>) -> Option<Mix> {
        let mut chosen: Vec<&Candidate> = Vec::new();
        let mut cosine = 0.0;
        while chosen.len() < MOST_CANDIDATES {
            let cosine_with = |next: usize| {
                let tried = [&chosen[..], &[left_over[next]]].concat();
                blend(&tried, &solve(&tried, &action.motion)).cosine(&action.motion)
            };
            match best(0..left_over.len(), |&next| cosine_with(next)) {
                Some(next) if cosine_with(next) > cosine + LEAST_GAIN => {
                    cosine = cosine_with(next);
                    chosen.push(left_over.remove(next));
                }
                _ => break,
            }
        }
        if cosine < LEAST_COSINE {
            return None;
        }

        // At 1 a shape is as its sculptor meant it, unless that is far too much or too little.
        let weights = solve(&chosen, &action.motion);
        let largest = weights.iter().copied().fold(0.0, f32::max);
        if largest > 2.5 {
            return None;
        }
        let mut members = Vec::new();
        for (candidate, weight) in chosen.iter().zip(weights) {
            let exact = weight / largest.max(0.65);
            let gain = if exact > 0.75 {
                1.0
            } else {
                (exact * 20.0).round() / 20.0
            };
            if gain > 0.0 {
                members.extend(
                    candidate
                        .members
                        .iter()
                        .map(|&member| Member { gain, ..member }),
                );
            }
        }
        Some(Mix {
            shapes: action.shapes.clone(),
            members,
        })
    }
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
    for _ in 0..50 {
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

fn blend(candidates: &[&Candidate], weights: &[f32]) -> Motion {
    let mut sum = Motion(vec![Vec3::ZERO; candidates[0].motion.0.len()]);
    for (candidate, &weight) in candidates.iter().zip(weights) {
        sum.add(&candidate.motion, weight);
    }
    sum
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
