//! Finds shapes that push the teeth through the lips, or the lips through the teeth. It is measured
//! on a depth map of the mouth from the front.

use std::ops::Range;

use glam::{Vec2, Vec3};
use itertools::Itertools;

use super::fault::Size;
use super::finding::{Cure, Finding, nodes_near};
use super::inspection::Inspection;
use crate::anatomy::FittedFace;
use crate::borrow::FrontView;
use crate::facs::FaultKind;

const PIXEL: f32 = 0.05;
/// The view reaches this far from the middle of the lips.
const REACH: Vec2 = Vec2::new(4.0, 4.0);
/// Teeth within this range of distances in front of the outer skin have come through it.
const DEPTHS: Range<f32> = 0.02..1.5;
/// This much of the teeth may show through, in square centimetres. A sound scanned rig shows
/// about 0.07 at a rolled lip, more or less as the pixels fall.
const MAX_AREA: f32 = 0.1;

pub struct MouthView<'a> {
    inspection: &'a Inspection<'a>,
    middle: Vec2,
    /// The skin round the mouth that shows at rest.
    lips: Vec<[u32; 3]>,
    /// The teeth and gums.
    teeth: Vec<[u32; 3]>,
    pixels_at_rest: usize,
}

impl<'a> MouthView<'a> {
    /// Returns `None` if the mouth has no teeth.
    pub fn new(inspection: &'a Inspection, face: &FittedFace) -> Option<Self> {
        let (head, welded) = (&face.head, &face.head.welded);
        let of_tongue = face
            .jaw
            .nodes
            .iter()
            .filter(|inner| inner.tongue_weight > 0.0);
        let tongues = of_tongue
            .filter_map(|inner| welded.shell_of[inner.node as usize])
            .dedup()
            .collect_vec();
        let shells = face
            .jaw
            .shells
            .iter()
            .filter(|shell| !tongues.contains(shell));
        let is_lip = |point: &Vec3| {
            point.distance(head.lips.middle()) < 2.0 * REACH.x && face.shows_at_rest(*point)
        };
        let mut view = Self {
            inspection,
            middle: head.lips.middle().truncate(),
            lips: Vec::from_iter(
                head.face_triangles()
                    .filter(|&nodes| welded.corners(nodes).iter().all(is_lip)),
            ),
            teeth: shells
                .flat_map(|&shell| &welded.shells[shell].triangles)
                .copied()
                .collect(),
            pixels_at_rest: 0,
        };
        view.pixels_at_rest = view.showing_through(&welded.positions).len();
        (!view.teeth.is_empty()).then_some(view)
    }

    pub fn teeth_through_lips(&self, index: usize, offsets: &[Vec3]) -> Option<Finding> {
        let (shape, rig) = (&self.inspection.shapes[index], &self.inspection.scene.rig);
        let mut nodes = self.lips.iter().chain(&self.teeth).flatten();
        let moves_mouth = nodes.any(|&node| offsets[node as usize].length() > DEPTHS.start);
        // Where a bone moves the teeth, a shape alone does not say where they are.
        if !moves_mouth || shape.reading.needs_an_open_jaw() || rig.jaw.is_some() {
            return None;
        }
        let at_rest = self.inspection.anatomy.welded().positions.iter();
        let posed = at_rest
            .zip(offsets)
            .map(|(point, offset)| point + offset)
            .collect_vec();
        let (points, depths): (Vec<Vec3>, Vec<f32>) =
            self.showing_through(&posed).into_iter().unzip();
        let area = points.len().saturating_sub(self.pixels_at_rest) as f32 * PIXEL * PIXEL;
        if area <= MAX_AREA {
            return None;
        }
        let size = Size::of_length(depths.into_iter().fold(0.0, f32::max));
        let message = format!(
            "With `{}`, the teeth come through the skin by up to {size}.",
            shape.name
        );
        let advice = "Move the lips forward, or the teeth back.";
        let finding = Finding::new(FaultKind::TeethThroughLips, size, message, advice);
        let finding = finding.at(nodes_near(&posed, &self.teeth, &points));
        Some(self.inspection.blame(index, finding, Some(Cure::Replace)))
    }

    /// For each pixel where the teeth are in front of the skin, their point and how far in front.
    fn showing_through(&self, positions: &[Vec3]) -> Vec<(Vec3, f32)> {
        let [teeth, lips] = [&self.teeth, &self.lips].map(|triangles| {
            let mut view = FrontView::empty(self.middle - REACH, self.middle + REACH, PIXEL);
            for triangle in triangles {
                view.draw(triangle.map(|node| positions[node as usize]));
            }
            view
        });
        let with_depths = teeth
            .points()
            .map(|point| (point, point.z - lips.z(point.x, point.y)));
        with_depths
            .filter(|(_, depth)| DEPTHS.contains(depth))
            .collect()
    }
}
