//! Recognises pairs of targets that are made to be used together, however much they overlap.

use crate::facs::{EMOTIONS, Unit};
use crate::scene::{ChannelWeight, LidRole, Scene};

/// A target with a lower gain only helps with an action unit, and does not count as showing it.
const MIN_GAIN: f32 = 0.4;

pub fn are_partners(scene: &Scene, targets: [usize; 2]) -> bool {
    let [first, second] = targets;
    let mut followers = scene.face.followers.iter();
    goes_with_anything(scene, first)
        || goes_with_anything(scene, second)
        || are_left_and_right(scene, targets)
        || followers.any(|rule| targets.contains(&rule.target) && targets.contains(&rule.leader))
        || Unit::all().any(|unit| both_show_any_of(scene, targets, &[unit]))
        || share_a_built_in_emotion(scene, targets)
}

/// Blinks and looks are dealt with by the eyelid rule, closed lips need an open jaw, and a
/// corrective is made to lie over other shapes.
fn goes_with_anything(scene: &Scene, target: usize) -> bool {
    let mut correctives = scene.rules.correctives.iter();
    scene.face.readings[target].look().is_some()
        || scene.face.lid_role(target) == LidRole::Closes
        || scene.face.need_an_open_jaw.contains(&target)
        || correctives.any(|corrective| corrective.target == target)
}

fn are_left_and_right(scene: &Scene, targets: [usize; 2]) -> bool {
    let [first, second] = targets.map(|target| &scene.face.readings[target]);
    first.side != second.side
        && (first.name.sideless() == second.name.sideless() || first.has_the_same_basis_as(second))
}

fn share_a_built_in_emotion(scene: &Scene, targets: [usize; 2]) -> bool {
    let unit_of = |part: &ChannelWeight| scene.channels[part.channel].kind.unit();
    scene.emotions[..EMOTIONS.len()].iter().any(|emotion| {
        let units: Vec<Unit> = emotion.iter().filter_map(unit_of).collect();
        both_show_any_of(scene, targets, &units)
    })
}

fn both_show_any_of(scene: &Scene, targets: [usize; 2], units: &[Unit]) -> bool {
    targets.iter().all(|&target| {
        let mut links = units.iter().flat_map(|&unit| scene.face.links(unit));
        links.any(|link| link.target == target && link.gain > MIN_GAIN)
    })
}
