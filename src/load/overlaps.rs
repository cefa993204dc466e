//! Chooses the animations that can play together, where the user has chosen none.

use std::collections::HashSet;
use std::hash::Hash;

/// Gives the animations that move no part which an earlier one of them moves, and the others.
pub fn split_overlapping<T, Part: Eq + Hash>(
    animations: impl IntoIterator<Item = T>,
    parts_of: impl Fn(&T) -> HashSet<Part>,
) -> (Vec<T>, Vec<T>) {
    let mut moved = HashSet::new();
    animations.into_iter().partition(|animation| {
        let parts = parts_of(animation);
        let is_free = parts.is_disjoint(&moved);
        if is_free {
            moved.extend(parts);
        }
        is_free
    })
}
