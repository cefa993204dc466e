//! The action units, by their names in the FACS manual.

use super::units::Unit;

pub const INNER_BROW_RAISER: Unit = Unit::known(1);
pub const OUTER_BROW_RAISER: Unit = Unit::known(2);
pub const BROW_LOWERER: Unit = Unit::known(4);
pub const UPPER_LID_RAISER: Unit = Unit::known(5);
pub const CHEEK_RAISER: Unit = Unit::known(6);
pub const LID_TIGHTENER: Unit = Unit::known(7);
pub const LIPS_TOWARD_EACH_OTHER: Unit = Unit::known(8);
pub const NOSE_WRINKLER: Unit = Unit::known(9);
pub const UPPER_LIP_RAISER: Unit = Unit::known(10);
pub const NASOLABIAL_DEEPENER: Unit = Unit::known(11);
pub const LIP_CORNER_PULLER: Unit = Unit::known(12);
pub const SHARP_LIP_PULLER: Unit = Unit::known(13);
pub const DIMPLER: Unit = Unit::known(14);
pub const LIP_CORNER_DEPRESSOR: Unit = Unit::known(15);
pub const LOWER_LIP_DEPRESSOR: Unit = Unit::known(16);
pub const CHIN_RAISER: Unit = Unit::known(17);
pub const LIP_PUCKER: Unit = Unit::known(18);
pub const TONGUE_SHOW: Unit = Unit::known(19);
pub const LIP_STRETCHER: Unit = Unit::known(20);
pub const NECK_TIGHTENER: Unit = Unit::known(21);
pub const LIP_FUNNELER: Unit = Unit::known(22);
pub const LIP_TIGHTENER: Unit = Unit::known(23);
pub const LIP_PRESSOR: Unit = Unit::known(24);
pub const LIPS_PART: Unit = Unit::known(25);
pub const JAW_DROP: Unit = Unit::known(26);
pub const MOUTH_STRETCH: Unit = Unit::known(27);
pub const LIP_SUCK: Unit = Unit::known(28);
pub const JAW_THRUST: Unit = Unit::known(29);
pub const JAW_SIDEWAYS: Unit = Unit::known(30);
pub const JAW_CLENCHER: Unit = Unit::known(31);
pub const LIP_BITE: Unit = Unit::known(32);
pub const CHEEK_BLOW: Unit = Unit::known(33);
pub const CHEEK_PUFF: Unit = Unit::known(34);
pub const CHEEK_SUCK: Unit = Unit::known(35);
pub const NOSTRIL_DILATOR: Unit = Unit::known(38);
pub const NOSTRIL_COMPRESSOR: Unit = Unit::known(39);
pub const EYES_CLOSED: Unit = Unit::known(43);
pub const BLINK: Unit = Unit::known(45);
pub const WINK: Unit = Unit::known(46);
pub const HEAD_TURN_LEFT: Unit = Unit::known(51);
pub const HEAD_TURN_RIGHT: Unit = Unit::known(52);
pub const HEAD_UP: Unit = Unit::known(53);
pub const HEAD_DOWN: Unit = Unit::known(54);
pub const HEAD_TILT_LEFT: Unit = Unit::known(55);
pub const HEAD_TILT_RIGHT: Unit = Unit::known(56);
pub const EYES_TURN_LEFT: Unit = Unit::known(61);
pub const EYES_TURN_RIGHT: Unit = Unit::known(62);
pub const EYES_UP: Unit = Unit::known(63);
pub const EYES_DOWN: Unit = Unit::known(64);

/// The units that part the lips.
pub const PARTING: [Unit; 7] = [
    UPPER_LIP_RAISER,
    LOWER_LIP_DEPRESSOR,
    TONGUE_SHOW,
    LIP_FUNNELER,
    LIPS_PART,
    JAW_DROP,
    MOUTH_STRETCH,
];

/// The units that shut the eye.
pub const CLOSING: [Unit; 3] = [EYES_CLOSED, BLINK, WINK];
