//! The table of action units: the number and the name of each, as the FACS manual gives them.

use std::fmt;

use super::side::Side;

/// The part of the face that a unit moves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Region {
    UpperFace,
    LowerFace,
    /// The unit turns the head or the eyes, and so needs no shape.
    Aim,
}

/// How far AU51 to AU64 turn the head or the eyes at full strength.
/// ARKit's `eyeLook*` shapes are taken to turn the eyes as far.
pub const FULL_TURN_DEGREES: f32 = 30.0;

/// An action unit, stored as its index in the table and not as its FACS number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit(u8);

/// Each unit's number and name, in order of number.
const TABLE: [(u32, &str); 49] = [
    (1, "Inner brow raiser"),
    (2, "Outer brow raiser"),
    (4, "Brow lowerer"),
    (5, "Upper lid raiser"),
    (6, "Cheek raiser"),
    (7, "Lid tightener"),
    (8, "Lips toward each other"),
    (9, "Nose wrinkler"),
    (10, "Upper lip raiser"),
    (11, "Nasolabial deepener"),
    (12, "Lip corner puller"),
    (13, "Sharp lip puller"),
    (14, "Dimpler"),
    (15, "Lip corner depressor"),
    (16, "Lower lip depressor"),
    (17, "Chin raiser"),
    (18, "Lip pucker"),
    (19, "Tongue show"),
    (20, "Lip stretcher"),
    (21, "Neck tightener"),
    (22, "Lip funneler"),
    (23, "Lip tightener"),
    (24, "Lip pressor"),
    (25, "Lips part"),
    (26, "Jaw drop"),
    (27, "Mouth stretch"),
    (28, "Lip suck"),
    (29, "Jaw thrust"),
    (30, "Jaw sideways"),
    (31, "Jaw clencher"),
    (32, "Lip bite"),
    (33, "Cheek blow"),
    (34, "Cheek puff"),
    (35, "Cheek suck"),
    (38, "Nostril dilator"),
    (39, "Nostril compressor"),
    (43, "Eyes closed"),
    (45, "Blink"),
    (46, "Wink"),
    (51, "Head turn left"),
    (52, "Head turn right"),
    (53, "Head up"),
    (54, "Head down"),
    (55, "Head tilt left"),
    (56, "Head tilt right"),
    (61, "Eyes turn left"),
    (62, "Eyes turn right"),
    (63, "Eyes up"),
    (64, "Eyes down"),
];

impl Unit {
    pub const COUNT: usize = TABLE.len();

    /// Returns `None` for a number that is not in the table.
    pub const fn new(number: u32) -> Option<Self> {
        // A `const fn` cannot use iterators.
        let mut index = 0;
        while index < TABLE.len() {
            if TABLE[index].0 == number {
                return Some(Self(index as u8));
            }
            index += 1;
        }
        None
    }

    /// Makes a constant. A wrong number stops the build.
    pub(super) const fn known(number: u32) -> Self {
        Self::new(number).expect("the number is in the table")
    }

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..TABLE.len() as u8).map(Self)
    }

    /// Reads `AU12`, `au01`, `AU12L` or `AU12_R`.
    pub fn from_channel_name(name: &str) -> Option<(Self, Option<Side>)> {
        let name = name.to_ascii_uppercase();
        let rest = name.strip_prefix("AU")?.trim_start_matches(['_', ' ']);
        let (digits, suffix) = split_after_digits(rest);
        let side = match suffix.trim_start_matches('_') {
            "" => None,
            "L" => Some(Side::Left),
            "R" => Some(Side::Right),
            _ => return None,
        };
        let unit = Self::new(digits.parse().ok()?)?;
        Some((unit, side))
    }

    /// `AU12`, or with a side `AU12L`.
    pub fn channel_name(self, side: Option<Side>) -> String {
        match side {
            Some(side) => format!("{self}{}", side.letter()),
            None => self.to_string(),
        }
    }

    /// The unit's index in the table, which is below [`Self::COUNT`].
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn number(self) -> u32 {
        TABLE[self.index()].0
    }

    pub fn name(self) -> &'static str {
        TABLE[self.index()].1
    }

    /// Whether the unit makes sense only on one side, as a wink does.
    pub fn needs_a_side(self) -> bool {
        const JAW_SIDEWAYS: u32 = 30;
        const WINK: u32 = 46;
        matches!(self.number(), JAW_SIDEWAYS | WINK)
    }

    /// Whether one shape serves for both units, as shut lids do for a blink and a wink, and an open
    /// jaw does for a dropped one and a stretched mouth.
    pub fn shares_a_shape_with(self, other: Self) -> bool {
        let numbers = (self.number(), other.number());
        self == other || matches!(numbers, (43..=46, 43..=46) | (26..=27, 26..=27))
    }

    /// FACS numbers its units region by region.
    pub fn region(self) -> Region {
        match self.number() {
            1..=7 | 43..=46 => Region::UpperFace,
            51.. => Region::Aim,
            _ => Region::LowerFace,
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "AU{}", self.number())
    }
}

/// Splits `12L` into `12` and `L`.
pub(super) fn split_after_digits(text: &str) -> (&str, &str) {
    let digit_count = text.bytes().take_while(u8::is_ascii_digit).count();
    text.split_at(digit_count)
}
