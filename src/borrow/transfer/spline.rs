//! A smooth warp of space that takes some points to others: the thin-plate spline in three
//! dimensions (Duchon 1977), whose basis function is the distance itself.

use glam::{DVec3, Vec3};
use itertools::Itertools;
use nalgebra::DMatrix;

#[derive(Clone, Copy)]
pub struct Constraint {
    pub from: Vec3,
    pub to: Vec3,
    /// The regularisation. At 0 the warp meets the constraint exactly, and at 1 about half way.
    pub slack: f32,
}

pub struct ThinPlateSpline {
    centers: Vec<DVec3>,
    /// One weight for each centre, and then four for the affine part.
    weights: Vec<DVec3>,
}

impl ThinPlateSpline {
    /// Returns `None` if the points lie in one plane.
    pub fn fit(constraints: &[Constraint]) -> Option<Self> {
        let centers = Vec::from_iter(constraints.iter().map(|one| one.from.as_dvec3()));
        let size = centers.len() + 4;
        let mut matrix = DMatrix::zeros(size, size);
        let mut right_sides = DMatrix::zeros(size, 3);
        for (row, constraint) in constraints.iter().enumerate() {
            for (column, value) in basis(&centers, centers[row]).enumerate() {
                matrix[(row, column)] = value;
                matrix[(column, row)] = value;
            }
            matrix[(row, row)] = constraint.slack.into();
            for axis in 0..3 {
                right_sides[(row, axis)] = f64::from(constraint.to[axis]);
            }
        }
        let solution = matrix.lu().solve(&right_sides)?;
        let rows = solution.row_iter();
        let weights = rows.map(|w| DVec3::new(w[0], w[1], w[2])).collect_vec();
        let is_finite = weights.iter().all(|weight| weight.is_finite());
        is_finite.then_some(Self { centers, weights })
    }

    pub fn apply(&self, point: Vec3) -> Vec3 {
        let terms = basis(&self.centers, point.as_dvec3()).zip(&self.weights);
        let warped: DVec3 = terms.map(|(value, weight)| value * weight).sum();
        warped.as_vec3()
    }
}

fn basis(centers: &[DVec3], point: DVec3) -> impl Iterator<Item = f64> {
    let distances = centers.iter().map(move |center| -center.distance(point));
    distances.chain(point.extend(1.0).to_array())
}
