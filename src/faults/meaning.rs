//! Finds shapes that do not move the face as their names say, by comparing each with the bundled
//! head's shape of the same meaning: where it acts, and which way it moves the skin there.

use glam::Vec3;

use super::fault::Size;
use super::finding::{Cure, Finding};
use super::inspection::{Inspection, Shape};
use super::shape_sets::ShapeSet;
use crate::anatomy::{Motion, ReferenceShape};
use crate::borrow::argmax;
use crate::facs::{Arkit, FaultKind, Look, Meaning, Region, Viseme, au};

/// A shape acts in the wrong place if the middle of its motion is this far from its reference's.
const MAX_DISPLACEMENT: f32 = 4.0;
/// With this cosine, a shape does what it should, whatever else it does elsewhere.
const PARTLY_RIGHT: f32 = 0.25;
/// Below this cosine with its reference, a shape has nothing to do with its name.
const MIN_LIKENESS: f32 = 0.1;
/// A shape is plainly another one if its cosine with that one's reference is at least this...
const PLAIN_LIKENESS: f32 = 0.6;
/// ...and is this much more than with its own.
const CLEAR_MARGIN: f32 = 0.5;
/// Below this cosine, a shape is its reference played backwards.
const REVERSED: f32 = -0.35;
/// A shape that moves the skin this many times as far as its reference is in other units.
const MAX_STRENGTH: f32 = 8.0;
/// Two shapes for the gaze are exchanged if each has this likeness under the other's name.
const GAZE_LIKENESS: f32 = 0.25;
/// Roughly how far the skin of the face is behind the tip of the nose.
const SKIN_Z: f32 = -2.5;

/// How well a shape's direction suits its name, from -1 to 1. Returns `None` if there is no telling.
pub fn likeness(inspection: &Inspection, shape: usize) -> Option<f32> {
    likeness_to(inspection, shape, shape)
}

/// As [`likeness`], for the name of the shape `other`.
fn likeness_to(inspection: &Inspection, shape: usize, other: usize) -> Option<f32> {
    let (motion, named) = (&inspection.shapes[shape].motion, &inspection.shapes[other]);
    let is_upper = |own: &Meaning| own.unit.region() == Region::UpperFace;
    let is_at_eyes =
        named.reading.look().is_some() || named.reading.meanings().iter().any(is_upper);
    if is_at_eyes && inspection.face()?.has_flat_eyes() {
        return None;
    }
    if let Some(look) = named.reading.look() {
        return gaze_likeness(inspection, motion, look);
    }
    let reference = named
        .reference
        .as_ref()
        .filter(|_| inspection.is_of_the_skin(motion))?;
    Some(motion.cosine(&reference.motion, &inspection.skin_areas))
}

/// How much of the motion of the lids, and of the front of the eyeballs, goes the way of the gaze.
fn gaze_likeness(inspection: &Inspection, motion: &Motion, look: Look) -> Option<f32> {
    let head = &inspection.face()?.head;
    let direction = match look {
        Look::Up => Vec3::Y,
        Look::Down => Vec3::NEG_Y,
        Look::Left => Vec3::X,
        _ => Vec3::NEG_X,
    };
    let (mut along, mut total) = (0.0, f32::MIN_POSITIVE);
    for &(node, offset) in &motion.0 {
        if head.at(node).z > head.eyes.left.center.z {
            let area = inspection.anatomy.areas[node as usize];
            along += area * offset.length() * offset.dot(direction);
            total += area * offset.length_squared();
        }
    }
    Some(along / total)
}

/// Whether riggers agree on which way the shape moves the skin. Only ARKit's shapes are specified
/// that closely, and of those each rigger presses the lips in another way.
fn has_a_set_form(Shape { reading, .. }: &Shape) -> bool {
    let is_loose = |own: &Meaning| [au::LIP_PRESSOR, au::TONGUE_SHOW].contains(&own.unit);
    let is_arkit = ShapeSet::Arkit.has_named(reading) && reading.look().is_none();
    let is_a_main_unit =
        ShapeSet::Facs.has_named(reading) && ShapeSet::Arkit.has_a_shape_for(reading);
    (is_arkit || is_a_main_unit) && !reading.meanings().first().is_some_and(is_loose)
}

pub fn wrong_motion(inspection: &Inspection, index: usize) -> Option<Finding> {
    let shape = &inspection.shapes[index];
    let reference = shape.reference.as_ref()?;
    let own = likeness(inspection, index);
    let (likest, best) = likest_reference(inspection, &shape.motion)?;
    let [place, right_place] =
        [&shape.motion, &reference.motion].map(|motion| middle_of(inspection, shape, motion));
    let is_misplaced =
        place.distance(right_place) > MAX_DISPLACEMENT && own.is_none_or(|own| own < PARTLY_RIGHT);
    // Visemes are sculpted too freely to be called reversed, but a p must not open the mouth.
    let is_reversed = own.is_some_and(|own| own < REVERSED) && shape.reading.viseme().is_none();
    let is_misplaced = is_misplaced || is_wrong_viseme(inspection, shape);
    let is_unlike =
        |own: f32| own < MIN_LIKENESS || best >= PLAIN_LIKENESS && best - own >= CLEAR_MARGIN;
    if !(is_misplaced || is_reversed || has_a_set_form(shape) && own.is_some_and(is_unlike)) {
        return overblown(inspection, index);
    }

    let (name, own) = (&shape.name, own.unwrap_or(0.0));
    let mut message = format!("`{name}` does not move the face as its name says.");
    let mut advice = "Give it its right name, or sculpt it again.";
    let mut cure = Cure::Replace;
    if is_reversed && best < PLAIN_LIKENESS.max(-own) {
        message = format!("`{name}` moves the face the opposite way to what its name says.");
        advice = "Reverse it. Its base and its sculpt may have been exchanged.";
        cure = Cure::Scale(-1.0);
    } else if best >= PLAIN_LIKENESS {
        message += &format!(" It looks more like `{}`.", likest.name);
    } else if is_misplaced {
        message += &format!(" It acts at {}.", inspection.place_of(place));
    }
    let size = Size::of_fraction(1.0 - own.max(0.0));
    let finding = Finding::new(FaultKind::WrongMotion, size, message, advice);
    Some(inspection.blame(index, finding.at(shape.motion.distances()), Some(cure)))
}

/// Whether the viseme for p, b and m drops the jaw, or the one for "ah" does not.
fn is_wrong_viseme(inspection: &Inspection, shape: &Shape) -> bool {
    /// The cosines with an open jaw below which a shape does not open it, and above which it does.
    const SHUT: f32 = 0.15;
    const OPEN: f32 = 0.75;
    let Some(jaw) = inspection
        .face()
        .and_then(|face| face.reference_named("jawOpen"))
    else {
        return false;
    };
    let opening = || shape.motion.cosine(&jaw.motion, &inspection.skin_areas);
    match shape.reading.viseme() {
        Some(Viseme::Pp) => opening() > OPEN,
        Some(Viseme::Aa) => opening() < SHUT,
        _ => false,
    }
}

fn overblown(inspection: &Inspection, index: usize) -> Option<Finding> {
    let (shape, areas) = (&inspection.shapes[index], &inspection.skin_areas);
    let reference = shape
        .reference
        .as_ref()
        .filter(|_| shape.reading.look().is_none())?;
    let strength = shape.motion.length(areas) / reference.motion.length(areas);
    if !strength.is_finite()
        || strength < MAX_STRENGTH
        || shape.motion.longest_move() < MAX_DISPLACEMENT
    {
        return None;
    }
    let message = format!(
        "`{}` moves the skin about {strength:.0} times as far as is usual.",
        shape.name
    );
    let size = Size::of_length(shape.motion.longest_move());
    let finding = Finding::new(FaultKind::WrongMotion, size, message, "Scale it down.");
    let finding = finding.at(shape.motion.distances());
    Some(inspection.blame(index, finding, Some(Cure::Scale(strength.recip()))))
}

/// The bundled head's shape that moves the skin most as `motion` does, and the cosine between them.
fn likest_reference<'a>(
    inspection: &'a Inspection,
    motion: &Motion,
) -> Option<(&'a ReferenceShape, f32)> {
    let areas = &inspection.skin_areas;
    let length = motion.length(areas);
    // On the skin, the tongue's shape is mostly an open jaw.
    let references = inspection
        .face()?
        .references
        .iter()
        .filter(|own| own.reading.arkit_shapes() != [Arkit::TongueOut]);
    let cosine = |other: &Motion| {
        motion.dot(other, areas) / (length * other.length(areas)).max(f32::MIN_POSITIVE)
    };
    argmax(
        references.map(|own| (own, cosine(&own.motion))),
        |&(_, cosine)| cosine,
    )
}

/// The centroid of a motion as seen from the front, weighted by its square.
fn middle_of(inspection: &Inspection, shape: &Shape, motion: &Motion) -> Vec3 {
    let anatomy = &inspection.anatomy;
    let (mut sum, mut total) = (Vec3::ZERO, f32::MIN_POSITIVE);
    for (node, distance) in motion.distances() {
        let weight = anatomy.areas[node as usize] * distance * distance;
        sum += weight * anatomy.welded().at(node);
        total += weight;
    }
    let middle = sum / total;
    // A rig may give each eye its own half of a shape that is named for neither.
    let x = if shape.reading.side.is_some() {
        middle.x
    } else {
        0.0
    };
    Vec3::new(x, middle.y, SKIN_Z)
}

/// Finds pairs of shapes of which each does what the other's name says, and exchanges their names.
pub fn exchanged_names(inspection: &mut Inspection) -> Vec<Finding> {
    let mut doubtful = inspection.sound_shapes();
    doubtful.retain(|&shape| likeness(inspection, shape).is_some_and(|own| own < PLAIN_LIKENESS));
    doubtful.retain(|&shape| {
        let shape = &inspection.shapes[shape];
        shape.reading.viseme().is_none() || is_wrong_viseme(inspection, shape)
    });
    let mut findings = Vec::new();
    while let Some(first) = doubtful.pop() {
        let gain = |shape: usize, other: usize| {
            let [own, named] = [shape, other].map(|index| &inspection.shapes[index].reading);
            let is_comparable = own.look().is_some() == named.look().is_some()
                && (own.look().is_none() || own.side == named.side);
            let as_other = likeness_to(inspection, shape, other).filter(|_| is_comparable)?;
            (as_other >= own.look().map_or(CLEAR_MARGIN, |_| GAZE_LIKENESS))
                .then_some(as_other - likeness(inspection, shape)?)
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
