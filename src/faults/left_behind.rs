//! Finds lashes, brows and teeth that stay where they are while the face moves away from them.

use glam::Vec3;

use super::fault::Size;
use super::finding::{Cure, Finding};
use super::inspection::Inspection;
use crate::anatomy::FittedFace;
use crate::borrow::argmax;
use crate::config::CarriedPart;
use crate::facs::{FaultKind, Meaning, Viseme, au};

/// A part need not follow a shorter move than this.
const MIN_MOVE: f32 = 0.25;
/// A node is left behind if it makes less than this fraction of the move.
const MIN_FOLLOWED: f32 = 0.4;
/// A piece is left behind if more than this fraction of its nodes that should move are.
const MAX_LEFT_FRACTION: f32 = 0.6;
/// Such pieces matter if they have this fraction of all the nodes that should move, and this many.
const MIN_SHARE: f32 = 0.1;
const MIN_NODES: usize = 6;
/// Hair down to this far below the middle of the brows is called a brow, and not a lash.
const BROW_REACH: f32 = 0.7;

pub fn left_behind(
    inspection: &Inspection,
    face: &FittedFace,
    index: usize,
    offsets: &[Vec3],
) -> Option<Finding> {
    let shape = &inspection.shapes[index];
    let jaw_units = [
        au::JAW_DROP,
        au::MOUTH_STRETCH,
        au::JAW_THRUST,
        au::JAW_SIDEWAYS,
    ];
    let is_of_jaw =
        |own: &Meaning| jaw_units.contains(&own.unit) && !own.certainty.is_approximate();
    let are_teeth_still = || {
        face.jaw
            .nodes
            .iter()
            .all(|inner| offsets[inner.node as usize] == Vec3::ZERO)
    };
    // In a vowel the lip does much of the opening, so the teeth need only move at all.
    let moves_jaw = shape.reading.meanings().iter().any(is_of_jaw)
        || shape.reading.viseme() == Some(Viseme::Aa) && are_teeth_still();
    let mut on_skin = face.with_the_skin(offsets);
    // What lies on the lids of flat eyes may be an iris or a highlight, which is meant to stay.
    if face.has_flat_eyes() {
        on_skin.retain(|&(node, _)| face.head.at(node).y < face.head.nose_tip.y);
    }
    let mut parts = vec![(CarriedPart::Lashes, on_skin)];
    if moves_jaw && inspection.scene.rig.jaw.is_none() {
        parts.push((CarriedPart::Teeth, face.with_the_jaw(offsets)));
    }
    let (part, nodes) = parts
        .into_iter()
        .find_map(|(part, wanted)| Some((part, stragglers(face, wanted, offsets)?)))?;

    let &(worst, distance) = argmax(&nodes, |(_, distance)| *distance)?;
    let point = face.head.at(worst);
    let (what, from) = match part {
        CarriedPart::Teeth => ("lower teeth", "the jaw"),
        _ if point.y > face.head.brow_y - BROW_REACH => ("brows", "the skin"),
        _ if point.y > face.head.nose_tip.y => ("lashes", "the lid"),
        _ => ("whiskers", "the skin"),
    };
    let size = Size::of_length(distance);
    let message = format!(
        "With `{}`, {from} moves {size} and the {what} stay behind.",
        shape.name
    );
    let advice = format!("Give the {what} this shape too.");
    let finding = Finding::new(FaultKind::LeftBehind, size, message, advice).at(nodes);
    // How far the teeth go is only estimated from the chin, so the other side's own are better.
    let is_better_mirrored = part == CarriedPart::Teeth
        && shape
            .partner
            .is_some_and(|other| follows_jaw(inspection, face, other));
    let cure = if is_better_mirrored {
        Cure::Replace
    } else {
        Cure::Carry(part)
    };
    Some(inspection.blame(index, finding, Some(cure)))
}

fn follows_jaw(inspection: &Inspection, face: &FittedFace, shape: usize) -> bool {
    let offsets = inspection.offsets(shape);
    stragglers(face, face.with_the_jaw(&offsets), &offsets).is_none()
}

/// The nodes that stay behind, each with how far it should move, if they are enough to matter.
/// `wanted` has the offset that each node of a part should have.
fn stragglers(
    face: &FittedFace,
    mut wanted: Vec<(u32, Vec3)>,
    offsets: &[Vec3],
) -> Option<Vec<(u32, f32)>> {
    let shell_of = |node: u32| face.head.welded.shell_of[node as usize];
    let stays =
        |&(node, length): &(u32, f32)| offsets[node as usize].length() < MIN_FOLLOWED * length;
    wanted.retain(|(_, offset)| offset.length() >= MIN_MOVE);
    let mut left = Vec::new();
    for piece in wanted.chunk_by(|a, b| shell_of(a.0) == shell_of(b.0)) {
        let lengths = piece.iter().map(|&(node, offset)| (node, offset.length()));
        let staying = Vec::from_iter(lengths.filter(stays));
        if staying.len() as f32 > MAX_LEFT_FRACTION * piece.len() as f32 {
            left.extend(staying);
        }
    }
    let matter = left.len() >= MIN_NODES && left.len() as f32 >= MIN_SHARE * wanted.len() as f32;
    matter.then_some(left)
}
