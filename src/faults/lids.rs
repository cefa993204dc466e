//! Finds blinks that do not shut, and lids that go through their eyeballs. Both are measured on a
//! depth map of each eye from the front.

use std::collections::HashSet;
use std::ops::Range;

use glam::{Vec2, Vec3};
use itertools::Itertools;

use super::fault::Size;
use super::finding::{Cure, Finding, Patient, nodes_near, quoted_list};
use super::inspection::{Inspection, Shape};
use crate::anatomy::FittedFace;
use crate::borrow::{EyeOpening, FrontView, steps};
use crate::facs::{FaultKind, Side, au};
use crate::rig::area_vector;

const PIXEL: f32 = 0.025;
/// The view takes in this fraction of the eye's width. Sound blinks leave the corners a little open.
const VIEWED_WIDTH: f32 = 0.6;
/// A blink may leave this fraction of the eye showing, which lashes hide...
const MAX_OPEN_FRACTION: f32 = 0.12;
/// ...but no more than this beyond what the other eye's blink does.
const MAX_DIFFERENCE: f32 = 0.05;
/// Skin that faces forward within this range of depths under the eyeball's surface has sunk into it.
const SUNK_DEPTHS: Range<f32> = 0.02..0.7;
/// Sunken skin may cover this fraction of the eye's opening.
const MAX_SUNK_FRACTION: f32 = 0.08;
/// A weak blink is scaled up by no more than this.
const MAX_SCALE: f32 = 2.5;
const SCALE_STEP: f32 = 0.05;

/// One eye that has an eyeball, with the triangles round it. It borrows nothing, so that it can be
/// kept while checks mark shapes as faulty.
pub struct EyeView {
    side: Side,
    ball_center: Vec3,
    ball_radius: f32,
    /// The opposite corners of the view.
    corners: [Vec2; 2],
    lids: Vec<[u32; 3]>,
    ball: Vec<[u32; 3]>,
    at_rest: Exposure,
}

/// The points of an eyeball that show from the front, with one for each pixel.
#[derive(Default)]
struct Exposure {
    /// Those that show between the lids.
    open: Vec<Vec3>,
    /// Those that show through a lid, each with the lid's depth under it.
    sunk: Vec<(Vec3, f32)>,
}

struct Blink {
    /// The shapes that make it, with their weights. Some rigs have one for each lid.
    parts: Vec<(usize, f32)>,
    offsets: Vec<Vec3>,
    exposure: Exposure,
    open_fraction: f32,
}

pub fn open_blinks(inspection: &Inspection, eyes: &[EyeView]) -> Vec<Finding> {
    let blinks = eyes
        .iter()
        .filter_map(|eye| Some((eye, eye.blink(inspection)?)))
        .collect_vec();
    let fractions = blinks.iter().map(|(_, blink)| blink.open_fraction);
    let least_open = fractions.fold(f32::INFINITY, f32::min);
    let limit = MAX_OPEN_FRACTION.min(least_open + MAX_DIFFERENCE);
    let open = blinks
        .iter()
        .filter(|(_, blink)| blink.open_fraction > limit);
    open.map(|(eye, blink)| eye.open_blink(inspection, blink, least_open <= limit))
        .collect()
}

fn corners_of_view(eye: &EyeOpening) -> [Vec2; 2] {
    let reach = Vec2::new(0.5 * VIEWED_WIDTH * eye.width(), 0.5 * eye.height() + 0.6);
    let middle = eye.middle().truncate();
    [middle - reach, middle + reach]
}

impl EyeView {
    /// Returns `None` if the eye has no round eyeball.
    pub fn new(inspection: &Inspection, face: &FittedFace, side: Side) -> Option<Self> {
        let (eye, welded) = (&face.head.eyes[side], &face.head.welded);
        let is_near = |triangle: &[u32; 3]| {
            let corners = welded.corners(*triangle);
            corners
                .iter()
                .any(|point| point.distance(eye.middle()) < eye.width().max(eye.height()) + 1.0)
        };
        let shells = eye
            .eyeball_shells()
            .iter()
            .map(|&shell| &welded.shells[shell]);
        let ball = shells
            .filter(|shell| shell.is_opaque)
            .flat_map(|shell| &shell.triangles);
        let mut view = Self {
            side,
            ball_center: eye.center,
            ball_radius: eye.radius,
            corners: corners_of_view(eye),
            lids: face.head.face_triangles().filter(is_near).collect(),
            ball: ball.copied().collect(),
            at_rest: Exposure::default(),
        };
        view.at_rest = view.exposure(inspection, &vec![Vec3::ZERO; welded.positions.len()], 0.0);
        (!view.at_rest.open.is_empty() && !face.has_flat_eyes()).then_some(view)
    }

    pub fn lid_through_eyeball(
        &self,
        inspection: &Inspection,
        index: usize,
        offsets: &[Vec3],
    ) -> Option<Finding> {
        let is_moved = |&node: &u32| offsets[node as usize].length() > SUNK_DEPTHS.start;
        if !self.lids.as_flattened().iter().any(is_moved) {
            return None;
        }
        let exposure = self.exposure(inspection, offsets, 1.0);
        if self.sunk_fraction(&exposure) <= MAX_SUNK_FRACTION {
            return None;
        }
        let depths = exposure.sunk.iter().map(|&(_, depth)| depth);
        let size = Size::of_length(depths.fold(0.0, f32::max));
        let message = format!(
            "With `{}`, the {} eyeball shows through its lid, which sinks up to {size} into it.",
            inspection.shapes[index].name,
            self.side.name()
        );
        let advice = "Pull the lid forward until it clears the eyeball.";
        // The rim of the eye's ordinary opening may count as sunk at rest too.
        let at_rest = self
            .at_rest
            .sunk
            .iter()
            .map(|(point, _)| point.truncate().to_array().map(f32::to_bits));
        let at_rest: HashSet<_> = at_rest.collect();
        let mut points = exposure.sunk.iter().map(|&(point, _)| point).collect_vec();
        points.retain(|point| !at_rest.contains(&point.truncate().to_array().map(f32::to_bits)));
        let finding = Finding::new(FaultKind::LidsThroughEyeball, size, message, advice);
        Some(inspection.blame(
            index,
            finding.at(self.nodes_at(inspection, &points)),
            Some(Cure::Replace),
        ))
    }

    /// Tries the blink as it plays. Returns `None` if there is none, or it has another fault.
    fn blink(&self, inspection: &Inspection) -> Option<Blink> {
        let shapes = &inspection.shapes;
        let is_this_eye = |shape: &Shape| shape.reading.side.is_none_or(|side| side == self.side);
        let links = inspection.scene.face.links(au::BLINK);
        let own = links.filter(|link| shapes.get(link.target).is_some_and(is_this_eye));
        let parts = own
            .map(|link| (link.target, link.gain))
            .unique_by(|&(target, _)| target)
            .collect_vec();
        if parts.is_empty() || parts.iter().any(|&(shape, _)| shapes[shape].is_faulty) {
            return None;
        }
        let mut offsets = vec![Vec3::ZERO; inspection.anatomy.node_count()];
        for &(shape, gain) in &parts {
            shapes[shape].motion.add_to(&mut offsets, gain);
        }
        let exposure = self.exposure(inspection, &offsets, 1.0);
        Some(Blink {
            open_fraction: self.open_fraction(&exposure),
            exposure,
            parts,
            offsets,
        })
    }

    fn open_blink(&self, inspection: &Inspection, blink: &Blink, other_eye_shuts: bool) -> Finding {
        let shapes = &inspection.shapes;
        let size = Size::of_fraction(blink.open_fraction);
        let names = blink
            .parts
            .iter()
            .map(|&(shape, _)| shapes[shape].name.clone())
            .collect_vec();
        let message = format!(
            "With {}, {size} of the {} eye still shows.",
            quoted_list(&names),
            self.side.name()
        );
        let advice = "Bring the upper lid down until it meets the lower.";
        let can_mirror = other_eye_shuts
            && blink
                .parts
                .iter()
                .all(|&(shape, _)| shapes[shape].partner.is_some());
        let cure = match can_mirror {
            true => Cure::Replace,
            false => self
                .scale_that_shuts(inspection, &blink.offsets)
                .map_or(Cure::Replace, Cure::Scale),
        };
        let cures = blink
            .parts
            .iter()
            .map(|&(shape, _)| (Patient::Shape(shape), cure.clone()));
        let finding = Finding {
            targets: names,
            cures: cures.collect(),
            pose: blink.parts.clone(),
            ..Finding::new(FaultKind::OpenBlink, size, message, advice)
        };
        finding.at(self.nodes_at(inspection, &blink.exposure.open))
    }

    /// The scale at which a blink shuts best, if at that it is shut and the lid is clear.
    fn scale_that_shuts(&self, inspection: &Inspection, offsets: &[Vec3]) -> Option<f32> {
        let tries = steps(1.0 + SCALE_STEP, MAX_SCALE, SCALE_STEP)
            .map(|scale| (scale, self.exposure(inspection, offsets, scale)));
        let clear = tries.take_while(|(_, own)| self.sunk_fraction(own) <= MAX_SUNK_FRACTION);
        let mut open = clear.map(|(scale, own)| (scale, self.open_fraction(&own)));
        let (scale, _) = open.find(|&(_, fraction)| fraction <= MAX_DIFFERENCE)?;
        Some((100.0 * scale).round() / 100.0)
    }

    fn open_fraction(&self, exposure: &Exposure) -> f32 {
        exposure.open.len() as f32 / self.at_rest.open.len() as f32
    }

    /// A socket may lie close behind the eyeball's surface at rest too, and that does not count.
    fn sunk_fraction(&self, exposure: &Exposure) -> f32 {
        exposure.sunk.len().saturating_sub(self.at_rest.sunk.len()) as f32
            / self.at_rest.open.len() as f32
    }

    fn exposure(&self, inspection: &Inspection, offsets: &[Vec3], weight: f32) -> Exposure {
        let welded = inspection.anatomy.welded();
        let posed = |triangle: &[u32; 3]| {
            triangle.map(|node| welded.at(node) + weight * offsets[node as usize])
        };
        let empty = || FrontView::empty(self.corners[0], self.corners[1], PIXEL);
        let (mut ball, mut lids, mut outside_of_lids) = (empty(), empty(), empty());
        for triangle in &self.ball {
            ball.draw(posed(triangle));
        }
        for triangle in &self.lids {
            lids.draw(posed(triangle));
            let was_outside =
                |point: &Vec3| point.distance(self.ball_center) > 0.9 * self.ball_radius;
            if area_vector(posed(triangle)).z > 0.0
                && welded.corners(*triangle).iter().all(was_outside)
            {
                outside_of_lids.draw(posed(triangle));
            }
        }
        let mut exposure = Exposure::default();
        for point in ball
            .points()
            .filter(|point| point.z > lids.z(point.x, point.y))
        {
            let depth = point.z - outside_of_lids.z(point.x, point.y);
            if SUNK_DEPTHS.contains(&depth) {
                exposure.sunk.push((point, depth));
            } else {
                exposure.open.push(point);
            }
        }
        exposure
    }

    /// The eyeball's nodes round some points of it.
    fn nodes_at(&self, inspection: &Inspection, points: &[Vec3]) -> Vec<(u32, f32)> {
        nodes_near(&inspection.anatomy.welded().positions, &self.ball, points)
    }
}
