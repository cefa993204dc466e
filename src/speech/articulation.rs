//! Turns a series of timed visemes into curves, with coarticulation after JALI (Edwards et al. 2016).
//!
//! The jaw and the lips are treated apart. The jaw follows stress, and hardly closes for a sound that
//! the tongue makes. The lips round early, and meet for p, b and m whatever else the face is doing.
//! The result is curves both of visemes and of action units, so that any rig can play it.

use indexmap::IndexSet;

use crate::curve::{Ease, Key};
use crate::facs::{Unit, Viseme, au};
use crate::model::{Column, Cue, Take};

/// The seconds from a cue's start until its shape is reached, and from leaving it to the cue's end.
const USUAL_MARGINS: (f64, f64) = (0.04, 0.04);
/// The lips part before a p is over, since its burst of air is heard afterwards.
const CLOSURE_MARGINS: (f64, f64) = (0.005, 0.02);
/// A mouth settles slowly, and opens before the voice starts.
const SILENCE_MARGINS: (f64, f64) = (0.16, 0.08);
/// Lips stay shut at least this many seconds, so that a frame at 30 a second shows it.
const MIN_CLOSURE: f64 = 0.035;
/// The jaw and the corners of the mouth need this many seconds to take up a shape.
const TIME_TO_REACH: f64 = 0.09;
/// A consonant of fewer seconds than this takes its lips and jaw partly from the sounds round it.
const MAX_SHORT_CONSONANT: f64 = 0.18;
/// How much of a vowel's lip rounding the consonant before it has, and the one before that.
const EARLY_ROUNDING: [f32; 2] = [0.7, 0.35];
/// A short consonant keeps the jaw open by this fraction of its neighbours' opening.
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
        let keys = speech.keys_with_inertia(is_slow, strength);
        take.columns.push(smooth_column(unit.to_string(), keys));
    }
    for viseme in visemes {
        let weight = |cue| speech.weight_of_viseme(viseme, cue);
        let is_slow = !matches!(viseme, Viseme::Pp | Viseme::Ff);
        let keys = speech.keys_with_inertia(is_slow, weight);
        take.visemes.push(smooth_column(viseme.shape_name(), keys));
    }
    take.lip_seal = speech.keys(|cue| match speech.cues[cue].viseme {
        Viseme::Pp => 1.0,
        Viseme::Ff => 0.5,
        _ => 0.0,
    });
    take.has_header = true;
}

/// Whether a column of speech brings the lips together, or onto the teeth. However little the mouth
/// moves, p, b, m, f and v cannot be said without that.
pub fn makes_contact(column: &Column) -> bool {
    [Viseme::Pp, Viseme::Ff].into_iter().any(|viseme| {
        let mut units = viseme.units().into_iter();
        column.name == viseme.shape_name() || units.any(|part| column.name == part.unit.to_string())
    })
}

pub fn smooth_column(name: String, keys: Vec<Key>) -> Column {
    Column {
        name,
        keys: Ok(keys),
        ease: Ease::Smooth,
    }
}

/// The rules of coarticulation. Each method takes a cue by its index.
struct Speech<'a> {
    /// The cues are in order of time.
    cues: &'a [Cue],
}

impl Speech<'_> {
    /// An action unit's strength in a cue. `alone` is what it would be without the cue's neighbours.
    fn strength_of_unit(&self, unit: Unit, cue: usize) -> f32 {
        let is_jaw = JAW_UNITS.contains(&unit);
        let alone = |cue: usize| {
            let Cue { viseme, stress, .. } = self.cues[cue];
            let part = viseme.units().into_iter().find(|part| part.unit == unit);
            let gain = part.map_or(0.0, |part| part.gain);
            if is_jaw { gain * stress } else { gain }
        };
        if ROUNDING_UNITS.contains(&unit) {
            return alone(cue).max(self.early_rounding(cue, alone));
        }
        if is_jaw && self.is_short_consonant(cue) && self.cues[cue].viseme.leaves_the_jaw_free() {
            let around = alone(cue.saturating_sub(1)).min(alone(cue + 1));
            return alone(cue).max(JAW_KEPT_OPEN * around);
        }
        alone(cue)
    }

    /// The weight of a viseme's own blendshape in a cue.
    fn weight_of_viseme(&self, viseme: Viseme, cue: usize) -> f32 {
        let alone = |cue: usize| {
            let effort = if viseme.is_a_vowel() {
                (0.3 + self.cues[cue].stress).min(1.0)
            } else {
                1.0
            };
            f32::from(self.cues[cue].viseme == viseme) * effort
        };
        if matches!(viseme, Viseme::O | Viseme::U) {
            // These shapes open the mouth as well, so they get only half of the early rounding.
            return alone(cue).max(0.5 * self.early_rounding(cue, alone));
        }
        alone(cue)
    }

    /// A mouth has no time to reach a brief sound's shape, and stays nearer to those on either side.
    /// The sounds for which the lips must touch are always made in full.
    fn undershoot(&self, cue: usize, value_in: impl Fn(usize) -> f32) -> f32 {
        let Cue { viseme, time, .. } = self.cues[cue];
        if cue == 0 || cue + 1 == self.cues.len() || matches!(viseme, Viseme::Pp | Viseme::Ff) {
            return value_in(cue);
        }
        let reached = ((self.cues[cue + 1].time - time) / TIME_TO_REACH).min(1.0) as f32;
        reached * value_in(cue) + (1.0 - reached) * value_in(cue - 1).midpoint(value_in(cue + 1))
    }

    /// The part of the coming vowel's rounding that a short consonant takes on.
    fn early_rounding(&self, cue: usize, rounding_of: impl Fn(usize) -> f32) -> f32 {
        for (passed, share) in EARLY_ROUNDING.into_iter().enumerate() {
            if !self.is_short_consonant(cue + passed) {
                break;
            }
            if self.cues[cue + passed + 1].viseme.is_a_vowel() {
                return share * rounding_of(cue + passed + 1);
            }
        }
        0.0
    }

    /// The last cue never counts, since it has no end.
    fn is_short_consonant(&self, cue: usize) -> bool {
        let Cue { viseme, time, .. } = self.cues[cue];
        let next = self.cues.get(cue + 1);
        let is_short = next.is_some_and(|next| next.time - time < MAX_SHORT_CONSONANT);
        is_short && !viseme.is_a_vowel() && viseme != Viseme::Silence
    }

    /// As [`Self::keys`], but a slow part of the mouth undershoots its value in a brief cue.
    fn keys_with_inertia(&self, is_slow: bool, value_in: impl Fn(usize) -> f32) -> Vec<Key> {
        if is_slow {
            return self.keys(|cue| self.undershoot(cue, &value_in));
        }
        self.keys(value_in)
    }

    /// A curve that holds each cue's value, and eases from one to the next.
    fn keys(&self, value_in: impl Fn(usize) -> f32) -> Vec<Key> {
        let mut keys: Vec<Key> = Vec::new();
        if let Some(first) = self.cues.first()
            && first.viseme != Viseme::Silence
        {
            keys.push(Key::new(first.time - SILENCE_MARGINS.1, 0.0));
        }
        for cue in 0..self.cues.len() {
            let value = f64::from(value_in(cue));
            for time in self.hold_times(cue) {
                // The middle of three equal keys is redundant.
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
    fn hold_times(&self, cue: usize) -> [f64; 2] {
        let Cue { viseme, time, .. } = self.cues[cue];
        let Some(next) = self.cues.get(cue + 1) else {
            return [time + USUAL_MARGINS.0; 2];
        };
        let length = next.time - time;
        let ((after_start, before_end), min_hold) = match viseme {
            Viseme::Pp => (CLOSURE_MARGINS, MIN_CLOSURE.min(length)),
            Viseme::Silence => (SILENCE_MARGINS, 0.0),
            _ => (USUAL_MARGINS, 0.0),
        };
        let room = ((length - min_hold) / (after_start + before_end)).min(1.0);
        [time + room * after_start, next.time - room * before_end]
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
            let column = take.columns.iter().find(|column| column.name == name);
            let Column { keys, ease, .. } = column.unwrap();
            Keys::new(keys.clone().unwrap(), *ease).at(time)
        };
        let [first, second, vowel] = [0.55, 0.65, 0.8].map(|time| at("AU18", time));
        assert!(0.0 < first && first < second && second < vowel);
        assert_eq!(at("AU27", 1.3), at("AU27", 1.0) / 2.0);
        for time in [0.3, 1.15, 1.7] {
            let openings = ["AU25", "AU26", "AU27"].map(|unit| at(unit, time));
            assert_eq!(openings, [0.0; 3]);
        }
    }
}
