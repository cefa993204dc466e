//! Text to [`Config`], with the TOML parser's and serde's complaints put in a user's words.

use std::ops::Range;
use std::sync::Arc;

use toml::de::{DeTable, DeValue};

use super::Config;
use super::spanned::deserialize_from_file;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::limits;

pub const FILE_NAME: &str = "input.toml";
const VERSION: i64 = 1;

/// A parsed scene file, with its text.
#[derive(Debug)]
pub struct Document {
    pub config: Config,
    pub text: Arc<Text>,
}

impl Document {
    pub fn parse(text: Text) -> Result<Self> {
        let text = Arc::new(text);
        let table = DeTable::parse(&text.content).map_err(|cause| syntax_error(&text, &cause))?;
        check_version(&text, table.get_ref())?;
        table
            .get_ref()
            .values()
            .try_for_each(|value| check_numbers(&text, value))?;
        let config =
            deserialize_from_file(&text, toml::de::Deserializer::from(table)).map_err(|cause| {
                text.place(
                    cause.span().unwrap_or_default(),
                    in_plain_words(cause.message()),
                )
            })?;
        Ok(Self { config, text })
    }
}

/// Comes before everything else, because a newer file's keys would be reported as mistakes.
fn check_version(text: &Text, table: &DeTable<'_>) -> Result<()> {
    let Some(version) = table.get("version") else {
        return Ok(());
    };
    let error = match version
        .get_ref()
        .as_integer()
        .and_then(|number| number.as_str().parse().ok())
    {
        Some(VERSION) => return Ok(()),
        Some(newer) if newer > VERSION => Error::new(format!(
            "this file is version {newer}, and this player reads up to version {VERSION}"
        ))
        .help("install a newer player"),
        _ => Error::new("this is not a version of the format")
            .help(format!("write `version = {VERSION}`")),
    };
    Err(text.place(version.span(), error))
}

fn check_numbers(text: &Text, value: &toml::Spanned<DeValue<'_>>) -> Result<()> {
    match value.get_ref() {
        DeValue::Float(number) if !number.as_str().parse::<f64>().is_ok_and(limits::is_usable) => {
            Err(text.place(
                value.span(),
                Error::new(format!(
                    "`{number}` is not a finite number of ordinary size"
                )),
            ))
        }
        DeValue::Array(list) => list.iter().try_for_each(|value| check_numbers(text, value)),
        DeValue::Table(table) => table
            .values()
            .try_for_each(|value| check_numbers(text, value)),
        _ => Ok(()),
    }
}

fn syntax_error(text: &Text, cause: &toml::de::Error) -> Error {
    let span = cause.span().unwrap_or_default();
    let line = line_around(&text.content, &span);
    let has_decimal_comma = line
        .as_bytes()
        .windows(3)
        .any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
    let error = text.place(span, Error::new(cause.message()));
    if cause.message().contains("duplicate key") {
        error.help("a name can appear once in each section: comment one of the lines out")
    } else if line.contains(['“', '”', '‘', '’']) {
        error.help("these are a word processor's curly quotes: use straight ones (\")")
    } else if line.contains(['\u{a0}', '\u{2212}', '\u{2013}', '\u{200b}']) {
        error
            .help("this line has a typographic space or dash: type it again in a plain text editor")
    } else if line.contains('\\') {
        error.help("in double quotes a backslash starts an escape: write / between folders")
    } else if cause.message().contains("mantissa") {
        error.help("write a digit on each side of the point, as in 0.5")
    } else if has_decimal_comma {
        error.help("write decimals with a point, as in 0.5")
    } else {
        error
    }
}

fn line_around<'a>(content: &'a str, span: &Range<usize>) -> &'a str {
    let start = content[..content.floor_char_boundary(span.start)]
        .rfind('\n')
        .map_or(0, |newline| newline + 1);
    content[start..].lines().next().unwrap_or_default()
}

/// serde reports an unknown name as "unknown field `a`, expected one of `b`, `c`".
fn in_plain_words(message: &str) -> Error {
    let mut quoted = message.split('`').skip(1).step_by(2);
    match (message.split(" `").next(), quoted.next()) {
        (Some("unknown field"), Some(side @ ("left" | "right"))) => Error::new(format!("unknown key `{side}`"))
            .help(format!("a name with a point in it needs quotes: \"NAME.{side}\"")),
        (Some("unknown field"), Some(name)) => Error::unknown("key", name, quoted),
        (Some("unknown variant"), Some(name)) => Error::unknown("choice", name, quoted),
        (Some("missing field"), Some(name)) => Error::new(format!("`{name}` is missing here")),
        _ if message == "invalid type: map, expected a sequence" => Error::new("expected a list, found a table")
            .help("a section that can repeat has double brackets, as [[mesh]] does"),
        _ if message.starts_with("invalid type: sequence, expected a number") => Error::new(
            "expected a number or a curve, found a list",
        )
        .help(
            "if this line belongs to another section, uncomment its heading; keyframes are { keys = [[0, 0], [1, 1]] }",
        ),
        _ if message.starts_with("invalid type: string \"#") => {
            Error::new("expected a list in [ ]").help("a colour is three numbers from 0 to 1, as in [1, 0.5, 0]")
        }
        _ => {
            let plain = [
                ("f32", "a number"),
                ("f64", "a number"),
                ("u32", "a whole number"),
                ("u64", "a whole number"),
                ("a sequence", "a list in [ ]"),
                ("a boolean", "true or false"),
            ];
            let swap = |message: String, (from, to): &(&str, &str)| {
                message.replace(&format!("expected {from}"), &format!("expected {to}"))
            };
            Error::new(plain.iter().fold(message.to_owned(), swap).replace("invalid type: ", "found "))
        }
    }
}
