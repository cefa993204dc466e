//! Tells which conventions a whole set of names follows, and so which table each name is from.
//!
//! One name is ambiguous: `MouthStretch` is AU20 to ARKit and AU27 to FACS. A rig may also mix
//! conventions. So the table that matches the most names takes them, and this repeats for the rest.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::index::{Index, Match};
use super::row::Sense;
use super::tables::CONVENTIONS;
use crate::facs::plain_names;
use crate::facs::shape_name::ShapeName;
use crate::facs::side::Side;

static INDICES: LazyLock<[Index; CONVENTIONS.len()]> =
    LazyLock::new(|| std::array::from_fn(Index::new));

/// One name's match in each convention's table.
type Candidates = [Option<Match>; CONVENTIONS.len()];

/// Each name's match in the table of the convention that it follows, if there is one.
pub fn recognise(names: &[ShapeName]) -> Vec<Option<Match>> {
    let on_right = names.iter().filter(|name| name.side == Some(Side::Right));
    let on_right: HashSet<&[String]> = on_right.map(ShapeName::words).collect();
    let look_up = |name: &ShapeName| {
        // With one other word, as in `viseme_L` and `viseme_R`, both may be sounds.
        let is_a_left_half = name.side == Some(Side::Left)
            && name.words().len() > 1
            && on_right.contains(name.words());
        INDICES
            .each_ref()
            .map(|index| find(index, name, is_a_left_half))
    };
    let mut candidates: Vec<Candidates> = names.iter().map(look_up).collect();
    let mut matches = vec![None; names.len()];
    while let Some(convention) = best_convention(names, &candidates) {
        for (candidates, chosen) in candidates.iter_mut().zip(&mut matches) {
            if candidates[convention].is_some() {
                *chosen = candidates[convention].take();
                candidates.fill(None);
            }
        }
    }
    matches
}

fn find(index: &Index, name: &ShapeName, is_a_left_half: bool) -> Option<Match> {
    if name.numbered_unit().is_some() {
        return None;
    }
    let found = index.find(name)?;
    // `smile_L` is a left smile, and not the viseme for the letter L.
    let row = found.rows[0];
    let is_a_letter = matches!(row.sense, Sense::Viseme(_)) && row.pattern.len() == 1;
    if is_a_letter && (is_a_left_half || plain_names::row_for(name).is_some()) {
        return None;
    }
    Some(found)
}

/// The convention that matches most names. A tie goes to one with a marker, then to the earlier.
fn best_convention(names: &[ShapeName], candidates: &[Candidates]) -> Option<usize> {
    let scored = (0..CONVENTIONS.len())
        .filter_map(|convention| Some((convention, score(convention, names, candidates)?)));
    Some(scored.rev().max_by_key(|&(_, score)| score)?.0)
}

/// How many names a convention matches, and whether any of those has one of its markers.
/// Returns `None` if that is too little to recognise it by.
fn score(convention: usize, names: &[ShapeName], all: &[Candidates]) -> Option<(usize, bool)> {
    let table = CONVENTIONS[convention];
    let mut name_count = 0;
    let mut patterns = HashSet::new();
    let mut has_a_marker = false;
    for (name, candidates) in names.iter().zip(all) {
        if let Some(found) = &candidates[convention] {
            name_count += 1;
            patterns.insert(found.rows[0].pattern);
            has_a_marker |= table.markers.iter().any(|marker| name.contains(marker));
        }
    }
    let is_recognised = has_a_marker || patterns.len() >= table.min_rows.max(1);
    is_recognised.then_some((name_count, has_a_marker))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::facs::emotion_named;

    /// This fails for a row that an earlier row hides, or that no name can be spelled to match.
    #[test]
    fn every_row_is_found_by_its_own_pattern() {
        for (convention, index) in CONVENTIONS.iter().zip(INDICES.iter()) {
            for row in convention.rows {
                let name = row.pattern.replace('*', "_L_");
                let found = index.find(&ShapeName::new(&name));
                let is_found = found.is_some_and(|found| found.rows.contains(&row));
                assert!(is_found, "{}: {name}", convention.name);
                if let Sense::Emotion(emotion) = row.sense {
                    assert!(emotion_named(emotion).is_some(), "{emotion}");
                }
            }
        }
    }
}
