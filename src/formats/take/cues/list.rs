//! Turns the cues of any file, as they are written, into a take.

use std::borrow::Cow;
use std::ops::Range;

use itertools::Itertools;

use super::mouth_shapes::ShapeSet;
use crate::error::{Error, Result};
use crate::facs::Viseme;
use crate::files::Text;
use crate::limits;
use crate::model::{Cue, Take, Word};

pub const MILLISECOND: f64 = 1e-3;
/// Azure Speech counts in ticks of 100 ns.
const TICK: f64 = 1e-7;
/// Seconds for the mouth to reach the last shape.
const SETTLING: f64 = 0.05;
/// The seconds that a speech service's last sound lasts, if the file does not end in a silence.
const LAST_SOUND: f64 = 0.15;
/// Fewer cues than this say little about the pace of speech.
const MIN_CUES_FOR_PACE: usize = 5;

/// One cue, with its times in the file's own unit.
pub struct WrittenCue<'a> {
    pub start: f64,
    /// Without an end, the shape holds until the next cue.
    pub end: Option<f64>,
    /// The name is empty for a word that Papagayo could not split into sounds.
    pub shape: Cow<'a, str>,
    /// The part of the file that an error about this cue points at.
    pub place: &'a str,
}

/// One word, with its times in the file's own unit.
pub struct WrittenWord {
    pub start: f64,
    /// Without an end, the word lasts until the next word or the next silence.
    pub end: Option<f64>,
    pub text: String,
}

pub struct CueList<'a> {
    pub text: &'a Text,
    pub cues: Vec<WrittenCue<'a>>,
    /// The sets that the format may use, the likeliest first. There is at least one.
    pub sets: &'a [ShapeSet],
    /// The seconds in one unit of time. If this is `None`, the pace of the cues tells.
    pub unit: Option<f64>,
}

impl CueList<'_> {
    pub fn into_take(self) -> Result<Take> {
        self.into_take_with(Vec::new())
    }

    /// As [`Self::into_take`], for a file that also says when its words are spoken.
    pub fn into_take_with(self, words: Vec<WrittenWord>) -> Result<Take> {
        let set = self.likeliest_set();
        let unit = self.unit.unwrap_or_else(|| self.unit_by_pace(set));
        let mut cues = self.in_seconds(set, unit)?;
        let Some(&last) = cues.last() else {
            return Err(Error::new("this lip sync has no mouth shapes in it"));
        };
        if matches!(set, ShapeSet::Polly | ShapeSet::Azure) && last.viseme != Viseme::Silence {
            cues.push(Cue::new(last.time + LAST_SOUND, Viseme::Silence));
        }
        let warnings = [
            self.blank_warning(),
            self.pace_warning(unit),
            self.other_numbering_warning(set),
        ];
        Ok(Take {
            duration: cues[cues.len() - 1].time + SETTLING,
            words: timed_words(words, unit, &cues),
            cues,
            warnings: warnings.into_iter().flatten().collect(),
            ..Take::default()
        })
    }

    /// The set that knows the most names. `E`, for one, is a different shape in two sets.
    fn likeliest_set(&self) -> ShapeSet {
        let counts = self.cues.iter().map(|cue| &*cue.shape).counts();
        let unknown_count = |set: &&ShapeSet| -> usize {
            let unknown = counts.iter().filter(|(name, _)| set.viseme(name).is_none());
            unknown.map(|(_, count)| count).sum()
        };
        let best = self.sets.iter().min_by_key(unknown_count);
        *best.unwrap_or(&self.sets[0])
    }

    /// The median step from one cue to the next, in the file's own unit.
    fn usual_gap(&self) -> f64 {
        let starts = std::iter::once(0.0).chain(self.cues.iter().map(|cue| cue.start));
        let gaps = starts.tuple_windows().map(|(from, to)| to - from);
        let gaps = gaps.filter(|&gap| gap > 0.0).sorted_by(f64::total_cmp);
        let gaps = gaps.as_slice();
        *gaps.get(gaps.len().saturating_sub(1) / 2).unwrap_or(&0.0)
    }

    /// Scripts save times as seconds, milliseconds or ticks, all under the same names.
    /// A sound of speech lasts about 0.1 s, and those units are too far apart to be confused.
    fn unit_by_pace(&self, set: ShapeSet) -> f64 {
        /// No usual gap between two sounds is longer than this many seconds.
        const MAX_USUAL_GAP: f64 = 5.0;
        // Rhubarb writes seconds, and a few poses that were typed may be far apart.
        if set == ShapeSet::Rhubarb && self.cues.len() < MIN_CUES_FOR_PACE {
            return 1.0;
        }
        let gap = self.usual_gap();
        let fits = |unit: &f64| gap * unit <= MAX_USUAL_GAP;
        [1.0, MILLISECOND].into_iter().find(fits).unwrap_or(TICK)
    }

    /// Frame numbers fit none of the units that the pace can tell apart.
    fn pace_warning(&self, unit: f64) -> Option<Error> {
        const SPOKEN_GAPS: Range<f64> = 0.009..1.0;
        if self.unit.is_some() || self.cues.len() < MIN_CUES_FOR_PACE {
            return None;
        }
        let gap = self.usual_gap() * unit;
        (!SPOKEN_GAPS.contains(&gap)).then(|| {
            Error::new(format!(
                "these mouth shapes play about {gap:.3} s apart, which is not the pace of speech"
            ))
            .help("give the times' unit in their name: `frame`, `time_ms` or `time_s`")
        })
    }

    fn in_seconds(&self, set: ShapeSet, unit: f64) -> Result<Vec<Cue>> {
        let mut cues: Vec<Cue> = Vec::new();
        let mut previous_start = f64::NEG_INFINITY;
        for written in &self.cues {
            let error = |message: &str| self.text.error_on(written.place, message);
            let (start, end) = (written.start * unit, written.end.map(|end| end * unit));
            if !limits::is_usable(start) || !end.is_none_or(limits::is_usable) {
                return Err(error("this cue's time is not a number of ordinary size"));
            }
            if start < previous_start || end.is_some_and(|end| end < start) {
                let help = "keep one utterance in a file, in order of time";
                return Err(error("time goes backwards here").help(help));
            }
            previous_start = start;

            // A silence is dropped if this cue has begun by then.
            cues.pop_if(|last| last.viseme == Viseme::Silence && last.time >= start);
            cues.push(Cue::new(start, self.viseme_of(written, set)?));
            cues.extend(end.map(|end| Cue::new(end, Viseme::Silence)));
        }
        Ok(cues)
    }

    fn viseme_of(&self, cue: &WrittenCue, set: ShapeSet) -> Result<Viseme> {
        if cue.shape.is_empty() {
            return Ok(Viseme::Silence);
        }
        set.viseme(&cue.shape).ok_or_else(|| {
            let message = format!("`{:.40}` is not {}", cue.shape, set.description());
            self.text.error_on(cue.place, message)
        })
    }

    fn blank_warning(&self) -> Option<Error> {
        let mut blanks = self.cues.iter().filter(|cue| cue.shape.is_empty());
        let first = blanks.next()?;
        let message = format!(
            "the mouth rests where no shape is given, here and in {} other places",
            blanks.count()
        );
        Some(self.text.error_on(first.place, message))
    }

    /// Oculus numbers its visemes from 0 to 14, and Azure's commonest consonants are all above that.
    fn other_numbering_warning(&self, set: ShapeSet) -> Option<Error> {
        const MIN_TELLING_COUNT: usize = 20;
        let is_low = |cue: &WrittenCue| cue.shape.parse().is_ok_and(|id: f64| id <= 14.0);
        let is_suspect = self.cues.len() >= MIN_TELLING_COUNT && self.cues.iter().all(is_low);
        (set == ShapeSet::Azure && is_suspect).then(|| {
            Error::new("these visemes are read as Azure's ids, though none is above 14")
                .help("if they are Oculus's, write their names, such as PP and aa")
        })
    }
}

/// The words in seconds, in order of time. There is at least one cue.
fn timed_words(mut written: Vec<WrittenWord>, unit: f64, cues: &[Cue]) -> Vec<Word> {
    written.retain(|word| limits::is_usable(word.start * unit));
    written.sort_by(|a, b| a.start.total_cmp(&b.start));
    let silences = cues.iter().filter(|cue| cue.viseme == Viseme::Silence);
    let silences = Vec::from_iter(silences.map(|cue| cue.time));
    let last_time = cues[cues.len() - 1].time;

    let mut words = Vec::new();
    for (index, word) in written.iter().enumerate() {
        let start = word.start * unit;
        let next_word = written
            .get(index + 1)
            .map_or(last_time, |next| next.start * unit);
        let next_silence = silences.get(silences.partition_point(|&time| time <= start));
        let next = next_silence.map_or(next_word, |&time| time.min(next_word));
        let end = word.end.map_or(next, |end| end * unit);
        words.push(Word {
            start,
            end: end.min(last_time).max(start),
            text: word.text.clone(),
        });
    }
    words
}
