//! The shapes that only Microsoft's Rocketbox avatars have. Their others have AU numbers, or
//! ARKit's, SRanipal's or Oculus's names. `*` is a side (L, Right) or nothing.

use crate::facs::conventions::row::*;

pub static ROCKETBOX: Convention = Convention {
    name: "Rocketbox",
    markers: &["hb_"], // Text unique to its names.
    min_rows: 3,       // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        arkit("HB_01_*_Jaw", JawSideways),
        unused("HB_02_JawIn"),
        arkit("HB_03_JawOut", JawForward),
        unit("HB_04_*_MouthBite", LIP_BITE),
        unit("HB_05_MouthDeflated", CHEEK_SUCK),
        arkit("HB_06_MouthInflated", CheekPuff),
        arkit("HB_07_MouthSmile", MouthSmile),
        arkit("HB_08_TongueOut", TongueOut),
        unused("HB_09_TongueIn"),
        unused("HB_10_*_Tongue"),
        unused("HB_11_TongueDown"),
        unused("HB_12_TongueUp"),
        unit("HB_13_NosetrilDeflated", NOSTRIL_COMPRESSOR),
        unit("HB_14_NosetrilInflated", NOSTRIL_DILATOR),
    ],
};
