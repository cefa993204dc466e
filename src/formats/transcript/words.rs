//! The steps from a transcript's text to its spoken words.

use serde::Deserialize;

use super::marks::{self, Style};
use super::{cues, rolling};
use crate::error::{Error, Result};
use crate::files::Text;

/// What Whisper and most other recognisers write.
#[derive(Deserialize)]
struct Recognised {
    #[serde(alias = "transcript")]
    text: String,
}

pub fn spoken_words(text: &Text) -> Result<String> {
    if let Ok(json) = serde_json::from_str::<serde_json::Value>(&text.content)
        && (json.is_object() || json.get(0).is_some_and(|first| first.is_object()))
    {
        let error = Error::new("this JSON has no `text` with the words that are spoken");
        let error = error.help("give the words as plain text, or as SRT or WebVTT subtitles");
        let recognised = Recognised::deserialize(json).map_err(|_| error.in_file(&text.path))?;
        return Ok(marks::remove(&recognised.text, Style::Subtitles));
    }
    let Some(mut cues) = cues::read(text)? else {
        return Ok(marks::remove(&text.content, Style::Prose));
    };
    for cue in &mut cues {
        cue.text = marks::remove(&cue.text, Style::Subtitles);
    }
    Ok(rolling::without_repeats(&cues))
}
