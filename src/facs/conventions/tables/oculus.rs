//! The visemes of Oculus Lipsync, with the vowels as VRChat and VRM also spell them.

use crate::facs::conventions::row::*;

pub static OCULUS: Convention = Convention {
    name: "Oculus visemes",
    markers: &["viseme", "vrc.v_"], // Text unique to its names.
    min_rows: 4,                    // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        viseme("sil", Viseme::Silence),
        viseme("PP", Viseme::Pp),
        viseme("FF", Viseme::Ff),
        viseme("TH", Viseme::Th),
        viseme("DD", Viseme::Dd),
        viseme("kk", Viseme::Kk),
        viseme("CH", Viseme::Ch),
        viseme("SS", Viseme::Ss),
        viseme("nn", Viseme::Nn),
        viseme("RR", Viseme::Rr),
        viseme("aa", Viseme::Aa),
        viseme("A", Viseme::Aa),
        viseme("E", Viseme::E),
        viseme("ee", Viseme::E),
        viseme("I", Viseme::I),
        viseme("ih", Viseme::I),
        viseme("O", Viseme::O),
        viseme("oh", Viseme::O),
        viseme("U", Viseme::U),
        viseme("ou", Viseme::U),
    ],
};
