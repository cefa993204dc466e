//! Apple's ARKit, whose names MediaPipe, Live Link Face, Ready Player Me and many others use too.
//! In a name, `*` is a side (L, Right) or nothing.

use crate::facs::conventions::row::*;

pub static ARKIT: Convention = Convention {
    name: "ARKit",
    markers: &[], // Text unique to its names.
    min_rows: 1,  // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        arkit("browInnerUp*", BrowInnerUp),
        arkit("browOuterUp*", BrowOuterUp),
        arkit("browDown*", BrowDown),
        arkit("eyeWide*", EyeWide),
        arkit("eyeSquint*", EyeSquint),
        arkit("eyeBlink*", EyeBlink),
        look("eyeLookUp*", Look::Up),
        look("eyeLookDown*", Look::Down),
        look("eyeLookIn*", Look::In),
        look("eyeLookOut*", Look::Out),
        arkit("cheekSquint*", CheekSquint),
        arkit("cheekPuff*", CheekPuff),
        arkit("noseSneer*", NoseSneer),
        arkit("mouthUpperUp*", MouthUpperUp),
        arkit("mouthLowerDown*", MouthLowerDown),
        arkit("mouthSmile*", MouthSmile),
        arkit("mouthDimple*", MouthDimple),
        arkit("mouthFrown*", MouthFrown),
        arkit("mouthShrugLower*", MouthShrugLower),
        arkit("mouthShrugUpper*", MouthShrugUpper),
        arkit("mouthPucker*", MouthPucker),
        arkit("mouthStretch*", MouthStretch),
        arkit("mouthFunnel*", MouthFunnel),
        arkit("mouthPress*", MouthPress),
        arkit("mouthRollLower*", MouthRollLower),
        arkit("mouthRollUpper*", MouthRollUpper),
        arkit("mouthClose", MouthClose),
        arkit("mouth*", MouthSideways),
        arkit("jawOpen", JawOpen),
        arkit("jawForward", JawForward),
        arkit("jaw*", JawSideways),
        arkit("tongueOut", TongueOut),
    ],
};
