//! A fair closed surface through a few points that can all be seen from one centre.
//!
//! Cubic radial basis functions interpolate the reciprocal of the radius over the sphere of directions. The reciprocal
//! is linear in direction on a plane, so flat parts of a face stay flat between their points.

use glam::{DVec3, Vec3};

pub struct Hull {
    centre: Vec3,
    /// The direction of each point, with its weight.
    terms: Vec<(DVec3, f64)>,
    offset: f64,
    slope: DVec3,
}

impl Hull {
    pub fn through(points: &[Vec3], centre: Vec3) -> Hull {
        let directions: Vec<DVec3> = points
            .iter()
            .map(|&p| (p - centre).as_dvec3().normalize())
            .collect();
        let affine = |d: &DVec3| [1.0, d.x, d.y, d.z];
        let equation = |(point, d): (&Vec3, &DVec3)| -> Vec<f64> {
            let nearness = f64::from(point.distance(centre).recip());
            directions
                .iter()
                .map(|other| d.distance(*other).powi(3))
                .chain(affine(d))
                .chain([nearness])
                .collect()
        };
        let side_condition = |k: usize| {
            directions
                .iter()
                .map(|d| affine(d)[k])
                .chain([0.0; 5])
                .collect()
        };
        let solution = solve(
            points
                .iter()
                .zip(&directions)
                .map(equation)
                .chain((0..4).map(side_condition))
                .collect(),
        );

        let (weights, affine) = solution.split_at(points.len());
        let terms = directions
            .into_iter()
            .zip(weights.iter().copied())
            .collect();
        Hull {
            centre,
            terms,
            offset: affine[0],
            slope: DVec3::from_slice(&affine[1..]),
        }
    }

    /// Signed distance to first order: negative inside, and accurate near the surface.
    pub fn distance(&self, point: Vec3) -> f32 {
        let (direction, radius) = (point - self.centre).as_dvec3().normalize_and_length();
        let (mut nearness, mut slope) = (self.offset + self.slope.dot(direction), self.slope);
        for &(other, weight) in &self.terms {
            let away = direction - other;
            let chord = away.length();
            nearness += weight * chord.powi(3);
            slope += 3.0 * weight * chord * away;
        }
        let gradient = direction * nearness + slope.reject_from_normalized(direction);
        ((radius * nearness - 1.0) / gradient.length()) as f32
    }
}

/// Gauss-Jordan elimination with partial pivoting. Each row ends with its right-hand side.
fn solve(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let size = rows.len();
    for column in 0..size {
        let largest =
            (column..size).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        rows.swap(column, largest.unwrap_or(column));
        let pivot: Vec<f64> = rows[column]
            .iter()
            .map(|x| x / rows[column][column])
            .collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(x, p)| *x -= factor * p);
        }
        rows[column] = pivot;
    }
    rows.iter().map(|row| row[size]).collect()
}
