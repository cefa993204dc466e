//! The steps from a transcript's text to its spoken words.

use encoding_rs::WINDOWS_1252;
use serde_json::Value;

use super::marks::{self, Style};
use super::{cues, rolling};
use crate::error::{Error, Result};
use crate::files::Text;

/// The keys under which speech recognisers and video sites give the words.
const JSON_KEYS: [&str; 4] = ["text", "transcript", "DisplayText", "utf8"];

pub fn spoken_words(text: &Text) -> Result<String> {
    let words = without_marks(text)?;
    if is_garbled(&words) {
        let error = Error::new("this transcript is in an old encoding of another alphabet");
        return Err(error.in_file(&text.path).help(
            "save it as UTF-8; for Russian, for example: iconv -f windows-1251 -t utf-8 OLD > NEW",
        ));
    }
    Ok(words)
}

fn without_marks(text: &Text) -> Result<String> {
    if let Ok(json) = serde_json::from_str::<Value>(&text.content)
        && (json.is_object() || json[0].is_object())
    {
        let error = Error::new("this JSON has no `text` with the words that are spoken");
        let error = error.help("give the words as plain text, or as SRT or WebVTT subtitles");
        let words = words_in_json(&json).ok_or_else(|| error.in_file(&text.path))?;
        return Ok(marks::remove(&words, Style::Subtitles));
    }
    let Some(mut cues) = cues::read(text)? else {
        return Ok(marks::remove(&text.content, Style::Prose));
    };
    for cue in &mut cues {
        cue.text = marks::remove(&cue.text, Style::Subtitles);
    }
    Ok(rolling::without_repeats(&cues))
}

/// Takes the outermost texts, since deeper ones give the same again, by sentence or by word.
fn words_in_json(json: &Value) -> Option<String> {
    let mut level = vec![json];
    while !level.is_empty() {
        let texts = level
            .iter()
            .filter_map(|value| JSON_KEYS.iter().find_map(|key| value[key].as_str()));
        let texts = Vec::from_iter(texts);
        if !texts.is_empty() {
            return Some(texts.join("\n"));
        }
        level = Vec::from_iter(level.into_iter().flat_map(|value| {
            let fields = value.as_object().into_iter().flat_map(|map| map.values());
            fields.chain(value.as_array().into_iter().flatten())
        }));
    }
    None
}

/// Text that is not Unicode is read as Windows-1252. Any other alphabet then turns into accented
/// letters and signs, more densely than in any language that has them.
fn is_garbled(words: &str) -> bool {
    /// Fewer may be one word, as in "été".
    const MIN_COUNT: usize = 8;
    let letters = String::from_iter(words.split_whitespace());
    let (bytes, ..) = WINDOWS_1252.encode(&letters);
    let count = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    count >= MIN_COUNT && 2 * count > letters.chars().count()
}
