//! The table of action units: the number and the name of each, as the FACS manual gives them.

use std::fmt;

use super::side::Side;

/// The part of the face that a unit moves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Region {
    UpperFace,
    LowerFace,
    /// Turns the head or the eyes, and so needs no shape.
    Aim,
}

/// How far AU51 to AU64 turn the head or the eyes at full strength.
/// ARKit's `eyeLook*` shapes are taken to turn the eyes as far.
pub const FULL_TURN_DEGREES: f32 = 30.0;

/// An action unit. It holds its position in the table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit(u8);

struct Entry {
    number: u32,
    name: &'static str,
}

const fn entry(number: u32, name: &'static str) -> Entry {
    Entry { number, name }
}

/// In order of number.
const TABLE: [Entry; 49] = [
    entry(1, "Inner brow raiser"),
    entry(2, "Outer brow raiser"),
    entry(4, "Brow lowerer"),
    entry(5, "Upper lid raiser"),
    entry(6, "Cheek raiser"),
    entry(7, "Lid tightener"),
    entry(8, "Lips toward each other"),
    entry(9, "Nose wrinkler"),
    entry(10, "Upper lip raiser"),
    entry(11, "Nasolabial deepener"),
    entry(12, "Lip corner puller"),
    entry(13, "Sharp lip puller"),
    entry(14, "Dimpler"),
    entry(15, "Lip corner depressor"),
    entry(16, "Lower lip depressor"),
    entry(17, "Chin raiser"),
    entry(18, "Lip pucker"),
    entry(19, "Tongue show"),
    entry(20, "Lip stretcher"),
    entry(21, "Neck tightener"),
    entry(22, "Lip funneler"),
    entry(23, "Lip tightener"),
    entry(24, "Lip pressor"),
    entry(25, "Lips part"),
    entry(26, "Jaw drop"),
    entry(27, "Mouth stretch"),
    entry(28, "Lip suck"),
    entry(29, "Jaw thrust"),
    entry(30, "Jaw sideways"),
    entry(31, "Jaw clencher"),
    entry(32, "Lip bite"),
    entry(33, "Cheek blow"),
    entry(34, "Cheek puff"),
    entry(35, "Cheek suck"),
    entry(38, "Nostril dilator"),
    entry(39, "Nostril compressor"),
    entry(43, "Eyes closed"),
    entry(45, "Blink"),
    entry(46, "Wink"),
    entry(51, "Head turn left"),
    entry(52, "Head turn right"),
    entry(53, "Head up"),
    entry(54, "Head down"),
    entry(55, "Head tilt left"),
    entry(56, "Head tilt right"),
    entry(61, "Eyes turn left"),
    entry(62, "Eyes turn right"),
    entry(63, "Eyes up"),
    entry(64, "Eyes down"),
];

impl Unit {
    pub const COUNT: usize = TABLE.len();

    /// `None` for a number that FACS does not use.
    pub const fn new(number: u32) -> Option<Self> {
        // A `const fn` cannot use iterators.
        let mut index = 0;
        while index < TABLE.len() {
            if TABLE[index].number == number {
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

    /// Position in the table.
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn number(self) -> u32 {
        TABLE[self.index()].number
    }

    pub fn name(self) -> &'static str {
        TABLE[self.index()].name
    }

    /// Whether it means nothing on both sides at once.
    pub fn needs_a_side(self) -> bool {
        const JAW_SIDEWAYS: u32 = 30;
        const WINK: u32 = 46;
        matches!(self.number(), JAW_SIDEWAYS | WINK)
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
