//! A head: a welded mesh in face space, with all the features that have been found on it.

use glam::{Affine3A, Quat, Vec2, Vec3, vec2};
use itertools::iproduct;

use super::alignment::Alignment;
use super::descriptor::EYE_X;
use super::eyes::{EyeOpening, Socket};
use super::lips::LipLine;
use super::search::FaceCandidate;
use super::user::UserLandmarks;
use super::{profile, typical_face};
use crate::borrow::front_view::FrontView;
use crate::borrow::math::{argmax, fraction_true, mean, sample, steps};
use crate::borrow::paint::{Paint, brightness};
use crate::borrow::welded::{Shell, WeldedMesh};
use crate::facs::{BySide, Landmark, Side};
use crate::rig::{Eye, Mesh};

/// How far the middle of a person's brow is above the top of the open eye. Brows are mostly
/// painted, and so cannot be found.
const LID_TO_BROW: f32 = 1.35;
/// A landmark further behind the tip of the nose has missed the face.
const DEEPEST_LANDMARK: f32 = -9.0;

pub struct Head {
    pub welded: WeldedMesh,
    /// Takes the scene's space to face space.
    pub to_face: Affine3A,
    /// The shell that has the face.
    pub skin: usize,
    /// A view of that shell alone.
    pub front: FrontView,
    pub paint: Paint,
    pub eyes: BySide<EyeOpening>,
    /// Whether the eyes were found by their balls or their holes, and not only by an outline.
    pub has_open_eyes: bool,
    pub lips: LipLine,
    pub nose_tip: Vec3,
    pub nose_base: Vec3,
    pub chin: Vec3,
    pub brow_y: f32,
}

impl Head {
    /// Finds the features round a candidate face. `welded` is in the scene's space.
    pub fn detect(welded: WeldedMesh, face: &FaceCandidate, user: &UserLandmarks) -> Self {
        let aligned = Alignment::new(welded, face, user);
        let paint = aligned.paint();
        let open_eyes = aligned.eyes_if_open();
        let has_open_eyes = open_eyes.is_some();
        let eyes = open_eyes.unwrap_or_else(|| aligned.outlined_eyes(&paint));
        let (nose_base, lips) = aligned.nose_base_and_lips(&paint);
        let chin = aligned.marked(Landmark::Chin);
        Self {
            chin: chin.unwrap_or(profile::chin(&aligned.front, lips.middle())),
            brow_y: mean(Side::BOTH.map(|side| sample(&eyes[side].upper, 0.5).y)) + LID_TO_BROW,
            nose_tip: aligned.nose_tip(),
            welded: aligned.welded,
            to_face: aligned.to_face,
            skin: face.skin,
            front: aligned.front,
            paint,
            eyes,
            has_open_eyes,
            lips,
            nose_base,
        }
    }

    /// The rotation that would stand the face upright, looking along +Z. It is `None` for a face
    /// that is nearly so already.
    pub fn turn_to_upright(&self) -> Option<Quat> {
        const MIN_DEGREES: f32 = 25.0;
        let rotation = self.to_face.to_scale_rotation_translation().1.normalize();
        (rotation.angle_between(Quat::IDENTITY).to_degrees() > MIN_DEGREES).then_some(rotation)
    }

    /// Whether something stands out from the cheeks, and has skin under it. A skull has a pit there.
    pub fn has_a_nose(&self) -> bool {
        /// Between the nose's tip and the mouth, the midline is at most this far behind both sides.
        const DEEPEST_PIT: f32 = 0.6;
        let z = |x: f32, y: f32| self.front.z(x, y).max(DEEPEST_LANDMARK);
        let rim = |sign: f32, y: f32| {
            steps(0.9, 2.1, 0.15)
                .map(|x| z(sign * x, y))
                .fold(DEEPEST_LANDMARK, f32::max)
        };
        let is_a_pit = |y: f32| {
            rim(-1.0, y).min(rim(1.0, y)) - mean([-0.5, -0.25, 0.25, 0.5].map(|x| z(x, y)))
                > DEEPEST_PIT
        };
        let lowest = (self.lips.middle().y + 1.2).min(self.nose_base.y);
        let beside_nose = [-2.2, 2.2].map(|x| self.front.z(x, self.nose_tip.y));
        self.nose_tip.z - self.nose_base.z > 0.15
            && self.nose_tip.z - mean(beside_nose) > 0.5
            && fraction_true(steps(lowest, self.nose_tip.y, 0.1).map(is_a_pit)) < 0.25
    }

    /// The correlation of the paint with a typical face's dark eyes, brows, nostrils and lips. It
    /// is 0 on a face of one colour.
    pub fn paint_likeness(&self) -> f32 {
        /// Paint that varies by less than this, for the skin's brightness, counts for less.
        const FAINT: f32 = 0.05;
        const REACH: f32 = 1.0;
        let skin = brightness(self.paint.skin_color()).max(0.02);
        let stretch = self.lips.middle().y / -typical_face::EYES_TO_MOUTH;
        let darker = |darkness: &dyn Fn(Vec2) -> f32, at: Vec2| {
            darkness(at) - darkness(at + Vec2::Y * REACH).midpoint(darkness(at - Vec2::Y * REACH))
        };
        let own_darkness = |at: Vec2| -self.paint.brightness(at.x, at.y * stretch) / skin;
        let grid = iproduct!(steps(-4.4, 4.4, 0.2), steps(-7.6, 2.4, 0.2));
        let pairs = Vec::from_iter(grid.map(|(x, y)| {
            [
                darker(&own_darkness, vec2(x, y)),
                darker(&typical_face::darkness, vec2(x, y)),
            ]
        }));
        let moment = |a: usize, b: usize| mean(pairs.iter().map(|pair| pair[a] * pair[b]));
        moment(0, 1) / ((moment(0, 0) + FAINT * FAINT) * moment(1, 1)).sqrt()
    }

    /// Welds again after meshes were cut or added. Their old vertices must keep their indices.
    pub fn weld_again(&mut self, meshes: &[Mesh], eyes: &[Eye]) {
        let old = std::mem::replace(&mut self.welded, WeldedMesh::new(meshes, eyes));
        self.welded.place(self.to_face);
        let mut new_shell_of = vec![0; old.shells.len()];
        for (old_nodes, new_nodes) in old.node_of.iter().zip(&self.welded.node_of) {
            for (&old_node, &new_node) in old_nodes.iter().zip(new_nodes) {
                if let Some(old_shell) = old.shell_of[old_node as usize]
                    && let Some(new_shell) = self.welded.shell_of[new_node as usize]
                {
                    new_shell_of[old_shell] = new_shell;
                }
            }
        }
        self.skin = new_shell_of[self.skin];
        for side in Side::BOTH {
            if let Socket::Filled(shells) | Socket::CutOut(shells) = &mut self.eyes[side].socket {
                *shells = shells.iter().map(|&old| new_shell_of[old]).collect();
            }
        }
    }

    /// Records the eyeballs that have been put into empty sockets.
    pub fn fill_sockets(&mut self, eyes: &[Eye]) {
        for eye in eyes {
            let node = self.welded.node_of[eye.mesh][0];
            let socket = &mut self.eyes[eye.side].socket;
            if *socket == Socket::Empty {
                *socket = Socket::Filled(Vec::from_iter(self.welded.shell_of[node as usize]));
            }
        }
    }

    pub fn at(&self, node: u32) -> Vec3 {
        self.welded.at(node)
    }

    pub fn points(&self, shell: &Shell) -> impl Iterator<Item = Vec3> + Clone {
        self.welded.points(&shell.nodes)
    }

    /// The node of the skin that is nearest to a point.
    pub fn node_near(&self, point: Vec3) -> u32 {
        let nodes = &self.skin().nodes;
        *argmax(nodes, |&&node| -self.at(node).distance_squared(point)).unwrap_or(&nodes[0])
    }

    pub fn skin(&self) -> &Shell {
        &self.welded.shells[self.skin]
    }

    pub fn has_sealed_eyes(&self) -> bool {
        self.eyes.left.socket == Socket::Sealed
    }

    pub fn is_an_eyeball(&self, shell: usize) -> bool {
        let BySide { left, right } = &self.eyes;
        left.eyeball_shells().contains(&shell) || right.eyeball_shells().contains(&shell)
    }

    /// Whether a point is near enough to the face for any shape to move it.
    pub fn is_near_face(&self, point: Vec3) -> bool {
        let heights = self.chin.y - 7.0..self.brow_y + 7.0;
        point.x.abs() < 10.0 && heights.contains(&point.y) && point.z > -14.0
    }

    /// The skin's triangles that have a corner near the face.
    pub fn face_triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        let triangles = self.skin().triangles.iter().copied();
        triangles.filter(|nodes| nodes.iter().any(|&node| self.is_near_face(self.at(node))))
    }

    /// How far one of the meshes' targets moves each node.
    pub fn offsets_of(&self, meshes: &[Mesh], target: usize) -> Vec<Vec3> {
        let mut offsets = vec![Vec3::ZERO; self.welded.positions.len()];
        for (mesh, node_of) in meshes.iter().zip(&self.welded.node_of) {
            for delta in mesh.deltas_of(target).flat_map(|deltas| &deltas.list) {
                let node = node_of[delta.vertex as usize];
                offsets[node as usize] = self.to_face.transform_vector3(delta.position);
            }
        }
        offsets
    }

    /// Points that correspond from head to head, in a fixed order. One that misses the skin is
    /// `None`.
    pub fn landmarks(&self) -> Vec<Option<Vec3>> {
        let mouth = self.lips.middle();
        // High brows have further to travel.
        let forehead_y = 1.9 * self.brow_y;
        let mut points = vec![self.nose_tip, self.nose_base, self.chin];
        for y in [0.3, self.brow_y, forehead_y, mouth.y.midpoint(self.chin.y)] {
            points.push(self.front.point(0.0, y));
        }
        for t in steps(0.125, 0.875, 0.125) {
            points.push(sample(&self.lips.upper, t) + Vec3::Y * 0.3);
            points.push(sample(&self.lips.lower, t) - Vec3::Y * 0.3);
        }
        for (side, corner_t) in [(Side::Left, 1.0), (Side::Right, 0.0)] {
            let (eye, mouth_corner) = (&self.eyes[side], self.lips.at(corner_t));
            points.extend([mouth_corner, eye.inner_corner(), eye.outer_corner()]);
            for t in [0.3, 0.7] {
                points.extend([sample(&eye.upper, t), sample(&eye.lower, t)]);
            }
            points.extend([1.6, 3.2, 4.8].map(|x| self.front.point(side.sign() * x, self.brow_y)));
            let cheek_x = mouth_corner.x + side.sign();
            points.push(self.front.point(side.sign() * EYE_X, forehead_y));
            points.push(self.front.point(cheek_x, self.nose_base.y));
            points.push(self.side_of_face(side, mouth));
            points.push(self.side_of_face(side, self.chin + Vec3::Y));
        }
        let on_the_face = |point: Vec3| (point.z > DEEPEST_LANDMARK).then_some(point);
        points.into_iter().map(on_the_face).collect()
    }

    /// Where the skin turns from facing forward to facing sideways, at the height of `level_with`.
    fn side_of_face(&self, side: Side, level_with: Vec3) -> Vec3 {
        let on_face = steps(0.0, 8.0, self.front.pixel)
            .map(|x| self.front.point(side.sign() * x, level_with.y))
            .filter(|point| point.z > level_with.z - 5.0);
        argmax(on_face, |point| 1.3 * point.x.abs() + point.z).unwrap_or(level_with)
    }
}
