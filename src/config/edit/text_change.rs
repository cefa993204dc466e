//! A change from one text to another, which can be made to a third: a three-way merge of lines,
//! as diff3 does it. Lines next to each other do not clash here, since each is a setting of its own.

use std::ops::Range;
use std::sync::Arc;

use itertools::{chain, iproduct};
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
struct Hunk<'a> {
    replaced: Range<usize>,
    lines: &'a [&'a str],
    /// The index of the first of `lines` in that side's text.
    first_line: usize,
}

impl TextChange {
    /// The changes that take these back.
    pub fn all_reversed(changes: &[Self]) -> Vec<Self> {
        let reversed = |change: &Self| Self {
            before: change.after.clone(),
            after: change.before.clone(),
        };
        changes.iter().rev().map(reversed).collect()
    }

    /// `current` with this change made to it. It is an error if the two changes clash.
    pub fn made_to(&self, current: &Text) -> Result<String> {
        let content = with_plain_line_ends(&current.content);
        let [common, our_lines, their_lines] =
            [&*self.before, &*self.after, &content].map(lines_of);
        let [ours, mut theirs] = [&our_lines, &their_lines].map(|lines| hunks(&common, lines));
        theirs.retain(|their| !ours.iter().any(|our| our.is_same_as(their)));
        for (our, their) in iproduct!(&ours, &theirs) {
            if our.overlaps(their) || our.strands(their, &common) || their.strands(our, &common) {
                let error =
                    Error::new("this was edited elsewhere meanwhile, and that edit is kept");
                let line = current.content.lines().nth(their.first_line);
                return Err(current.place_on(line.unwrap_or_default(), error));
            }
        }

        let mut hunks = Vec::from_iter(chain(ours, theirs));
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
        for hunk in hunks {
            merged.extend(chain(&common[next_line..hunk.replaced.start], hunk.lines).copied());
            next_line = hunk.replaced.end;
        }
        merged.extend(common[next_line..].iter().copied());
        Ok(merged)
    }
}

impl Hunk<'_> {
    fn is_same_as(&self, other: &Self) -> bool {
        self.replaced == other.replaced && self.lines == other.lines
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.replaced.start < other.replaced.end && other.replaced.start < self.replaced.end
    }

    /// Whether this takes away the heading over the other's settings, which would then belong to
    /// the section above.
    fn strands(&self, other: &Self, common: &[&str]) -> bool {
        let has_a_heading = |lines: &[&str]| lines.iter().any(|line| is_heading(line));
        let between = common.get(self.replaced.end..other.replaced.start);
        has_a_heading(&common[self.replaced.clone()])
            && !has_a_heading(self.lines)
            && between.is_some_and(|lines| !has_a_heading(lines))
            && other.first_setting().is_some_and(|line| !is_heading(line))
    }

    fn starts_a_section(&self) -> bool {
        self.first_setting().is_some_and(is_heading)
    }

    /// The first line that is neither blank nor a comment.
    fn first_setting(&self) -> Option<&str> {
        let mut lines = self.lines.iter().map(|line| line.trim());
        lines.find(|line| !line.is_empty() && !line.starts_with('#'))
    }
}

/// A line of a list of keys starts with a bracket too, but goes on with a number.
fn is_heading(line: &str) -> bool {
    let name = line.trim_start().strip_prefix('[');
    name.is_some_and(|name| {
        name.trim_start_matches(['[', ' '])
            .starts_with(char::is_alphabetic)
    })
}

fn hunks<'a>(common: &[&str], changed: &'a [&'a str]) -> Vec<Hunk<'a>> {
    let mut hunks = Vec::new();
    for step in capture_diff_slices(Algorithm::Myers, common, changed) {
        let (replaced, lines) = (step.old_range(), &changed[step.new_range()]);
        if step.tag() != DiffTag::Equal {
            hunks.push(Hunk {
                replaced,
                lines,
                first_line: step.new_range().start,
            });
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
    fn a_heading_is_not_taken_from_over_a_line_that_the_other_side_typed() {
        let [one, two] = [
            "[[track]]\na = 1\n",
            "[[track]]\na = 1\n\n[[track]]\nb = 1\n",
        ];
        let error = merged(two, one, &format!("{two}mute = true\n")).unwrap_err();
        assert!(error.to_string().contains("input.toml:6"), "{error}");
        assert_eq!(
            merged(two, one, &format!("{two}[eyes]\n")).unwrap(),
            format!("{one}[eyes]\n")
        );
    }

    #[test]
    fn two_edits_to_one_line_clash_unless_they_are_the_same() {
        assert!(merged("a = 1\n", "a = 2\n", "a = 3\n").is_err());
        assert!(merged("a = 1\n", "a = 2\n", "").is_err());
        assert_eq!(merged("a = 1\n", "a = 2\n", "a = 2\n").unwrap(), "a = 2\n");
    }
}
