//! The 46 shapes of NVIDIA's Audio2Face. Its `jawDrop` is the widest opening that it has.
//! In a name, `*` is a side (L, Right) or nothing.

use crate::facs::conventions::row::*;

pub static AUDIO2FACE: Convention = Convention {
    name: "Audio2Face",
    markers: &["jawdropliptowards"], // Text unique to its names.
    min_rows: 3,                     // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        arkit("innerBrowRaiser*", BrowInnerUp),
        arkit("outerBrowRaiser*", BrowOuterUp),
        arkit("browLower*", BrowDown),
        arkit("eyesUpperLidRaiser*", EyeWide),
        arkit("squint*", EyeSquint),
        arkit("eyesClose*", EyeBlink),
        look("eyesLookUp", Look::Up),
        look("eyesLookDown", Look::Down),
        look("eyesLookLeft", Look::Left),
        look("eyesLookRight", Look::Right),
        arkit("cheekRaiser*", CheekSquint),
        arkit("cheekPuff*", CheekPuff),
        arkit("noseWrinkler*", NoseSneer),
        arkit("upperLipRaiser*", MouthUpperUp),
        arkit("lowerLipDepressor*", MouthLowerDown),
        arkit("lipCornerPuller*", MouthSmile),
        arkit("lipCornerDepressor*", MouthFrown),
        arkit("dimpler*", MouthDimple),
        arkit("lipStretcher*", MouthStretch),
        arkit("chinRaiser", MouthShrugLower),
        arkit("lipPressor", MouthPress),
        arkit("pucker", MouthPucker),
        arkit("funneler", MouthFunnel),
        unit("lipSuck", LIP_SUCK),
        arkit("mouthSlide*", MouthSideways),
        arkit("jawDrop", JawOpen),
        arkit("jawDropLipTowards", JawOpen).roughly(1.0),
        arkit("jawDropLipTowards", MouthClose).roughly(1.0),
        arkit("jawThrust", JawForward),
        arkit("jawSlide*", JawSideways),
    ],
};
