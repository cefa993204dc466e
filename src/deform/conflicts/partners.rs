//! Recognises pairs of targets that are made to be used together, however much they overlap.

use crate::facs::{EMOTIONS, ShapeName, Unit};
use crate::scene::{LidRole, Scene};

/// A target with a lower gain only helps with a unit, and does not count as showing it.
const LEAST_GAIN: f32 = 0.4;

pub fn are_partners(scene: &Scene, targets: [usize; 2]) -> bool {
    targets
        .iter()
        .any(|&target| goes_with_anything(scene, target))
        || are_left_and_right(scene, targets)
        || Unit::all().any(|unit| both_show_any_of(scene, targets, &[unit]))
        || share_a_built_in_emotion(scene, targets)
}

/// Blinks and looks are dealt with by the eyelid rule, and closed lips need an open jaw.
fn goes_with_anything(scene: &Scene, target: usize) -> bool {
    let arkit_shape = ShapeName::new(&scene.channels[target].name).arkit();
    let follows_gaze = arkit_shape.is_some_and(|shape| shape.name.starts_with("eyeLook"));
    follows_gaze
        || scene.face.lid_role(target) == LidRole::Closes
        || scene.face.need_an_open_jaw.contains(&target)
}

fn are_left_and_right(scene: &Scene, targets: [usize; 2]) -> bool {
    let [first, second] = targets.map(|target| ShapeName::new(&scene.channels[target].name));
    first.side != second.side && first.sideless() == second.sideless()
}

fn share_a_built_in_emotion(scene: &Scene, targets: [usize; 2]) -> bool {
    for emotion in &scene.emotions[..EMOTIONS.len()] {
        let units: Vec<Unit> = emotion
            .iter()
            .filter_map(|part| scene.channels[part.channel].kind.unit())
            .collect();
        if both_show_any_of(scene, targets, &units) {
            return true;
        }
    }
    false
}

fn both_show_any_of(scene: &Scene, targets: [usize; 2], units: &[Unit]) -> bool {
    targets
        .iter()
        .all(|&target| shows_any_of(scene, target, units))
}

fn shows_any_of(scene: &Scene, target: usize, units: &[Unit]) -> bool {
    let mut links = units.iter().flat_map(|&unit| scene.face.links(unit));
    links.any(|link| link.target == target && link.gain > LEAST_GAIN)
}
