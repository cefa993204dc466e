//! Finds how a capture's head and eyes turn, about the scene's axes, whatever axes its joints have.
//!
//! The head's turn includes the neck's and leaves out the body's. An eye's is relative to the head.

use std::collections::HashMap;

use glam::{DQuat, Mat4, Quat};
use itertools::Itertools;

use super::file::{Capture, turns};
use crate::curve::RotationKeys;
use crate::facs::{ShapeName, Side};
use crate::model::{Clip, Transform, rest_matrices};

/// A group that was saved less than this far from no rotation was saved in the middle of its take.
const MAX_POSED_DEGREES: f32 = 45.0;

/// The parts that turn.
#[derive(Default)]
pub struct Turns<'a> {
    pub head: Option<Turn<'a>>,
    /// The left eye comes first.
    pub eyes: Vec<Turn<'a>>,
}

/// A chain of joints, each of which is the parent of the next.
pub struct Turn<'a> {
    /// The scene-space matrix of the first joint's parent, at rest.
    base: Mat4,
    links: Vec<(Transform, Option<&'a RotationKeys>)>,
    /// The inverse of the last joint's matrix while it faces the front.
    from_neutral: Mat4,
}

impl Turn<'_> {
    pub fn at(&self, time: f64) -> DQuat {
        let posed = self.matrix(|_, keys| keys.at(time).as_quat());
        Transform::from_matrix(posed * self.from_neutral)
            .rotation()
            .as_dquat()
    }

    /// The last joint's matrix, given the rotation of each joint that has keys.
    fn matrix(&self, rotation_of: impl Fn(&Transform, &RotationKeys) -> Quat) -> Mat4 {
        let mut matrix = self.base;
        for (rest, keys) in &self.links {
            let rotation = keys.map_or(rest.rotation(), |keys| rotation_of(rest, keys));
            matrix *= Mat4::from_quat(rotation) * Mat4::from_scale(rest.scale);
        }
        matrix
    }
}

struct Finder<'a, 'b> {
    capture: &'b Capture,
    names: Vec<ShapeName>,
    rotations: HashMap<usize, &'a RotationKeys>,
    rest_matrices: Vec<Mat4>,
    /// Whether the joints are bones, and not only groups that hold a head and its eyes.
    is_a_skeleton: bool,
}

impl<'a> Turns<'a> {
    pub fn find(capture: &Capture, clip: &'a Clip) -> Self {
        let names = Vec::from_iter(
            capture
                .joints
                .iter()
                .map(|joint| ShapeName::new(&joint.name)),
        );
        let finder = Finder {
            capture,
            rotations: clip
                .rotations
                .iter()
                .map(|curve| (curve.joint, &curve.keys))
                .collect(),
            rest_matrices: rest_matrices(&capture.joints),
            is_a_skeleton: names.iter().any(|name| name.has("neck|spine|chest|hips")),
            names,
        };
        let head = finder.head();
        let eyes = [Side::Left, Side::Right].map(|side| finder.eye(side, head));
        Self {
            head: head.and_then(|head| finder.turn(finder.head_chain(head))),
            eyes: eyes.into_iter().flatten().collect(),
        }
    }
}

impl<'a> Finder<'a, '_> {
    /// The joint, and then its ancestors.
    fn lineage(&self, joint: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(joint), |&joint| self.capture.joints[joint].parent)
    }

    fn named(&self, side: Option<Side>, nouns: &[&str]) -> Vec<usize> {
        let is_named = |name: &ShapeName| name.side == side && name.is_about(nouns);
        self.names.iter().positions(is_named).collect()
    }

    fn is_neck(&self, joint: usize) -> bool {
        self.names[joint].has("neck")
    }

    /// A mesh may be called "head" too, so a joint on a neck comes first, and then one that turns.
    fn head(&self) -> Option<usize> {
        let mut heads = self.named(None, &["head"]);
        heads.extend(self.capture.face_joint);
        let has_a_neck = |&&head: &&usize| self.lineage(head).any(|joint| self.is_neck(joint));
        let is_turning = |&&head: &&usize| self.turn(self.head_chain(head)).is_some();
        let head = heads.iter().find(has_a_neck);
        head.or_else(|| heads.iter().find(is_turning)).copied()
    }

    /// The joints from the head down to the lowest of the neck. With no body, they go to the root.
    fn head_chain(&self, head: usize) -> Vec<usize> {
        let mut chain = Vec::from_iter(self.lineage(head));
        if self.is_a_skeleton {
            let lowest = chain.iter().rposition(|&joint| self.is_neck(joint));
            chain.truncate(lowest.unwrap_or(0) + 1);
        }
        chain
    }

    fn eye(&self, side: Side, head: Option<usize>) -> Option<Turn<'a>> {
        let with_head = Vec::from_iter(head.into_iter().flat_map(|head| self.lineage(head)));
        let is_apart = |joint: &usize| !with_head.contains(joint);
        let mut eyes = self.named(Some(side), &["eye", "eyeball"]).into_iter();
        eyes.find_map(|eye| match head {
            Some(_) => self.turn(self.lineage(eye).take_while(is_apart).collect()),
            None => self.turn(vec![eye]),
        })
    }

    /// `chain` runs from a joint towards the root. This is `None` if the clip does not turn it.
    fn turn(&self, chain: Vec<usize>) -> Option<Turn<'a>> {
        let joints = &self.capture.joints;
        let parent = joints[*chain.last()?].parent;
        let link = |joint: &usize| (joints[*joint].rest, self.rotations.get(joint).copied());
        let mut turn = Turn {
            base: Mat4::from_mat3(self.capture.space.to_scene())
                * parent.map_or(Mat4::IDENTITY, |parent| self.rest_matrices[parent]),
            links: chain.iter().rev().map(link).collect(),
            from_neutral: Mat4::IDENTITY,
        };
        turn.from_neutral = turn
            .matrix(|rest, keys| self.neutral(rest, keys))
            .try_inverse()?;
        let is_turning = turn.links.iter().filter_map(|link| link.1).any(turns);
        (is_turning || !turn.at(0.0).as_quat().is_near_identity()).then_some(turn)
    }

    /// A bone faces the front as it was saved. Face capture apps save a group in its first frame,
    /// and it faces the front with no rotation.
    fn neutral(&self, rest: &Transform, keys: &RotationKeys) -> Quat {
        let saved = rest.rotation();
        let is_first_frame = saved.angle_between(keys.at(0.0).as_quat()).to_degrees() < 0.5;
        let is_slight = saved.angle_between(Quat::IDENTITY).to_degrees() < MAX_POSED_DEGREES;
        if !self.is_a_skeleton && is_slight && is_first_frame && turns(keys) {
            Quat::IDENTITY
        } else {
            saved
        }
    }
}
