//! Finds a model's eyes, head, neck and jaw among its joints, by their roles or else their names.

use glam::Vec3;
use itertools::Itertools;

use crate::facs::{BySide, ShapeName, Side};
use crate::model::{Binding, GazeRanges, Joint, JointRole};
use crate::rig::{AimedPart, Bounds, Eye, Iris, Jaw, Mesh, Rig, sphere_center};

/// A vertex is part of an eyeball if its skin weight for the eye's joint is above this. Lids are
/// often weighted to that joint a little.
const EYEBALL_WEIGHT: f32 = 0.9;

/// An eye's joint is its pivot if it is this near the eyeball's middle, in bounding diagonals.
const PIVOT_TOLERANCE: f32 = 0.4;

/// A cartoon's flat eye turns about a joint that is deep in the head, up to this many of the eye's
/// bounding diagonals away.
const MAX_PIVOT_DEPTH: f32 = 12.0;

/// An eye is flat if its pivot is more than this many of its widths away.
const FLAT_EYE_DEPTH: f32 = 1.0;
/// Such an eye may slide by this fraction of its width. Tuned by eye on a VRoid figure.
const MAX_SLIDE: f32 = 0.35;

/// Two joints share an origin if they are this near, in the same diagonals.
const SHARED_ORIGIN: f32 = 0.01;

/// A part lies in front of its joint if the direction to it has a cosine above this with +Z.
const IN_FRONT_COSINE: f32 = 0.3;

const JAW_WORDS: [&str; 5] = ["jaw", "jawroot", "jawbone", "lowerjaw", "mandible"];
const NOT_THE_HINGE_WORDS: [&str; 6] = ["upper", "up", "top", "end", "tip", "nub"];

/// A joint that stands for an eye.
pub struct EyeJoint {
    joint: usize,
    /// Indexed by mesh, then by vertex: whether the joint carries it.
    has_vertex: Vec<Vec<bool>>,
    /// The middle of those vertices.
    middle: Vec3,
    /// The point that they turn about.
    center: Vec3,
    /// How many degrees it can turn before it leaves its socket, if it is a flat eye in one.
    max_degrees: Option<f32>,
}

pub type NamedEyes = BySide<Option<EyeJoint>>;

pub fn find_eyes(rig: &Rig) -> NamedEyes {
    let mut eyes = BySide::from_fn(|side| {
        let mut joints = joints_for(rig, AimedPart::Eye(side)).into_iter();
        joints.find_map(|joint| eye_on_joint(rig, joint, side))
    });
    // Some models name the eyes as the viewer sees them.
    if let (Some(left), Some(right)) = (&eyes.left, &eyes.right)
        && left.middle.x < right.middle.x
    {
        std::mem::swap(&mut eyes.left, &mut eyes.right);
    }
    eyes
}

/// Makes the head channels turn the model's head joint, if it has one.
pub fn aim_head(rig: &mut Rig, eyes: &NamedEyes) {
    let found_eyes = eyes.left.iter().chain(&eyes.right);
    let eye_joints: Vec<usize> = found_eyes.map(|eye| eye.joint).collect();
    let mut joints = joints_for(rig, AimedPart::Head).into_iter();
    if let Some(joint) = joints.find(|&joint| is_head_joint(rig, joint, &eye_joints)) {
        let pivot = joint_origin(rig, joint);
        rig.skeleton.set_aim(joint, AimedPart::Head, pivot);
    }
}

/// The model's own neck joints that carry its head joint, the lowest first.
pub fn find_neck(rig: &Rig) -> Vec<usize> {
    let Some(head) = rig.head_joint() else {
        return Vec::new();
    };
    let mut joints = joints_for(rig, AimedPart::Neck);
    joints.retain(|&joint| joint != head && rig.skeleton.is_under(head, joint));
    joints
}

/// The joints that start an arm, and are children of one of the neck's.
pub fn find_shoulders(rig: &Rig, neck: &[usize]) -> Vec<usize> {
    let is_a_shoulder = |joint: &Joint| {
        joint.parent.is_some_and(|parent| neck.contains(&parent))
            && ShapeName::new(&joint.name).has("clavicle|collar|shoulder|arm|upperarm")
    };
    let joints = rig.skeleton.joints.iter();
    joints.positions(is_a_shoulder).collect()
}

/// Makes the gaze channels turn the eyes' joints, and adds an [`Eye`] for each mesh on them.
pub fn add_eyes(rig: &mut Rig, mut eyes: NamedEyes) {
    for side in Side::BOTH {
        let Some(eye) = eyes[side].take() else {
            continue;
        };
        let center = eye.center;
        // An avatar whose file names its eyes is finished, and a plain eye is meant to be plain.
        let role = &mut rig.skeleton.joints[eye.joint].role;
        let has_role = role.is_some();
        if let Some(degrees) = eye.max_degrees {
            let ranges = GazeRanges::up_to(degrees);
            role.get_or_insert(JointRole::Eye { side, ranges });
        }
        rig.skeleton
            .set_aim(eye.joint, AimedPart::Eye(side), center);
        for (mesh, has_vertex) in eye.has_vertex.into_iter().enumerate() {
            if has_vertex.contains(&true) {
                let is_blank = !has_role && is_one_plain_color(&rig.meshes[mesh]);
                let iris = is_blank.then_some(Iris::DEFAULT);
                rig.eyes.push(Eye {
                    side,
                    mesh,
                    has_vertex,
                    center,
                    iris,
                });
            }
        }
    }
}

/// The topmost joint that is named as a jaw, and carries vertices in front of it. A file that gives
/// its joints roles moves the mouth by expressions alone, and often calls a lock of hair the jaw.
pub fn find_jaw(rig: &Rig) -> Option<Jaw> {
    let joints = &rig.skeleton.joints;
    if joints
        .iter()
        .any(|joint| joint.role == Some(JointRole::Head))
    {
        return None;
    }
    let mut named = joints
        .iter()
        .positions(|joint| joint.freedom_count >= 3 && is_named_as_a_jaw(joint));
    named.find_map(|joint| jaw_on_joint(rig, joint))
}

fn is_named_as_a_jaw(joint: &Joint) -> bool {
    let name = ShapeName::new(&joint.name);
    let has_any = |words: &[&str]| {
        name.words()
            .iter()
            .any(|word| words.contains(&word.as_str()))
    };
    name.side.is_none() && has_any(&JAW_WORDS) && !has_any(&NOT_THE_HINGE_WORDS)
}

fn jaw_on_joint(rig: &Rig, joint: usize) -> Option<Jaw> {
    let bones = rig.skeleton.bones.iter();
    let carried = bones.positions(|bone| rig.skeleton.is_under(bone.joint, joint));
    let jaw = Jaw {
        joint,
        hinge: joint_origin(rig, joint),
        bones: carried.map(|bone| bone as u32).collect(),
        openers: Vec::new(),
    };
    let mut bounds = Bounds::EMPTY;
    for mesh in &rig.meshes {
        for vertex in jaw.vertices_of(mesh) {
            bounds.include(mesh.geometry.positions[vertex]);
        }
    }
    (!bounds.is_empty() && is_in_front(bounds.center() - jaw.hinge)).then_some(jaw)
}

fn is_in_front(offset: Vec3) -> bool {
    offset.z > IN_FRONT_COSINE * offset.length()
}

fn joints_for(rig: &Rig, part: AimedPart) -> Vec<usize> {
    let joints = &rig.skeleton.joints;
    let has_roles = joints
        .iter()
        .any(|joint| joint.role.is_some_and(|role| role != JointRole::Neck));
    let is_the_part = |joint: &Joint| match joint.role {
        Some(JointRole::Head) => part == AimedPart::Head,
        Some(JointRole::Neck) => part == AimedPart::Neck,
        Some(JointRole::Eye { side, .. }) => part == AimedPart::Eye(side),
        // An avatar need not give its neck a role.
        None if part == AimedPart::Neck => is_named_as(&ShapeName::new(&joint.name), part),
        None => !has_roles && is_named_as(&ShapeName::new(&joint.name), part),
    };
    joints.iter().positions(is_the_part).collect()
}

fn is_named_as(name: &ShapeName, part: AimedPart) -> bool {
    match part {
        AimedPart::Head => name.side.is_none() && name.is_about(&["head"]),
        AimedPart::Neck => name.side.is_none() && name.has("neck"),
        AimedPart::Eye(side) => name.side == Some(side) && name.is_about(&["eye", "eyeball"]),
    }
}

/// A joint may be named "head" only because it holds the head's mesh. Turning that one would leave
/// the eyes and teeth behind.
fn is_head_joint(rig: &Rig, joint: usize, eye_joints: &[usize]) -> bool {
    if rig.skeleton.joints[joint].role.is_some() {
        return true;
    }
    if eye_joints.is_empty() {
        return has_vertices_skinned_to(rig, joint);
    }
    eye_joints
        .iter()
        .all(|&eye| rig.skeleton.is_under(eye, joint))
}

fn has_vertices_skinned_to(rig: &Rig, joint: usize) -> bool {
    rig.meshes.iter().any(|mesh| match &mesh.binding {
        Binding::Rigid(_) => false,
        Binding::Skinned(by_vertex) => by_vertex
            .items()
            .iter()
            .any(|influence| rig.skeleton.bones[influence.bone as usize].joint == joint),
    })
}

/// `None` if the joint carries no vertices.
fn eye_on_joint(rig: &Rig, joint: usize, side: Side) -> Option<EyeJoint> {
    let bones = rig.skeleton.bones.iter();
    let is_eye_bone = bones
        .map(|bone| rig.skeleton.is_under(bone.joint, joint))
        .collect_vec();
    let weight_of = |mesh: &Mesh, vertex: usize| -> f32 {
        let influences = mesh.binding.influences(vertex);
        let of_the_eye = influences.filter(|influence| is_eye_bone[influence.bone as usize]);
        of_the_eye.map(|influence| influence.weight).sum()
    };
    // An author may damp an eye by weighting none of it fully.
    let has_role = rig.skeleton.joints[joint].role.is_some();
    let mut full_weight = if has_role { 0.0 } else { 1.0 };
    for mesh in rig.meshes.iter().filter(|_| has_role) {
        let weights = (0..mesh.geometry.positions.len()).map(|vertex| weight_of(mesh, vertex));
        full_weight = weights.fold(full_weight, f32::max);
    }
    let mut has_vertex = Vec::new();
    let mut eye_positions = Vec::new();
    for mesh in &rig.meshes {
        let mut is_carried = vec![false; mesh.geometry.positions.len()];
        for (vertex, &position) in mesh.geometry.positions.iter().enumerate() {
            if weight_of(mesh, vertex) > EYEBALL_WEIGHT * full_weight {
                is_carried[vertex] = true;
                eye_positions.push(position);
            }
        }
        has_vertex.push(is_carried);
    }
    if eye_positions.is_empty() {
        return None;
    }

    let bounds: Bounds = eye_positions.iter().copied().collect();
    let center = if has_role || is_a_pivot(rig, joint, side, bounds) {
        joint_origin(rig, joint)
    } else {
        sphere_center(&eye_positions)
    };
    Some(EyeJoint {
        joint,
        max_degrees: turn_within_socket(rig, &has_vertex, bounds, center),
        has_vertex,
        middle: bounds.center(),
        center,
    })
}

/// A flat eye slides as it turns about a distant pivot, and soon goes behind the lids. This gives
/// `None` for a ball, and for an eye with nothing in front of its rim.
fn turn_within_socket(
    rig: &Rig,
    has_vertex: &[Vec<bool>],
    eye: Bounds,
    pivot: Vec3,
) -> Option<f32> {
    let radius = eye.center().distance(pivot);
    let socket = eye.padded(Vec3::splat(MAX_SLIDE * eye.size().x));
    let is_of_a_lid = |(position, is_of_the_eye): (&Vec3, &bool)| {
        !is_of_the_eye && socket.contains(*position) && position.z > eye.center().z
    };
    let mut meshes = rig.meshes.iter().zip(has_vertex);
    let has_lids =
        meshes.any(|(mesh, own)| mesh.geometry.positions.iter().zip(own).any(is_of_a_lid));
    let degrees = (MAX_SLIDE * eye.size().x / radius).to_degrees();
    (has_lids && radius > FLAT_EYE_DEPTH * eye.size().x && degrees > 0.0).then_some(degrees)
}

/// Whether an eye's joint was placed for the eye to turn about. One that only groups meshes may
/// have its origin anywhere, and then usually shares it with the other eye's.
fn is_a_pivot(rig: &Rig, joint: usize, side: Side, eye: Bounds) -> bool {
    let origin = joint_origin(rig, joint);
    let offset = eye.center() - origin;
    if offset.length() < PIVOT_TOLERANCE * eye.diagonal() {
        return true;
    }
    let other_side = if side == Side::Left {
        Side::Right
    } else {
        Side::Left
    };
    let others = joints_for(rig, AimedPart::Eye(other_side));
    let is_shared = others.first().is_some_and(|&other| {
        joint_origin(rig, other).distance(origin) < SHARED_ORIGIN * eye.diagonal()
    });
    !is_shared && is_in_front(offset) && offset.length() < MAX_PIVOT_DEPTH * eye.diagonal()
}

pub fn joint_origin(rig: &Rig, joint: usize) -> Vec3 {
    rig.skeleton.rest_matrices()[joint].w_axis.truncate()
}

/// An eyeball of one plain colour would be blank without a painted iris.
fn is_one_plain_color(mesh: &Mesh) -> bool {
    let [material] = &mesh.materials[..] else {
        return false;
    };
    mesh.geometry.colors.is_empty() && material.texture.is_none() && material.opacity == 1.0
}
