//! Reads the projects of Papagayo: the lines of a `.pgo`, and the JSON of Papagayo-NG's `.pg2` and
//! of its export of one voice. A project has voices, which have phrases, words and phonemes.
//! Its frames count from 0.

use std::str::Lines;

use itertools::Itertools;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::list::{CueList, WrittenCue, WrittenWord};
use super::mouth_shapes::ShapeSet;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::take::json_text::JsonText;
use crate::limits;
use crate::model::Take;

#[derive(Default)]
struct Voice<'a> {
    name: String,
    cues: Vec<WrittenCue<'a>>,
    words: Vec<WrittenWord>,
}

impl<'a> Voice<'a> {
    /// Adds a word's phonemes. The mouth rests after the word's last frame.
    fn add_word(
        &mut self,
        text: String,
        frames: [f64; 2],
        place: &'a str,
        mut phonemes: Vec<WrittenCue<'a>>,
    ) {
        let [first_frame, last_frame] = frames;
        self.words.push(WrittenWord {
            start: first_frame,
            end: Some(last_frame + 1.0),
            text,
        });
        if phonemes.is_empty() {
            phonemes.push(phoneme_at(first_frame, String::new(), place));
        }
        // A short word has more phonemes than frames, and those in one frame share it equally.
        for shared in phonemes.chunk_by_mut(|a, b| a.start == b.start) {
            let count = shared.len() as f64;
            for (index, phoneme) in shared.iter_mut().enumerate() {
                phoneme.start += index as f64 / count;
            }
        }
        for mut phoneme in phonemes {
            phoneme.end = Some(last_frame.max(phoneme.start.floor()) + 1.0);
            self.cues.push(phoneme);
        }
    }
}

fn phoneme_at(frame: f64, shape: String, place: &str) -> WrittenCue<'_> {
    WrittenCue {
        start: frame,
        end: None,
        shape: shape.into(),
        place,
    }
}

/// One face speaks one voice, which is the first that has any words.
fn take_of(text: &Text, mut voices: Vec<Voice>, fps: f64) -> Result<Take> {
    if fps <= 0.0 {
        return Err(Error::new("this project needs a frame rate above 0"));
    }
    voices.retain(|voice| !voice.cues.is_empty());
    if voices.is_empty() {
        let error = Error::new("no voice in this Papagayo project has any phonemes");
        return Err(error.help("type the words in Papagayo, break them down, and save again"));
    }
    let Voice {
        name,
        mut cues,
        words,
    } = voices.remove(0);
    // Words can be dragged over each other.
    cues.sort_by(|a, b| a.start.total_cmp(&b.start));
    let list = CueList {
        text,
        cues,
        sets: &[ShapeSet::Rhubarb, ShapeSet::Phonemes],
        unit: Some(fps.recip()),
    };
    let mut take = list.into_take_with(words)?;
    if !voices.is_empty() {
        let others = voices.iter().map(|voice| &voice.name).join("`, `");
        let warning = Error::new(format!("the voice `{name}` plays, and not `{others}`"));
        let help = "to play another, export it from Papagayo as a .dat for Moho";
        take.warnings.push(warning.help(help));
    }
    Ok(take)
}

pub fn is_a_pgo(text: &Text) -> bool {
    text.content.trim_start().starts_with("lipsync version")
}

/// `fps` is the user's frame rate, which wins over the file's.
pub fn read_pgo(text: &Text, fps: Option<f64>) -> Result<Take> {
    limits::KEYS.check(text.content.lines().count())?;
    let lines = text.content.trim_start().lines();
    let mut reader = PgoReader { text, lines };
    // The version and the sound's name come before the rate, and the sound's length after it.
    reader.skip(2)?;
    let own_fps = text.number(reader.line()?)?;
    reader.skip(1)?;
    let voices = (0..reader.count()?).map(|_| reader.voice());
    let voices = voices.collect::<Result<_>>()?;
    if let Some(extra) = reader.lines.find(|line| !line.trim().is_empty()) {
        return Err(text.error_on(extra, "this line comes after the project's last voice"));
    }
    take_of(text, voices, fps.unwrap_or(own_fps))
}

/// Each list in a `.pgo` follows its count, and the indents mean nothing.
struct PgoReader<'a> {
    text: &'a Text,
    lines: Lines<'a>,
}

impl<'a> PgoReader<'a> {
    fn voice(&mut self) -> Result<Voice<'a>> {
        let name = self.line()?.to_owned();
        let mut voice = Voice {
            name,
            ..Voice::default()
        };
        // The voice's whole text comes next.
        self.skip(1)?;
        for _ in 0..self.count()? {
            // A phrase starts with its text, its first frame and its last.
            self.skip(3)?;
            for _ in 0..self.count()? {
                self.word(&mut voice)?;
            }
        }
        Ok(voice)
    }

    fn word(&mut self, voice: &mut Voice<'a>) -> Result<()> {
        let line = self.line()?;
        let mut fields = line.split_whitespace();
        let Some([count, last, first]) = fields.by_ref().rev().next_array() else {
            let message = "expected a word, its first and last frames, and its count of phonemes";
            return Err(self.text.error_on(line, message));
        };
        let frames = [self.text.number(first)?, self.text.number(last)?];
        let mut phonemes = Vec::new();
        for _ in 0..self.text.number::<u32>(count)? {
            let line = self.line()?;
            let (frame, shape) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            let frame = self.text.number(frame)?;
            phonemes.push(phoneme_at(frame, shape.trim().to_owned(), line));
        }
        voice.add_word(fields.join(" "), frames, line, phonemes);
        Ok(())
    }

    fn line(&mut self) -> Result<&'a str> {
        self.lines.next().map(str::trim).ok_or_else(|| {
            let last = self.text.content.lines().last().unwrap_or_default();
            self.text
                .error_on(last, "this Papagayo project is cut short")
        })
    }

    fn skip(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.line().map(drop))
    }

    fn count(&mut self) -> Result<u32> {
        let line = self.line()?;
        self.text.number(line)
    }
}

/// A `.pg2` has `voices`, and an exported voice has its own `name` and `phrases`.
#[derive(Deserialize)]
struct JsonVoice<'a> {
    fps: Option<f64>,
    #[serde(default)]
    name: String,
    #[serde(default, borrow)]
    phrases: Vec<JsonPhrase<'a>>,
    #[serde(default)]
    voices: Vec<JsonVoice<'a>>,
}

#[derive(Deserialize)]
struct JsonPhrase<'a> {
    #[serde(borrow)]
    words: Vec<JsonWord<'a>>,
}

#[derive(Deserialize)]
struct JsonWord<'a> {
    /// The word as it is written in the file, which errors point at.
    #[serde(borrow)]
    text: &'a RawValue,
    start_frame: f64,
    end_frame: f64,
    phonemes: Vec<JsonPhoneme>,
}

#[derive(Deserialize)]
struct JsonPhoneme {
    text: String,
    frame: f64,
}

pub fn read_json(json: &JsonText, fps: Option<f64>) -> Result<Take> {
    /// Papagayo's default, for exports from before they stated their rate.
    const USUAL_FPS: f64 = 24.0;
    let mut project: JsonVoice = json.parse()?;
    let fps = fps.or(project.fps).unwrap_or(USUAL_FPS);
    let listed = std::mem::take(&mut project.voices);

    let mut voices = Vec::new();
    for JsonVoice { name, phrases, .. } in std::iter::once(project).chain(listed) {
        let mut voice = Voice {
            name,
            ..Voice::default()
        };
        for word in phrases.into_iter().flat_map(|phrase| phrase.words) {
            let place = json.place_of(word.text);
            let phonemes = word.phonemes.into_iter();
            let phonemes = phonemes.map(|phoneme| phoneme_at(phoneme.frame, phoneme.text, place));
            voice.add_word(
                serde_json::from_str(word.text.get()).unwrap_or_default(),
                [word.start_frame, word.end_frame],
                place,
                phonemes.collect(),
            );
        }
        voices.push(voice);
    }
    take_of(json.text, voices, fps)
}
