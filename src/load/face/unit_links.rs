//! Works out which targets show which action units, from the targets' names alone.

use itertools::Itertools;

use crate::facs::{Reading, Unit};
use crate::scene::Link;

/// Links each action unit to the targets whose names match it with the highest certainty.
/// `readings` holds the interpretation of each target's name.
pub fn from_names(readings: &[Reading]) -> Vec<Link> {
    let mut named_links = Vec::new();
    for (target, reading) in readings.iter().enumerate() {
        for meaning in reading.meanings() {
            let link = Link {
                unit: meaning.unit,
                target,
                gain: meaning.gain,
                side: reading.side,
            };
            named_links.push((link, meaning.certainty));
        }
    }
    let by_unit = named_links
        .iter()
        .map(|(link, certainty)| (link.unit, *certainty));
    // The most certain sorts first.
    let surest = by_unit.into_grouping_map().min();
    named_links.retain(|(link, certainty)| *certainty == surest[&link.unit]);

    // Some rigs have a two-sided shape as well as its halves. Driving all three would double it.
    let mut links: Vec<Link> = named_links.into_iter().map(|(link, _)| link).collect();
    let mut halves = links.clone();
    halves.retain(|link| link.side.is_some());
    links.retain(|link| link.side.is_some() || !has_a_half(link, &halves, readings));
    links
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
