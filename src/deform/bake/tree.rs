//! Makes the export's tree of nodes from the rig's joints.
//!
//! A glTF's own nodes stay where they are. Any other joint is written in metres, and one that was
//! added for the neck, the head or an eye is moved from the origin to the point that it turns about,
//! where an animator expects it. Its bones and children are moved back, so no vertex goes elsewhere.

use glam::{Mat4, Vec3};
use itertools::Itertools;

use super::frames::Frames;
use super::joint_plan::JointPlan;
use super::node_motion::NodeMotion;
use super::originals::Originals;
use crate::files;
use crate::formats::model::gltf::write::Node;
use crate::model::{Transform, UniqueNames};
use crate::rig::{AimedPart, Skeleton};

/// Two matrices that differ by less than this differ only by rounding.
const TOLERANCE: f32 = 1e-5;

pub struct Tree<'a> {
    pub nodes: Vec<Node>,
    /// For each joint, its node, unless it has none.
    pub node_of: Vec<Option<usize>>,
    /// For each joint, the matrix from its node's space to its own.
    pub from_node: Vec<Mat4>,
    pub names: UniqueNames,
    /// Takes the scene's space to the export's. It turns, and scales evenly.
    pub to_export: Mat4,
    frames: &'a Frames<'a>,
    skeleton: &'a Skeleton,
}

fn is_identity(transform: Transform) -> bool {
    transform.matrix().abs_diff_eq(Mat4::IDENTITY, TOLERANCE)
}

impl<'a> Tree<'a> {
    pub fn new(
        frames: &'a Frames<'a>,
        originals: &Originals,
        plan: &[JointPlan],
        to_export: Mat4,
    ) -> Self {
        let rig = &frames.scene.rig;
        let mut tree = Self {
            nodes: Vec::new(),
            node_of: Vec::new(),
            from_node: Vec::new(),
            names: UniqueNames::default(),
            to_export,
            frames,
            skeleton: &rig.skeleton,
        };
        let names = tree.name_joints(originals, plan);
        // The node that holds each original's roots, if they need one.
        let mut holders = vec![None; originals.models.len()];
        for (joint, name) in names.into_iter().enumerate() {
            tree.node_of.push(None);
            tree.from_node.push(tree.space_of(joint, plan[joint]));
            let parent = rig.skeleton.joints[joint].parent;
            match (plan[joint], originals.nodes[joint]) {
                (JointPlan::Folded, _) => {}
                (JointPlan::InParent, _) => tree.merge_into_parent(joint),
                (_, Some(kept)) => {
                    let file_name = files::stem(&originals.models[kept.original].0.path);
                    let (parent, motion) = tree.place_kept(
                        joint,
                        plan[joint],
                        &mut holders[kept.original],
                        &file_name,
                    );
                    let node = tree.push(name, parent, motion);
                    tree.nodes[node].kept = Some(kept);
                    tree.node_of[joint] = Some(node);
                }
                (_, None) => {
                    let (parent, outer) = tree.inside(parent);
                    let space = NodeMotion::still(Transform::from_matrix(tree.from_node[joint]));
                    let motion = outer.then(&tree.motion_of(joint)).then(&space);
                    tree.node_of[joint] = Some(tree.push(name, parent, motion));
                }
            }
        }
        tree
    }

    /// Adds a node, in metres, at a fixed place in a joint or else at the origin of the export.
    pub fn add_node(&mut self, name: String, place: Option<(usize, Transform)>) -> usize {
        let Some((joint, transform)) = place else {
            return self.push(Some(name), None, NodeMotion::still(Transform::IDENTITY));
        };
        let (parent, outer) = self.inside(Some(joint));
        let metre = NodeMotion::still(Transform::from_matrix(self.metre()));
        let motion = outer.then(&NodeMotion::still(transform)).then(&metre);
        self.push(Some(name), parent, motion)
    }

    /// Takes metres to the scene's unit.
    pub fn metre(&self) -> Mat4 {
        Mat4::from_scale(Vec3::splat(self.to_export.y_axis.length().recip()))
    }

    fn push(&mut self, name: Option<String>, parent: Option<usize>, motion: NodeMotion) -> usize {
        let NodeMotion { rest, frames } = motion;
        self.nodes.push(Node {
            name,
            parent,
            rest,
            frames,
            kept: None,
        });
        self.nodes.len() - 1
    }

    fn motion_of(&self, joint: usize) -> NodeMotion {
        let mut motion = NodeMotion::still(self.skeleton.joints[joint].rest);
        if self.frames.is_moving(joint) {
            motion.frames = self.frames.joints[joint].clone();
        }
        motion
    }

    /// The node that a joint's children go under, and the joint's space in that node.
    fn inside(&self, joint: Option<usize>) -> (Option<usize>, NodeMotion) {
        let still = |matrix| NodeMotion::still(Transform::from_matrix(matrix));
        let Some(joint) = joint else {
            return (None, still(self.to_export));
        };
        if let Some(node) = self.node_of[joint] {
            return (Some(node), still(self.from_node[joint].inverse()));
        }
        let (node, outer) = self.inside(self.skeleton.joints[joint].parent);
        (node, outer.then(&self.motion_of(joint)))
    }

    /// A kept node's transform at rest cannot change, since its file's own clips would undo that.
    /// So roots that the scene turns, scales or hangs from a pivot get a node to hold them.
    fn place_kept(
        &mut self,
        joint: usize,
        plan: JointPlan,
        holder: &mut Option<usize>,
        file_name: &str,
    ) -> (Option<usize>, NodeMotion) {
        let own = self.motion_of(joint);
        let (parent, outer) = self.inside(self.skeleton.joints[joint].parent);
        if !is_identity(outer.rest) {
            let node = holder.unwrap_or_else(|| {
                let name = self.names.claim(file_name);
                self.push(Some(name), parent, outer)
            });
            *holder = Some(node);
            return (Some(node), own);
        }
        if outer.frames.is_empty() || plan == JointPlan::Idle {
            return (parent, own);
        }
        let NodeMotion { frames, .. } = outer.then(&own);
        (parent, NodeMotion { frames, ..own })
    }

    fn merge_into_parent(&mut self, joint: usize) {
        let Some(index) = self.skeleton.joints[joint]
            .parent
            .and_then(|parent| self.node_of[parent])
        else {
            return;
        };
        let node = &mut self.nodes[index];
        node.frames.resize(self.frames.times.len(), node.rest);
        for (frame, &turn) in node
            .frames
            .iter_mut()
            .zip(&self.frames.aimed_matrices[joint])
        {
            if turn != Mat4::IDENTITY {
                *frame = Transform::from_matrix(frame.matrix() * turn);
            }
        }
        self.node_of[joint] = Some(index);
    }

    /// The matrix from the space of a joint's node to the joint's own.
    fn space_of(&self, joint: usize, plan: JointPlan) -> Mat4 {
        if !matches!(plan, JointPlan::New | JointPlan::Folded) {
            return Mat4::IDENTITY;
        }
        let own = &self.skeleton.joints[joint];
        let mut unit = own
            .parent
            .map_or(self.metre(), |parent| self.from_node[parent])
            .x_axis
            .x;
        let mut pivot = Vec3::ZERO;
        // A model's own joints have channels, and stay where the model has them.
        if own.freedom_count == 0 {
            // Such a joint is scaled only where it converts its file's unit.
            unit /= own.rest.scale.y;
            if let Some(aim) = self.skeleton.aims.iter().find(|aim| aim.joint == joint) {
                pivot = aim.to_pivot.inverse().w_axis.truncate();
            }
        }
        Mat4::from_translation(pivot) * Mat4::from_scale(Vec3::splat(unit))
    }

    /// The name to give each joint's node. The first original keeps its names even if they repeat,
    /// and the models' own joints choose before those that the rig added.
    fn name_joints(&mut self, originals: &Originals, plan: &[JointPlan]) -> Vec<Option<String>> {
        let joints = &self.skeleton.joints;
        let is_the_head = |joint| {
            self.skeleton
                .aim_of(AimedPart::Head)
                .is_some_and(|aim| aim.joint == joint)
        };
        let precedence = |&joint: &usize| {
            (
                originals.nodes[joint].is_none(),
                joints[joint].freedom_count == 0,
            )
        };
        let mut names = vec![None; joints.len()];
        for joint in (0..joints.len()).sorted_by_key(precedence) {
            if matches!(plan[joint], JointPlan::Folded | JointPlan::InParent) {
                continue;
            }
            let wanted = if joint == Skeleton::ROOT && is_the_head(joint) {
                "head"
            } else {
                &joints[joint].name
            };
            let name = self.names.claim(wanted);
            if originals.nodes[joint].is_none_or(|kept| kept.original > 0 && kept.is_named) {
                names[joint] = Some(name);
            }
        }
        names
    }
}
