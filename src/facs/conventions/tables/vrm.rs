//! VRM's preset expressions, less the vowels (see `oculus`). `*` is a side (L, Right) or nothing.

use crate::facs::conventions::row::*;

pub static VRM: Convention = Convention {
    name: "VRM",
    markers: &[], // Text unique to its names.
    min_rows: 4,  // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        emotion("happy", "happy"),
        emotion("sad", "sad"),
        emotion("surprised", "surprise"),
        emotion("angry", "anger"),
        unused("relaxed"),
        arkit("blink*", EyeBlink),
        look("lookUp", Look::Up),
        look("lookDown", Look::Down),
        look("lookLeft", Look::Left),
        look("lookRight", Look::Right),
    ],
};
