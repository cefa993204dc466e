//! Finds shapes that do not move the face as their names say, by comparing each with the bundled
//! head's shape of the same meaning.

use super::fault::Size;
use super::finding::{Cure, Finding};
use super::inspection::Inspection;
use crate::anatomy::Motion;
use crate::borrow::argmax;
use crate::facs::FaultKind;

/// Below this cosine with its reference, a shape has nothing to do with its name.
const MIN_LIKENESS: f32 = 0.1;
/// A shape is plainly another one if its cosine with that one's reference is at least this...
const PLAIN_LIKENESS: f32 = 0.6;
/// ...and is this much more than with its own.
const CLEAR_MARGIN: f32 = 0.45;
/// Below this cosine, a shape is its reference played backwards.
const REVERSED: f32 = -0.4;

/// The cosine between a shape's motion of the skin and its reference's, if it has a reference.
pub fn likeness(inspection: &Inspection, shape: usize) -> Option<f32> {
    likeness_to(inspection, shape, shape)
}

/// As [`likeness`], with the reference of the shape `other`.
fn likeness_to(inspection: &Inspection, shape: usize, other: usize) -> Option<f32> {
    let reference = &inspection.shapes[other].reference.as_ref()?.motion;
    Some(
        inspection.shapes[shape]
            .motion
            .cosine(reference, &inspection.skin_areas),
    )
}

pub fn wrong_motion(inspection: &Inspection, index: usize) -> Option<Finding> {
    let shape = &inspection.shapes[index];
    let own = likeness(inspection, index)?;
    let cosine_with = |other: &Motion| shape.motion.cosine(other, &inspection.skin_areas);
    let references = inspection.face()?.references.iter();
    let scored = references.map(|other| (other, cosine_with(&other.motion)));
    let (likest, best) = argmax(scored, |&(_, cosine)| cosine)?;
    let is_another = best >= PLAIN_LIKENESS && best - own >= CLEAR_MARGIN;
    if own >= MIN_LIKENESS && !is_another {
        return None;
    }
    let name = &shape.name;
    let mut message = format!("`{name}` does not move the face as its name says.");
    let mut advice = "Give it its right name, or sculpt it again.";
    let mut cure = Cure::Replace;
    if own < REVERSED && -own > best {
        message = format!("`{name}` moves the face the opposite way to what its name says.");
        advice = "Reverse it. Its base and its sculpt may have been exchanged.";
        cure = Cure::Scale(-1.0);
    } else if best >= PLAIN_LIKENESS {
        message += &format!(" It looks more like `{}`.", likest.name);
    }
    let size = Size::of_fraction(1.0 - own.max(0.0));
    let finding = Finding::new(FaultKind::WrongMotion, size, message, advice);
    Some(inspection.blame(index, finding.at(shape.motion.distances()), Some(cure)))
}

/// Finds pairs of shapes of which each does what the other's name says, and exchanges their names.
pub fn exchanged_names(inspection: &mut Inspection) -> Vec<Finding> {
    let is_doubtful =
        |&shape: &usize| likeness(inspection, shape).is_some_and(|own| own < PLAIN_LIKENESS);
    let mut doubtful = inspection.sound_shapes();
    doubtful.retain(is_doubtful);
    let mut findings = Vec::new();
    while let Some(first) = doubtful.pop() {
        let gain = |shape, other| {
            Some(likeness_to(inspection, shape, other)? - likeness(inspection, shape)?)
        };
        let least_gain = |second| {
            gain(first, second)
                .zip(gain(second, first))
                .map_or(0.0, |(a, b)| a.min(b))
        };
        let best = argmax(doubtful.iter().copied(), |&second| least_gain(second));
        let Some(second) = best.filter(|&second| least_gain(second) >= CLEAR_MARGIN) else {
            continue;
        };
        let [own, other] = [first, second].map(|shape| &inspection.shapes[shape]);
        let message = format!(
            "`{}` and `{}` each move the face as the other's name says.",
            own.name, other.name
        );
        let size = Size::of_fraction(1.0 - likeness(inspection, first).unwrap_or(0.0).max(0.0));
        let finding = Finding::new(
            FaultKind::WrongMotion,
            size,
            message,
            "Exchange their names.",
        );
        let finding = inspection.blame(
            first,
            finding.at(own.motion.distances()),
            Some(Cure::Rename),
        );
        findings.push(inspection.blame(second, finding, Some(Cure::Rename)));
        doubtful.retain(|&shape| shape != second);
        inspection.exchange_names([first, second]);
    }
    findings
}
