//! Judges borrowed shapes by what they do. It poses the jaw, a smile and a blink, and looks for skin
//! that folds over or tears. A part that fails is not borrowed, since a still mouth is better than a
//! wrong one.

use glam::{Vec3, vec2};

use super::front_view::FrontView;
use super::landmarks::Head;
use super::source::{SourceHead, SourceShape};
use super::transfer::ShapeTransfer;
use crate::rig::area_vector;

/// A fainter crease is no evidence of where the lips meet.
const MIN_LIP_DEPTH: f32 = 0.03;
/// Where the lips may meet, from the base of the nose at 0 to the chin at 1. People measure from 0.25
/// to 0.45, and the groove over the chin is at 0.6 to 0.7.
const MOUTH_PLACES: std::ops::Range<f32> = 0.15..0.6;
/// The most skin that one pose may turn over, and that it may tear, in square units. On 45
/// heads that look right, the worst are 0.3 and 0.9.
const MAX_FLIPPED_AREA: f32 = 1.2;
const MAX_TORN_AREA: f32 = 1.4;
/// A triangle is torn if a pose makes it this many times as large.
const TEAR_GROWTH: f32 = 5.0;

/// A part of the face, whose shapes are borrowed together or not at all.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FacePart {
    Mouth,
    Lids,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Doubt {
    /// The line between the lips is too faint, or is not where a mouth would be.
    NoLipLine,
    Folds(FacePart),
    Tears(FacePart),
}

impl Doubt {
    pub fn part(self) -> FacePart {
        match self {
            Self::NoLipLine => FacePart::Mouth,
            Self::Folds(part) | Self::Tears(part) => part,
        }
    }
}

impl FacePart {
    /// `None` for a shape of the brows, the cheeks or the nose.
    pub fn moved_by(shape: &SourceShape) -> Option<Self> {
        let name = &shape.reading.name;
        if name.has("eye") {
            Some(Self::Lids)
        } else if name.has("mouth|jaw|lip|lips|tongue") {
            Some(Self::Mouth)
        } else {
            None
        }
    }
}

/// Lips that are not sealed show where the mouth is, however odd the place.
pub fn doubt_of_lip_line(head: &Head, are_sealed: bool) -> Option<Doubt> {
    let place = (head.nose_base.y - head.lips.middle().y) / (head.nose_base.y - head.chin.y);
    let is_sound =
        head.lips.depth > MIN_LIP_DEPTH && (!are_sealed || MOUTH_PLACES.contains(&place));
    (!is_sound).then_some(Doubt::NoLipLine)
}

/// `part` is one that opens. Where it is sealed, its skin is meant to stretch.
pub fn doubt_of_motion(
    part: FacePart,
    source: &SourceHead,
    head: &Head,
    transfer: &ShapeTransfer,
) -> Option<Doubt> {
    let poses: &[&str] = match part {
        FacePart::Mouth => &["jawOpen", "mouthSmile"],
        FacePart::Lids => &["eyeBlink"],
    };
    let shown = Vec::from_iter(
        head.face_triangles()
            .filter(|&nodes| could_show(head, nodes)),
    );
    poses.iter().find_map(|pose| {
        let mut posed = head.welded.positions.clone();
        for shape in source
            .shapes
            .iter()
            .filter(|shape| shape.name.starts_with(pose))
        {
            for (position, offset) in posed.iter_mut().zip(transfer.apply(shape)) {
                *position += offset;
            }
        }
        let (flipped, torn) = damage(head, &shown, &posed);
        if flipped > MAX_FLIPPED_AREA {
            Some(Doubt::Folds(part))
        } else {
            (torn > MAX_TORN_AREA).then_some(Doubt::Tears(part))
        }
    })
}

/// Whether a triangle is on the outside of the face, or just inside the lips. The neck is left out,
/// since it folds under an open jaw, where the chin hides it.
fn could_show(head: &Head, nodes: [u32; 3]) -> bool {
    const LIP_THICKNESS: f32 = 0.6;
    let [a, b, c] = head.welded.corners(nodes);
    let middle = (a + b + c) / 3.0;
    let is_in_lips = || {
        head.lips.distance_to(middle) < 0.5
            && middle.z > head.lips.at(head.lips.t_at(middle.x)).z - LIP_THICKNESS
    };
    middle.y > head.chin.y + 0.5
        && middle.x.abs() < 5.5
        && (is_seen_in(&head.front, [a, b, c]) || is_in_lips())
}

fn is_seen_in(view: &FrontView, [a, b, c]: [Vec3; 3]) -> bool {
    /// A view is coarse, so a point may be this far behind it.
    const TOLERANCE: f32 = 0.15;
    let middle = (a + b + c) / 3.0;
    middle.z > view.z(middle.x, middle.y) - TOLERANCE
}

/// The areas, as posed, of the visible triangles that have turned over and of those that have torn.
fn damage(head: &Head, triangles: &[[u32; 3]], posed: &[Vec3]) -> (f32, f32) {
    let corners_of = |nodes: [u32; 3]| nodes.map(|node| posed[node as usize]);
    let mut view = FrontView::empty(vec2(-7.0, -20.0), vec2(7.0, 7.0), 0.08);
    for &nodes in triangles {
        view.draw_quickly(corners_of(nodes));
    }
    let (mut flipped, mut torn) = (0.0, 0.0);
    for &nodes in triangles
        .iter()
        .filter(|&&nodes| is_seen_in(&view, corners_of(nodes)))
    {
        let before = area_vector(head.welded.corners(nodes));
        let after = area_vector(corners_of(nodes));
        // The fold of a lid turns a long way as it opens out, but not so far as to face backwards.
        if before.dot(after) < 0.0 && before.z * after.z < 0.0 {
            flipped += 0.5 * after.z.abs();
        } else if after.length() > TEAR_GROWTH * before.length() {
            torn += 0.5 * after.length();
        }
    }
    (flipped, torn)
}
