//! The mouth shapes of Preston Blair's book on cartoon animation, as Papagayo and Moho name them.
//! The shape `etc` stands for most consonants.

use crate::facs::conventions::row::*;

pub static PRESTON_BLAIR: Convention = Convention {
    name: "Preston Blair visemes",
    markers: &["mbp"], // Text unique to its names.
    min_rows: 4,       // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        viseme("rest", Viseme::Silence),
        viseme("MBP", Viseme::Pp),
        viseme("FV", Viseme::Ff),
        viseme("etc", Viseme::Ss),
        viseme("L", Viseme::Nn),
        viseme("AI", Viseme::Aa),
        viseme("E", Viseme::E),
        viseme("O", Viseme::O),
        viseme("U", Viseme::U),
        viseme("WQ", Viseme::Rr),
    ],
};
