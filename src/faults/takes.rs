//! Finds where a rig and the scene's takes do not meet: columns that drive nothing, and shapes that
//! nothing drives.

use itertools::Itertools;

use super::fault::Size;
use super::finding::{Finding, quoted_list};
use super::inspection::{Inspection, Role, is_accepted};
use crate::facs::FaultKind;
use crate::files;
use crate::motion::{self, Overrides};
use crate::scene::{ChannelId, Control, Scene};

pub fn unused_columns(scene: &Scene) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (_, source) in scene
        .timeline
        .takes()
        .filter(|(layer, _)| !layer.timing.is_muted)
    {
        let mut columns = source.unused_columns.clone();
        columns.retain(|column| !is_accepted(scene, FaultKind::UnusedColumns, column));
        if columns.is_empty() {
            continue;
        }
        let message = format!(
            "In `{}`, nothing on this rig is driven by {}.",
            files::name(&source.path),
            quoted_list(&columns)
        );
        let advice =
            "If they matter, give the rig those shapes, or map them with `rename` under [[track]].";
        let finding = Finding::new(
            FaultKind::UnusedColumns,
            Size::Count(columns.len()),
            message,
            advice,
        );
        findings.push(Finding {
            targets: columns,
            ..finding
        });
    }
    findings
}

/// Speech moves only the mouth, so a scene with no other take is not asked about.
pub fn undriven_shapes(inspection: &Inspection) -> Option<Finding> {
    let scene = inspection.scene;
    let mut takes = scene.timeline.takes();
    if !takes.any(|(layer, _)| {
        !layer.timing.is_muted && layer.sound.is_none() && layer.lip_seal.is_none()
    }) {
        return None;
    }
    let is_driven = driven_targets(scene);
    let gaze = scene.channels.control(Control::GazeYaw);
    let has_gaze = scene.timeline.layers().any(|layer| layer.drives(gaze));
    let mut names = Vec::new();
    for (target, shape) in inspection.shapes.iter().enumerate() {
        // Another name for a driven shape must stay still, or the face would move twice as far.
        let is_spare = shape.role != Role::Plain
            || scene.face.redundant_targets.contains(&target)
            || shape.motion.0.is_empty();
        // A take's gaze shapes turn the eyes, which then drive such of these as they need.
        let is_spare = is_spare || has_gaze && shape.reading.look().is_some();
        if !is_driven[target]
            && !is_spare
            && !is_accepted(scene, FaultKind::UndrivenShapes, &shape.name)
        {
            names.push(shape.name.clone());
        }
    }
    let message = format!("Nothing in this scene drives {}.", quoted_list(&names));
    let advice = "If a column is meant to, map it with `rename` under [[track]].";
    let finding = Finding::new(
        FaultKind::UndrivenShapes,
        Size::Count(names.len()),
        message,
        advice,
    );
    (!names.is_empty()).then_some(Finding {
        targets: names,
        ..finding
    })
}

/// For each target, whether any channel that has a curve can move it, however indirectly.
fn driven_targets(scene: &Scene) -> Vec<bool> {
    let weights_with = |setting: Option<(ChannelId, f32)>| {
        let mut overrides = Overrides::rest();
        overrides
            .set
            .extend(setting.map(|(channel, value)| (scene.channels.key(channel), value)));
        let pose = motion::pose(scene, 0.0, &overrides);
        Vec::from_iter(
            scene
                .channels
                .target_ids()
                .map(|target| pose.weights(scene, target)),
        )
    };
    let at_rest = weights_with(None);
    let mut is_driven = vec![false; at_rest.len()];
    let curves = scene.timeline.layers().flat_map(|layer| &layer.curves);
    let joints = scene.channels.of_joints();
    for channel in curves
        .map(|line| line.channel)
        .unique()
        .filter(|own| !joints.contains(own))
    {
        let (least, most) = scene.slider_range(channel).into_inner();
        for value in [least, most] {
            for (target, weights) in weights_with(Some((channel, value))).into_iter().enumerate() {
                is_driven[target] |= weights != at_rest[target];
            }
        }
    }
    is_driven
}
