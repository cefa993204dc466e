//! The VALID avatars, and others from Autodesk's Character Generator. A doubled side is the outer
//! end of a brow.

use crate::facs::arkit_shape::Arkit::*;
use crate::facs::au::*;
use crate::facs::conventions::row::*;
use crate::facs::viseme::Viseme;

pub static VALID: Convention = Convention {
    name: "VALID",
    signs: &["h_expressions", "h_teeth"],
    least_rows: 3,
    extends: None,
    rows: &[
        arkit("*browUp", BrowInnerUp),
        unit("*browUp", OUTER_BROW_RAISER).roughly(1.0),
        arkit("**browUp", BrowOuterUp),
        arkit("*browDown", BrowDown),
        arkit("**browDown", BrowDown).at(0.5),
        arkit("*eyeClose", EyeBlink),
        arkit("*eyeOpen", EyeWide).at(0.7),
        arkit("*lowLid", EyeSquint),
        unit("*squint", CHEEK_RAISER).roughly(0.3),
        unused("*sad"),
        unused("*pityful"),
        arkit("*disgust", NoseSneer),
        unit("*nostril", NOSTRIL_DILATOR),
        arkit("*smileClose", MouthSmile),
        unused("*smileOpen"),
        arkit("*mouthSad", MouthFrown),
        arkit("*lipUp", MouthUpperUp),
        arkit("*lipDown", MouthLowerDown),
        arkit("*lipSide", MouthStretch),
        arkit("*lipCorner", MouthDimple),
        arkit("*blow", CheekPuff),
        arkit("Kiss", MouthPucker),
        arkit("Chin", MouthShrugLower),
        arkit("JawCompress", MouthPress),
        arkit("MouthOpen", JawOpen),
        unused("Shout"),
        arkit("JawFront", JawForward),
        arkit("*jaw", JawSideways),
        unit("*neckTension", NECK_TIGHTENER),
        arkit("OutMiddle_tg", TongueOut),
        viseme("MPB_Up", Viseme::Pp),
        viseme("MPB_Down", Viseme::Pp),
        viseme("FV", Viseme::Ff),
        viseme("TD_I", Viseme::Dd),
        viseme("KG", Viseme::Kk),
        viseme("SH_CH", Viseme::Ch),
        viseme("S", Viseme::Ss),
        viseme("H_EST", Viseme::I),
        viseme("AE_AA", Viseme::Aa),
        viseme("Ax_E", Viseme::E),
        viseme("AO_a", Viseme::O),
        viseme("UW_U", Viseme::U),
    ],
};
