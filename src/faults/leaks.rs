//! Finds a shape that was saved with a little of another still on: a mouth that moves the brows, or
//! brows or lids that move the mouth. Such motion may join the shape's own, and so is not a patch.

use itertools::Itertools;

use super::fault::Size;
use super::finding::{Cure, Finding};
use super::inspection::Inspection;
use crate::facs::{FaceRegion, FaultKind};

/// A sound shape moves the other end of the face less than this.
const MIN_MOVE: f32 = 0.15;
/// A node counts if it belongs to the far region by at least this fraction.
const MIN_SHARE: f32 = 0.9;
/// The least area that must move, in square centimetres.
const MIN_AREA: f32 = 1.0;

pub fn leaked_motion(inspection: &Inspection, index: usize) -> Option<Finding> {
    let (shape, regions) = (&inspection.shapes[index], inspection.regions.as_ref()?);
    shape.reference.as_ref()?;
    let units = shape.reading.meanings().into_iter().map(|own| own.unit);
    let far = match units.map(FaceRegion::of_unit).all_equal_value().ok()? {
        FaceRegion::Mouth => FaceRegion::Brows,
        FaceRegion::Brows | FaceRegion::Eyes => FaceRegion::Mouth,
        _ => return None,
    };
    let is_leaked = |&(node, distance): &(u32, f32)| {
        distance >= MIN_MOVE
            && regions.share(&[far], inspection.anatomy.welded.at(node)) >= MIN_SHARE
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
