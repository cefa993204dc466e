//! The steps from samples to a take.

use super::articulation::articulate;
use super::features::Features;
use super::network::{self, Probabilities};
use super::spectrum::Spectrogram;
use super::{alignment, cues, gestures, spelling, voice};
use crate::error::Error;
use crate::facs::Viseme;
use crate::model::Take;

/// A longer one cannot fit even the longest sound, which has some 200 kB of words. Its slots would
/// take many times its size.
const MAX_TRANSCRIPT_BYTES: usize = 1 << 23;

/// Takes a sound a little at a time, so that the whole of it is never in memory.
pub struct Listener(Spectrogram);

impl Listener {
    pub fn new(rate: u32) -> Self {
        Self(Spectrogram::new(rate))
    }

    pub fn add(&mut self, samples: impl Iterator<Item = f32>) {
        self.0.add(samples);
    }

    /// The take has no duration yet.
    pub fn finish(self, transcript: Option<&str>) -> Take {
        let Features {
            frames,
            loudness,
            is_quiet,
        } = Features::new(self.0.finish());
        let mut heard = network::hear(&frames);
        drop(frames);
        silence_where(&mut heard, |frame| is_quiet[frame]);

        let mut take = Take::default();
        let mut words_fit = false;
        if let Some(words) = transcript
            && words.len() <= MAX_TRANSCRIPT_BYTES
        {
            words_fit = alignment::narrow_to_words(&mut heard, &spelling::slots(words));
        }
        if !words_fit {
            let is_near_speech = voice::is_near_speech(&heard, &loudness);
            silence_where(&mut heard, |frame| !is_near_speech[frame]);
        }
        if transcript.is_some() && !words_fit {
            let warning = Error::new(
                "the transcript does not fit this sound, so the lips follow the sound alone",
            );
            take.warnings
                .push(warning.help("it should hold just the words that are spoken, in order"));
        }
        take.cues = cues::from_probabilities(&heard, &loudness);
        if take.cues.iter().all(|cue| cue.viseme == Viseme::Silence) {
            take.warnings.push(Error::new(
                "no speech was heard in this sound, so the mouth rests",
            ));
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
