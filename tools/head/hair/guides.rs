//! The hairstyle, as guides from the parting and the nape to the bun. The hair between two guides
//! takes after both.

use super::path::{Path, key};

/// The parting is on the left. Behind the crown it becomes a guide, which both sides end on.
#[rustfmt::skip]
const CROWN: Path = &[key(95, 76, 5), key(135, 74, 7), key(162, 69, 7), key(180, 60, 4)];

/// Over the forehead to the right, from the hairline back. It leaves room for the brows to rise.
#[rustfmt::skip]
pub const LONG_SIDE: &[Path] = &[
    &[key(24, 48, -1), key(-2, 46, -1), key(-34, 39, -1), key(-60, 23, -1), key(-80, 8, -1), key(-120, 6, 2), key(-174, 49, 3)],
    &[key(24, 50, 2), key(-3, 50, 9), key(-38, 44, 10), key(-65, 29, 10), key(-87, 16, 9), key(-122, 21, 10), key(-171, 53, 4)],
    &[key(25, 54, 3), key(-3, 58, 17), key(-42, 53, 19), key(-72, 39, 16), key(-98, 29, 13), key(-126, 35, 11), key(-168, 57, 4)],
    &[key(29, 60, 4), key(-5, 66, 18), key(-56, 62, 20), key(-90, 49, 16), key(-121, 47, 13), key(-169, 60, 4)],
    &[key(38, 67, 4), key(-4, 76, 16), key(-74, 72, 17), key(-120, 59, 13), key(-172, 62, 4)],
    &[key(60, 74, 4), key(10, 86, 12), key(-125, 77, 12), key(-177, 62, 4)],
    CROWN,
];

/// To the left, from the crown forward.
#[rustfmt::skip]
pub const SHORT_SIDE: &[Path] = &[
    CROWN,
    &[key(60, 74, 4), key(104, 68, 11), key(145, 63, 11), key(178, 59, 4)],
    &[key(38, 67, 4), key(72, 63, 13), key(117, 54, 14), key(176, 58, 4)],
    &[key(29, 60, 4), key(54, 56, 14), key(85, 46, 16), key(122, 42, 13), key(174, 57, 4)],
    &[key(25, 54, 3), key(44, 50, 13), key(66, 40, 15), key(94, 28, 13), key(128, 31, 11), key(172, 56, 4)],
    &[key(24, 50, 2), key(39, 45, 8), key(55, 36, 9), key(70, 25, 9), key(89, 15, 9), key(121, 21, 10), key(170, 55, 4)],
    &[key(24, 48, -1), key(36, 42, -1), key(50, 33, -1), key(63, 20, -1), key(81, 8, -1), key(120, 6, 2), key(174, 49, 3)],
];

/// Up from the nape, from behind the left ear round to behind the right.
#[rustfmt::skip]
pub const NAPE: &[Path] = &[
    &[key(92, 9, -1), key(108, 20, 3), key(133, 39, 4), key(168, 58, 3)],
    &[key(106, -16, -1), key(122, -3, 7), key(147, 24, 10), key(174, 56, 4)],
    &[key(132, -35, -1), key(141, -13, 8), key(159, 21, 11), key(177, 56, 4)],
    &[key(180, -42, -1), key(180, -16, 8), key(180, 19, 11), key(180, 56, 4)],
    &[key(-132, -35, -1), key(-141, -13, 8), key(-159, 21, 11), key(-177, 56, 4)],
    &[key(-106, -16, -1), key(-122, -3, 7), key(-147, 24, 10), key(-174, 56, 4)],
    &[key(-92, 9, -1), key(-108, 20, 3), key(-133, 39, 4), key(-168, 58, 3)],
];

/// The wisps on the left temple. They lie on the skin, and end well in front of the ear.
#[rustfmt::skip]
pub const WISPS: [Path; 2] = [
    &[key(62, 28, 2), key(68, 16, 3), key(70, 4, 2), key(69, -6, 1), key(65, -13, 1)],
    &[key(70, 22, 2), key(74, 12, 2), key(75, 4, 1), key(74, -4, 0)],
];
