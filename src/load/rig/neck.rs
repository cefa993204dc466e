//! Applies `neck` and `neck_share` of `[head]`: skins the neck, and gives its joints their share of
//! the head's turn.
//!
//! Linear blend skinning shrinks skin that lies between two bones by the cosine of half the angle
//! between them. So a neck that shares the turn gets a chain of bones, each turned a little further
//! than the last, and a vertex is blended between two neighbours only.

use glam::{Mat4, Vec3};

use super::named_joints::{find_neck, find_shoulders, joint_origin};
use crate::config::{Exactly, Fraction, HeadSpec, Spanned};
use crate::error::{Error, Result};
use crate::model::{Binding, Bone, Influence, Joint};
use crate::rig::{AimedPart, Mesh, Rig, Skeleton, ease};

const STILL_BONE: u32 = Skeleton::STILL as u32;
const TURNING_BONE: u32 = Skeleton::ROOT as u32;

/// The neck's share is made in this many steps, and so is the head's. With three, no step of a turn
/// of 60° is above 20°, which costs 3% of the cross-section.
const STEPS: usize = 3;

/// The added joints come straight after the root, in this order. The neck's are a chain. The twist
/// joints and the head are children of its top, and turn about the head's pivot.
const FIRST_NECK_JOINT: usize = Skeleton::ROOT + 1;
const FIRST_TWIST_JOINT: usize = FIRST_NECK_JOINT + STEPS;
const HEAD_JOINT: usize = FIRST_TWIST_JOINT + STEPS - 1;

/// One of the bones that the neck's skin is blended between.
#[derive(Clone, Copy)]
struct Link {
    bone: u32,
    /// How much of the head's turn it has made, with the joints below it: from 0 to 1.
    turned: f32,
}

const STILL_LINK: Link = Link {
    bone: STILL_BONE,
    turned: 0.0,
};

/// Skins the neck so that it bends. Returns how many joints were put before the models' own.
pub fn bind(spec: &HeadSpec, rig: &mut Rig, warnings: &mut Vec<Error>) -> Result<usize> {
    if let Some(neck) = &spec.neck
        && neck.value.0[0] >= neck.value.0[1]
    {
        return Err(neck.error("`neck` is two heights, the lower first"));
    }
    let Some(share) = written_share(spec).filter(|_| find_neck(rig).is_empty()) else {
        if let Some(neck) = &spec.neck {
            skin_without_joints(neck.value, rig);
        }
        return Ok(0);
    };
    let is_skinned = |mesh: &Mesh| matches!(mesh.binding, Binding::Skinned(_));
    if let Some(head) = rig.head_joint()
        && rig.meshes.iter().any(is_skinned)
    {
        let name = &rig.skeleton.joints[head].name;
        let message = format!("the joint `{name}` has no neck joint above it to share its turn");
        let help = "put \"neck\" in the name of the joint that carries it, or set `neck_share = 0`";
        return Err(share.error(message).help(help));
    }
    let Some(neck) = &spec.neck else {
        let help = "add `neck = [low, high]`, the heights between which the neck bends";
        let error = share.error("this scene has no neck to share the turn");
        return Err(error.help(help));
    };

    // A node that only groups the head's meshes gives way to the added head joint.
    rig.skeleton.aims.retain(|aim| aim.part != AimedPart::Head);
    let links = add_joints(share.value, &mut rig.skeleton);
    let mut is_any_bent = false;
    for mesh in &mut rig.meshes {
        is_any_bent |= skin(mesh, neck.value, &links);
    }
    if !is_any_bent {
        let warning = neck.error("no mesh bends here, so all of the model swings with the head");
        warnings.push(warning.help("`neck` bends what lies below its top and has no skeleton"));
    }
    Ok(HEAD_JOINT - Skeleton::ROOT)
}

/// Divides the turn between the neck's joints and the head's, which turns about `pivot`.
pub fn share_turn(spec: &HeadSpec, pivot: Vec3, rig: &mut Rig) {
    let Some(Fraction(share)) = written_share(spec).map(|share| share.value) else {
        return;
    };
    let own_joints = find_neck(rig);
    for &joint in &own_joints {
        let (origin, fraction) = (joint_origin(rig, joint), share / own_joints.len() as f32);
        rig.skeleton
            .set_partial_aim(joint, AimedPart::Neck, origin, fraction);
    }
    rig.skeleton.shoulders = find_shoulders(rig, &own_joints);
    if let Some(neck) = spec.neck.as_ref().filter(|_| own_joints.is_empty()) {
        aim_added_joints(share, neck.value, pivot, &mut rig.skeleton);
    }
    let head = rig.head_joint().unwrap_or(rig.skeleton.carrier());
    rig.skeleton
        .set_partial_aim(head, AimedPart::Head, pivot, 1.0 - share);
}

/// `None` if the neck takes no part of the turn.
fn written_share(spec: &HeadSpec) -> Option<&Spanned<Fraction>> {
    spec.neck_share.as_ref().filter(|share| share.value.0 > 0.0)
}

/// Blends straight from the still bone to the turning one, on meshes that have no joints.
fn skin_without_joints(heights: Exactly<f32, 2>, rig: &mut Rig) {
    for mesh in &mut rig.meshes {
        if mesh.binding == Binding::Rigid(TURNING_BONE) {
            skin(mesh, heights, &[STILL_LINK]);
        }
    }
}

/// Adds the chain, and returns the links below the head's, from the still one up.
fn add_joints(Fraction(share): Fraction, skeleton: &mut Skeleton) -> Vec<Link> {
    let top_of_neck = Some(FIRST_TWIST_JOINT - 1);
    let mut joints = Vec::new();
    let mut turned = Vec::new();
    for step in 1..=STEPS {
        let parent = Skeleton::ROOT + step - 1;
        joints.push(Joint::fixed(format!("neck_{step}"), Some(parent)));
        turned.push(share * progress(step));
    }
    for step in 1..STEPS {
        joints.push(Joint::fixed(format!("head_twist_{step}"), top_of_neck));
        turned.push(share + (1.0 - share) * progress(step));
    }
    joints.push(Joint::fixed("head", top_of_neck));
    skeleton.insert_under_root(joints);

    let mut links = vec![STILL_LINK];
    for (joint, turned) in (FIRST_NECK_JOINT..).zip(turned) {
        let bone = skeleton.bones.len() as u32;
        skeleton.bones.push(Bone::new(joint, Mat4::IDENTITY));
        links.push(Link { bone, turned });
    }
    links
}

/// The neck's joints stand straight below the head's pivot, so yaw alone leaves the head in place.
fn aim_added_joints(share: f32, heights: Exactly<f32, 2>, pivot: Vec3, skeleton: &mut Skeleton) {
    let Exactly([low, high]) = heights;
    for (step, joint) in (FIRST_NECK_JOINT..FIRST_TWIST_JOINT).enumerate() {
        let origin = pivot.with_y(low + (high - low) * progress(step));
        skeleton.set_partial_aim(joint, AimedPart::Neck, origin, share * progress(1));
    }
    for (step, joint) in (1..).zip(FIRST_TWIST_JOINT..HEAD_JOINT) {
        let fraction = (1.0 - share) * progress(step);
        skeleton.set_partial_aim(joint, AimedPart::Neck, pivot, fraction);
    }
}

fn progress(steps: usize) -> f32 {
    steps as f32 / STEPS as f32
}

/// Skins a rigid mesh that turns and reaches the neck, and says whether this was one. Its vertices
/// ease from the first link at the lower height to the mesh's own bone at the upper.
fn skin(mesh: &mut Mesh, Exactly([low, high]): Exactly<f32, 2>, links_below: &[Link]) -> bool {
    let Binding::Rigid(bone) = mesh.binding else {
        return false;
    };
    if bone == STILL_BONE || mesh.geometry.bounds.min.y >= high {
        return false;
    }
    let links = [links_below, &[Link { bone, turned: 1.0 }]].concat();
    let heights = mesh.geometry.positions.iter().map(|position| position.y);
    let by_vertex = heights.map(|height| influences(&links, ease(low, high, height)));
    mesh.binding = Binding::Skinned(by_vertex.collect());
    true
}

/// Blends the two links between which a vertex makes the fraction `turned` of the head's turn.
fn influences(links: &[Link], turned: f32) -> impl Iterator<Item = Influence> + use<> {
    let passed = links.partition_point(|link| link.turned <= turned);
    let upper = passed.clamp(1, links.len() - 1);
    let (below, above) = (links[upper - 1], links[upper]);
    // Where the neck makes all of the turn, the top links are equal.
    let weight = if turned < above.turned {
        (turned - below.turned) / (above.turned - below.turned)
    } else {
        1.0
    };
    [(above.bone, weight), (below.bone, 1.0 - weight)]
        .into_iter()
        .filter(|&(_, weight)| weight > 0.0)
        .map(|(bone, weight)| Influence { bone, weight })
}
