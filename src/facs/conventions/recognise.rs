//! Tells which conventions a whole set of names follows, and so which table each name is from.
//!
//! One name says little: `MouthStretch` is AU20 to ARKit and AU27 to FACS. And a rig may have the
//! shapes of several conventions. So the table that explains the most names takes those, and then
//! the same is done with the names that are left.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::index::{Index, Match};
use super::row::{Convention, Sense};
use super::tables::CONVENTIONS;
use crate::facs::plain_names;
use crate::facs::shape_name::ShapeName;

static INDICES: LazyLock<Vec<Index>> = LazyLock::new(|| {
    CONVENTIONS
        .iter()
        .map(|&convention| Index::new(convention))
        .collect()
});

/// A name's place in a table.
#[derive(Clone)]
pub struct Entry {
    /// An index of [`CONVENTIONS`].
    pub convention: usize,
    pub found: Match,
}

/// The entry of each name that some recognised table has.
pub fn entries(names: &[ShapeName]) -> Vec<Option<Entry>> {
    // Indexed by convention, then by name. A name is struck out of all once one has taken it.
    let mut matches: Vec<Vec<Option<Match>>> = Vec::new();
    for index in INDICES.iter() {
        matches.push(names.iter().map(|name| find(index, name)).collect());
    }

    let mut entries = vec![None; names.len()];
    while let Some(convention) = best_convention(names, &matches) {
        for (name, entry) in entries.iter_mut().enumerate() {
            let Some(found) = matches[convention][name].take() else {
                continue;
            };
            *entry = Some(Entry { convention, found });
            for other in &mut matches {
                other[name] = None;
            }
        }
    }
    entries
}

fn find(index: &Index, name: &ShapeName) -> Option<Match> {
    if name.numbered_unit().is_some() {
        return None;
    }
    let found = index.find(name)?;
    // `smile_L` is no viseme for the letter L.
    let row = found.rows[0];
    let is_a_letter = matches!(row.sense, Sense::Viseme(_)) && row.pattern.len() == 1;
    if is_a_letter && plain_names::row_for(name).is_some() {
        return None;
    }
    Some(found)
}

/// Between two that explain as many names, one that has left its sign wins, and then the earlier.
fn best_convention(names: &[ShapeName], matches: &[Vec<Option<Match>>]) -> Option<usize> {
    let mut best = None;
    let mut best_score = 0;
    for (index, convention) in CONVENTIONS.iter().enumerate() {
        let score = score(convention, names, &matches[index]);
        if score > best_score {
            best = Some(index);
            best_score = score;
        }
    }
    best
}

/// 0 for a convention that the names do not show clearly enough.
fn score(convention: &Convention, names: &[ShapeName], matches: &[Option<Match>]) -> usize {
    let mut name_count = 0;
    let mut patterns = HashSet::new();
    let mut has_a_sign = false;
    for (name, found) in names.iter().zip(matches) {
        if let Some(found) = found {
            name_count += 1;
            patterns.insert(found.rows[0].pattern);
            has_a_sign |= convention.signs.iter().any(|sign| name.contains(sign));
        }
    }
    if !has_a_sign && patterns.len() < convention.least_rows {
        return 0;
    }
    2 * name_count + usize::from(has_a_sign)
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
                assert!(
                    found.is_some_and(|found| found.rows.contains(&row)),
                    "{}: {name}",
                    convention.name
                );
                if let Sense::Emotion(emotion) = row.sense {
                    assert!(emotion_named(emotion).is_some(), "{emotion}");
                }
            }
        }
    }
}
