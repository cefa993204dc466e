//! Rewrites a list of keys. A key that stays keeps its spelling, its line and its comments, and a
//! new key is laid out as its neighbour is.

use similar::{Algorithm, DiffTag, capture_diff_slices};
use toml_edit::{Array, RawString, Value};

use super::draft::{number, replace_keeping_comment};
use crate::curve::EasedKey;

/// A key with the white space and the comments that belong to it.
struct Entry {
    /// What comes before it, from the end of the previous key's line.
    lead: String,
    value: Value,
    /// The rest of its line after its comma, if it is the last key on that line.
    tail: String,
}

/// A list, taken apart so that each comment is with the key that it describes.
struct KeyList {
    /// The rest of the line that the list opens on.
    opening: String,
    entries: Vec<Entry>,
    /// What comes before the closing bracket, from the end of the last key's line.
    closing: String,
}

/// `old` is what `list` holds now.
pub fn rewrite(list: &mut Array, old: &[EasedKey], new: &[EasedKey]) {
    let mut parts = KeyList::of(list);
    let first_lead = parts
        .entries
        .first()
        .map_or(String::new(), |entry| entry.lead.clone());
    let mut old_entries = std::mem::take(&mut parts.entries).into_iter();
    for step in capture_diff_slices(Algorithm::Myers, &identities(old), &identities(new)) {
        let mut replaced =
            Vec::from_iter(old[step.old_range()].iter().zip(&mut old_entries)).into_iter();
        for key in &new[step.new_range()] {
            let Some((old_key, mut entry)) = replaced.next() else {
                let neighbour = parts
                    .entries
                    .last()
                    .map_or(&first_lead, |entry| &entry.lead);
                parts.entries.push(Entry::new(key, neighbour));
                continue;
            };
            if step.tag() != DiffTag::Equal {
                respell(&mut entry.value, old_key, key);
            }
            parts.entries.push(entry);
        }
    }
    parts.write_into(list, &first_lead);
}

/// Floats cannot be hashed, but their bits can.
fn identities(keys: &[EasedKey]) -> Vec<(u64, u64, Option<&str>)> {
    let identity = |key: &EasedKey| {
        (
            key.time.to_bits(),
            key.value.to_bits(),
            key.ease.map(|ease| ease.name()),
        )
    };
    keys.iter().map(identity).collect()
}

/// Changes only the items that differ, so that a value such as "C" stays as it was typed.
fn respell(written: &mut Value, old: &EasedKey, new: &EasedKey) {
    let Some(items) = written.as_array_mut() else {
        return;
    };
    for (item, [old, new]) in items
        .iter_mut()
        .zip([[old.time, new.time], [old.value, new.value]])
    {
        if old != new {
            replace_keeping_comment(item, number(new));
        }
    }
    match (old.ease, new.ease) {
        (None, Some(ease)) => items.push(ease.name()),
        (Some(old), Some(ease)) if old != ease => drop(items.replace(2, ease.name())),
        (Some(_), None) => drop(items.remove(2)),
        _ => {}
    }
}

impl Entry {
    fn new(key: &EasedKey, lead_of_neighbour: &str) -> Self {
        let mut items = Array::from_iter([number(key.time), number(key.value)]);
        items.extend(key.ease.map(|ease| ease.name()));
        let indent = lead_of_neighbour
            .rfind('\n')
            .map(|line_end| &lead_of_neighbour[line_end..]);
        Self {
            lead: indent.unwrap_or(" ").to_owned(),
            value: items.into(),
            tail: String::new(),
        }
    }
}

impl KeyList {
    /// toml_edit keeps a comment with whatever follows it.
    fn of(list: &Array) -> Self {
        let text = |raw: Option<&RawString>| {
            raw.and_then(RawString::as_str)
                .unwrap_or_default()
                .to_owned()
        };
        let mut gaps = Vec::from_iter(list.iter().map(|value| text(value.decor().prefix())));
        let mut values = Vec::from_iter(list.iter().cloned());
        let mut last_gap = text(Some(list.trailing()));
        if let Some(last) = values.last_mut().filter(|_| !list.trailing_comma()) {
            last_gap.insert_str(0, &text(last.decor().suffix()));
            last.decor_mut().set_suffix("");
        }
        gaps.push(last_gap);

        let halves = Vec::from_iter(
            gaps.iter()
                .map(|gap| gap.split_at(gap.find('\n').unwrap_or(0))),
        );
        let entry = |(value, [(_, lead), (tail, _)]): (Value, &[(&str, &str); 2])| Entry {
            lead: lead.to_string(),
            value,
            tail: tail.to_string(),
        };
        Self {
            opening: halves[0].0.to_owned(),
            entries: values
                .into_iter()
                .zip(halves.array_windows())
                .map(entry)
                .collect(),
            closing: halves[halves.len() - 1].1.to_owned(),
        }
    }

    /// `first_lead` is what came before the list's first key, whichever key that is now.
    fn write_into(self, list: &mut Array, first_lead: &str) {
        let line_start = first_lead
            .rfind('\n')
            .map(|line_end| &first_lead[line_end..]);
        let gap = |tail: &str, lead: &str| match (tail, lead) {
            (_, lead) if lead.starts_with('\n') => format!("{tail}{lead}"),
            (tail, _) if tail.contains('#') => format!("{tail}{}", line_start.unwrap_or("\n")),
            _ => lead.to_owned(),
        };
        let unspaced_count = self
            .entries
            .iter()
            .filter(|entry| entry.lead.is_empty())
            .count();
        // Only the first key has no space before it, unless the user types none after commas.
        let is_spaced = unspaced_count <= 1;
        list.clear();
        let mut tail = self.opening;
        for Entry {
            lead,
            mut value,
            tail: own_tail,
        } in self.entries
        {
            let lead = match lead.as_str() {
                own if own.starts_with('\n') => own,
                _ if list.is_empty() => line_start.unwrap_or(first_lead),
                "" if is_spaced => " ",
                own => own,
            };
            value.decor_mut().set_prefix(gap(&tail, lead));
            list.push_formatted(value);
            tail = own_tail;
        }
        list.set_trailing(gap(&tail, &self.closing));
    }
}
