//! Finds the centre of an eyeball by fitting a sphere to its vertices.
//!
//! The fit is linear least squares on |p|² = 2 c·p + k, where c is the centre. It is repeated
//! without the points that fit worst, because the cornea bulges, the iris is sunk, and both are
//! densely meshed.

use glam::{DMat4, DVec3, DVec4, Vec3};

use super::bounds::Bounds;

const FIT_COUNT: usize = 12;
/// A refit keeps the best two thirds of the points, but no fewer than this.
const MIN_POINTS: usize = 32;
/// A centre more than this many bounding diagonals away means that the points are nearly flat.
const MAX_CENTER_DISTANCE: f64 = 2.0;

/// Where the points fit no sphere, this returns the middle of their bounding box.
pub fn sphere_center(points: &[Vec3]) -> Vec3 {
    // Centred and scaled to unit size, the equations are well conditioned in any model's units.
    let bounds: Bounds = points.iter().copied().collect();
    let to_unit_size = |point: &Vec3| ((*point - bounds.center()) / bounds.diagonal()).as_dvec3();
    let mut points: Vec<DVec3> = points.iter().map(to_unit_size).collect();

    let mut used_count = points.len();
    let mut center = DVec3::ZERO;
    for _ in 0..FIT_COUNT {
        let Some((fitted_center, radius)) = fit_sphere(&points[..used_count]) else {
            break;
        };
        center = fitted_center;
        let error = |point: &DVec3| (point.distance(center) - radius).abs();
        points.sort_by(|a, b| error(a).total_cmp(&error(b)));
        used_count = (points.len() * 2 / 3).max(points.len().min(MIN_POINTS));
    }
    bounds.center() + center.as_vec3() * bounds.diagonal()
}

/// Solves the normal equations for c and k, and returns the centre and the radius.
fn fit_sphere(points: &[DVec3]) -> Option<(DVec3, f64)> {
    let mut matrix = DMat4::ZERO;
    let mut right_side = DVec4::ZERO;
    for point in points {
        let row = (2.0 * *point).extend(1.0);
        matrix += DMat4::from_cols(row * row.x, row * row.y, row * row.z, row);
        right_side += row * point.length_squared();
    }
    let solution = matrix.inverse() * right_side;
    let center = solution.truncate();
    let radius = (solution.w + center.length_squared()).sqrt();
    (solution.is_finite() && center.length() <= MAX_CENTER_DISTANCE).then_some((center, radius))
}

#[cfg(test)]
mod tests {
    use glam::Vec2;

    use super::*;

    #[test]
    fn the_centre_of_half_an_eyeball_ignores_the_cornea() {
        let center = Vec3::new(3.0, 160.0, 8.0);
        let mut points = Vec::new();
        for index in 0..400 {
            // A spiral over the front half of a sphere.
            let z = index as f32 / 400.0;
            let around = Vec2::from_angle(index as f32 * 2.4) * (1.0 - z * z).sqrt();
            let bulge = 1.0 + (z - 0.85).max(0.0);
            points.push(center + around.extend(z) * 1.2 * bulge);
        }
        assert!(sphere_center(&points).distance(center) < 1e-3);
    }

    #[test]
    fn a_single_point_is_its_own_centre() {
        let point = Vec3::new(3.0, 160.0, 8.0);
        assert_eq!(sphere_center(&[point]), point);
    }
}
