//! Keeps the user's words when lines leave a file. toml_edit drops the comments above and within
//! whatever it removes, so the old and the new text are compared, and those are put back.

use std::collections::HashMap;

use similar::{Algorithm, DiffTag, capture_diff_slices};
use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use super::text_change::lines_of;

/// `new`, with each comment that only `old` has on a line of its own, where it was.
pub fn with_lost_comments(old: &str, new: &str) -> String {
    let old_comments = comments_by_line(old);
    let mut lost_counts: HashMap<&str, isize> = HashMap::new();
    for comment in old_comments.values() {
        *lost_counts.entry(comment).or_default() += 1;
    }
    for comment in comments_by_line(new).values() {
        *lost_counts.entry(comment).or_default() -= 1;
    }
    with_removed_lines(old, new, |index, line| {
        let comment = old_comments.get(&index)?;
        let count = lost_counts.get_mut(comment).filter(|count| **count > 0)?;
        *count -= 1;
        let indent = &line[..line.len() - line.trim_start().len()];
        Some(format!("{indent}{comment}\n"))
    })
}

/// `new`, with each line that only `old` has switched off by a `#`.
pub fn with_lost_lines_switched_off(old: &str, new: &str) -> String {
    with_removed_lines(old, new, |_, line| {
        match line.trim_start().chars().next()? {
            '#' => Some(line.to_owned()),
            _ => Some(format!("# {line}")),
        }
    })
}

/// `new`, with what `keep` makes of each line of `old` that has gone. It is given the line's index
/// too. Blank lines stay if any of the lines that went with them does.
fn with_removed_lines(
    old: &str,
    new: &str,
    mut keep: impl FnMut(usize, &str) -> Option<String>,
) -> String {
    let (old, new) = (lines_of(old), lines_of(new));
    let mut text = String::new();
    for step in capture_diff_slices(Algorithm::Myers, &old, &new) {
        if step.tag() != DiffTag::Equal {
            let mut kept = String::new();
            for index in step.old_range() {
                match old[index].trim() {
                    "" => kept += old[index],
                    _ => kept.extend(keep(index, old[index])),
                }
            }
            if !kept.trim().is_empty() {
                text += &kept;
            }
        }
        text.extend(new[step.new_range()].iter().copied());
    }
    text
}

/// Each comment, from its `#` on, by the index of its line.
fn comments_by_line(text: &str) -> HashMap<usize, &str> {
    let mut comments = HashMap::new();
    let mut line = 0;
    for token in Source::new(text).lex() {
        let written = &text[token.span().start()..token.span().end()];
        if token.kind() == TokenKind::Comment {
            comments.insert(line, written);
        }
        line += written.matches('\n').count();
    }
    comments
}
