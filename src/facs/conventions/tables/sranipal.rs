//! The eye and lip tracking of HTC's Vive headsets. Its `Eye_Frown` knits the brows.
//! In a name, `*` is a side (L, Right) or nothing.

use crate::facs::conventions::row::*;

pub static SRANIPAL: Convention = Convention {
    name: "SRanipal",
    markers: &[], // Text unique to its names.
    min_rows: 3,  // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        arkit("Eye_*_Blink", EyeBlink),
        arkit("Eye_*_Wide", EyeWide),
        unit("Eye_*_Squeeze", LID_TIGHTENER).roughly(1.0),
        arkit("Eye_Frown", BrowDown),
        look("Eye_*_Up", Look::Up),
        look("Eye_*_Down", Look::Down),
        look("Eye_*_Left", Look::Left),
        look("Eye_*_Right", Look::Right),
        arkit("Jaw_Open", JawOpen),
        arkit("Jaw_Forward", JawForward),
        arkit("Jaw_*", JawSideways),
        arkit("Mouth_Ape_Shape", JawOpen).roughly(1.0),
        arkit("Mouth_Ape_Shape", MouthClose).roughly(1.0),
        arkit("Mouth_Smile_*", MouthSmile),
        arkit("Mouth_Sad_*", MouthFrown),
        arkit("Mouth_Pout", MouthPucker),
        arkit("Mouth_Upper_Up*", MouthUpperUp),
        arkit("Mouth_Lower_Down*", MouthLowerDown),
        arkit("Mouth_Upper_Overturn", MouthFunnel),
        arkit("Mouth_Lower_Overturn", MouthFunnel),
        arkit("Mouth_Upper_Inside", MouthRollUpper),
        arkit("Mouth_Lower_Inside", MouthRollLower),
        arkit("Mouth_Lower_Overlay", MouthShrugLower),
        arkit("Mouth_Upper_*", MouthSideways),
        arkit("Mouth_Lower_*", MouthSideways),
        arkit("Cheek_Puff_*", CheekPuff),
        unit("Cheek_Suck", CHEEK_SUCK),
        arkit("Tongue_LongStep1", TongueOut),
    ],
};
