//! The sets of mouth shapes that cues are written in, and the viseme for each shape.

use crate::facs::{self, Viseme};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ShapeSet {
    Rhubarb,
    /// The shapes of Preston Blair and of Fleming and Dobbs, the phonemes of the CMU dictionary, and
    /// Oculus's visemes. They are one set here, since they agree on every name that they share.
    Phonemes,
    Polly,
    /// The numbers of Azure Speech, which are those of Microsoft's older Speech API too.
    Azure,
}

impl ShapeSet {
    /// Where two sets know a file's names equally well, the earlier one is taken.
    pub const ALL: [Self; 4] = [Self::Rhubarb, Self::Polly, Self::Phonemes, Self::Azure];

    pub fn viseme(self, name: &str) -> Option<Viseme> {
        match self {
            Self::Rhubarb => of_rhubarb_letter(name),
            Self::Phonemes => facs::viseme_named(name).or_else(|| of_phoneme(name)),
            Self::Polly => of_polly_symbol(name),
            Self::Azure => of_azure_id(name),
        }
    }

    /// What a name in the set is, in the words of an error.
    pub fn description(self) -> &'static str {
        match self {
            Self::Rhubarb => "one of Rhubarb's mouth shapes, A to H or X",
            Self::Phonemes => {
                "a mouth shape of Preston Blair, Fleming and Dobbs or Oculus, or a CMU phoneme"
            }
            Self::Polly => "one of Amazon Polly's visemes",
            Self::Azure => "one of Azure's viseme ids, 0 to 21",
        }
    }
}

/// Papagayo-NG writes `rest` in place of Rhubarb's X.
fn of_rhubarb_letter(letter: &str) -> Option<Viseme> {
    Some(match letter.to_ascii_uppercase().as_str() {
        "A" => Viseme::Pp,
        "B" => Viseme::Ss,
        "C" => Viseme::E,
        "D" => Viseme::Aa,
        "E" => Viseme::O,
        "F" => Viseme::U,
        "G" => Viseme::Ff,
        "H" => Viseme::Nn,
        "X" | "REST" => Viseme::Silence,
        _ => return None,
    })
}

/// Reads a CMU phoneme, whose stress may follow it as a digit, or a shape of Fleming and Dobbs.
fn of_phoneme(name: &str) -> Option<Viseme> {
    let unstressed = name.trim_end_matches(['0', '1', '2']);
    Some(match unstressed.to_ascii_uppercase().as_str() {
        "SP" | "PAU" | "SILENCE" => Viseme::Silence,
        "P" | "B" | "M" => Viseme::Pp,
        "F" | "V" => Viseme::Ff,
        "DH" => Viseme::Th,
        "T" | "D" | "NLTDR" => Viseme::Dd,
        "K" | "G" | "NG" | "H" | "HH" | "GK" => Viseme::Kk,
        "JH" | "SH" | "ZH" => Viseme::Ch,
        "S" | "Z" => Viseme::Ss,
        "N" => Viseme::Nn,
        "R" | "ER" => Viseme::Rr,
        "AA" | "AE" | "AH" | "AW" | "AY" => Viseme::Aa,
        "EH" | "EY" | "EHSZ" => Viseme::E,
        "IH" | "IY" | "Y" => Viseme::I,
        "AO" | "OW" | "OY" => Viseme::O,
        "UH" | "UW" | "W" => Viseme::U,
        _ => return None,
    })
}

/// These are the symbols of all Polly's languages. Letter case matters: `s` is s, and `S` is sh.
fn of_polly_symbol(symbol: &str) -> Option<Viseme> {
    Some(match symbol {
        "sil" => Viseme::Silence,
        // `B` is the b of Spanish and Japanese, for which the lips barely touch.
        "p" | "B" => Viseme::Pp,
        "f" => Viseme::Ff,
        "T" => Viseme::Th,
        "t" => Viseme::Dd,
        "k" => Viseme::Kk,
        // `J` is any consonant of the hard palate, such as the Spanish ñ.
        "S" | "J" => Viseme::Ch,
        "s" => Viseme::Ss,
        "l" => Viseme::Nn,
        "r" => Viseme::Rr,
        "a" => Viseme::Aa,
        "@" | "e" | "E" => Viseme::E,
        "i" => Viseme::I,
        "o" | "O" => Viseme::O,
        "u" => Viseme::U,
        _ => return None,
    })
}

/// Every language uses the same 22 ids. A table that went through floats writes 21 as `21.0`.
fn of_azure_id(id: &str) -> Option<Viseme> {
    Some(match id.strip_suffix(".0").unwrap_or(id).parse().ok()? {
        0_u8 => Viseme::Silence,
        1 | 2 | 9 | 11 => Viseme::Aa,
        3 | 8 | 10 => Viseme::O,
        4 => Viseme::E,
        5 | 13 => Viseme::Rr,
        6 => Viseme::I,
        7 => Viseme::U,
        12 | 20 => Viseme::Kk,
        14 => Viseme::Nn,
        15 => Viseme::Ss,
        16 => Viseme::Ch,
        17 => Viseme::Th,
        18 => Viseme::Ff,
        19 => Viseme::Dd,
        21 => Viseme::Pp,
        _ => return None,
    })
}
