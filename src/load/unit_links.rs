//! Works out which targets show which action units, from the targets' names alone.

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

    let mut links = Vec::new();
    for candidate in &candidates {
        if !candidates
            .iter()
            .any(|rival| is_preferred(rival, candidate, readings))
        {
            links.push(candidate.link);
        }
    }
    links
}

/// Whether no target is that unit's own, though some may resemble it.
pub fn is_only_approximated(unit: Unit, readings: &[Reading]) -> bool {
    let mut meanings = readings.iter().flat_map(Reading::meanings);
    !meanings.any(|meaning| meaning.unit == unit && !meaning.certainty.is_approximate())
}

/// Whether `rival` should show a unit in place of `candidate`.
fn is_preferred(rival: &Candidate, candidate: &Candidate, readings: &[Reading]) -> bool {
    if rival.link.unit != candidate.link.unit {
        return false;
    }
    if rival.certainty != candidate.certainty {
        return rival.certainty.is_surer_than(candidate.certainty);
    }
    // Some rigs have a two-sided shape as well as its halves. Driving all three would double it.
    let (half, whole) = (
        &readings[rival.link.target],
        &readings[candidate.link.target],
    );
    let is_one_shape = half.name.sideless() == whole.name.sideless()
        || half
            .arkit_shapes()
            .iter()
            .any(|shape| whole.arkit_shapes().contains(shape))
        || half.has_the_same_basis_as(whole);
    half.side.is_some() && whole.side.is_none() && is_one_shape
}
