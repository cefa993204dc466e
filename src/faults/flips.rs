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
use crate::borrow::{FrontView, Head};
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

/// A triangle's nodes, and its normal at rest.
type SkinTriangle = ([u32; 3], Vec3);

pub struct OpenSkin<'a> {
    inspection: &'a Inspection<'a>,
    /// The triangles that show at rest.
    triangles: Vec<SkinTriangle>,
}

/// A head with one shape applied.
struct PosedHead<'a> {
    head: &'a Head,
    offsets: &'a [Vec3],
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
        let is_smooth = |&(nodes, normal): &SkinTriangle| {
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
        let head = &self.inspection.face()?.head;
        let posed = PosedHead { head, offsets };
        let flipped = posed.turned_beyond(0.0, &self.triangles);
        if flipped.is_empty() || self.inspection.shapes[index].reading.needs_an_open_jaw() {
            return None;
        }
        let matters = posed.is_a_large_fold(&flipped) || posed.shows_a_sharp_fold(&flipped);
        matters.then(|| self.finding(index, &flipped))
    }

    /// `flipped` is not empty.
    fn finding(&self, index: usize, flipped: &[SkinTriangle]) -> Finding {
        let (shape, welded) = (
            &self.inspection.shapes[index],
            self.inspection.anatomy.welded(),
        );
        let nodes = flipped
            .iter()
            .flat_map(|&(nodes, _)| nodes)
            .unique()
            .collect_vec();
        let count = flipped.len();
        let message = format!(
            "`{}` turns {count} {} over at {}.",
            shape.name,
            if count == 1 { "triangle" } else { "triangles" },
            self.inspection.place_of(welded.at(nodes[0]))
        );
        let advice = "Smooth the shape there, so that no vertex crosses its neighbours.";
        let finding = Finding::new(
            FaultKind::FlippedTriangles,
            Size::Count(count),
            message,
            advice,
        );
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
        self.inspection.blame(index, finding, Some(cure))
    }
}

impl PosedHead<'_> {
    /// The triangles for which the cosine between the normals, before and after, is below `cosine`.
    fn turned_beyond(&self, cosine: f32, triangles: &[SkinTriangle]) -> Vec<SkinTriangle> {
        let is_turned = |&(nodes, normal): &SkinTriangle| {
            let after = area_vector(self.corners(nodes));
            after.dot(normal) < cosine * after.length()
        };
        triangles.iter().copied().filter(is_turned).collect()
    }

    /// Triangles on the lips do not count, since a sound shape may roll those in.
    fn is_a_large_fold(&self, flipped: &[SkinTriangle]) -> bool {
        let head = self.head;
        let mut off_lips = flipped.to_vec();
        off_lips.retain(|&(nodes, _)| head.lips.distance_to(head.at(nodes[0])) > LIP_HEIGHT);
        off_lips.len() >= MIN_COUNT && self.area_of(&off_lips) >= MIN_AREA
    }

    fn shows_a_sharp_fold(&self, flipped: &[SkinTriangle]) -> bool {
        let mut view = FrontView::empty(-REACH, REACH, PIXEL);
        for nodes in self.head.face_triangles() {
            view.draw(self.corners(nodes));
        }
        let mut sharp = self.turned_beyond(SHARP_COSINE, flipped);
        sharp.retain(|&(nodes, normal)| {
            let middle = self.corners(nodes).iter().sum::<Vec3>() / 3.0;
            normal.z > MIN_FORWARD && middle.z > view.z(middle.x, middle.y) - MAX_DEPTH
        });
        let min_area = if sharp.len() < MIN_COUNT {
            MIN_AREA
        } else {
            MIN_SHARP_AREA
        };
        self.area_of(&sharp) >= min_area
    }

    fn area_of(&self, triangles: &[SkinTriangle]) -> f32 {
        let area = |&(nodes, _): &SkinTriangle| 0.5 * area_vector(self.corners(nodes)).length();
        triangles.iter().map(area).sum()
    }

    fn corners(&self, nodes: [u32; 3]) -> [Vec3; 3] {
        nodes.map(|node| self.head.at(node) + self.offsets[node as usize])
    }
}
