//! Works out which targets show which action units, from the targets' names alone.

use std::collections::HashMap;

use crate::facs::{Certainty, Reading, Unit};
use crate::scene::Link;

struct Candidate {
    link: Link,
    certainty: Certainty,
}

/// Links each action unit to the targets that are most surely named after it.
/// `readings` has one for each target.
pub fn from_names(readings: &[Reading]) -> Vec<Link> {
    let mut candidates = Vec::new();
    for (target, reading) in readings.iter().enumerate() {
        for meaning in reading.meanings() {
            let link = Link {
                unit: meaning.unit,
                target,
                gain: meaning.gain,
                side: reading.side,
            };
            candidates.push(Candidate {
                link,
                certainty: meaning.certainty,
            });
        }
    }

    keep_the_surest(&mut candidates);

    // Some rigs have a two-sided shape as well as its halves. Driving all three would double it.
    let mut links: Vec<Link> = candidates.iter().map(|candidate| candidate.link).collect();
    let mut halves = links.clone();
    halves.retain(|link| link.side.is_some());
    links.retain(|link| link.side.is_some() || !has_a_half(link, &halves, readings));
    links
}

/// Keeps only the surest candidates for each unit.
fn keep_the_surest(candidates: &mut Vec<Candidate>) {
    let mut surest: HashMap<Unit, Certainty> = HashMap::new();
    for Candidate { link, certainty } in candidates.iter() {
        let best = surest.entry(link.unit).or_insert(*certainty);
        if certainty.is_surer_than(*best) {
            *best = *certainty;
        }
    }
    candidates.retain(|candidate| candidate.certainty == surest[&candidate.link.unit]);
}

/// Whether no target is that unit's own, though some may resemble it.
pub fn is_only_approximated(unit: Unit, readings: &[Reading]) -> bool {
    let mut meanings = readings.iter().flat_map(Reading::meanings);
    !meanings.any(|meaning| meaning.unit == unit && !meaning.certainty.is_approximate())
}

/// Whether one of `halves` links the same unit to one side of the same shape.
fn has_a_half(whole: &Link, halves: &[Link], readings: &[Reading]) -> bool {
    halves.iter().any(|half| {
        half.unit == whole.unit && is_one_shape(&readings[half.target], &readings[whole.target])
    })
}

fn is_one_shape(half: &Reading, whole: &Reading) -> bool {
    let whole_shapes = whole.arkit_shapes();
    half.name.sideless() == whole.name.sideless()
        || half
            .arkit_shapes()
            .iter()
            .any(|shape| whole_shapes.contains(shape))
        || half.has_the_same_basis_as(whole)
}
