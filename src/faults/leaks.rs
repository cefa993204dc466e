//! Finds a shape that was saved with a little of another still on: a mouth that moves the brows, or
//! brows or lids that move the mouth. Such motion may join the shape's own, and so is not a patch.
//! Nor is that of an eyeball or of teeth that were selected by mistake.

use glam::Vec3;
use itertools::Itertools;

use super::fault::Size;
use super::finding::{Cure, Finding};
use super::inspection::Inspection;
use crate::anatomy::RegionMap;
use crate::facs::{FaceRegion, FaultKind, Side};

/// A sound shape moves the other end of the face less than this.
const MIN_MOVE: f32 = 0.18;
/// A node counts if it belongs to the far region by at least this fraction.
const MIN_SHARE: f32 = 0.9;
/// The least area that must move, in square centimetres.
const MIN_AREA: f32 = 0.6;

pub fn leaked_motion(inspection: &Inspection, index: usize) -> Option<Finding> {
    let (shape, regions) = (&inspection.shapes[index], inspection.regions.as_ref()?);
    let far: &[FaceRegion] = match shape.region()? {
        FaceRegion::Mouth => &[FaceRegion::Brows, FaceRegion::Eyes],
        FaceRegion::Brows | FaceRegion::Eyes => &[FaceRegion::Mouth],
        _ => return None,
    };
    far.iter()
        .find_map(|&region| leak_into(inspection, index, regions, region))
}

fn leak_into(
    inspection: &Inspection,
    index: usize,
    regions: &RegionMap,
    far: FaceRegion,
) -> Option<Finding> {
    let shape = &inspection.shapes[index];
    let is_leaked = |&(node, distance): &(u32, f32)| {
        let point = inspection.anatomy.welded().at(node);
        // A smile does push the lower lids up. The middle of the eyes is at Y = 0.
        let may_follow = far == FaceRegion::Eyes && point.y < 0.0;
        distance >= MIN_MOVE && !may_follow && regions.share(&[far], point) >= MIN_SHARE
    };
    let nodes = shape.motion.distances().filter(is_leaked).collect_vec();
    let area: f32 = nodes
        .iter()
        .map(|&(node, _)| inspection.skin_areas[node as usize])
        .sum();
    if area < MIN_AREA {
        return None;
    }
    let size = Size::of_length(
        nodes
            .iter()
            .map(|&(_, distance)| distance)
            .fold(0.0, f32::max),
    );
    let message = format!(
        "`{}` also moves the {}, by up to {size}.",
        shape.name,
        far.name()
    );
    let advice = "Export it again with every other shape at 0.";
    let finding = Finding::new(FaultKind::StrayMotion, size, message, advice).at(nodes);
    Some(inspection.blame(index, finding, Some(Cure::Except(far))))
}

/// Only a shape of the eyes may move an eyeball, and none of the upper face may move the teeth.
pub fn dragged_part(inspection: &Inspection, index: usize, offsets: &[Vec3]) -> Option<Finding> {
    let (shape, face) = (&inspection.shapes[index], inspection.face()?);
    let shells = &face.head.welded.shells;
    let moves_of = |shell: &usize| {
        shells[*shell]
            .nodes
            .iter()
            .map(|&node| (node, offsets[node as usize].length()))
    };
    let is_dragged = |shell: &&usize| moves_of(shell).all(|(_, distance)| distance >= MIN_MOVE);
    let (what, dragged) = match shape.region()? {
        FaceRegion::Brows | FaceRegion::Eyes => (
            "the teeth",
            face.jaw.shells.iter().filter(is_dragged).collect_vec(),
        ),
        _ => {
            let eyeballs = Side::BOTH
                .into_iter()
                .flat_map(|side| face.head.eyes[side].eyeball_shells());
            ("an eyeball", eyeballs.filter(is_dragged).collect_vec())
        }
    };
    let nodes = dragged.into_iter().flat_map(moves_of).collect_vec();
    let size = Size::of_length(
        nodes
            .iter()
            .map(|&(_, distance)| distance)
            .reduce(f32::max)?,
    );
    let message = format!("`{}` also moves {what}, by up to {size}.", shape.name);
    let advice = "Put that part back where the base has it.";
    let finding = Finding::new(FaultKind::StrayMotion, size, message, advice).at(nodes);
    Some(inspection.blame(index, finding, Some(Cure::Replace)))
}
