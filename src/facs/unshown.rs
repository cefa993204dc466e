//! The codes of FACS that have no channel here. Whoever names one is told so, and is not offered
//! another unit whose number only looks alike.

use super::units::split_after_digits;
use crate::error::Error;

/// Each code's number and name. 41, 42 and 44 have the names of the manual's first edition.
const UNSHOWN: [(u32, &str); 27] = [
    (36, "tongue bulge"),
    (37, "lip wipe"),
    (40, "sniff"),
    (41, "lid droop"),
    (42, "slit"),
    (44, "squint"),
    (50, "speech"),
    (57, "head forward"),
    (58, "head back"),
    (59, "head shake up and down"),
    (60, "head shake side to side"),
    (65, "walleye"),
    (66, "cross-eye"),
    (68, "upward rolling of the eyes"),
    (69, "eyes on the other person"),
    (70, "brows not visible"),
    (71, "eyes not visible"),
    (72, "lower face not visible"),
    (73, "entire face not visible"),
    (74, "unscorable"),
    (80, "swallow"),
    (81, "chewing"),
    (82, "shoulder shrug"),
    (84, "head shake back and forth"),
    (85, "head nod up and down"),
    (91, "flash"),
    (92, "partial flash"),
];

/// An error that says what the code is, if `name` is one such as `AU57`, `au:AU41L`, `57` or `L44B`.
pub fn unshown_unit_error(name: &str) -> Option<Error> {
    let upper_case = name.trim().to_ascii_uppercase();
    let unprefixed = upper_case
        .trim_start_matches("AU:")
        .trim_start_matches(['L', 'R']);
    let numbered = unprefixed
        .trim_start_matches("AU")
        .trim_start_matches(['_', ' ']);
    let (digits, suffix) = split_after_digits(numbered);
    let number = digits.parse().ok()?;
    let (_, meaning) = UNSHOWN.iter().find(|(known, _)| *known == number)?;
    if !suffix.chars().all(|letter| "_LRABCDE".contains(letter)) {
        return None;
    }

    let message = format!("AU{number} ({meaning}) is an action unit that `player` does not show");
    Some(Error::new(message).help(match number {
        41 | 42 => "AU43 at part strength lowers the lids",
        44 => "AU7 narrows the eyes",
        65 | 66 => "`gaze_vergence` turns the eyes in, or below 0 out, in degrees",
        59 | 85 => "a curve on `head_pitch` nods the head",
        60 | 84 => "a curve on `head_yaw` shakes the head",
        _ => "if the rig has a target or a joint for it, use that channel's own name",
    }))
}
