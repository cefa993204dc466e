//! Looks for an upright face anywhere on a welded mesh, at any size, by template matching.
//!
//! Each bump that faces forward is tried as the tip of a nose, with many sizes and proportions of
//! face round it. The one whose descriptor is most like a known face's wins. Each shell is
//! looked at alone, so that hair and glasses hide nothing.

use std::iter::successors;

use std::ops::Range;

use glam::{Affine3A, Quat, Vec2, Vec3};
use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::descriptor::{Descriptor, Proportions};
use super::glimpses::RingRelief;
use super::typical_face;
use crate::borrow::front_view::FrontView;
use crate::borrow::math::{argmax, pattern_search, scale_and_move, steps};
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
/// A face that is less alike than this on the coarse grid is not worth refining.
const MIN_ROUGH_LIKENESS: f32 = 0.35;

/// Where a face seems to be, in the scene's space.
#[derive(Debug, Clone, Copy)]
pub struct FaceCandidate {
    /// The shell that the face is on.
    pub skin: usize,
    pub nose: Vec3,
    /// Turns the face upright, to look along +Z.
    pub rotation: Quat,
    /// The length of a unit of face space.
    pub unit: f32,
    pub proportions: Proportions,
    pub template: Template,
    /// The correlation of its descriptor with the template's, up to 1.
    pub likeness: f32,
}

impl FaceCandidate {
    /// Orders candidates. Many things with a ridge are a little like the bundled face.
    pub fn promise(&self) -> f32 {
        match self.template {
            Template::Typical => self.likeness,
            Template::Bundled => self.likeness - 0.08,
        }
    }

    /// The transform from the scene's space to face space.
    pub fn to_face(self) -> Affine3A {
        let nose_on_face = Vec3::NEG_Y * self.proportions.eyes_to_nose;
        let nose = self.rotation * self.nose;
        scale_and_move(nose, self.unit.recip(), nose_on_face) * Affine3A::from_quat(self.rotation)
    }
}

/// A known face, which others are compared with.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Template {
    Typical,
    /// The bundled head is more like a cartoon than the typical face is.
    Bundled,
}

pub struct Templates {
    typical: Descriptor,
    /// With its eyeballs and without.
    bundled: [Descriptor; 2],
    pub rings: [RingRelief; 2],
}

impl Templates {
    /// The views are of the bundled head in face space, with its eyeballs and without.
    pub fn new(views: [&FrontView; 2], nose_tip: Vec3, proportions: Proportions) -> Self {
        let typical = typical_face::view();
        Self {
            typical: Descriptor::new(
                &typical,
                typical_face::NOSE_TIP,
                1.0,
                typical_face::PROPORTIONS,
            ),
            bundled: views.map(|view| Descriptor::new(view, nose_tip, 1.0, proportions)),
            rings: [
                RingRelief::new(&typical, typical_face::NOSE_TIP, 1.0),
                RingRelief::new(views[0], nose_tip, 1.0),
            ],
        }
    }

    fn likeness(&self, template: Template, descriptor: &Descriptor) -> f32 {
        match template {
            Template::Typical => self.typical.likeness(descriptor),
            Template::Bundled => {
                let [with_eyeballs, without] = &self.bundled;
                with_eyeballs
                    .likeness(descriptor)
                    .max(without.likeness(descriptor))
            }
        }
    }
}

/// Returns what could be upright faces that look along +Z, in no order.
pub fn find_upright_faces(welded: &WeldedMesh, templates: &Templates) -> Vec<FaceCandidate> {
    let shells = largest_shells(welded).into_par_iter();
    shells
        .flat_map(|skin| faces_on(welded, skin, templates))
        .collect()
}

pub fn largest_shells(welded: &WeldedMesh) -> Vec<usize> {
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

fn faces_on(welded: &WeldedMesh, skin: usize, templates: &Templates) -> Vec<FaceCandidate> {
    let shell = &welded.shells[skin];
    let pixel = shell.bounds.size().truncate().max_element() / VIEW_SIDE;
    if !pixel.is_normal() {
        return Vec::new();
    }
    let view = FrontView::of_shell(welded, shell, pixel);
    let best_faces = |nose| {
        best_faces_round(
            &view,
            skin,
            nose,
            MIN_UNIT * pixel..MAX_UNIT * pixel,
            templates,
        )
    };
    bumps(&view)
        .into_par_iter()
        .flat_map_iter(best_faces)
        .collect()
}

/// The points that stand out furthest from their surroundings.
fn bumps(view: &FrontView) -> Vec<Vec3> {
    /// Bumps are at least this many pixels apart.
    const RADIUS: f32 = 5.0;
    let peaks = view.peaks().map(|point| (prominence(view, point), point));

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

/// Searches a coarse grid of sizes and proportions, and then climbs from the best of them. Returns
/// the best face for each template.
pub fn best_faces_round(
    view: &FrontView,
    skin: usize,
    peak: Vec3,
    units: Range<f32>,
    templates: &Templates,
) -> Vec<FaceCandidate> {
    let units = successors(Some(units.start), |unit| Some(unit * UNIT_RATIO))
        .take_while(|&unit| unit < units.end)
        .filter(|&unit| has_cheeks(view, peak, unit));
    let describe = |(unit, eyes_to_nose, nose_to_mouth): (f32, f32, f32)| {
        let guess = Guess([unit, eyes_to_nose, nose_to_mouth, 0.0, 0.0]);
        (guess, guess.descriptor(view, peak))
    };
    let coarse = iproduct!(units, steps(2.0, 5.2, 0.8), steps(1.7, 4.5, 0.7));
    let coarse = coarse.map(describe).collect_vec();

    let best_for = |template| {
        let score = |guess: Guess, descriptor: &Descriptor| {
            templates.likeness(template, descriptor) - guess.oddness_for(template)
        };
        let (rough, descriptor) = argmax(&coarse, |(guess, descriptor)| score(*guess, descriptor))?;
        if score(*rough, descriptor) < MIN_ROUGH_LIKENESS {
            return None;
        }
        let best = rough.improved(|guess| score(guess, &guess.descriptor(view, peak)));
        has_a_nose(view, peak, best.unit()).then(|| FaceCandidate {
            skin,
            nose: best.nose(peak),
            rotation: Quat::IDENTITY,
            unit: best.unit(),
            proportions: best.proportions(),
            template,
            likeness: templates.likeness(template, &best.descriptor(view, peak)),
        })
    };
    [Template::Typical, Template::Bundled]
        .into_iter()
        .filter_map(best_for)
        .collect()
}

/// The numbers that the search varies: the unit, the two proportions, and the X and Y of the nose's
/// tip from its highest point, in face space. The two differ on a nose that is bent or broken.
#[derive(Clone, Copy)]
struct Guess([f32; 5]);

impl Guess {
    fn unit(self) -> f32 {
        self.0[0]
    }

    fn proportions(self) -> Proportions {
        Proportions {
            eyes_to_nose: self.0[1],
            nose_to_mouth: self.0[2],
        }
    }

    fn nose(self, peak: Vec3) -> Vec3 {
        peak + self.unit() * Vec3::new(self.0[3], self.0[4], 0.0)
    }

    fn descriptor(self, view: &FrontView, peak: Vec3) -> Descriptor {
        Descriptor::new(view, self.nose(peak), self.unit(), self.proportions())
    }

    /// What is taken off the likeness for proportions that few people have. A cartoon may have any.
    fn oddness_for(self, template: Template) -> f32 {
        const COST: f32 = 0.025;
        let (own, usual) = (self.proportions(), typical_face::PROPORTIONS);
        let differences = Vec2::new(
            own.eyes_to_nose - usual.eyes_to_nose,
            own.nose_to_mouth - usual.nose_to_mouth,
        );
        f32::from(template == Template::Typical) * COST * differences.length_squared()
    }

    /// The nose's tip is moved with the eyes and the mouth held still, and the size changes with
    /// all three held still. So each step changes one thing that the descriptor sees.
    fn improved(self, score: impl Fn(Self) -> f32) -> Self {
        const ROUNDS: [f32; 7] = [1.0, 1.0, 1.0, 0.5, 0.5, 0.25, 0.25];
        let Self([unit, eyes_to_nose, nose_to_mouth, ..]) = self;
        let guess_of = |[growth, eyes_y, mouth_y, x, y]: [f32; 5]| {
            let lengths = [eyes_y - y, y - mouth_y, x, y].map(|length| length / growth);
            Self([
                unit * growth,
                lengths[0],
                lengths[1],
                lengths[2],
                lengths[3],
            ])
        };
        let start = [1.0, eyes_to_nose, -nose_to_mouth, 0.0, 0.0];
        let scales = [0.06, 0.35, 0.35, 0.15, 0.3];
        guess_of(pattern_search(start, scales, &ROUNDS, |numbers| {
            score(guess_of(numbers))
        }))
    }
}

/// Whether there is skin to both sides of the nose, a little way behind it.
fn has_cheeks(view: &FrontView, nose: Vec3, unit: f32) -> bool {
    [-2.8, 2.8].iter().all(|across| {
        let behind = (nose.z - view.z(nose.x + across * unit, nose.y)) / unit;
        (0.5..6.0).contains(&behind)
    })
}

/// Whether a peak stands out from the skin below it and beside it. A mere ridge does not.
fn has_a_nose(view: &FrontView, peak: Vec3, unit: f32) -> bool {
    let behind = |x: f32, y: f32| (peak.z - view.z(peak.x + x * unit, peak.y + y * unit)) / unit;
    behind(0.0, -1.5).max(behind(0.0, -2.2)) > 0.25 && behind(-2.2, 0.0) + behind(2.2, 0.0) > 1.0
}
