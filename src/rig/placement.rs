//! Finds out whether a target was exported shifted, scaled or turned.
//!
//! An expression leaves much of a face alone, so the transform is the one that most vertices agree
//! on. It is found by RANSAC (Fischler and Bolles 1981).

use std::fmt;
use std::ops::RangeInclusive;

use glam::{DAffine3, DMat3, DQuat, DVec3, Vec3};

use super::bounds::Bounds;
use crate::curve::Random;

const MAX_SAMPLES: usize = 400;
/// With half of the vertices unmoved, this many trials all miss once in 5,000 times.
const TRIALS: i64 = 64;
/// A vertex agrees with a transform within this fraction of the base's bounding diagonal.
const TOLERANCE: f64 = 2e-4;
/// A vertex that was not sampled had no say in the transform, and so may miss it by this many
/// tolerances.
const UNSAMPLED_SLACK: f64 = 5.0;
/// A target is in place if this fraction of its vertices lie where the base has them.
const IN_PLACE_FRACTION: f64 = 0.1;
/// A transform needs at least this fraction, and this number, of the sampled vertices to agree.
const AGREEING_FRACTION: f64 = 0.3;
const MIN_AGREEING: usize = 6;
/// A jaw turns the teeth by less than this.
const MAX_JAW_DEGREES: f64 = 40.0;
/// A shape may be meant to scale a whole mesh by this much. More is a change of unit.
const LIKELY_SCALES: RangeInclusive<f64> = 0.5..=2.0;
/// A smaller turn, or a smaller change of scale, counts as none.
const MIN_DEGREES: f64 = 0.5;
const MIN_SCALING: f64 = 0.005;

/// Where a target lies, in relation to its base.
#[derive(Debug, Clone, Copy)]
pub struct Placement {
    base_to_target: DAffine3,
    /// The tolerance, as a length in the base's units.
    tolerance: f64,
    /// Whether every vertex agrees, so that the target is only a moved copy of the base.
    pub is_a_copy: bool,
}

impl Placement {
    /// Returns `None` if the target is in place, or if no transform puts it there.
    /// The two lists have the same length.
    pub fn find(base: &[Vec3], target: &[Vec3]) -> Option<Self> {
        let stride = base.len() / MAX_SAMPLES + 1;
        let samples = base.iter().zip(target).step_by(stride);
        let pairs = Vec::from_iter(samples.map(|(from, to)| [from.as_dvec3(), to.as_dvec3()]));
        let bounds: Bounds = pairs.iter().map(|[from, _]| from.as_vec3()).collect();
        let tolerance = TOLERANCE * f64::from(bounds.diagonal());
        let count_agreeing = |transform: DAffine3| {
            let reach = tolerance * scale_of(transform);
            let error = |&[from, to]: &[DVec3; 2]| transform.transform_point3(from).distance(to);
            pairs.iter().filter(|pair| error(pair) <= reach).count()
        };
        let in_place = count_agreeing(DAffine3::IDENTITY);
        if pairs.len() < MIN_AGREEING || in_place as f64 >= IN_PLACE_FRACTION * pairs.len() as f64 {
            return None;
        }

        let pick = |trial: i64, corner: i64| {
            pairs[(Random(1).fork(trial).unit(corner) * pairs.len() as f64) as usize]
        };
        let similarities =
            (0..TRIALS).filter_map(|trial| similarity([0, 1, 2].map(|corner| pick(trial, corner))));
        let shifts = (0..TRIALS / 4).map(|trial| pick(trial, 0));
        let shifts = shifts.map(|[from, to]| DAffine3::from_translation(to - from));
        // The last of equally good transforms wins, so plain shifts, which are more exact, go last.
        let transforms = similarities.chain(shifts);
        let base_to_target = transforms.max_by_key(|&transform| count_agreeing(transform))?;

        let agreeing = count_agreeing(base_to_target);
        let is_clear =
            agreeing >= MIN_AGREEING && agreeing as f64 >= AGREEING_FRACTION * pairs.len() as f64;
        let placement = Self {
            base_to_target,
            tolerance,
            is_a_copy: agreeing == pairs.len(),
        };
        is_clear.then(|| placement.checked_on(base, target))
    }

    /// Checks `is_a_copy` on all of the points, since a small shape may move none of the samples.
    pub fn checked_on(mut self, base: &[Vec3], target: &[Vec3]) -> Self {
        let reach = UNSAMPLED_SLACK * self.tolerance * self.scale();
        let agrees = |(from, to): (&Vec3, &Vec3)| {
            let moved = self.base_to_target.transform_point3(from.as_dvec3());
            moved.distance(to.as_dvec3()) <= reach
        };
        self.is_a_copy = self.is_a_copy && base.iter().zip(target).all(agrees);
        self
    }

    /// Whether the transform is a mistake of export. It need not be: a shape may be meant to move a
    /// whole mesh, as an open jaw moves the lower teeth.
    pub fn is_a_mistake(&self) -> bool {
        if self.is_a_copy {
            return !LIKELY_SCALES.contains(&self.scale());
        }
        let is_like_a_jaw =
            self.is_turned() && !self.is_scaled() && self.degrees() < MAX_JAW_DEGREES;
        !is_like_a_jaw
    }

    /// Puts a target's points back on its base. Those that only rounding keeps apart become equal.
    pub fn undo(&self, base: &[Vec3], target: &mut [Vec3]) {
        let target_to_base = self.base_to_target.inverse();
        for (point, rest) in target.iter_mut().zip(base) {
            let moved_back = target_to_base.transform_point3(point.as_dvec3());
            let is_unmoved = moved_back.distance(rest.as_dvec3()) <= self.tolerance;
            *point = if is_unmoved {
                *rest
            } else {
                moved_back.as_vec3()
            };
        }
    }

    fn scale(&self) -> f64 {
        scale_of(self.base_to_target)
    }

    fn degrees(&self) -> f64 {
        let rotation = DQuat::from_mat3(&(self.base_to_target.matrix3 / self.scale())).normalize();
        rotation.angle_between(DQuat::IDENTITY).to_degrees()
    }

    fn is_turned(&self) -> bool {
        self.degrees() > MIN_DEGREES
    }

    fn is_scaled(&self) -> bool {
        (self.scale() - 1.0).abs() > MIN_SCALING
    }
}

/// Completes "the target is ...".
impl fmt::Display for Placement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded = |number: f64| (number * 1e3).round() / 1e3 + 0.0;
        let mut parts = Vec::new();
        if self.is_scaled() {
            parts.push(format!("scaled by a factor of {}", rounded(self.scale())));
        }
        if self.is_turned() {
            parts.push(format!("turned by {:.0}°", self.degrees()));
        }
        let shift = self.base_to_target.translation;
        if parts.is_empty() || shift.length() > self.tolerance * self.scale() {
            parts.push(format!("shifted by {:?}", shift.map(rounded).to_array()));
        }
        write!(out, "{}", parts.join(" and "))
    }
}

fn scale_of(transform: DAffine3) -> f64 {
    transform.matrix3.x_axis.length()
}

/// The rotation, scale and shift that lay the first points of three pairs on the second points.
/// Returns `None` if either triangle has no area.
fn similarity([[a, to_a], [b, to_b], [c, to_c]]: [[DVec3; 2]; 3]) -> Option<DAffine3> {
    let frame = |along: DVec3, other: DVec3| {
        let normal = along.cross(other).try_normalize()? * along.length();
        let across = along.normalize().cross(normal);
        Some(DMat3::from_cols(along, normal, across))
    };
    let matrix = frame(to_b - to_a, to_c - to_a)? * frame(b - a, c - a)?.inverse();
    Some(DAffine3::from_mat3_translation(matrix, to_a - matrix * a))
}
