//! Moves a mouth through a series of visemes, with coarticulation after JALI (Edwards et al. 2016).
//!
//! The jaw and the lips are treated apart. The jaw follows stress, and hardly closes for a sound that
//! the tongue makes. The lips round early, and meet for p, b and m whatever else the face is doing.
//! The result is curves both of visemes and of action units, so that any rig can speak it.

use indexmap::IndexSet;

use crate::curve::{Ease, Key};
use crate::facs::{Unit, Viseme, au};
use crate::model::{Column, Cue, Take};

/// Seconds from the start of a cue until its shape is reached, and before its end that it is left.
#[derive(Clone, Copy)]
struct Margins {
    start: f64,
    end: f64,
}

const USUAL: Margins = Margins {
    start: 0.04,
    end: 0.04,
};
/// The lips part before a p is over: its puff is heard after.
const CLOSURE: Margins = Margins {
    start: 0.005,
    end: 0.02,
};
/// A mouth settles slowly, and opens before the voice starts.
const REST: Margins = Margins {
    start: 0.16,
    end: 0.08,
};
/// Lips stay shut at least this long, so that a frame at 30 a second shows it.
const SHORTEST_CLOSURE: f64 = 0.035;
/// The jaw and the corners of the mouth need this long to take up a shape.
const TIME_TO_REACH: f64 = 0.09;
/// A shorter consonant takes on the rounding of the vowel to come, and the jaw of those round it.
const LONGEST_PASSING_CONSONANT: f64 = 0.18;
/// The share of the coming rounding that the consonant before a vowel has, and the one before that.
const EARLY_ROUNDING: [f32; 2] = [0.7, 0.35];
/// The share of the jaw's opening round it that a short consonant keeps.
const JAW_KEPT_OPEN: f32 = 0.6;

const JAW_UNITS: [Unit; 3] = [au::JAW_DROP, au::MOUTH_STRETCH, au::TONGUE_SHOW];
const ROUNDING_UNITS: [Unit; 2] = [au::LIP_PUCKER, au::LIP_FUNNELER];

/// Fills in a take's curves from its cues.
pub fn articulate(take: &mut Take) {
    let speech = Speech { cues: &take.cues };
    let mut visemes: IndexSet<Viseme> = take.cues.iter().map(|cue| cue.viseme).collect();
    // Even a silence has columns, so that it is not taken for a file with nothing in it.
    visemes.insert(Viseme::Aa);
    visemes.shift_remove(&Viseme::Silence);
    let parts = visemes.iter().flat_map(|viseme| viseme.units());
    let units: IndexSet<Unit> = parts.map(|part| part.unit).collect();

    for unit in units {
        let strength = |cue| speech.strength_of_unit(unit, cue);
        let is_slow = JAW_UNITS.contains(&unit)
            || ROUNDING_UNITS.contains(&unit)
            || unit == au::LIP_STRETCHER;
        let keys = speech.keys_at_pace(is_slow, strength);
        take.columns.push(smooth_column(unit.to_string(), keys));
    }
    for viseme in visemes {
        let weight = |cue| speech.weight_of_viseme(viseme, cue);
        let is_slow = !matches!(viseme, Viseme::Pp | Viseme::Ff);
        let keys = speech.keys_at_pace(is_slow, weight);
        take.visemes.push(smooth_column(viseme.shape_name(), keys));
    }
    take.lip_seal = speech.keys(|cue| match speech.cues[cue].viseme {
        Viseme::Pp => 1.0,
        Viseme::Ff => 0.5,
        _ => 0.0,
    });
    take.has_header = true;
}

pub fn smooth_column(name: String, keys: Vec<Key>) -> Column {
    Column {
        name,
        keys: Ok(keys),
        ease: Ease::Smooth,
    }
}

/// Its methods take a cue by its index.
struct Speech<'a> {
    /// In order of time.
    cues: &'a [Cue],
}

impl Speech<'_> {
    fn strength_of_unit(&self, unit: Unit, cue: usize) -> f32 {
        let plain = |cue: usize| {
            let part = self.cues[cue]
                .viseme
                .units()
                .into_iter()
                .find(|part| part.unit == unit);
            let stress = if JAW_UNITS.contains(&unit) {
                self.cues[cue].stress
            } else {
                1.0
            };
            part.map_or(0.0, |part| part.gain * stress)
        };
        if ROUNDING_UNITS.contains(&unit) {
            return plain(cue).max(self.early_rounding(cue, plain));
        }
        if JAW_UNITS.contains(&unit)
            && self.is_passing(cue)
            && self.cues[cue].viseme.leaves_the_jaw_free()
        {
            let around = plain(cue.saturating_sub(1)).min(plain(cue + 1));
            return plain(cue).max(JAW_KEPT_OPEN * around);
        }
        plain(cue)
    }

    fn weight_of_viseme(&self, viseme: Viseme, cue: usize) -> f32 {
        let plain = |cue: usize| {
            let effort = if viseme.is_a_vowel() {
                (0.3 + self.cues[cue].stress).min(1.0)
            } else {
                1.0
            };
            f32::from(self.cues[cue].viseme == viseme) * effort
        };
        if matches!(viseme, Viseme::O | Viseme::U) {
            // These shapes open the mouth as well, so they are not begun as far.
            return plain(cue).max(0.5 * self.early_rounding(cue, plain));
        }
        plain(cue)
    }

    /// A mouth has no time to reach a brief sound's shape, and stays nearer to those on either side.
    /// Only the lips' contact is never skimped.
    fn falling_short(&self, cue: usize, value_in: impl Fn(usize) -> f32) -> f32 {
        let Cue { viseme, time, .. } = self.cues[cue];
        if cue == 0 || cue + 1 == self.cues.len() || matches!(viseme, Viseme::Pp | Viseme::Ff) {
            return value_in(cue);
        }
        let reached = ((self.cues[cue + 1].time - time) / TIME_TO_REACH).min(1.0) as f32;
        reached * value_in(cue) + (1.0 - reached) * value_in(cue - 1).midpoint(value_in(cue + 1))
    }

    fn early_rounding(&self, cue: usize, rounding_of: impl Fn(usize) -> f32) -> f32 {
        for (passed, share) in EARLY_ROUNDING.into_iter().enumerate() {
            if !self.is_passing(cue + passed) {
                break;
            }
            if self.cues[cue + passed + 1].viseme.is_a_vowel() {
                return share * rounding_of(cue + passed + 1);
            }
        }
        0.0
    }

    /// Whether it is a short consonant, with a cue after it.
    fn is_passing(&self, cue: usize) -> bool {
        let Cue { viseme, time, .. } = self.cues[cue];
        let is_short = self
            .cues
            .get(cue + 1)
            .is_some_and(|next| next.time - time < LONGEST_PASSING_CONSONANT);
        is_short && !viseme.is_a_vowel() && viseme != Viseme::Silence
    }

    /// What is slow falls short of its value in a brief cue.
    fn keys_at_pace(&self, is_slow: bool, value_in: impl Fn(usize) -> f32) -> Vec<Key> {
        if is_slow {
            return self.keys(|cue| self.falling_short(cue, &value_in));
        }
        self.keys(value_in)
    }

    /// A curve that holds each cue's value, and eases from one to the next.
    fn keys(&self, value_in: impl Fn(usize) -> f32) -> Vec<Key> {
        let mut keys: Vec<Key> = Vec::new();
        if let Some(first) = self.cues.first()
            && first.viseme != Viseme::Silence
        {
            keys.push(Key {
                time: first.time - REST.end,
                value: 0.0,
            });
        }
        for cue in 0..self.cues.len() {
            let value = f64::from(value_in(cue));
            for time in self.hold_of(cue) {
                // The middle of three equal keys says nothing.
                if matches!(keys[..], [.., a, b] if a.value == value && b.value == value) {
                    keys.pop();
                }
                let time = keys.last().map_or(time, |last| time.max(last.time));
                keys.push(Key { time, value });
            }
        }
        keys
    }

    /// When a cue's shape is reached, and when it is left. The two are the same for a short cue.
    fn hold_of(&self, cue: usize) -> [f64; 2] {
        let Cue { viseme, time, .. } = self.cues[cue];
        let Some(next) = self.cues.get(cue + 1) else {
            return [time + USUAL.start; 2];
        };
        let length = next.time - time;
        let (margins, least_hold) = match viseme {
            Viseme::Pp => (CLOSURE, SHORTEST_CLOSURE.min(length)),
            Viseme::Silence => (REST, 0.0),
            _ => (USUAL, 0.0),
        };
        let room = ((length - least_hold) / (margins.start + margins.end)).min(1.0);
        [time + room * margins.start, next.time - room * margins.end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Keys;

    #[test]
    fn lips_round_before_the_vowel_and_the_jaw_follows_stress() {
        use Viseme::{Aa, Dd, Pp, Silence, Ss, U};
        let series = [
            (0.0, Silence),
            (0.5, Ss),
            (0.6, Dd),
            (0.7, U),
            (0.9, Aa),
            (1.1, Pp),
            (1.2, Aa),
            (1.4, Silence),
            (2.0, Silence),
        ];
        let mut take = Take {
            cues: series.map(|(time, viseme)| Cue::new(time, viseme)).to_vec(),
            ..Take::default()
        };
        take.cues[6].stress = 0.5;
        articulate(&mut take);
        let at = |name: &str, time: f64| {
            let column = take
                .columns
                .iter()
                .find(|column| column.name == name)
                .unwrap();
            Keys::new(column.keys.clone().unwrap(), column.ease).at(time)
        };
        assert!(
            0.0 < at("AU18", 0.55)
                && at("AU18", 0.55) < at("AU18", 0.65)
                && at("AU18", 0.65) < at("AU18", 0.8)
        );
        assert_eq!(at("AU27", 1.3), at("AU27", 1.0) / 2.0);
        for time in [0.3, 1.15, 1.7] {
            assert_eq!(
                [at("AU25", time), at("AU26", time), at("AU27", time)],
                [0.0; 3]
            );
        }
    }
}
