//! The standard sets of shapes that a rig may follow, or be expected to have.

use std::sync::OnceLock;

use crate::facs::{self, ARKIT_NAMES, Reading, Unit};

/// Oculus Lipsync's names. `viseme_sil` is left out, since it is the face at rest.
const VISEME_NAMES: &str = "viseme_PP viseme_FF viseme_TH viseme_DD viseme_kk viseme_CH viseme_SS \
    viseme_nn viseme_RR viseme_aa viseme_E viseme_I viseme_O viseme_U";
/// The units that the built-in emotions, lip sync and the common trackers use.
const MAIN_UNITS: [u32; 22] = [
    1, 2, 4, 5, 6, 7, 9, 10, 12, 14, 15, 16, 17, 18, 20, 22, 23, 24, 25, 26, 28, 45,
];
/// A rig plainly follows a set if it has at least this fraction of it, under the set's own names.
const FOLLOWED_FRACTION: f32 = 0.66;

#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
pub enum ShapeSet {
    /// Apple's 52 shapes
    Arkit,
    /// The 22 action units that emotions, speech and trackers use
    Facs,
    /// Oculus Lipsync's 14 mouth shapes
    Visemes,
}

/// One shape of a set.
pub struct Slot {
    pub name: String,
    pub reading: Reading,
}

impl ShapeSet {
    pub const ALL: [Self; 3] = [Self::Arkit, Self::Facs, Self::Visemes];

    /// Completes "one of ...".
    pub fn title(self) -> &'static str {
        match self {
            Self::Arkit => "ARKit's shapes",
            Self::Facs => "the main action units",
            Self::Visemes => "Oculus's visemes",
        }
    }

    pub fn slots(self) -> &'static [Slot] {
        static SLOTS: [OnceLock<Vec<Slot>>; ShapeSet::ALL.len()] = [const { OnceLock::new() }; _];
        SLOTS[self as usize].get_or_init(|| self.read_slots())
    }

    fn read_slots(self) -> Vec<Slot> {
        let names: Vec<String> = match self {
            Self::Arkit => ARKIT_NAMES.split(' ').map(String::from).collect(),
            Self::Facs => MAIN_UNITS.map(|number| format!("AU{number}")).into(),
            Self::Visemes => VISEME_NAMES.split(' ').map(String::from).collect(),
        };
        let readings = facs::read_names(&names);
        let pairs = names.into_iter().zip(readings);
        pairs
            .map(|(name, reading)| Slot { name, reading })
            .collect()
    }

    /// Whether a name is spelled as this set's are, and does not merely mean the same.
    pub fn has_named(self, own: &Reading) -> bool {
        let conventions: &[&str] = match self {
            Self::Arkit => &["ARKit"],
            Self::Facs => &["AU numbers", "FACS names"],
            Self::Visemes => &["Oculus visemes"],
        };
        own.convention()
            .is_some_and(|name| conventions.contains(&name))
    }

    pub fn is_followed_by(self, readings: &[Reading]) -> bool {
        let slots = self.slots();
        let named = Vec::from_iter(readings.iter().filter(|own| self.has_named(own)));
        let is_filled = |slot: &&Slot| named.iter().any(|own| self.fills(own, slot));
        slots.iter().filter(is_filled).count() as f32 >= FOLLOWED_FRACTION * slots.len() as f32
    }

    /// Whether one of the set's shapes shows the main action unit of a name.
    pub fn has_a_shape_for(self, own: &Reading) -> bool {
        let unit = own.meanings().first().map(|meaning| meaning.unit);
        unit.is_some_and(|unit| self.slots().iter().any(|slot| shows(&slot.reading, unit)))
    }

    /// Whether a shape is the slot's, or one half of it.
    pub fn fills(self, own: &Reading, slot: &Slot) -> bool {
        let side = slot.reading.side;
        self.means_the_same(own, slot) && (side.is_none() || own.side == side)
    }

    /// Whether a shape does what the slot's does, on whichever side.
    pub fn means_the_same(self, own: &Reading, Slot { reading, .. }: &Slot) -> bool {
        match self {
            Self::Arkit => {
                own.arkit_shapes() == reading.arkit_shapes() && own.look() == reading.look()
            }
            Self::Facs => reading
                .meanings()
                .iter()
                .any(|meaning| shows(own, meaning.unit)),
            Self::Visemes => own.viseme() == reading.viseme(),
        }
    }
}

fn shows(reading: &Reading, unit: Unit) -> bool {
    let mut meanings = reading.meanings().into_iter();
    meanings.any(|own| !own.certainty.is_approximate() && own.unit.shares_a_shape_with(unit))
}
