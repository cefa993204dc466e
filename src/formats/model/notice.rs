//! Finds a model's notice of copyright or licence, in formats that have only comments to hold one.

use itertools::Itertools;

const NOTICE_WORDS: [&str; 9] = [
    "copyright",
    "©",
    "(c)",
    "licen",
    "author",
    "cc0",
    "cc-by",
    "cc by",
    "creative commons",
];
/// A notice may quote a whole licence, and this many lines take in its opening.
const MAX_LINES: usize = 40;

/// The comments from the first that speaks of rights. Those before it tend to name only a program.
pub fn in_comments<'a>(comments: impl Iterator<Item = &'a str>) -> Option<String> {
    let lines = comments.map(str::trim).filter(|line| !line.is_empty());
    let notice = lines
        .skip_while(|line| !speaks_of_rights(line))
        .take(MAX_LINES)
        .join("\n");
    (!notice.is_empty()).then_some(notice)
}

fn speaks_of_rights(line: &str) -> bool {
    let line = line.to_lowercase();
    NOTICE_WORDS.iter().any(|word| line.contains(word))
}
