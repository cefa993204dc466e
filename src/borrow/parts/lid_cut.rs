//! Cuts sealed eyes out of the skin along their outlines. Each eye stays where it was, with its own
//! shape and paint, and the lids are then free to slide over it.

use glam::Vec3;
use itertools::Itertools;

use crate::borrow::landmarks::{Head, Socket};
use crate::facs::{BySide, Side};
use crate::rig::Mesh;

/// The eye's new edge is tucked this far behind the lids, which keeps the two from being welded
/// again, and this far under them, which hides the gap.
const TUCK_BEHIND: f32 = 0.006;
const TUCK_UNDER: f32 = 0.006;

/// The polygons of both eyes, each as the indices of its mesh and of its face.
pub struct EyePatches(BySide<Vec<(usize, usize)>>);

impl EyePatches {
    /// Returns `None` unless there is skin inside both outlines.
    pub fn find(head: &Head) -> Option<Self> {
        let welded = &head.welded;
        let mut patches = BySide::<Vec<_>>::default();
        for (mesh, node_of) in welded.node_of.iter().enumerate() {
            for (face, vertices) in welded.meshes[mesh].geometry.faces.iter().enumerate() {
                let nodes = vertices.iter().map(|&vertex| node_of[vertex as usize]);
                let middle = nodes.map(|node| head.at(node)).sum::<Vec3>() / vertices.len() as f32;
                let (side, first_node) = (Side::of(middle.x), node_of[vertices[0] as usize]);
                let eye = &head.eyes[side];
                if middle.z > eye.center.z - 0.5
                    && middle.distance(eye.center) < 3.0 * eye.radius
                    && eye.depth_inside(middle) > 0.0
                    && welded.shell_of[first_node as usize] == Some(head.skin)
                {
                    patches[side].push((mesh, face));
                }
            }
        }
        (!patches.left.is_empty() && !patches.right.is_empty()).then_some(Self(patches))
    }

    pub fn cut_out(&self, head: &Head, meshes: &mut [Mesh]) {
        let welded = &head.welded;
        let tuck = |position| tuck_at(head, position);
        let mut in_eyes = Vec::from_iter(
            welded
                .meshes
                .iter()
                .map(|mesh| vec![false; mesh.geometry.faces.len()]),
        );
        for &(mesh, face) in self.0.left.iter().chain(&self.0.right) {
            in_eyes[mesh][face] = true;
        }
        let mut is_outside = vec![false; welded.positions.len()];
        for (mesh, node_of) in welded.node_of.iter().enumerate() {
            let faces = welded.meshes[mesh]
                .geometry
                .faces
                .iter()
                .zip(&in_eyes[mesh]);
            for &vertex in faces
                .filter(|(_, is_in_eye)| !**is_in_eye)
                .flat_map(|(face, _)| face)
            {
                is_outside[node_of[vertex as usize] as usize] = true;
            }
        }
        for (mesh, is_in_eye) in in_eyes
            .iter()
            .enumerate()
            .filter(|(_, faces)| faces.contains(&true))
        {
            let is_on_outline =
                |vertex: u32| is_outside[welded.node_of[mesh][vertex as usize] as usize];
            meshes[mesh].cut(
                |face, vertex| is_in_eye[face] && is_on_outline(vertex),
                tuck,
            );
        }
    }

    /// Records the eyes' shells, once the head has been welded again.
    pub fn fill_sockets(&self, head: &mut Head) {
        for side in Side::BOTH {
            let welded = &head.welded;
            let shell_of = |&(mesh, face): &(usize, usize)| {
                let vertex = welded.meshes[mesh].geometry.faces[face][0];
                welded.shell_of[welded.node_of[mesh][vertex as usize] as usize]
            };
            let shells = self.0[side].iter().filter_map(shell_of).unique().collect();
            head.eyes[side].socket = Socket::CutOut(shells);
        }
    }
}

/// How a vertex on an eye's edge moves, in the scene's space. It follows the slope of the skin.
fn tuck_at(head: &Head, position: Vec3) -> Vec3 {
    const STEP: f32 = 0.08;
    let at = head.to_face.transform_point3(position);
    let outward = head.eyes[Side::of(at.x)].outward_at(at);
    let [inside, outside] = [-STEP, STEP].map(|step| {
        head.front
            .z(at.x + step * outward.x, at.y + step * outward.y)
    });
    let slope = ((outside - inside) / (2.0 * STEP)).clamp(-1.5, 0.0);
    let tuck = TUCK_UNDER * outward.extend(slope) - TUCK_BEHIND * Vec3::Z;
    head.to_face.inverse().transform_vector3(tuck)
}
