//! The blendshapes of Apple's ARKit, and the action units that each one shows.
//!
//! What they show follows the tables of ICT-FaceKit and py-feat. The approximations are this
//! project's own.

use super::au;
use super::meaning::{OPEN_JAW, PUFFED_CHEEKS, SHUT_EYE, UnitGain};

/// One of ARKit's shapes. A left and a right shape count as one.
#[derive(Debug, PartialEq)]
pub struct Arkit {
    /// Without `Left` or `Right`.
    pub name: &'static str,
    /// The first is the unit that the shape stands for.
    pub shows: &'static [UnitGain],
    /// Units that ARKit has no shape for, which this one helps to approximate.
    pub approximates: &'static [UnitGain],
}

static SHAPES: [Arkit; 32] = [
    shape("browInnerUp", &[UnitGain::full(au::INNER_BROW_RAISER)]),
    shape("browOuterUp", &[UnitGain::full(au::OUTER_BROW_RAISER)]),
    shape("browDown", &[UnitGain::full(au::BROW_LOWERER)]),
    shape("eyeWide", &[UnitGain::full(au::UPPER_LID_RAISER)]),
    shape("cheekSquint", &[UnitGain::full(au::CHEEK_RAISER)]),
    shape("eyeSquint", &[UnitGain::full(au::LID_TIGHTENER)]),
    shape("eyeBlink", SHUT_EYE),
    shape("eyeLookUp", &[]),
    shape("eyeLookDown", &[]),
    shape("eyeLookIn", &[]),
    shape("eyeLookOut", &[]),
    shape("noseSneer", &[UnitGain::full(au::NOSE_WRINKLER)]),
    Arkit {
        name: "mouthUpperUp",
        shows: &[UnitGain::full(au::UPPER_LIP_RAISER)],
        approximates: &[
            UnitGain::new(au::LIPS_PART, 0.15),
            UnitGain::new(au::NASOLABIAL_DEEPENER, 0.35),
        ],
    },
    shape("mouthSmile", &[UnitGain::full(au::LIP_CORNER_PULLER)]),
    shape("mouthDimple", &[UnitGain::full(au::DIMPLER)]),
    shape("mouthFrown", &[UnitGain::full(au::LIP_CORNER_DEPRESSOR)]),
    Arkit {
        name: "mouthLowerDown",
        shows: &[UnitGain::full(au::LOWER_LIP_DEPRESSOR)],
        approximates: &[UnitGain::new(au::LIPS_PART, 0.35)],
    },
    shape("mouthShrugLower", &[UnitGain::full(au::CHIN_RAISER)]),
    shape("mouthShrugUpper", &[]),
    Arkit {
        name: "mouthPucker",
        shows: &[UnitGain::full(au::LIP_PUCKER)],
        approximates: &[UnitGain::new(au::LIP_TIGHTENER, 0.3)],
    },
    shape("mouthStretch", &[UnitGain::full(au::LIP_STRETCHER)]),
    shape("mouthFunnel", &[UnitGain::full(au::LIP_FUNNELER)]),
    Arkit {
        name: "mouthPress",
        shows: &[UnitGain::full(au::LIP_PRESSOR)],
        approximates: &[UnitGain::new(au::LIP_TIGHTENER, 0.6)],
    },
    Arkit {
        name: "mouthRollLower",
        shows: &[UnitGain::full(au::LIP_SUCK)],
        approximates: &[UnitGain::new(au::LIP_TIGHTENER, 0.25)],
    },
    Arkit {
        name: "mouthRollUpper",
        shows: &[UnitGain::full(au::LIP_SUCK)],
        approximates: &[UnitGain::new(au::LIP_TIGHTENER, 0.25)],
    },
    shape("mouthClose", &[]),
    shape("jawOpen", OPEN_JAW),
    shape("jawForward", &[UnitGain::full(au::JAW_THRUST)]),
    shape("cheekPuff", PUFFED_CHEEKS),
    shape("tongueOut", &[UnitGain::full(au::TONGUE_SHOW)]),
    shape("jaw", &[UnitGain::full(au::JAW_SIDEWAYS)]),
    shape("mouth", &[]),
];

const fn shape(name: &'static str, shows: &'static [UnitGain]) -> Arkit {
    Arkit {
        name,
        shows,
        approximates: &[],
    }
}

impl Arkit {
    /// By its name without a side, in any letter case.
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        SHAPES
            .iter()
            .find(|shape| shape.name.eq_ignore_ascii_case(name))
    }

    /// In `jawLeft` and `mouthRight` the side is a direction, and without it there is no shape.
    pub(super) fn needs_a_side(&self) -> bool {
        matches!(self.name, "jaw" | "mouth")
    }
}
