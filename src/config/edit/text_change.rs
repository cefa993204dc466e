//! A change from one text to another, which can be made to a third: a three-way merge of lines,
//! as diff3 does it. Lines next to each other do not clash here, since each is a setting of its own.

use std::ops::Range;
use std::sync::Arc;

use itertools::{Itertools, chain};
use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::error::{Error, Result};
use crate::files::Text;

/// Both texts have [plain line ends](with_plain_line_ends).
#[derive(Debug, Clone, PartialEq)]
pub struct TextChange {
    pub before: Arc<str>,
    pub after: Arc<str>,
}

/// Some lines of the common text, and the lines that one side has in their place.
#[derive(PartialEq)]
struct Hunk<'a> {
    replaced: Range<usize>,
    lines: &'a [&'a str],
}

impl TextChange {
    pub fn reversed(&self) -> Self {
        Self {
            before: self.after.clone(),
            after: self.before.clone(),
        }
    }

    /// `current` with this change made to it. It is an error if both have changed the same line.
    pub fn made_to(&self, current: &Text) -> Result<String> {
        let content = with_plain_line_ends(&current.content);
        let [common, ours, theirs] = [&*self.before, &*self.after, &content].map(lines_of);
        let mut hunks = Vec::from_iter(chain(hunks(&common, &ours), hunks(&common, &theirs)));
        // Where both add lines at one place, a new heading must not come before the other's keys.
        hunks.sort_by_key(|hunk| {
            (
                hunk.replaced.start,
                hunk.replaced.end,
                hunk.starts_a_section(),
            )
        });

        let mut merged = String::new();
        let mut next_line = 0;
        for hunk in hunks.into_iter().dedup() {
            let Some(unchanged) = common.get(next_line..hunk.replaced.start) else {
                let error =
                    Error::new("this line was also edited elsewhere, and that edit is kept");
                let line = common[hunk.replaced.start].trim();
                return Err(error
                    .in_file(&current.path)
                    .help(format!("it was `{line:.60}`")));
            };
            merged.extend(chain(unchanged, hunk.lines).copied());
            next_line = hunk.replaced.end;
        }
        merged.extend(common[next_line..].iter().copied());
        Ok(merged)
    }
}

impl Hunk<'_> {
    fn starts_a_section(&self) -> bool {
        self.lines.concat().trim_start().starts_with('[')
    }
}

fn hunks<'a>(common: &[&str], changed: &'a [&'a str]) -> Vec<Hunk<'a>> {
    let mut hunks = Vec::new();
    for step in capture_diff_slices(Algorithm::Myers, common, changed) {
        let (replaced, lines) = (step.old_range(), &changed[step.new_range()]);
        if step.tag() != DiffTag::Equal {
            hunks.push(Hunk { replaced, lines });
        }
    }
    hunks
}

/// The text with LF at the end of every line, the last one too.
pub fn with_plain_line_ends(text: &str) -> String {
    text.lines().flat_map(|line| [line, "\n"]).collect()
}

pub(super) fn lines_of(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn merged(before: &str, after: &str, current: &str) -> Result<String> {
        let change = TextChange {
            before: before.into(),
            after: after.into(),
        };
        change.made_to(&Text::new("input.toml", current))
    }

    #[test]
    fn edits_to_neighbouring_lines_are_both_kept() {
        let text = merged(
            "a = 1\nb = 1\n",
            "a = 2\nb = 1\n",
            "# new\r\na = 1\r\nb = 3",
        );
        assert_eq!(text.unwrap(), "# new\na = 2\nb = 3\n");
    }

    #[test]
    fn a_new_line_stays_in_its_section_whichever_side_adds_a_heading() {
        let [key, heading] = ["[play]\na = 1\n", "[play]\n\n[eyes]\n"];
        for (ours, theirs) in [(key, heading), (heading, key)] {
            assert_eq!(
                merged("[play]\n", ours, theirs).unwrap(),
                "[play]\na = 1\n\n[eyes]\n"
            );
        }
    }

    #[test]
    fn two_edits_to_one_line_clash_unless_they_are_the_same() {
        assert!(merged("a = 1\n", "a = 2\n", "a = 3\n").is_err());
        assert!(merged("a = 1\n", "a = 2\n", "").is_err());
        assert_eq!(merged("a = 1\n", "a = 2\n", "a = 2\n").unwrap(), "a = 2\n");
    }
}
