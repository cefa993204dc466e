//! The preset expressions of VRM. Its vowels are in Oculus's table.

use crate::facs::conventions::row::*;

pub static VRM: Convention = Convention {
    name: "VRM",
    markers: &[],
    min_rows: 4,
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
