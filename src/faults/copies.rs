//! Finds what exports leave behind: shapes that are copies of the base or of each other, and default
//! weights that are all 1.

use itertools::Itertools;

use super::fault::Size;
use super::finding::{Cure, Finding, Patient};
use super::inspection::{Inspection, Role, Shape};
use super::meaning::likeness;
use super::sides::leftness;
use crate::facs::{FaultKind, Side};

/// A shape that moves nothing further than this is empty.
const MIN_MOVE: f32 = 0.01;
/// The same, for a shape whose reference moves the skin ten times as far.
const MIN_KNOWN_MOVE: f32 = 0.03;
/// Two shapes are the same if they differ by less than this fraction of either.
const MAX_DIFFERENCE: f32 = 0.02;
/// A shape moves both sides if each has at least this fraction of its motion.
const TWO_SIDED: f32 = 0.25;
const MIN_FULL_WEIGHTS: usize = 3;

pub fn default_weights(inspection: &Inspection) -> Option<Finding> {
    let rig = &inspection.scene.rig;
    let own = (0..rig.own_target_count).filter(|&target| rig.expression(target).is_none());
    let (full, others): (Vec<_>, Vec<_>) = own.partition(|&target| rig.targets[target] == 1.0);
    if full.len() < MIN_FULL_WEIGHTS.max(others.len()) {
        return None;
    }
    let message = format!(
        "{} of the {} targets rest at weight 1, so the face opens with all of them on.",
        full.len(),
        full.len() + others.len()
    );
    let advice = "Set their weights to 0 before you export.";
    Some(Finding {
        targets: Vec::from_iter(
            full.iter()
                .map(|&target| rig.targets.keys()[target].clone()),
        ),
        cures: vec![(Patient::EveryTarget, Cure::RestAtZero)],
        pose: full.iter().map(|&target| (target, 1.0)).collect(),
        ..Finding::new(
            FaultKind::DefaultWeights,
            Size::Count(full.len()),
            message,
            advice,
        )
    })
}

pub fn empty_shapes(inspection: &Inspection) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (index, shape) in inspection.shapes.iter().enumerate() {
        let longest = shape.motion.longest_move();
        let usual = shape
            .reference
            .as_ref()
            .map_or(0.0, |own| own.motion.longest_move());
        let least = (0.1 * usual).clamp(MIN_MOVE, MIN_KNOWN_MOVE);
        if longest >= least || shape.role == Role::Secondary || may_be_empty(inspection, index) {
            continue;
        }
        let message = format!("`{}` moves nothing that can be seen.", shape.name);
        let advice = "Sculpt it, or export it again with its weight at 1.";
        let finding = Finding::new(FaultKind::Empty, Size::of_length(longest), message, advice);
        findings.push(inspection.blame(index, finding, Some(Cure::Replace)));
    }
    findings
}

/// Some shapes stand for the face at rest, and some only tell an engine to turn a bone.
fn may_be_empty(inspection: &Inspection, shape: usize) -> bool {
    let (rig, reading) = (&inspection.scene.rig, &inspection.shapes[shape].reading);
    let is_rest = reading.name.is_about(&[
        "sil", "silence", "neutral", "natural", "basis", "rest", "base",
    ]);
    let has_lids =
        |other: &Shape| other.reading.look().is_some() && other.motion.longest_move() >= MIN_MOVE;
    let turns_eyes =
        reading.look().is_some() && !rig.eyes.is_empty() && !inspection.shapes.iter().any(has_lids);
    is_rest || turns_eyes
}

pub fn duplicates(inspection: &Inspection) -> Vec<Finding> {
    let (shapes, areas) = (&inspection.shapes, &inspection.anatomy.areas);
    let with_length = |shape: usize| (shape, shapes[shape].motion.length(areas));
    let mut by_length = Vec::from_iter(inspection.sound_shapes().into_iter().map(with_length));
    by_length.retain(|&(shape, _)| shapes[shape].motion.longest_move() >= MIN_MOVE);
    by_length.sort_by(|a, b| a.1.total_cmp(&b.1));

    let mut findings = Vec::new();
    let mut is_a_copy = vec![false; shapes.len()];
    for (position, &(first, length)) in by_length.iter().enumerate() {
        let is_near = |other: &&(usize, f32)| other.1 <= length * (1.0 + MAX_DIFFERENCE);
        for &(second, other_length) in by_length[position + 1..].iter().take_while(is_near) {
            if is_a_copy[first] || is_a_copy[second] || are_aliases(&shapes[first], &shapes[second])
            {
                continue;
            }
            let product = shapes[first].motion.dot(&shapes[second].motion, areas);
            let squared = length.powi(2) + other_length.powi(2) - 2.0 * product;
            let difference = squared.max(0.0).sqrt() / length;
            if difference < MAX_DIFFERENCE {
                let [copy, original] = copy_and_original(inspection, [first, second]);
                is_a_copy[copy] = true;
                findings.push(duplicate(inspection, copy, original, difference));
            }
        }
    }
    findings
}

/// A rig that serves several programs has one shape under each program's name for it.
fn are_aliases(first: &Shape, second: &Shape) -> bool {
    let conventions = [first, second].map(|shape| shape.reading.convention());
    conventions.iter().all(Option::is_some) && !conventions.iter().all_equal()
}

/// The copy is the one that suits its name less, or else the later.
fn copy_and_original(inspection: &Inspection, mut pair: [usize; 2]) -> [usize; 2] {
    let suitability = |shape: usize| {
        let side = inspection.shapes[shape].reading.side;
        let on_own_side = side.map_or(0.0, |side| {
            side.sign() * (leftness(inspection, shape) - 0.5)
        });
        likeness(inspection, shape).unwrap_or(on_own_side)
    };
    pair.sort_by(|&a, &b| suitability(a).total_cmp(&suitability(b)).then(b.cmp(&a)));
    pair
}

fn duplicate(inspection: &Inspection, copy: usize, original: usize, difference: f32) -> Finding {
    let [own, other] = [copy, original].map(|shape| &inspection.shapes[shape]);
    let message = format!("`{}` is the same shape as `{}`.", own.name, other.name);
    let mut advice = format!("Export `{}` again, or delete it.", own.name);
    let is_spare =
        own.reading.has_the_same_basis_as(&other.reading) && own.reading.side == other.reading.side;
    let mut cures = [(!is_spare).then_some(Cure::Replace), None];
    let is_two_sided = (TWO_SIDED..1.0 - TWO_SIDED).contains(&leftness(inspection, copy));
    if own.partner == Some(original) && is_two_sided && !own.reading.is_a_direction() {
        advice = "Both move the whole face, so keep one half of each.".to_owned();
        let half = |shape: usize| -> Option<Side> { inspection.shapes[shape].reading.name.side };
        cures = [copy, original].map(|shape| Some(Cure::Copy(shape, half(shape))));
    }
    let size = Size::of_fraction(1.0 - difference);
    let finding =
        Finding::new(FaultKind::Duplicate, size, message, advice).at(own.motion.distances());
    let [for_copy, for_original] = cures;
    inspection.blame(
        original,
        inspection.blame(copy, finding, for_copy),
        for_original,
    )
}
