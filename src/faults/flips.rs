//! Finds shapes that turn triangles of the face over, so that the skin folds and shows its back.
//!
//! Lids and lips roll a long way round in sound shapes, so the skin near their edges is left out.

use glam::Vec3;
use itertools::Itertools;

use super::fault::Size;
use super::finding::{Cure, Finding};
use super::inspection::Inspection;
use crate::anatomy::FittedFace;
use crate::facs::FaultKind;
use crate::rig::area_vector;

/// A triangle is turned over if the cosine between its normals, before and after, is below this.
const MAX_COSINE: f32 = -0.5;
const LIP_MARGIN: f32 = 1.0;
const LID_MARGIN: f32 = 0.9;
/// This much skin may be turned over, in square centimetres.
const MAX_AREA: f32 = 0.02;

pub struct OpenSkin<'a> {
    inspection: &'a Inspection<'a>,
    /// Each triangle that shows at rest, with its normal.
    triangles: Vec<([u32; 3], Vec3)>,
}

impl<'a> OpenSkin<'a> {
    pub fn new(inspection: &'a Inspection, face: &FittedFace) -> Self {
        let head = &face.head;
        let is_open_skin = |node: u32| {
            let point = head.at(node);
            face.shows_at_rest(point)
                && head.lips.distance_to(point) > LIP_MARGIN
                && !head.eyes.left.contains(point, LID_MARGIN)
                && !head.eyes.right.contains(point, LID_MARGIN)
        };
        let open = head
            .face_triangles()
            .filter(|nodes| nodes.iter().copied().all(is_open_skin));
        let with_normal = |nodes| {
            (
                nodes,
                area_vector(head.welded.corners(nodes)).normalize_or_zero(),
            )
        };
        Self {
            inspection,
            triangles: open.map(with_normal).collect(),
        }
    }

    pub fn flipped_triangles(&self, index: usize, offsets: &[Vec3]) -> Option<Finding> {
        let (shape, welded) = (
            &self.inspection.shapes[index],
            &self.inspection.anatomy.welded,
        );
        let mut flipped = Vec::new();
        let mut area = 0.0;
        for &(nodes, normal) in &self.triangles {
            let after = area_vector(nodes.map(|node| welded.at(node) + offsets[node as usize]));
            if after.dot(normal) < MAX_COSINE * after.length() {
                flipped.push(nodes);
                area += 0.5 * after.length();
            }
        }
        if area <= MAX_AREA || shape.reading.needs_an_open_jaw() {
            return None;
        }
        let count = flipped.len();
        let message = format!(
            "`{}` turns {count} {} over at {}.",
            shape.name,
            if count == 1 { "triangle" } else { "triangles" },
            self.inspection.place_of(welded.at(flipped[0][0]))
        );
        let advice = "Smooth the shape there, so that no vertex crosses its neighbours.";
        let finding = Finding::new(
            FaultKind::FlippedTriangles,
            Size::Count(count),
            message,
            advice,
        );
        let nodes = flipped
            .into_iter()
            .flatten()
            .unique()
            .map(|node| (node, 1.0));
        Some(
            self.inspection
                .blame(index, finding.at(nodes), Some(Cure::Replace)),
        )
    }
}
