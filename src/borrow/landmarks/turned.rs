//! Finds faces that are not upright, or that do not look along +Z. The likeliest glimpses are each
//! turned until they are symmetric and level, and are then judged as an upright face is.

use glam::{Affine3A, Quat, Vec3, vec2};
use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::glimpses::{Glimpse, glimpses};
use super::search::{FaceCandidate, Templates, best_faces_round, largest_shells};
use super::symmetry;
use crate::borrow::front_view::FrontView;
use crate::borrow::math::{argmax, mean, scale_and_move, steps};
use crate::borrow::simplify::Simplified;
use crate::borrow::welded::WeldedMesh;

/// This many glimpses of the largest shell are looked at closely, and fewer of the others.
const MAX_GLIMPSES: usize = 16;
const GLIMPSES_AT_ONCE: usize = 4;
/// A shell with more triangles is searched on a lighter copy, whose cells are this many pixels wide.
const MAX_TRIANGLES: usize = 60_000;
const PIXELS_PER_CELL: f32 = 2.6;
/// The width of a view in pixels. The wider one finds the tiny face of a whole statue, and is tried
/// last, on the largest shell.
const VIEW_SIDE: f32 = 520.0;
const WIDE_VIEW_SIDE: f32 = 1000.0;
/// A shell with fewer triangles is not worth the wider view.
const MIN_TRIANGLES_FOR_WIDE_VIEW: usize = 20_000;
/// Each round straightens the face, levels it, and finds its size again.
const ROUNDS: usize = 2;
/// A glimpse is dropped as soon as it is less like a face than this.
const MIN_LIKENESS: f32 = 0.45;
/// A glimpse's size may be off by this factor, as when a cartoon is taken for a person.
const SIZE_ERROR: f32 = 1.7;
/// Two glimpses whose sizes differ by less than this factor may be one.
const SAME_SIZE: f32 = 1.3;

/// A shell on its own, with its nodes numbered anew.
struct Skin {
    shell: usize,
    positions: Vec<Vec3>,
    triangles: Vec<[u32; 3]>,
}

/// Returns what could be faces, in no order. It stops early once one is `enough` like a face.
pub fn find_turned_faces(
    welded: &WeldedMesh,
    templates: &Templates,
    enough: f32,
) -> Vec<FaceCandidate> {
    let mut faces: Vec<FaceCandidate> = Vec::new();
    let shells = largest_shells(welded);
    let counts = (1..).map(|rank: usize| MAX_GLIMPSES / rank.min(4));
    let mut searches = Vec::from_iter(
        shells
            .iter()
            .zip(counts)
            .map(|(&shell, count)| (shell, count, VIEW_SIDE)),
    );
    if let Some(&largest) = shells.first()
        && welded.shells[largest].triangles.len() > MIN_TRIANGLES_FOR_WIDE_VIEW
    {
        searches.push((largest, MAX_GLIMPSES, WIDE_VIEW_SIDE));
    }
    for (shell, count, side) in searches {
        let skin = Skin::new(welded, shell, side);
        let likeliest = likeliest(
            glimpses(&skin.positions, &skin.triangles, side, &templates.rings),
            count,
        );
        for batch in likeliest.chunks(GLIMPSES_AT_ONCE) {
            faces.par_extend(
                batch
                    .par_iter()
                    .filter_map(|&glimpse| skin.settle(glimpse, templates)),
            );
            if faces.iter().any(|face| face.promise() >= enough) {
                return faces;
            }
        }
    }
    faces
}

/// Several views see the same face, which counts once.
fn likeliest(mut glimpses: Vec<Glimpse>, count: usize) -> Vec<Glimpse> {
    glimpses.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
    let mut distinct: Vec<Glimpse> = Vec::new();
    for glimpse in glimpses {
        if distinct.len() < count && distinct.iter().all(|known| !are_one_face(known, &glimpse)) {
            distinct.push(glimpse);
        }
    }
    distinct
}

fn are_one_face(first: &Glimpse, second: &Glimpse) -> bool {
    first.nose.distance(second.nose) < 1.5 * first.unit
        && first.rotation.angle_between(second.rotation) < 0.6
        && (first.unit / second.unit).ln().abs() < SAME_SIZE.ln()
}

impl Skin {
    fn new(welded: &WeldedMesh, shell: usize, view_side: f32) -> Self {
        let whole = &welded.shells[shell];
        let mut triangles = whole.triangles.clone();
        if triangles.len() > MAX_TRIANGLES {
            let cell = PIXELS_PER_CELL * whole.bounds.size().max_element() / view_side;
            triangles = Simplified::new(&welded.positions, &triangles, cell).triangles;
        }
        let mut positions = Vec::new();
        let mut new_index = vec![None; welded.positions.len()];
        for node in triangles.as_flattened_mut() {
            *node = *new_index[*node as usize].get_or_insert_with(|| {
                positions.push(welded.at(*node));
                positions.len() as u32 - 1
            });
        }
        Self {
            shell,
            positions,
            triangles,
        }
    }

    fn settle(&self, glimpse: Glimpse, templates: &Templates) -> Option<FaceCandidate> {
        const USUAL_NOSE: Vec3 = Vec3::new(0.0, -3.0, 0.0);
        let mut to_face = scale_and_move(Vec3::ZERO, glimpse.unit.recip(), USUAL_NOSE)
            * Affine3A::from_quat(glimpse.rotation)
            * Affine3A::from_translation(-glimpse.nose);
        let mut face = None;
        for _ in 0..ROUNDS {
            let view = self.view(to_face);
            let nose = to_face
                .transform_point3(face.map_or(glimpse.nose, |face: FaceCandidate| face.nose));
            let straighten = symmetry::straighten(&view);
            let level = Affine3A::from_translation(nose)
                * Affine3A::from_rotation_x(-forward_tilt(&view))
                * Affine3A::from_translation(-nose);
            to_face = level * straighten * to_face;

            let view = self.view(to_face);
            let midline = steps(-1.5, 1.5, view.pixel).map(|rise| view.point(0.0, nose.y + rise));
            let tip = argmax(midline, |point| point.z)?;
            let units = SIZE_ERROR.recip()..SIZE_ERROR;
            let found = best_faces_round(&view, self.shell, tip, units, templates);
            let found = argmax(found, FaceCandidate::promise)
                .filter(|face| face.likeness > MIN_LIKENESS)?;
            let (scale, rotation, _) = to_face.to_scale_rotation_translation();
            let found = FaceCandidate {
                nose: to_face.inverse().transform_point3(found.nose),
                rotation: Quat::normalize(rotation),
                unit: found.unit / scale.x,
                ..found
            };
            to_face = found.to_face();
            face = Some(found);
        }
        face
    }

    fn view(&self, to_face: Affine3A) -> FrontView {
        /// What is further in front of the nose than this is no part of the face.
        const NEAREST: f32 = 4.0;
        let placed = self
            .positions
            .iter()
            .map(|&point| to_face.transform_point3(point));
        let placed = placed.collect_vec();
        let mut view = FrontView::empty(vec2(-10.0, -15.0), vec2(10.0, 10.0), 0.15);
        for triangle in &self.triangles {
            let corners = triangle.map(|node| placed[node as usize]);
            if corners[0].z < NEAREST {
                view.draw_quickly(corners);
            }
        }
        view
    }
}

/// How far a face looks down, in radians. On a level face, the brows are a little behind the mouth.
fn forward_tilt(view: &FrontView) -> f32 {
    const BROWS_Y: f32 = 2.2;
    const MOUTH_Y: f32 = -6.6;
    const LEVEL_SLOPE: f32 = -0.03;
    const MAX_TILT: f32 = 0.5;
    let depth_round = |y: f32| {
        let grid = iproduct!(steps(-2.0, 2.0, 0.5), steps(-0.8, 0.8, 0.4));
        mean(grid.map(|(x, rise)| view.z(x, y + rise).max(-8.0)))
    };
    let slope = (depth_round(BROWS_Y) - depth_round(MOUTH_Y)) / (BROWS_Y - MOUTH_Y);
    (slope.atan() - LEVEL_SLOPE).clamp(-MAX_TILT, MAX_TILT)
}
