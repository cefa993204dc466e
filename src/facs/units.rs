//! The table of action units.

use std::fmt;

use super::side::Side;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Region {
    UpperFace,
    LowerFace,
    /// Turns the head or the eyes, and so needs no shape.
    Aim,
}

/// How far AU51 to AU64 turn the head or the eyes at full strength. ARKit's `eyeLook*` shapes are taken to match.
pub const FULL_TURN_DEGREES: f32 = 30.0;

/// An action unit, by its number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit(u8);

/// In order of number.
const TABLE: [(u8, &str); 49] = [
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

    pub const fn new(number: u32) -> Option<Self> {
        let mut index = 0;
        while index < TABLE.len() {
            if TABLE[index].0 as u32 == number {
                return Some(Self(index as u8));
            }
            index += 1;
        }
        None
    }

    /// For numbers written in the source.
    pub const fn known(number: u32) -> Self {
        Self::new(number).expect("the number is in the table")
    }

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..TABLE.len() as u8).map(Self)
    }

    /// Reads `AU12`, `au01`, `AU12L` or `AU12_R`.
    pub fn from_channel_name(name: &str) -> Option<(Self, Option<Side>)> {
        let name = name.to_ascii_uppercase();
        let rest = name.strip_prefix("AU")?.trim_start_matches(['_', ' ']);
        let (digits, suffix) = rest.split_at(
            rest.find(|c: char| !c.is_ascii_digit())
                .unwrap_or(rest.len()),
        );
        let side = match suffix.trim_start_matches('_') {
            "" => None,
            "L" => Some(Side::Left),
            "R" => Some(Side::Right),
            _ => return None,
        };
        Some((Self::new(digits.parse().ok()?)?, side))
    }

    pub fn channel_name(self, side: Option<Side>) -> String {
        side.map_or_else(
            || self.to_string(),
            |side| format!("{self}{}", side.letter()),
        )
    }

    /// Position in the table.
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn number(self) -> u32 {
        TABLE[self.index()].0.into()
    }

    pub fn name(self) -> &'static str {
        TABLE[self.index()].1
    }

    /// A sideways jaw and a wink mean nothing on both sides at once.
    pub fn needs_a_side(self) -> bool {
        matches!(self.number(), 30 | 46)
    }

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
