//! A smooth closed surface through a few points that can all be seen from one centre.
//!
//! Cubic radial basis functions interpolate the reciprocal of the radius over the sphere of
//! directions. On a plane that reciprocal is linear in the direction, so flat parts of a face stay
//! flat between their points.

use glam::{DVec3, Vec3};

/// The affine part of the interpolant has a constant, and a slope along each axis.
const AFFINE_TERMS: usize = 4;

pub struct Hull {
    centre: Vec3,
    /// One for each point that the surface passes through.
    radial_terms: Vec<RadialTerm>,
    /// `constant` and `slope` are the affine part of the interpolant.
    constant: f64,
    slope: DVec3,
}

struct RadialTerm {
    /// The unit vector from the centre towards the point.
    direction: DVec3,
    weight: f64,
}

impl Hull {
    /// Fits a surface through `points`, no two of which may lie in one direction from `centre`.
    pub fn through(points: &[Vec3], centre: Vec3) -> Hull {
        let directions: Vec<DVec3> = points
            .iter()
            .map(|&point| (point - centre).as_dvec3().normalize())
            .collect();

        let mut equations = Vec::new();
        for (point, &direction) in points.iter().zip(&directions) {
            let inverse_radius = f64::from(point.distance(centre).recip());
            equations.push(interpolation_row(&directions, direction, inverse_radius));
        }
        for term in 0..AFFINE_TERMS {
            equations.push(orthogonality_row(&directions, term));
        }

        let solution = solve_linear_system(equations);
        let (weights, affine) = solution.split_at(points.len());
        let mut radial_terms = Vec::new();
        for (&direction, &weight) in directions.iter().zip(weights) {
            radial_terms.push(RadialTerm { direction, weight });
        }
        Hull {
            centre,
            radial_terms,
            constant: affine[0],
            slope: DVec3::from_slice(&affine[1..]),
        }
    }

    /// The signed distance to first order, which is negative inside and accurate near the surface.
    pub fn distance(&self, point: Vec3) -> f32 {
        let (direction, radius) = (point - self.centre).as_dvec3().normalize_and_length();

        // Evaluate the interpolant in this direction, with its derivative.
        let mut inverse_radius = self.constant + self.slope.dot(direction);
        let mut derivative = self.slope;
        for term in &self.radial_terms {
            let chord = direction - term.direction;
            let chord_length = chord.length();
            inverse_radius += term.weight * chord_length.powi(3);
            derivative += 3.0 * term.weight * chord_length * chord;
        }

        // This implicit function is zero on the surface. Its gradient scales it to a distance.
        let implicit = radius * inverse_radius - 1.0;
        let gradient = direction * inverse_radius + derivative.reject_from_normalized(direction);
        (implicit / gradient.length()) as f32
    }
}

fn affine_basis(direction: DVec3) -> [f64; AFFINE_TERMS] {
    [1.0, direction.x, direction.y, direction.z]
}

/// The equation that makes the interpolant equal `value` in `direction`.
fn interpolation_row(directions: &[DVec3], direction: DVec3, value: f64) -> Vec<f64> {
    let mut row: Vec<f64> = directions
        .iter()
        .map(|&other| direction.distance(other).powi(3))
        .collect();
    row.extend(affine_basis(direction));
    row.push(value);
    row
}

/// The equation that makes the radial weights orthogonal to one affine term, so that the system
/// has only one solution.
fn orthogonality_row(directions: &[DVec3], term: usize) -> Vec<f64> {
    let mut row: Vec<f64> = directions
        .iter()
        .map(|&direction| affine_basis(direction)[term])
        .collect();
    row.extend([0.0; AFFINE_TERMS]);
    row.push(0.0);
    row
}

/// Gauss-Jordan elimination with partial pivoting. Each row ends with its right-hand side.
fn solve_linear_system(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let size = rows.len();
    for column in 0..size {
        let best = best_pivot_row(&rows, column);
        rows.swap(column, best);
        let pivot = rows[column][column];
        let pivot_row: Vec<f64> = rows[column].iter().map(|entry| entry / pivot).collect();
        for row in &mut rows {
            let factor = row[column];
            for (entry, pivot_entry) in row.iter_mut().zip(&pivot_row) {
                *entry -= factor * pivot_entry;
            }
        }
        rows[column] = pivot_row;
    }
    rows.iter().map(|row| row[size]).collect()
}

/// The row, on or below the diagonal, whose entry in `column` is the largest.
fn best_pivot_row(rows: &[Vec<f64>], column: usize) -> usize {
    let mut best = column;
    for row in column + 1..rows.len() {
        if rows[row][column].abs() >= rows[best][column].abs() {
            best = row;
        }
    }
    best
}
