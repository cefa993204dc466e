//! Links the action units for gaze, AU61 to AU64, to targets such as `eyeLookUp`.

use crate::facs::{Look, Reading, Region, Unit, au};
use crate::model::GazeRange;
use crate::rig::Rig;
use crate::scene::Link;

const EYE_UNITS: [Unit; 4] = [
    au::EYES_TURN_LEFT,
    au::EYES_TURN_RIGHT,
    au::EYES_UP,
    au::EYES_DOWN,
];

/// Adds the links for gaze. Then it removes every link that would turn the head or an eyeball,
/// since joints turn those already.
pub fn complete(rig: &Rig, readings: &[Reading], links: &mut Vec<Link>) {
    let already_linked: Vec<Unit> = links.iter().map(|link| link.unit).collect();
    let has_a_range = |target| range_of(rig, target).is_some();
    let with_ranges = readings
        .iter()
        .enumerate()
        .filter(|&(target, _)| has_a_range(target));
    let authors_looks: Vec<Look> = with_ranges
        .filter_map(|(_, reading)| reading.look())
        .collect();
    let mut linked_readings: Vec<&Reading> = Vec::new();
    for (target, reading) in readings.iter().enumerate() {
        // The expression that an author made for the gaze shows all of it, without other shapes.
        if !has_a_range(target)
            && reading
                .look()
                .is_some_and(|look| authors_looks.contains(&look))
        {
            continue;
        }
        let Some(unit) = gaze_unit(reading, !rig.eyes.is_empty()) else {
            continue;
        };
        // A rig may have the same gaze shape in two naming conventions, and only the first is used.
        let is_a_duplicate = |earlier: &&Reading| {
            earlier.look() == reading.look()
                && earlier.side == reading.side
                && !earlier.has_the_same_basis_as(reading)
        };
        if !already_linked.contains(&unit) && !linked_readings.iter().any(is_a_duplicate) {
            links.push(Link {
                unit,
                target,
                gain: 1.0,
                side: reading.side,
            });
            linked_readings.push(reading);
        }
    }
    links.retain(|link| {
        link.unit.region() != Region::Aim
            || (EYE_UNITS.contains(&link.unit) && !moves_an_eyeball(rig, link.target))
    });
}

/// The range of an expression that its author made to show the gaze.
pub fn range_of(rig: &Rig, target: usize) -> Option<GazeRange> {
    rig.expression(target)?.gaze_range
}

/// Where eyeballs rotate, these shapes are needed only for the lids to follow up and down.
fn gaze_unit(reading: &Reading, has_eyeballs: bool) -> Option<Unit> {
    match reading.look()? {
        Look::Up => Some(au::EYES_UP),
        Look::Down => Some(au::EYES_DOWN),
        Look::Left if !has_eyeballs => Some(au::EYES_TURN_LEFT),
        Look::Right if !has_eyeballs => Some(au::EYES_TURN_RIGHT),
        _ => None,
    }
}

fn moves_an_eyeball(rig: &Rig, target: usize) -> bool {
    for moved in rig.deltas_of(target) {
        for vertex in moved.deltas.most_moved_vertices() {
            if rig.eye_containing(moved.mesh, vertex).is_some() {
                return true;
            }
        }
    }
    false
}
