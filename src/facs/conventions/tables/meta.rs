//! The face tracking of Meta's Quest headsets. `T` and `B` are the top and the bottom lip.
//! In a name, `*` is a side (L, Right) or nothing.

use crate::facs::conventions::row::*;

pub static META: Convention = Convention {
    name: "Meta",
    markers: &[], // Text unique to its names.
    min_rows: 3,  // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        arkit("innerBrowRaiser_*", BrowInnerUp),
        arkit("outerBrowRaiser_*", BrowOuterUp),
        arkit("browLowerer_*", BrowDown),
        arkit("upperLidRaiser_*", EyeWide),
        arkit("lidTightener_*", EyeSquint),
        arkit("eyesClosed_*", EyeBlink),
        look("eyesLookUp_*", Look::Up),
        look("eyesLookDown_*", Look::Down),
        look("eyesLookLeft_*", Look::Left),
        look("eyesLookRight_*", Look::Right),
        arkit("cheekRaiser_*", CheekSquint),
        arkit("cheekPuff_*", CheekPuff),
        unit("cheekSuck_*", CHEEK_SUCK),
        arkit("noseWrinkler_*", NoseSneer),
        arkit("upperLipRaiser_*", MouthUpperUp),
        arkit("lowerLipDepressor_*", MouthLowerDown),
        arkit("lipCornerPuller_*", MouthSmile),
        arkit("lipCornerDepressor_*", MouthFrown),
        arkit("dimpler_*", MouthDimple),
        arkit("chinRaiser_B", MouthShrugLower),
        arkit("chinRaiser_T", MouthShrugUpper),
        arkit("lipPucker_*", MouthPucker),
        arkit("lipStretcher_*", MouthStretch),
        arkit("lipFunneler_*T", MouthFunnel),
        arkit("lipFunneler_*B", MouthFunnel),
        unit("lipTightener_*", LIP_TIGHTENER),
        arkit("lipPressor_*", MouthPress),
        arkit("lipSuck_*T", MouthRollUpper),
        arkit("lipSuck_*B", MouthRollLower),
        unit("lipsToward", LIPS_TOWARD_EACH_OTHER),
        arkit("lipsToward", MouthClose),
        arkit("mouth_*", MouthSideways),
        arkit("jawDrop", JawOpen),
        arkit("jawThrust", JawForward),
        arkit("jawSideways_*", JawSideways),
        arkit("tongueOut", TongueOut),
    ],
};
