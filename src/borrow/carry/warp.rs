//! A smooth warp of space that takes some points to others: the thin-plate spline in three dimensions
//! (Duchon 1977), whose basis function is the distance itself.

use glam::{DVec3, Vec3};
use nalgebra::DMatrix;

#[derive(Clone, Copy)]
pub struct Pair {
    pub from: Vec3,
    pub to: Vec3,
    /// 0 has the warp pass through the pair exactly. At 1 it is about half met.
    pub slack: f32,
}

pub struct Warp {
    centers: Vec<DVec3>,
    /// One for each centre, and then four for the affine part.
    weights: Vec<DVec3>,
}

impl Warp {
    /// `None` if the points lie in one plane.
    pub fn through(pairs: &[Pair]) -> Option<Self> {
        let centers: Vec<DVec3> = pairs.iter().map(|pair| pair.from.as_dvec3()).collect();
        let size = pairs.len() + 4;
        let mut matrix = DMatrix::zeros(size, size);
        let mut right_sides = DMatrix::zeros(size, 3);
        for (row, pair) in pairs.iter().enumerate() {
            for (column, value) in basis(&centers, centers[row]).enumerate() {
                matrix[(row, column)] = value;
                matrix[(column, row)] = value;
            }
            matrix[(row, row)] = pair.slack.into();
            for axis in 0..3 {
                right_sides[(row, axis)] = f64::from(pair.to[axis]);
            }
        }
        let solution = matrix.lu().solve(&right_sides)?;
        let weights = solution
            .row_iter()
            .map(|row| DVec3::new(row[0], row[1], row[2]));
        let weights: Vec<DVec3> = weights.collect();
        weights
            .iter()
            .all(|weight| weight.is_finite())
            .then_some(Self { centers, weights })
    }

    pub fn apply(&self, point: Vec3) -> Vec3 {
        let terms = basis(&self.centers, point.as_dvec3()).zip(&self.weights);
        terms
            .map(|(value, weight)| value * weight)
            .sum::<DVec3>()
            .as_vec3()
    }
}

fn basis(centers: &[DVec3], point: DVec3) -> impl Iterator<Item = f64> {
    let distances = centers.iter().map(move |center| -center.distance(point));
    distances.chain(point.extend(1.0).to_array())
}
