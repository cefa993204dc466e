//! Looks for a face anywhere on a welded mesh, at any size, by template matching.
//!
//! Each bump that faces forward is tried as the tip of a nose, with many sizes and proportions of
//! face round it. The one whose descriptor is most like the source head's wins. Each shell is
//! looked at alone, so that hair and glasses hide nothing.

use std::iter::successors;

use glam::{Affine3A, Vec3};
use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::descriptor::{Descriptor, Proportions};
use crate::borrow::front_view::FrontView;
use crate::borrow::math::{argmax, scale_and_move, steps};
use crate::borrow::welded::{Shell, WeldedMesh};

/// The pixel count along a shell's longer side. A whole body then has its eyes some 20 apart.
const VIEW_SIDE: f32 = 600.0;
const MAX_SHELLS: usize = 8;
const MAX_NOSES: usize = 16;
/// A shell with fewer triangles is not a face.
pub const MIN_TRIANGLES: usize = 150;
/// The range of pixels per unit of face space: from a whole body, to a face that fills the view.
const MIN_UNIT: f32 = 2.0;
const MAX_UNIT: f32 = 60.0;
/// Each size that is tried is this many times the last.
const UNIT_RATIO: f32 = 1.12;

/// Where a face seems to be, in the scene's space.
#[derive(Debug, Clone, Copy)]
pub struct FaceCandidate {
    /// The shell that the face is on.
    pub skin: usize,
    pub nose: Vec3,
    /// The length of a unit of face space.
    pub unit: f32,
    pub proportions: Proportions,
    /// The correlation of its descriptor with the source head's, up to 1.
    pub likeness: f32,
}

impl FaceCandidate {
    /// The transform from the scene's space to face space.
    pub fn to_face(self) -> Affine3A {
        let nose_on_face = Vec3::NEG_Y * self.proportions.eyes_to_nose;
        scale_and_move(self.nose, self.unit.recip(), nose_on_face)
    }
}

/// Returns what could be faces, with the likeliest first. `templates` describe known faces.
pub fn find_faces(welded: &WeldedMesh, templates: &[Descriptor]) -> Vec<FaceCandidate> {
    let shells = largest_shells(welded).into_par_iter();
    let faces = shells.flat_map(|skin| faces_on(welded, skin, templates));
    let mut faces: Vec<FaceCandidate> = faces.collect();
    faces.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
    faces
}

fn largest_shells(welded: &WeldedMesh) -> Vec<usize> {
    let area = |shell: &Shell| shell.triangles.iter().map(|&one| welded.area(one)).sum();
    let areas: Vec<f32> = welded.shells.iter().map(area).collect();
    let could_be_skin = |shell: &Shell| shell.is_opaque && shell.triangles.len() >= MIN_TRIANGLES;
    // A face is small beside its clothes, but it has many triangles.
    let weight = |shell: usize| areas[shell].sqrt() * welded.shells[shell].triangles.len() as f32;
    (0..areas.len())
        .filter(|&shell| could_be_skin(&welded.shells[shell]) && areas[shell].is_normal())
        .sorted_by(|&a, &b| weight(b).total_cmp(&weight(a)))
        .take(MAX_SHELLS)
        .collect()
}

fn faces_on(welded: &WeldedMesh, skin: usize, templates: &[Descriptor]) -> Vec<FaceCandidate> {
    let shell = &welded.shells[skin];
    let pixel = shell.bounds.size().truncate().max_element() / VIEW_SIDE;
    if !pixel.is_normal() {
        return Vec::new();
    }
    let view = FrontView::of_shell(welded, shell, pixel);
    let best_face = |nose| best_face_round(&view, skin, nose, templates);
    bumps(&view).into_par_iter().filter_map(best_face).collect()
}

/// The points that stand out furthest from their surroundings.
fn bumps(view: &FrontView) -> Vec<Vec3> {
    /// A bump is the highest point for this many pixels round.
    const RADIUS: f32 = 5.0;
    let is_a_peak = |&point: &Vec3| {
        let is_highest = |pixels: f32| {
            let reach = pixels * view.pixel;
            let around = [[reach, 0.0], [-reach, 0.0], [0.0, reach], [0.0, -reach]];
            let is_lower = |[x, y]: [f32; 2]| view.z(point.x + x, point.y + y) <= point.z;
            around.into_iter().all(is_lower)
        };
        is_highest(1.0) && is_highest(2.0) && is_highest(RADIUS)
    };
    let peaks = view.points().filter(is_a_peak);
    let peaks = peaks.map(|point| (prominence(view, point), point));

    let mut bumps: Vec<Vec3> = Vec::new();
    for (_, peak) in peaks.sorted_by(|a, b| b.0.total_cmp(&a.0)) {
        let is_apart = |bump: &Vec3| bump.distance(peak) > RADIUS * view.pixel;
        if bumps.len() < MAX_NOSES && bumps.iter().all(is_apart) {
            bumps.push(peak);
        }
    }
    bumps
}

/// The steepest slope at which the surface falls away to both sides and below, before it ends.
fn prominence(view: &FrontView, point: Vec3) -> f32 {
    let mut steepest: f32 = 0.0;
    for pixels in [6.0, 12.0, 24.0, 48.0, 96.0] {
        let reach = pixels * view.pixel;
        let slope = |x: f32, y: f32| (point.z - view.z(point.x + x, point.y + y)) / reach;
        let slopes = Vec3::new(slope(reach, 0.0), slope(-reach, 0.0), slope(0.0, -reach));
        if slopes.max_element() < 3.0 {
            steepest = steepest.max(slopes.min_element());
        }
    }
    steepest
}

/// Searches a coarse grid of sizes and proportions, and then a fine one round the best of them.
fn best_face_round(
    view: &FrontView,
    skin: usize,
    nose: Vec3,
    templates: &[Descriptor],
) -> Option<FaceCandidate> {
    let candidate = |(unit, eyes_to_nose, nose_to_mouth)| {
        let proportions = Proportions {
            eyes_to_nose,
            nose_to_mouth,
        };
        let descriptor = Descriptor::new(view, nose, unit, proportions);
        let likenesses = templates.iter().map(|known| known.likeness(&descriptor));
        FaceCandidate {
            skin,
            nose,
            unit,
            proportions,
            likeness: likenesses.fold(-1.0, f32::max),
        }
    };
    let units = successors(Some(MIN_UNIT * view.pixel), |unit| Some(unit * UNIT_RATIO))
        .take_while(|&unit| unit < MAX_UNIT * view.pixel)
        .filter(|&unit| has_cheeks(view, nose, unit));
    let coarse = iproduct!(units, steps(2.0, 5.2, 0.8), steps(1.7, 3.8, 0.7));
    let rough = argmax(coarse.map(candidate), |face| face.likeness)?;

    let growths = steps(0.92, 1.08, 0.04);
    let changes = iproduct!(growths, steps(-0.5, 0.5, 0.25), steps(-0.4, 0.4, 0.2));
    let fine = changes.map(|(growth, more_nose, more_lip)| {
        let eyes_to_nose = rough.proportions.eyes_to_nose / growth + more_nose;
        let nose_to_mouth = rough.proportions.nose_to_mouth / growth + more_lip;
        candidate((rough.unit * growth, eyes_to_nose, nose_to_mouth))
    });
    argmax(fine, |face| face.likeness).or(Some(rough))
}

/// Whether there is skin to both sides of the nose, a little way behind it.
fn has_cheeks(view: &FrontView, nose: Vec3, unit: f32) -> bool {
    [-2.8, 2.8].iter().all(|across| {
        let behind = (nose.z - view.z(nose.x + across * unit, nose.y)) / unit;
        (0.5..6.0).contains(&behind)
    })
}
