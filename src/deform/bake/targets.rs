//! Lists the morph targets of an exported mesh: its file's own in their order, then those that the
//! scene added, and then the halves of any that the clip drives on one side.
//!
//! A VRM's expression is a sum of the file's morph targets, so its weight is passed on to those.

use super::frames::Frames;
use super::originals::OriginalMesh;
use crate::facs::Side;
use crate::formats::model::gltf::write::{Target, TargetLabel};
use crate::load::PreparedTarget;
use crate::model::MorphBind;
use crate::rig::{Deltas, Mesh, Rig};
use crate::scene::ChannelId;

/// The deltas to write for a target.
#[derive(Clone, Copy)]
pub struct NewShape<'a> {
    pub deltas: &'a Deltas,
    /// The half of the face that it keeps to, if it keeps to one.
    pub side: Option<Side>,
}

/// Each target comes with its shape, unless that is the file's.
pub fn targets_of<'a>(
    frames: &Frames,
    mesh: &'a Mesh,
    original: Option<&OriginalMesh>,
) -> Vec<(Target, Option<NewShape<'a>>)> {
    let channels = &frames.scene.channels;
    let target_of = |channel: ChannelId| Target {
        label: TargetLabel {
            name: channels[channel].name.clone(),
            rest_weight: channels[channel].rest,
        },
        kept: None,
        weights: frames.weights[channel].clone(),
    };
    let loaded = original.map_or(&[][..], |original| &original.loaded.targets);
    let kept_count = original.map_or(0, |original| original.layout.morph_target_count);
    let is_as_loaded = |index: usize| {
        loaded
            .get(index)
            .is_some_and(|own| own.deltas == mesh.targets[index].deltas)
    };

    let mut targets: Vec<(Target, _)> = Vec::new();
    for (index, own) in mesh.targets.iter().enumerate() {
        let mut target = target_of(own.target);
        let shape = Some(NewShape {
            deltas: &own.deltas,
            side: None,
        });
        if index < kept_count {
            target.label.name = name_in_file(&frames.scene.rig, own.target);
            target.kept = Some(label_of(&loaded[index]));
            targets.push((target, shape.filter(|_| !is_as_loaded(index))));
            continue;
        }
        let binds =
            original.and_then(|original| original.layout.expressions.get(index - kept_count));
        match binds.filter(|_| is_as_loaded(index)) {
            Some(binds) if binds.iter().all(|bind| is_as_loaded(bind.target)) => {
                for bind in binds {
                    pass_on(&target, *bind, &mut targets[bind.target].0);
                }
            }
            // The scene shows the sum of the targets as they were, which the export no longer has.
            Some(_) if !frames.is_driven(own.target) => {}
            _ => targets.push((target, shape)),
        }
    }
    for own in mesh
        .targets
        .iter()
        .filter(|own| !own.deltas.list.is_empty())
    {
        if let Some(halves) = channels.halves(own.target)
            && (frames.is_driven(halves.left) || frames.is_driven(halves.right))
        {
            for side in Side::BOTH {
                let shape = NewShape {
                    deltas: &own.deltas,
                    side: Some(side),
                };
                targets.push((target_of(halves[side]), Some(shape)));
            }
        }
    }
    targets
}

fn label_of(loaded: &PreparedTarget) -> TargetLabel {
    TargetLabel {
        name: loaded.name.clone(),
        rest_weight: loaded.rest_weight,
    }
}

/// The rig copies a target for a mesh on which it moves differently, but a file needs no other name.
fn name_in_file(rig: &Rig, target: usize) -> String {
    let copy = target.checked_sub(rig.own_target_count);
    let original = copy.and_then(|copy| rig.copied_targets.get(copy));
    rig.targets.keys()[*original.unwrap_or(&target)].clone()
}

fn pass_on(expression: &Target, bind: MorphBind, bound: &mut Target) {
    for (weight, added) in bound.weights.iter_mut().zip(&expression.weights) {
        *weight += bind.weight * added;
    }
}
