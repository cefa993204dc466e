//! Finds a model's eyes and head among its joints, by their usual names.

use glam::Vec3;

use crate::facs::{ShapeName, Side};
use crate::formats::model::Binding;
use crate::scene::eyeballs::sphere_center;
use crate::scene::{Aimed, Bounds, Eye, Iris, Rig};

/// A joint that stands for an eye, and the vertices of each mesh that it carries.
struct Found {
    joint: usize,
    holds: Vec<Vec<bool>>,
    center: Vec3,
}

pub fn find_head_and_eyes(rig: &mut Rig, wants_eyes: bool) {
    let names: Vec<_> = rig
        .skeleton
        .joints
        .iter()
        .map(|joint| ShapeName::new(&joint.name))
        .collect();
    let named = |words: &'static [&str], side| {
        (0..names.len())
            .filter(|&joint| names[joint].side == side && names[joint].is_about(words))
            .collect::<Vec<_>>()
    };
    let mut eyes = Side::BOTH.map(|side| {
        named(&["eye", "eyeball"], Some(side))
            .into_iter()
            .find_map(|joint| eye_at(rig, joint))
    });
    // Some models name the eyes as the viewer sees them.
    if matches!(&eyes, [Some(left), Some(right)] if left.center.x < right.center.x) {
        eyes.reverse();
    }

    // A node named for its mesh is not the head if the eyes or teeth would stay behind.
    let is_head = |&joint: &usize| {
        let skinned = rig.meshes.iter().filter_map(|mesh| {
            if let Binding::Skinned(lists) = &mesh.binding {
                Some(lists.items())
            } else {
                None
            }
        });
        let is_a_bone = skinned
            .flatten()
            .any(|influence| rig.skeleton.bones[influence.bone as usize].joint == joint);
        let mut eyes = eyes.iter().flatten().peekable();
        (is_a_bone || eyes.peek().is_some())
            && eyes.all(|eye| rig.skeleton.is_under(eye.joint, joint))
    };
    if let Some(joint) = named(&["head"], None).into_iter().find(is_head) {
        rig.skeleton.aim(
            joint,
            Aimed::Head,
            rig.skeleton.rest()[joint].w_axis.truncate(),
        );
    }

    for (
        side,
        Found {
            joint,
            holds,
            center,
        },
    ) in Side::BOTH
        .into_iter()
        .zip(eyes)
        .filter_map(|(side, eye)| Some((side, eye.filter(|_| wants_eyes)?)))
    {
        rig.skeleton.aim(joint, Aimed::Eye(side), center);
        for (mesh, holds) in holds
            .into_iter()
            .enumerate()
            .filter(|(_, holds)| holds.contains(&true))
        {
            let source = &rig.meshes[mesh];
            let is_bare = source.geometry.colors.is_empty()
                && matches!(&source.materials[..], [only] if only.texture.is_none() && only.opacity == 1.0);
            rig.eyes.push(Eye {
                side,
                mesh,
                holds,
                center,
                iris: is_bare.then_some(Iris::USUAL),
            });
        }
    }
}

fn eye_at(rig: &Rig, joint: usize) -> Option<Found> {
    let carries: Vec<bool> = rig
        .skeleton
        .bones
        .iter()
        .map(|bone| rig.skeleton.is_under(bone.joint, joint))
        .collect();
    let mut points = Vec::new();
    let holds = rig.meshes.iter().map(|mesh| {
        let is_held = |vertex: usize| {
            mesh.binding
                .influences(vertex)
                .any(|influence| influence.weight > 0.9 && carries[influence.bone as usize])
        };
        let holds: Vec<bool> = (0..mesh.geometry.positions.len()).map(is_held).collect();
        points.extend(
            mesh.geometry
                .positions
                .iter()
                .zip(&holds)
                .filter_map(|(position, &is_held)| is_held.then_some(*position)),
        );
        holds
    });
    let holds = holds.collect();
    let bounds: Bounds = points.iter().copied().collect();
    // A node that only groups a mesh has its origin anywhere.
    let origin = rig.skeleton.rest()[joint].w_axis.truncate();
    let center = || {
        if origin.distance(bounds.center()) < 0.4 * bounds.diagonal() {
            origin
        } else {
            sphere_center(&points)
        }
    };
    (!points.is_empty()).then(|| Found {
        joint,
        holds,
        center: center(),
    })
}
