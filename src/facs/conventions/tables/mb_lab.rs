//! MB-Lab and ManuelbastioniLAB. Each `_max` has a `_min` that goes the other way.
//! In a name, `*` is a side (L, Right) or nothing.

use crate::facs::conventions::row::*;

pub static MB_LAB: Convention = Convention {
    name: "MB-Lab",
    markers: &["_max"], // Text unique to its names.
    min_rows: 3,        // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        arkit("browsMidVert_max", BrowInnerUp),
        unit("browsMidVert_min", BROW_LOWERER).at(0.6),
        arkit("browOutVert*_max", BrowOuterUp),
        arkit("browSqueeze*_max", BrowDown),
        arkit("eyeClosed*_max", EyeBlink),
        arkit("eyeClosed*_min", EyeWide),
        arkit("eyeSquint*_max", EyeSquint),
        unused("eyeClosedPressure*_max"),
        arkit("cheekSneer*_max", NoseSneer),
        unit("nostrilsExpansion_max", NOSTRIL_DILATOR),
        unit("nostrilsExpansion_min", NOSTRIL_COMPRESSOR),
        arkit("mouthSmile*_max", MouthSmile),
        arkit("mouthSmile_min", MouthFrown),
        unused("mouthSmileOpen_max"),
        unused("mouthSmileOpen2_max"),
        arkit("mouthOpenLarge_max", JawOpen),
        unit("mouthOpen_max", JAW_DROP).second_choice(),
        unit("mouthOpenTeethClosed_max", LIPS_PART),
        arkit("mouthOpenO_max", MouthFunnel),
        unused("mouthOpenAggr_max"),
        unused("mouthOpenHalf_max"),
        arkit("mouthClosed_max", MouthPress),
        unit("mouthBite_max", LIP_BITE),
        arkit("mouthLowerOut_max", MouthShrugLower),
        arkit("mouthInflated_max", CheekPuff),
        unit("mouthInflated_min", CHEEK_SUCK),
        arkit("jawOut_max", JawForward),
        arkit("tongueOut_max", TongueOut),
    ],
};
