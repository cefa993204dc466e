//! Guesses which targets show which action units, from the targets' names alone.

use crate::facs::{Certainty, ShapeName};
use crate::scene::Link;

struct Candidate {
    link: Link,
    certainty: Certainty,
}

/// For each action unit, links to the targets whose names say most surely that they show it.
/// `names` is indexed by target.
pub fn from_names(names: &[ShapeName]) -> Vec<Link> {
    let mut candidates = Vec::new();
    for (target, name) in names.iter().enumerate() {
        for meaning in name.meanings() {
            let link = Link {
                unit: meaning.unit,
                target,
                gain: meaning.gain,
                side: name.side,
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
            .any(|rival| is_preferred(rival, candidate, names))
        {
            links.push(candidate.link);
        }
    }
    links
}

/// Whether `rival` should show a unit in place of `candidate`.
fn is_preferred(rival: &Candidate, candidate: &Candidate, names: &[ShapeName]) -> bool {
    if rival.link.unit != candidate.link.unit {
        return false;
    }
    // The surest kind of certainty sorts first.
    if rival.certainty < candidate.certainty {
        return true;
    }
    // Some rigs have a two-sided shape as well as its halves. Driving all three would double it.
    rival.link.side.is_some()
        && candidate.link.side.is_none()
        && names[rival.link.target].sideless() == names[candidate.link.target].sideless()
}
