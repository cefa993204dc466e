//! A figure in face space, with all that has been found of its face.

use glam::{Affine3A, Vec3};

use super::eyes::{Opening, Socket};
use super::frame::Frame;
use super::lips::LipLine;
use super::marks::MarkedNodes;
use super::profile;
use super::relief::{EYE_X, Proportions};
use super::search::Sighting;
use crate::borrow::depth_map::DepthMap;
use crate::borrow::figure::{Figure, Shell};
use crate::borrow::math::{best, mean, sample, steps};
use crate::facs::{BySide, Landmark, Side};
use crate::rig::{Eye, Mesh};

/// From the top of a person's open eye to the middle of the brow. Brows are mostly painted, and so
/// cannot be found.
const LID_TO_BROW: f32 = 1.35;
const MIN_LIP_DEPTH: f32 = 0.07;
/// A landmark further behind the tip of the nose has missed the face.
const DEEPEST_LANDMARK: f32 = -9.0;

pub struct Head {
    pub figure: Figure,
    /// From the scene.
    pub to_face: Affine3A,
    /// The shell that has the face.
    pub skin: usize,
    /// The skin alone.
    pub front: DepthMap,
    pub eyes: BySide<Opening>,
    pub lips: LipLine,
    pub nose_tip: Vec3,
    pub nose_base: Vec3,
    pub chin: Vec3,
    pub brow_y: f32,
}

impl Head {
    /// The figure is in the scene's space.
    pub fn survey(figure: Figure, sighting: &Sighting, marks: &MarkedNodes) -> Self {
        let frame = Frame::settle(figure, sighting, marks);
        let eyes = frame.eyes();
        let nose_tip = frame.nose_tip();
        let (nose_base, lips) = frame.nose_base_and_lips();
        let chin = marks.get(&frame.figure, Landmark::Chin);
        let tops_of_eyes = Side::BOTH.map(|side| sample(&eyes[side].upper, 0.5).y);
        Self {
            chin: chin.unwrap_or(profile::chin(&frame.front, lips.middle())),
            brow_y: mean(tops_of_eyes) + LID_TO_BROW,
            figure: frame.figure,
            to_face: frame.to_face,
            skin: sighting.skin,
            front: frame.front,
            eyes,
            lips,
            nose_tip,
            nose_base,
        }
    }

    /// Whether it has a nose and a mouth to speak of. A ball on a stick has the relief of a face too.
    pub fn has_features(&self) -> bool {
        let beside_nose = [-2.2, 2.2].map(|x| self.front.z(x, self.nose_tip.y));
        self.lips.depth > MIN_LIP_DEPTH
            && self.nose_tip.z - self.nose_base.z > 0.15
            && self.nose_tip.z - mean(beside_nose) > 0.5
    }

    /// Takes in meshes that have been cut or added to. Their old vertices must keep their numbers.
    pub fn rebuild(&mut self, meshes: &[Mesh], eyes: &[Eye]) {
        let mut figure = Figure::new(meshes, eyes);
        figure.place(self.to_face);
        let mut new_shell_of = vec![0; self.figure.shells.len()];
        for (old_nodes, new_nodes) in self.figure.node_of.iter().zip(&figure.node_of) {
            for (&old, &new) in old_nodes.iter().zip(new_nodes) {
                let old_shell = self.figure.shell_of[old as usize];
                if let (Some(old), Some(new)) = (old_shell, figure.shell_of[new as usize]) {
                    new_shell_of[old] = new;
                }
            }
        }
        self.skin = new_shell_of[self.skin];
        for side in Side::BOTH {
            if let Socket::Filled(shells) = &mut self.eyes[side].socket {
                *shells = shells.iter().map(|&old| new_shell_of[old]).collect();
            }
        }
        self.figure = figure;
    }

    /// Notes the eyeballs that have been put into empty sockets.
    pub fn take_in_eyeballs(&mut self, eyes: &[Eye]) {
        for eye in eyes {
            let node = self.figure.node_of[eye.mesh][0];
            let socket = &mut self.eyes[eye.side].socket;
            if *socket == Socket::Empty {
                *socket = Socket::Filled(Vec::from_iter(self.figure.shell_of[node as usize]));
            }
        }
    }

    /// The nearest of the skin's.
    pub fn node_near(&self, point: Vec3) -> u32 {
        let nodes = self.skin().nodes.iter().copied();
        best(nodes, |&node| -self.figure.at(node).distance_squared(point))
            .unwrap_or(self.skin().nodes[0])
    }

    pub fn skin(&self) -> &Shell {
        &self.figure.shells[self.skin]
    }

    pub fn has_sealed_eyes(&self) -> bool {
        self.eyes.left.socket == Socket::Sealed
    }

    pub fn is_an_eyeball(&self, shell: usize) -> bool {
        Side::BOTH
            .iter()
            .any(|&side| match &self.eyes[side].socket {
                Socket::Filled(shells) => shells.contains(&shell),
                _ => false,
            })
    }

    /// Whether a point is near enough to the face for any shape to move it.
    pub fn is_in_reach(&self, point: Vec3) -> bool {
        point.x.abs() < 10.0
            && (self.chin.y - 7.0..self.brow_y + 7.0).contains(&point.y)
            && point.z > -14.0
    }

    /// The skin's triangles that have a corner in reach.
    pub fn face_triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        let triangles = self.skin().triangles.iter().copied();
        triangles.filter(|&one| {
            self.figure
                .corners(one)
                .iter()
                .any(|&corner| self.is_in_reach(corner))
        })
    }

    /// How far one of the meshes' targets moves each node.
    pub fn moves_of(&self, meshes: &[Mesh], target: usize) -> Vec<Vec3> {
        let mut moves = vec![Vec3::ZERO; self.figure.positions.len()];
        for (mesh, node_of) in meshes.iter().zip(&self.figure.node_of) {
            for own in mesh.targets.iter().filter(|own| own.target == target) {
                for delta in &own.deltas.list {
                    let node = node_of[delta.vertex as usize];
                    moves[node as usize] = self.to_face.transform_vector3(delta.position);
                }
            }
        }
        moves
    }

    pub fn proportions(&self) -> Proportions {
        Proportions {
            eyes_to_nose: -self.nose_tip.y,
            nose_to_mouth: self.nose_tip.y - self.lips.middle().y,
        }
    }

    /// Points that mean the same on every head, in the same order. A head may lack some.
    pub fn landmarks(&self) -> Vec<Option<Vec3>> {
        let on_skin = |x: f32, y: f32| self.front.point(x, y);
        let mouth = self.lips.middle();
        // High brows have further to travel.
        let forehead_y = 1.9 * self.brow_y;
        let mut points = vec![self.nose_tip, self.nose_base, self.chin];
        for y in [0.3, self.brow_y, forehead_y, mouth.y.midpoint(self.chin.y)] {
            points.push(on_skin(0.0, y));
        }
        for place in steps(0.125, 0.875, 0.125) {
            points.push(sample(&self.lips.upper, place) + Vec3::Y * 0.3);
            points.push(sample(&self.lips.lower, place) - Vec3::Y * 0.3);
        }
        for (side, corner) in [
            (Side::Left, self.lips.at(1.0)),
            (Side::Right, self.lips.at(0.0)),
        ] {
            let eye = &self.eyes[side];
            points.extend([corner, eye.inner_corner(), eye.outer_corner()]);
            for place in [0.3, 0.7] {
                points.extend([sample(&eye.upper, place), sample(&eye.lower, place)]);
            }
            for x in [1.6, 3.2, 4.8] {
                points.push(on_skin(side.sign() * x, self.brow_y));
            }
            points.push(on_skin(side.sign() * EYE_X, forehead_y));
            points.push(on_skin(corner.x + side.sign(), self.nose_base.y));
            points.push(self.side_of_face(side, mouth));
            points.push(self.side_of_face(side, self.chin + Vec3::Y));
        }
        let on_the_face = |point: Vec3| (point.z > DEEPEST_LANDMARK).then_some(point);
        points.into_iter().map(on_the_face).collect()
    }

    /// Where the skin turns from facing forward to facing sideways, level with a point.
    fn side_of_face(&self, side: Side, level_with: Vec3) -> Vec3 {
        let row = steps(0.0, 8.0, self.front.pixel)
            .map(|x| self.front.point(side.sign() * x, level_with.y));
        let on_face = row.filter(|point| point.z > level_with.z - 5.0);
        best(on_face, |point| 1.3 * point.x.abs() + point.z).unwrap_or(level_with)
    }
}
