//! Works out which region of the face each of a rig's channels moves.

use crate::facs::{FaceRegion, ShapeName, Side};
use crate::rig::{AimedPart, Rig};
use crate::scene::{ChannelKind, Channels, Control, Face, Rules};

/// The region of each channel. There is none for an emotion, which has parts, for a joint of the
/// body, and for a target that nothing is known about.
pub fn of_channels(
    rig: &Rig,
    face: &Face,
    rules: &Rules,
    channels: &Channels,
) -> Vec<Option<FaceRegion>> {
    let mut of_targets =
        Vec::from_iter(channels.target_ids().map(|target| of_target(face, target)));
    for (leader, follower) in led_targets(face, rules) {
        of_targets[follower] = of_targets[leader].or(of_targets[follower]);
    }
    let of_joints =
        Vec::from_iter((0..rig.skeleton.joints.len()).map(|joint| of_joint(rig, joint)));

    let mut regions = Vec::new();
    for (id, channel) in channels.all().iter().enumerate() {
        regions.push(match channel.kind {
            ChannelKind::Target => of_targets[id],
            ChannelKind::Half { target, .. } => of_targets[target],
            ChannelKind::Joint { joint, .. } => of_joints[joint],
            ChannelKind::Unit { unit, .. } => Some(FaceRegion::of_unit(unit)),
            ChannelKind::Control(Control::HeadYaw | Control::HeadPitch | Control::HeadRoll) => {
                Some(FaceRegion::Head)
            }
            ChannelKind::Control(_) => Some(FaceRegion::Gaze),
            _ => None,
        });
    }
    // A corrective is in a region only if all that it corrects is.
    for rule in &rules.correctives {
        let first = rule.drivers.first().and_then(|&driver| regions[driver]);
        let all_agree = rule.drivers.iter().all(|&driver| regions[driver] == first);
        regions[rule.target] = first.filter(|_| all_agree);
    }
    regions
}

/// Pairs of a target and another that goes with it: the same shape on another mesh, or an in-between.
pub fn led_targets(face: &Face, rules: &Rules) -> Vec<(usize, usize)> {
    let mut pairs = Vec::from_iter(face.followers.iter().map(|one| (one.leader, one.target)));
    for rule in &rules.inbetweens {
        let shapes = rule.stops.iter().filter_map(|stop| stop.target);
        pairs.extend(shapes.map(|shape| (rule.target, shape)));
    }
    pairs
}

/// What `[action_units]` says of a target comes before what its name does.
fn of_target(face: &Face, target: usize) -> Option<FaceRegion> {
    let reading = &face.readings[target];
    let found = face.drivers.binary_search_by_key(&target, |own| own.target);
    let links = found.map_or(&[][..], |index| &face.drivers[index].links);
    let mut linked_units = links.iter().map(|link| link.unit);
    if let Some(unit) = linked_units
        .clone()
        .find(|unit| face.written_units.contains(unit))
    {
        return Some(FaceRegion::of_unit(unit));
    }
    if reading.viseme().is_some() {
        return Some(FaceRegion::Mouth);
    }
    if reading.look().is_some() || face.pupil_targets.contains(&target) {
        return Some(FaceRegion::Gaze);
    }
    let named_unit = reading.meanings().first().map(|meaning| meaning.unit);
    match named_unit.or_else(|| linked_units.next()) {
        Some(unit) => Some(FaceRegion::of_unit(unit)),
        None => FaceRegion::by_words(&reading.name),
    }
}

/// What hangs from the head and is no part of the face, such as an ear or hair, is of the head.
fn of_joint(rig: &Rig, joint: usize) -> Option<FaceRegion> {
    let skeleton = &rig.skeleton;
    let is_under = |top: Option<usize>| top.is_some_and(|top| skeleton.is_under(joint, top));
    let eye_joint = |side| skeleton.aim_of(AimedPart::Eye(side)).map(|aim| aim.joint);
    let name = ShapeName::new(&skeleton.joints[joint].name);
    if name.is_about(&["eye"]) || Side::BOTH.map(eye_joint).into_iter().any(is_under) {
        return Some(FaceRegion::Gaze);
    }
    if is_under(rig.jaw.as_ref().map(|jaw| jaw.joint)) {
        return Some(FaceRegion::Mouth);
    }
    let is_of_the_head = is_under(rig.head_joint()) || name.is_about(&["head", "neck"]);
    FaceRegion::by_words(&name).or(is_of_the_head.then_some(FaceRegion::Head))
}
