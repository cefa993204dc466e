//! The steps of lip sync, from a sound's samples to a take that moves the mouth.

use super::articulation::articulate;
use super::features::Features;
use super::network::{self, Probabilities};
use super::spectrum::Spectrogram;
use super::{alignment, cues, gestures, spelling, voice};
use crate::error::Error;
use crate::facs::Viseme;
use crate::model::Take;

/// A longer transcript cannot fit even the longest sound, which has some 200 kB of words. Aligning
/// it would take many times its size in memory.
const MAX_TRANSCRIPT_BYTES: usize = 1 << 23;

/// Takes a sound's samples in blocks, so that they are never all in memory.
pub struct LipSync(Spectrogram);

impl LipSync {
    pub fn new(rate: u32) -> Self {
        Self(Spectrogram::new(rate))
    }

    pub fn add(&mut self, samples: impl Iterator<Item = f32>) {
        self.0.add(samples);
    }

    /// The caller has yet to set the take's duration.
    pub fn finish(self, transcript: Option<&str>) -> Take {
        let features = Features::new(self.0.finish());
        let mut heard = network::hear_visemes(&features.without_colour());
        silence_where(&mut heard, |frame| features.is_quiet(frame));

        let mut take = Take::default();
        let words = transcript
            .filter(|text| text.len() <= MAX_TRANSCRIPT_BYTES)
            .and_then(|text| alignment::narrow_to_words(&mut heard, spelling::spell(text)));
        let words_fit = words.is_some();
        take.words = words.unwrap_or_default();
        if !words_fit {
            let voice = network::hear_voice(&features.without_level());
            let is_near_a_voice = voice::is_near_a_voice(&heard, &voice, &features.loudness);
            voice::open_where_unsure(&mut heard, &voice, &features.loudness);
            silence_where(&mut heard, |frame| {
                features.is_quiet(frame) || !is_near_a_voice[frame]
            });
        }
        if transcript.is_some() && !words_fit {
            let message =
                "the transcript does not fit this sound, so the lips follow the sound alone";
            let help = "it should hold just the words that are spoken, in order";
            take.warnings.push(Error::new(message).help(help));
        }
        take.cues = cues::from_probabilities(&heard, &features.loudness);
        if take.cues.iter().all(|cue| cue.viseme == Viseme::Silence) {
            let message = "no speech was heard in this sound, so the mouth rests";
            take.warnings.push(Error::new(message));
        }
        take.gestures = gestures::from_cues(&take.cues);
        articulate(&mut take);
        take
    }
}

fn silence_where(heard: &mut [Probabilities], is_silent: impl Fn(usize) -> bool) {
    for (frame, probabilities) in heard.iter_mut().enumerate() {
        if is_silent(frame) {
            *probabilities = Viseme::ALL.map(|viseme| f32::from(viseme == Viseme::Silence));
        }
    }
}
