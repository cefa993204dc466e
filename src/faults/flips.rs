//! Finds shapes that turn triangles of the face over, so that the skin folds and shows its back.
//!
//! Sound shapes roll lids and lips a long way round, and close creases. So only a triangle of smooth
//! skin that faces forward at rest, and still shows once it is turned over, counts.

use glam::{Vec2, Vec3};
use itertools::Itertools;

use super::fault::Size;
use super::finding::{Cure, Finding};
use super::inspection::Inspection;
use crate::anatomy::FittedFace;
use crate::borrow::FrontView;
use crate::facs::FaultKind;
use crate::rig::area_vector;

/// A triangle is turned over if the cosine between its normals, before and after, is below this.
const MAX_COSINE: f32 = -0.5;
/// The Z of the normal of a triangle that faces forward is at least this.
const MIN_FORWARD: f32 = 0.3;
/// On smooth skin, the cosine between a triangle's normal and each of its corners' is at least this.
const MIN_SMOOTHNESS: f32 = 0.85;
/// Skin this near to the edge of a lip or a lid is left out.
const EDGE_MARGIN: f32 = 0.3;
/// A triangle shows if it is no further than this behind the skin that folds over it.
const MAX_DEPTH: f32 = 0.1;
const PIXEL: f32 = 0.04;
/// The depth map reaches this far from between the eyes.
const REACH: Vec2 = Vec2::new(10.0, 16.0);
/// Coarse meshes turn a triangle or two over in the creases by the nose, where nobody sees it. So
/// a fault needs this many and the lesser area, or else the greater area, in square centimetres.
const MIN_COUNT: usize = 3;
const MIN_AREAS: [f32; 2] = [0.02, 0.2];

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
                && head.lips.distance_to(point) > EDGE_MARGIN
                && !head.eyes.left.contains(point, EDGE_MARGIN)
                && !head.eyes.right.contains(point, EDGE_MARGIN)
        };
        let open = head
            .face_triangles()
            .filter(|nodes| nodes.iter().copied().all(is_open_skin));
        let node_normals = head.welded.normals();
        let is_smooth = |&(nodes, normal): &([u32; 3], Vec3)| {
            let agrees = |node: u32| node_normals[node as usize].dot(normal) > MIN_SMOOTHNESS;
            normal.z > MIN_FORWARD && nodes.into_iter().all(agrees)
        };
        let with_normal = |nodes| {
            (
                nodes,
                area_vector(head.welded.corners(nodes)).normalize_or_zero(),
            )
        };
        Self {
            inspection,
            triangles: open.map(with_normal).filter(is_smooth).collect(),
        }
    }

    pub fn flipped_triangles(&self, index: usize, offsets: &[Vec3]) -> Option<Finding> {
        let (shape, welded) = (
            &self.inspection.shapes[index],
            &self.inspection.anatomy.welded,
        );
        let posed = |nodes: [u32; 3]| nodes.map(|node| welded.at(node) + offsets[node as usize]);
        let mut flipped = Vec::new();
        for &(nodes, normal) in &self.triangles {
            let after = area_vector(posed(nodes));
            if after.dot(normal) < MAX_COSINE * after.length() {
                flipped.push(nodes);
            }
        }
        if flipped.is_empty() {
            return None;
        }
        let mut view = FrontView::empty(-REACH, REACH, PIXEL);
        for nodes in self.inspection.face()?.head.face_triangles() {
            view.draw(posed(nodes));
        }
        flipped.retain(|&nodes| {
            let middle = posed(nodes).iter().sum::<Vec3>() / 3.0;
            middle.z > view.z(middle.x, middle.y) - MAX_DEPTH
        });
        let area: f32 = flipped
            .iter()
            .map(|&nodes| 0.5 * area_vector(posed(nodes)).length())
            .sum();
        if area < MIN_AREAS[usize::from(flipped.len() < MIN_COUNT)]
            || shape.reading.needs_an_open_jaw()
        {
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
