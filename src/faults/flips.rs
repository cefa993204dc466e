//! Finds shapes that turn triangles of the face over, so that the skin folds and shows its back.
//!
//! Sound shapes roll lids and lips a long way round, and close creases. So only smooth skin counts,
//! and a small fold counts only if it is sharp and shows from the front.

use glam::{Vec2, Vec3};
use itertools::Itertools;

use super::fault::Size;
use super::finding::{Cure, Finding};
use super::inspection::Inspection;
use crate::anatomy::FittedFace;
use crate::borrow::FrontView;
use crate::facs::FaultKind;
use crate::rig::{Bounds, area_vector};

/// In a sharp fold, the cosine between a triangle's normals, before and after, is below this.
const SHARP_COSINE: f32 = -0.5;
/// The Z of the normal of a triangle that faces forward is at least this.
const MIN_FORWARD: f32 = 0.3;
/// On smooth skin, the cosine between a triangle's normal and each of its corners' is at least this.
const MIN_SMOOTHNESS: f32 = 0.85;
/// Skin this near to the edge of a lip or a lid is left out.
const EDGE_MARGIN: f32 = 0.3;
/// A lip that is rolled in turns over for this far from its edge.
const LIP_HEIGHT: f32 = 1.0;
/// A triangle shows if it is no further than this behind the skin that folds over it.
const MAX_DEPTH: f32 = 0.1;
const PIXEL: f32 = 0.04;
/// The depth map reaches this far from between the eyes.
const REACH: Vec2 = Vec2::new(10.0, 16.0);
/// Coarse meshes turn a triangle or two over in the creases by the nose, where nobody sees it.
const MIN_COUNT: usize = 3;
/// The least area of any fold, and of a sharp one that shows, in square centimetres.
const MIN_AREA: f32 = 0.2;
const MIN_SHARP_AREA: f32 = 0.02;
/// A fold is the leading edge of a lump, so the cure smooths this far round it.
const SMOOTHED_MARGIN: f32 = 1.3;
const MAX_SMOOTHED_RADIUS: f32 = 3.5;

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
            nodes.into_iter().all(agrees)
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
        let turned_beyond = |cosine: f32| {
            move |&(nodes, normal): &([u32; 3], Vec3)| {
                let after = area_vector(posed(nodes));
                after.dot(normal) < cosine * after.length()
            }
        };
        let area_of = |triangles: &[([u32; 3], Vec3)]| -> f32 {
            triangles
                .iter()
                .map(|&(nodes, _)| 0.5 * area_vector(posed(nodes)).length())
                .sum()
        };
        let flipped = self
            .triangles
            .iter()
            .copied()
            .filter(turned_beyond(0.0))
            .collect_vec();
        if flipped.is_empty() || shape.reading.needs_an_open_jaw() {
            return None;
        }
        let head = &self.inspection.face()?.head;
        let mut off_lips = flipped.clone();
        off_lips.retain(|&(nodes, _)| head.lips.distance_to(head.at(nodes[0])) > LIP_HEIGHT);
        if off_lips.len() < MIN_COUNT || area_of(&off_lips) < MIN_AREA {
            let mut view = FrontView::empty(-REACH, REACH, PIXEL);
            for nodes in head.face_triangles() {
                view.draw(posed(nodes));
            }
            let shows = |&(nodes, normal): &([u32; 3], Vec3)| {
                let middle = posed(nodes).iter().sum::<Vec3>() / 3.0;
                normal.z > MIN_FORWARD && middle.z > view.z(middle.x, middle.y) - MAX_DEPTH
            };
            let sharp = flipped.iter().copied().filter(turned_beyond(SHARP_COSINE));
            let sharp = sharp.filter(shows).collect_vec();
            if area_of(&sharp)
                < if sharp.len() < MIN_COUNT {
                    MIN_AREA
                } else {
                    MIN_SHARP_AREA
                }
            {
                return None;
            }
        }
        let flipped = flipped.into_iter().map(|(nodes, _)| nodes).collect_vec();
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
        let nodes = flipped.into_iter().flatten().unique().collect_vec();
        let bounds: Bounds = welded.points(&nodes).collect();
        let radius = 0.5 * bounds.diagonal() + SMOOTHED_MARGIN;
        let cure = match shape.partner.is_none() && radius < MAX_SMOOTHED_RADIUS {
            true => Cure::Smooth(
                self.inspection
                    .anatomy
                    .ball_in_scene(bounds.center(), radius),
            ),
            false => Cure::Replace,
        };
        let finding = finding.at(nodes.into_iter().map(|node| (node, 1.0)));
        Some(self.inspection.blame(index, finding, Some(cure)))
    }
}
