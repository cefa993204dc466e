//! The shapes of VRoid Studio. Each emotion has a whole shape, and separate ones for the brows, the
//! eyes and the mouth. Those parts only resemble action units. `*` is a side (L, Right) or nothing.

use crate::facs::conventions::row::*;

pub static VROID: Convention = Convention {
    name: "VRoid",
    markers: &["fcl_"], // Text unique to its names.
    min_rows: 3,        // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        emotion("Fcl_ALL_Joy", "happy"),
        emotion("Fcl_ALL_Sorrow", "sad"),
        emotion("Fcl_ALL_Surprised", "surprise"),
        emotion("Fcl_ALL_Angry", "anger"),
        unused("Fcl_ALL_Fun"),
        unused("Fcl_ALL_Neutral"),
        unit("Fcl_BRW_Sorrow", INNER_BROW_RAISER).roughly(1.0),
        unit("Fcl_BRW_Surprised", OUTER_BROW_RAISER).roughly(1.0),
        unit("Fcl_BRW_Angry", BROW_LOWERER).roughly(1.0),
        unused("Fcl_BRW_Joy"),
        unused("Fcl_BRW_Fun"),
        arkit("Fcl_EYE_Close_*", EyeBlink),
        unit("Fcl_EYE_Spread", UPPER_LID_RAISER).roughly(1.0),
        unit("Fcl_EYE_Fun", CHEEK_RAISER).roughly(0.7),
        unit("Fcl_EYE_Angry", LID_TIGHTENER).roughly(0.7),
        unused("Fcl_EYE_Joy_*"),
        unused("Fcl_EYE_Sorrow"),
        unused("Fcl_EYE_Surprised"),
        unit("Fcl_MTH_Fun", LIP_CORNER_PULLER).roughly(1.0),
        unit("Fcl_MTH_Angry", LIP_CORNER_DEPRESSOR).roughly(1.0),
        unit("Fcl_MTH_Large", LIP_STRETCHER).roughly(1.0),
        unit("Fcl_MTH_Small", LIP_TIGHTENER).roughly(0.6),
        unused("Fcl_MTH_Joy"),
        unused("Fcl_MTH_Sorrow"),
        unused("Fcl_MTH_Surprised"),
        viseme("Fcl_MTH_A", Viseme::Aa),
        viseme("Fcl_MTH_I", Viseme::I),
        viseme("Fcl_MTH_U", Viseme::U),
        viseme("Fcl_MTH_E", Viseme::E),
        viseme("Fcl_MTH_O", Viseme::O),
    ],
};
