//! Visemes: the 15 mouth shapes of speech in Oculus Lipsync's set, and the action units of each.

use super::au::*;
use super::meaning::{OPEN_JAW, UnitGain};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Viseme {
    Silence,
    /// p, b and m.
    Pp,
    /// f and v.
    Ff,
    Th,
    /// t and d.
    Dd,
    /// k and g.
    Kk,
    /// ch, j and sh.
    Ch,
    /// s and z.
    Ss,
    /// n and l.
    Nn,
    Rr,
    /// As in "car".
    Aa,
    /// As in "bed".
    E,
    /// As in "tip".
    I,
    /// As in "toe".
    O,
    /// As in "book".
    U,
}

impl Viseme {
    /// These are in declaration order, so `viseme as usize` indexes the array.
    #[rustfmt::skip]
    pub const ALL: [Self; 15] = [
        Self::Silence, Self::Pp, Self::Ff, Self::Th, Self::Dd, Self::Kk, Self::Ch, Self::Ss,
        Self::Nn, Self::Rr, Self::Aa, Self::E, Self::I, Self::O, Self::U,
    ];

    /// An r counts, since it can be the whole of a syllable.
    pub fn is_a_vowel(self) -> bool {
        matches!(
            self,
            Self::Rr | Self::Aa | Self::E | Self::I | Self::O | Self::U
        )
    }

    /// Whether the tongue alone makes the sound, so that the jaw need not close for it.
    pub fn leaves_the_jaw_free(self) -> bool {
        matches!(self, Self::Th | Self::Dd | Self::Kk | Self::Nn)
    }

    /// The units that make this viseme on a rig that has no shape for it. They were tuned by eye.
    pub fn units(self) -> Vec<UnitGain> {
        let at = UnitGain::new;
        match self {
            Self::Silence => Vec::new(),
            Self::Pp => vec![at(LIP_PRESSOR, 0.6)],
            // The upper teeth must show, or it would look like a p.
            Self::Ff => vec![at(LIP_SUCK, 0.35), at(UPPER_LIP_RAISER, 0.75)],
            Self::Th => vec![at(LIPS_PART, 0.6), at(JAW_DROP, 0.3), at(TONGUE_SHOW, 0.3)],
            Self::Dd | Self::Kk => vec![at(LIPS_PART, 0.7), at(JAW_DROP, 0.25)],
            Self::Ch | Self::Rr => vec![at(LIPS_PART, 0.6), at(LIP_FUNNELER, 0.4)],
            Self::Ss | Self::I => vec![
                at(LIPS_PART, 0.8),
                at(LIP_STRETCHER, 0.2),
                at(JAW_DROP, 0.1),
            ],
            Self::Nn => vec![at(LIPS_PART, 0.6), at(JAW_DROP, 0.7), at(TONGUE_SHOW, 0.1)],
            Self::Aa => vec![at(LIPS_PART, 0.7), at(MOUTH_STRETCH, 0.55)],
            Self::E => vec![at(LIPS_PART, 0.7), at(JAW_DROP, 0.55)],
            Self::O => vec![at(LIP_FUNNELER, 0.5), at(JAW_DROP, 0.35)],
            Self::U => vec![at(LIP_PUCKER, 0.8), at(JAW_DROP, 0.15), at(LIPS_PART, 0.4)],
        }
    }

    /// The most similar viseme, as a fallback for a rig that lacks this one. The chain has no
    /// cycles.
    pub fn stand_in(self) -> Option<Self> {
        match self {
            Self::Th | Self::Nn => Some(Self::Dd),
            Self::Dd | Self::Kk | Self::Ch => Some(Self::Ss),
            Self::Ss => Some(Self::I),
            Self::Rr => Some(Self::U),
            _ => None,
        }
    }

    /// The units that this viseme's shape can stand in for, on a rig that has nothing better.
    pub(super) fn approximates(self) -> Vec<UnitGain> {
        match self {
            Self::Aa => OPEN_JAW.to_vec(),
            Self::I => vec![UnitGain::new(LIPS_PART, 0.5)],
            Self::O => vec![UnitGain::full(LIP_FUNNELER)],
            Self::U => vec![UnitGain::full(LIP_PUCKER)],
            Self::Pp => vec![UnitGain::full(LIP_PRESSOR)],
            _ => Vec::new(),
        }
    }

    /// Oculus's name for the viseme's blendshape, apart from letter case.
    pub fn shape_name(self) -> String {
        match self {
            Self::Silence => "viseme_sil".to_owned(),
            _ => format!("viseme_{self:?}"),
        }
    }
}
