//! Voice activity detection: tells speech from music and other sounds. Without it, the network
//! would take a note here and there for a syllable.

use super::network::Probabilities;
use crate::facs::Viseme;

/// The sound is judged in overlapping stretches of this many frames, one every `STEP` frames.
const STRETCH: usize = 400;
const STEP: usize = 100;
/// The least `spoken_share` at which a stretch counts as speech. Speech that is 5 dB above music or
/// hiss has 0.59 or more, and instruments mostly have under 0.52.
const MIN_SPOKEN: f32 = 0.56;

/// For each frame, whether it lies in any stretch that is mostly speech.
pub fn is_near_speech(heard: &[Probabilities], loudness: &[f32]) -> Vec<bool> {
    let mut is_near = vec![false; heard.len()];
    for start in (0..heard.len()).step_by(STEP) {
        let end = heard.len().min(start + STRETCH);
        if spoken_share(&heard[start..end], &loudness[start..end]) >= MIN_SPOKEN {
            is_near[start..end].fill(true);
        }
        if end == heard.len() {
            break;
        }
    }
    is_near
}

/// The share of the sound that is speech. The level of the quietest quarter of the frames is taken
/// for a steady background, and does not count.
fn spoken_share(heard: &[Probabilities], loudness: &[f32]) -> f32 {
    let mut sorted = loudness.to_vec();
    sorted.sort_by(f32::total_cmp);
    let background = sorted[sorted.len() / 4].sqrt();
    let mut spoken = 0.0;
    let mut total = f32::EPSILON;
    for (probabilities, energy) in heard.iter().zip(loudness) {
        let amplitude = (energy.sqrt() - background).max(0.0);
        spoken += amplitude * likeness_to_speech(probabilities);
        total += amplitude;
    }
    spoken / total
}

/// The mean of two probabilities: that of any viseme but silence, and that of the likeliest one.
/// An instrument scores low on the second, since it is heard as a little of every viseme.
fn likeness_to_speech(probabilities: &Probabilities) -> f32 {
    let mut voiced = *probabilities;
    voiced[Viseme::Silence as usize] = 0.0;
    let likeliest = voiced.into_iter().fold(0.0, f32::max);
    likeliest.midpoint(voiced.iter().sum())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::facs::Viseme::{Aa, Silence};

    #[test]
    fn stray_syllables_in_music_are_dropped_and_the_speech_after_it_is_kept() {
        let mut heard = Vec::new();
        let mut loudness = Vec::new();
        for frame in 0..2000 {
            let is_loud = frame % 20 < 10;
            let is_spoken = is_loud && (frame >= 1000 || frame % 100 < 20);
            let viseme = if is_spoken { Aa } else { Silence };
            heard.push(Viseme::ALL.map(|one| f32::from(one == viseme)));
            loudness.push(if is_loud { 2.0 } else { 0.1 });
        }
        let is_near = is_near_speech(&heard, &loudness);
        assert!(!is_near[..800].contains(&true));
        assert!(!is_near[1000..].contains(&false));
    }
}
