//! Rewords the errors of the TOML parser and of serde for users, and adds advice for common
//! mistakes.

use crate::error::Error;
use crate::files::Text;

const CURLY_QUOTES: [char; 4] = ['“', '”', '‘', '’'];
/// A no-break space, a minus sign, an en dash and a zero-width space.
const TYPOGRAPHIC_MARKS: [char; 4] = ['\u{a0}', '\u{2212}', '\u{2013}', '\u{200b}'];

/// serde's words, and plainer ones.
const PLAINER_WORDS: [(&str, &str); 7] = [
    ("expected f32", "expected a number"),
    ("expected f64", "expected a number"),
    ("expected u32", "expected a whole number"),
    ("expected u64", "expected a whole number"),
    ("expected a sequence", "expected a list in [ ]"),
    ("expected a boolean", "expected true or false"),
    ("invalid type: ", "found "),
];

/// The error for text that is not TOML.
pub fn syntax_error(text: &Text, cause: &toml::de::Error) -> Error {
    let span = cause.span().unwrap_or_default();
    let line = line_at(&text.content, span.start);
    let error = text.place(span, Error::new(cause.message()));
    match advice_on_syntax(cause.message(), line) {
        Some(advice) => error.help(advice),
        None => error,
    }
}

/// The error for TOML that is not a scene.
pub fn structure_error(text: &Text, cause: &toml::de::Error) -> Error {
    let error = wrong_name(cause.message()).unwrap_or_else(|| wrong_value(cause.message()));
    text.place(cause.span().unwrap_or_default(), error)
}

fn advice_on_syntax(message: &str, line: &str) -> Option<&'static str> {
    if message.contains("duplicate key") {
        Some("a name can appear once in each section: comment one of the lines out")
    } else if line.contains(CURLY_QUOTES) {
        Some("these are a word processor's curly quotes: use straight ones (\")")
    } else if line.contains(TYPOGRAPHIC_MARKS) {
        Some("this line has a typographic space or dash: type it again in a plain text editor")
    } else if line.contains('\\') {
        Some("in double quotes a backslash starts an escape: write / between folders")
    } else if message.contains("mantissa") {
        Some("write a digit on each side of the point, as in 0.5")
    } else if has_decimal_comma(line) {
        Some("write decimals with a point, as in 0.5")
    } else {
        None
    }
}

fn has_decimal_comma(line: &str) -> bool {
    line.as_bytes()
        .windows(3)
        .any(|bytes| matches!(bytes, [b'0'..=b'9', b',', b'0'..=b'9']))
}

/// The line that holds the byte at `offset`.
fn line_at(content: &str, offset: usize) -> &str {
    let before = &content[..content.floor_char_boundary(offset)];
    let start = before.rfind('\n').map_or(0, |newline| newline + 1);
    content[start..].lines().next().unwrap_or_default()
}

/// Rewords such messages as "unknown field `a`, expected one of `b`, `c`".
fn wrong_name(message: &str) -> Option<Error> {
    let (complaint, _) = message.split_once(" `")?;
    let mut quoted_names = message.split('`').skip(1).step_by(2);
    let name = quoted_names.next()?;
    match complaint {
        // TOML reads `smile.left = 1` as a table `smile` with a key `left`.
        "unknown field" if name == "left" || name == "right" => {
            let help = format!("a name with a point in it needs quotes: \"NAME.{name}\"");
            Some(Error::new(format!("unknown key `{name}`")).help(help))
        }
        "unknown field" => Some(Error::unknown("key", name, quoted_names)),
        "unknown variant" => Some(Error::unknown("choice", name, quoted_names)),
        "missing field" => Some(Error::new(format!("`{name}` is missing here"))),
        _ => None,
    }
}

fn wrong_value(message: &str) -> Error {
    if message == "invalid type: map, expected a sequence" {
        return Error::new("expected a list, found a table")
            .help("a section that can repeat has double brackets, as [[mesh]] does");
    }
    if message.starts_with("invalid type: sequence, expected a number") {
        return Error::new("expected a number or a curve, found a list").help(
            "if this line belongs to another section, uncomment its heading; \
             keyframes are { keys = [[0, 0], [1, 1]] }",
        );
    }
    if message.starts_with("invalid type: string \"#") {
        return Error::new("expected a list in [ ]")
            .help("a colour is three numbers from 0 to 1, as in [1, 0.5, 0]");
    }
    let mut message = message.to_owned();
    for (serde_words, plain_words) in PLAINER_WORDS {
        message = message.replace(serde_words, plain_words);
    }
    Error::new(message)
}
