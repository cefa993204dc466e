//! Looks for a face anywhere on a figure, at any size.
//!
//! Each bump that faces forward is tried as the tip of a nose, with many sizes and proportions of
//! face round it. The one whose relief is most like the bundled head's wins. Each shell is looked at
//! alone, so that hair and glasses hide nothing.

use glam::{Affine3A, Vec3};
use rayon::prelude::*;

use super::relief::{Proportions, Relief};
use crate::borrow::depth_map::{DepthMap, FAR};
use crate::borrow::figure::{Figure, Shell};
use crate::borrow::math::{best, steps};

/// Pixels along a shell's longer side. On a whole body, the eyes are then some 20 apart.
const MAP_SIDE: f32 = 600.0;
const MAX_SHELLS: usize = 8;
const MAX_NOSES: usize = 16;
pub const FEWEST_TRIANGLES: usize = 150;
/// Pixels in a unit of face space, from a face on a whole body to one that fills the map.
const MIN_UNIT: f32 = 2.0;
const LARGEST_UNIT: f32 = 60.0;
const UNIT_RATIO: f32 = 1.12;

/// Where a face seems to be, in the scene.
#[derive(Debug, Clone, Copy)]
pub struct Sighting {
    /// The shell that is its skin.
    pub skin: usize,
    pub nose: Vec3,
    /// The length of a unit of face space.
    pub unit: f32,
    pub proportions: Proportions,
    /// How like the bundled head's its relief is, up to 1.
    pub likeness: f32,
}

impl Sighting {
    /// From the scene to face space, where the tip of the nose is at Z = 0.
    pub fn to_face(self) -> Affine3A {
        Affine3A::from_translation(Vec3::NEG_Y * self.proportions.eyes_to_nose)
            * Affine3A::from_scale(Vec3::splat(self.unit.recip()))
            * Affine3A::from_translation(-self.nose)
    }
}

/// What could be faces, with the likeliest first. `known` are reliefs of faces.
pub fn find_faces(figure: &Figure, known: &[Relief]) -> Vec<Sighting> {
    let mut sightings: Vec<Sighting> = largest_shells(figure)
        .into_par_iter()
        .flat_map(|skin| sightings_on(figure, skin, known))
        .collect();
    sightings.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
    sightings
}

fn largest_shells(figure: &Figure) -> Vec<usize> {
    let area = |shell: &Shell| shell.triangles.iter().map(|&one| figure.area(one)).sum();
    let areas: Vec<f32> = figure.shells.iter().map(area).collect();
    let mut shells: Vec<usize> = (0..areas.len()).collect();
    shells.retain(|&index| {
        let shell = &figure.shells[index];
        shell.is_opaque && shell.triangles.len() >= FEWEST_TRIANGLES && areas[index].is_normal()
    });
    // A face is small beside its clothes, but it has many triangles.
    let weight = |shell: usize| areas[shell].sqrt() * figure.shells[shell].triangles.len() as f32;
    shells.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
    shells.truncate(MAX_SHELLS);
    shells
}

fn sightings_on(figure: &Figure, skin: usize, known: &[Relief]) -> Vec<Sighting> {
    let shell = &figure.shells[skin];
    let bounds = figure.bounds(shell);
    let pixel = bounds.size().truncate().max_element() / MAP_SIDE;
    if !pixel.is_normal() {
        return Vec::new();
    }
    let map = DepthMap::empty(bounds.min.truncate(), bounds.max.truncate(), pixel);
    let searcher = Searcher {
        map: map.with(figure, shell),
        skin,
        known,
    };
    let noses = searcher.bumps().into_par_iter();
    noses.filter_map(|nose| searcher.face_round(nose)).collect()
}

struct Searcher<'a> {
    map: DepthMap,
    skin: usize,
    known: &'a [Relief],
}

impl Searcher<'_> {
    /// The points that stand out furthest from their surroundings.
    fn bumps(&self) -> Vec<Vec3> {
        const REACH: f32 = 5.0;
        let map = &self.map;
        let mut peaks = Vec::new();
        for row in 0..map.size.y {
            for column in 0..map.size.x {
                let point = map.point_at(column, row);
                if point.z > FAR && [1.0, 2.0, REACH].iter().all(|&r| self.is_peak(point, r)) {
                    peaks.push((self.prominence(point), point));
                }
            }
        }
        peaks.sort_by(|a, b| b.0.total_cmp(&a.0));

        let mut bumps: Vec<Vec3> = Vec::new();
        for (_, peak) in peaks {
            let is_apart = |bump: &Vec3| bump.distance(peak) > REACH * map.pixel;
            if bumps.len() < MAX_NOSES && bumps.iter().all(is_apart) {
                bumps.push(peak);
            }
        }
        bumps
    }

    fn is_peak(&self, point: Vec3, pixels: f32) -> bool {
        let reach = pixels * self.map.pixel;
        let around = [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]];
        around
            .iter()
            .all(|[x, y]| self.map.z(point.x + x * reach, point.y + y * reach) <= point.z)
    }

    /// The steepest that the surface falls away to both sides and below, before it ends.
    fn prominence(&self, point: Vec3) -> f32 {
        let mut steepest: f32 = 0.0;
        for pixels in [6.0, 12.0, 24.0, 48.0, 96.0] {
            let reach = pixels * self.map.pixel;
            let falls = [[1.0, 0.0], [-1.0, 0.0], [0.0, -1.0]].map(|[x, y]| {
                (point.z - self.map.z(point.x + x * reach, point.y + y * reach)) / reach
            });
            let falls = Vec3::from(falls);
            if falls.max_element() < 3.0 {
                steepest = steepest.max(falls.min_element());
            }
        }
        steepest
    }

    fn face_round(&self, nose: Vec3) -> Option<Sighting> {
        let mut sightings = Vec::new();
        let mut unit = MIN_UNIT * self.map.pixel;
        while unit < LARGEST_UNIT * self.map.pixel {
            if self.has_cheeks(nose, unit) {
                for eyes_to_nose in steps(2.0, 5.2, 0.8) {
                    for nose_to_mouth in steps(1.7, 3.8, 0.7) {
                        sightings.push(self.sighting(nose, unit, eyes_to_nose, nose_to_mouth));
                    }
                }
            }
            unit *= UNIT_RATIO;
        }
        let rough = best(sightings, |sighting| sighting.likeness)?;
        Some(self.refined(rough))
    }

    /// Whether there is skin to both sides of the nose, a little way behind it.
    fn has_cheeks(&self, nose: Vec3, unit: f32) -> bool {
        [-2.8, 2.8].iter().all(|across| {
            let behind = (nose.z - self.map.z(nose.x + across * unit, nose.y)) / unit;
            (0.5..6.0).contains(&behind)
        })
    }

    fn refined(&self, rough: Sighting) -> Sighting {
        let mut sightings = Vec::new();
        for growth in steps(0.92, 1.08, 0.04) {
            for more_nose in steps(-0.5, 0.5, 0.25) {
                for more_lip in steps(-0.4, 0.4, 0.2) {
                    sightings.push(self.sighting(
                        rough.nose,
                        rough.unit * growth,
                        rough.proportions.eyes_to_nose / growth + more_nose,
                        rough.proportions.nose_to_mouth / growth + more_lip,
                    ));
                }
            }
        }
        best(sightings, |sighting| sighting.likeness).unwrap_or(rough)
    }

    fn sighting(&self, nose: Vec3, unit: f32, eyes_to_nose: f32, nose_to_mouth: f32) -> Sighting {
        let proportions = Proportions {
            eyes_to_nose,
            nose_to_mouth,
        };
        let relief = Relief::new(&self.map, nose, unit, proportions);
        let likenesses = self.known.iter().map(|known| known.likeness(&relief));
        Sighting {
            skin: self.skin,
            nose,
            unit,
            proportions,
            likeness: likenesses.fold(-1.0, f32::max),
        }
    }
}
