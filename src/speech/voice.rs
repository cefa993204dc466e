//! Voice activity detection: tells speech and singing from music and other sounds. The mouth rests
//! where there is no voice, and opens where there is one, even if its visemes are unclear.

use std::ops::Range;

use super::network::Probabilities;
use crate::facs::Viseme;

/// The sound is judged in overlapping stretches of this many frames, one every `STEP` frames.
const STRETCH: usize = 400;
const STEP: usize = 100;
/// A stretch holds a voice if it has this `voiced_share`, and so do the [`SURROUNDINGS`]. This and
/// the next were tuned on cartoon voices, singers and music that the networks were not trained on.
const MIN_VOICED: f32 = 0.45;
/// Amid other sounds a stretch needs more, since a long tune has a bar here and there like a voice.
const MIN_VOICED_AMID_OTHER_SOUNDS: f32 = 0.75;
/// This many frames to each side of a stretch.
const SURROUNDINGS: usize = 1000;
/// A frame's loudness begins to open the mouth at the first of these, and fully does at the second.
const OPENING_LOUDNESS: (f32, f32) = (0.2, 0.8);
/// The network is unsure of a frame if no spoken viseme has this probability.
const MIN_SURE: f32 = 0.4;
/// These vowels drop the jaw.
const OPEN_VOWELS: [Viseme; 3] = [Viseme::Aa, Viseme::E, Viseme::O];

/// For each frame, whether it lies in any stretch that is mostly a voice. `voice` is what
/// [`super::network::hear_voice`] gives.
pub fn is_near_a_voice(heard: &[Probabilities], voice: &[f32], loudness: &[f32]) -> Vec<bool> {
    // The two networks make different mistakes, so their opinions are averaged.
    let opinions = heard.iter().map(likeness_to_speech).zip(voice);
    let likeness: Vec<f32> = opinions.map(|(one, other)| one.midpoint(*other)).collect();
    let share_of =
        |frames: Range<usize>| voiced_share(&likeness[frames.clone()], &loudness[frames]);
    let mut is_near = vec![false; heard.len()];
    for start in (0..heard.len()).step_by(STEP) {
        let end = heard.len().min(start + STRETCH);
        let around = start.saturating_sub(SURROUNDINGS)..heard.len().min(end + SURROUNDINGS);
        let share = share_of(start..end);
        if share >= MIN_VOICED_AMID_OTHER_SOUNDS
            || (share >= MIN_VOICED && share_of(around) >= MIN_VOICED)
        {
            is_near[start..end].fill(true);
        }
        if end == heard.len() {
            break;
        }
    }
    is_near
}

/// Where a voice is loud, its mouth is open. So the probability of silence there, and the network's
/// doubt, go to the likeliest open vowel.
pub fn open_where_unsure(heard: &mut [Probabilities], voice: &[f32], loudness: &[f32]) {
    let (quiet, loud) = OPENING_LOUDNESS;
    for (frame, probabilities) in heard.iter_mut().enumerate() {
        let share = voice[frame] * ((loudness[frame] - quiet) / (loud - quiet)).clamp(0.0, 1.0);
        let doubt = (1.0 - likeliest_spoken(probabilities) / MIN_SURE).max(0.0);
        let silence = probabilities[Viseme::Silence as usize];
        let mut vowel = Viseme::Aa as usize;
        for other in OPEN_VOWELS.map(|viseme| viseme as usize) {
            if probabilities[other] > probabilities[vowel] {
                vowel = other;
            }
        }
        probabilities[vowel] += share * silence.max(doubt);
        probabilities[Viseme::Silence as usize] -= share * silence;
    }
}

/// The mean of `likeness`, weighted by amplitude. The level of the quietest quarter of the frames is
/// taken for a steady background, and does not count.
fn voiced_share(likeness: &[f32], loudness: &[f32]) -> f32 {
    let mut levels = loudness.to_vec();
    let (_, quartile, _) = levels.select_nth_unstable_by(loudness.len() / 4, f32::total_cmp);
    let background = quartile.sqrt();
    let mut voiced = 0.0;
    let mut total = f32::EPSILON;
    for (likeness, energy) in likeness.iter().zip(loudness) {
        let amplitude = (energy.sqrt() - background).max(0.0);
        voiced += amplitude * likeness;
        total += amplitude;
    }
    voiced / total
}

/// The mean of two probabilities: that of any viseme but silence, and that of the likeliest one.
/// An instrument scores low on the second, since it is heard as a little of every viseme.
fn likeness_to_speech(probabilities: &Probabilities) -> f32 {
    likeliest_spoken(probabilities).midpoint(1.0 - probabilities[Viseme::Silence as usize])
}

fn likeliest_spoken(probabilities: &Probabilities) -> f32 {
    let mut spoken = *probabilities;
    spoken[Viseme::Silence as usize] = 0.0;
    spoken.into_iter().fold(0.0, f32::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::facs::Viseme::{Aa, O, Pp, Silence};

    #[test]
    fn stray_syllables_in_music_are_dropped_and_the_speech_after_it_is_kept() {
        let mut heard = Vec::new();
        let mut voice = Vec::new();
        let mut loudness = Vec::new();
        for frame in 0..2000 {
            let is_loud = frame % 20 < 10;
            let is_spoken = is_loud && (frame >= 1000 || frame % 100 < 20);
            let viseme = if is_spoken { Aa } else { Silence };
            heard.push(Viseme::ALL.map(|one| f32::from(one == viseme)));
            voice.push(f32::from(is_spoken));
            loudness.push(if is_loud { 2.0 } else { 0.1 });
        }
        let is_near = is_near_a_voice(&heard, &voice, &loudness);
        assert!(!is_near[..700].contains(&true));
        assert!(!is_near[1000..].contains(&false));
    }

    #[test]
    fn a_doubtful_voice_counts_alone_but_not_amid_music() {
        let is_heard = |frames: usize, doubtful: Range<usize>| {
            let unclear = Viseme::ALL.map(|one| f32::from(matches!(one, Aa | Silence)) / 2.0);
            let voice = (0..frames).map(|frame| 0.8 * f32::from(doubtful.contains(&frame)));
            let loudness = Vec::from_iter((0..frames).map(|frame| (frame % 2) as f32));
            is_near_a_voice(&vec![unclear; frames], &Vec::from_iter(voice), &loudness)
                .contains(&true)
        };
        assert!(is_heard(400, 0..400));
        assert!(!is_heard(3000, 1000..1400));
    }

    #[test]
    fn only_a_loud_voice_that_is_unclear_is_given_an_open_vowel() {
        let likeliest_after = |likeliest: Viseme, voice: f32, loudness: f32| {
            let mut heard = [[0.02; Viseme::ALL.len()]];
            heard[0][likeliest as usize] = 0.6;
            heard[0][O as usize] = 0.14;
            open_where_unsure(&mut heard, &[voice], &[loudness]);
            let probability = |viseme: &Viseme| heard[0][*viseme as usize];
            let all = Viseme::ALL.into_iter();
            all.max_by(|a, b| probability(a).total_cmp(&probability(b)))
        };
        assert_eq!(likeliest_after(Silence, 0.9, 1.0), Some(O));
        assert_eq!(likeliest_after(Silence, 0.9, 0.1), Some(Silence));
        assert_eq!(likeliest_after(Silence, 0.1, 1.0), Some(Silence));
        assert_eq!(likeliest_after(Pp, 0.9, 1.0), Some(Pp));
    }
}
