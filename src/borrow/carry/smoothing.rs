//! Smooths moves along the skin, by one implicit step of diffusion (Desbrun et al. 1999).
//!
//! Nearest points jump about, and the bundled head is coarser than many others. Both would show in
//! the shading. This follows the mesh's edges, so it never mixes one lip with the other.

use std::collections::BTreeMap;

use glam::Vec3;
use rsparse::data::{Sprs, Trpl};

use crate::borrow::figure::Figure;

/// Detail much finer than this is lost.
const LENGTH: f64 = 0.22;
/// Slivers would make the system ill conditioned.
const LARGEST_COTANGENT: f32 = 30.0;
const MIN_AREA: f64 = 1e-8;

/// It solves (M + LENGTH² L) x = M b, where M is the nodes' areas and L the cotangent Laplacian.
pub struct Smoother {
    /// In the order of the factor's rows.
    rows: Vec<Row>,
    /// Cholesky's.
    factor: Sprs<f64>,
}

#[derive(Clone, Default)]
struct Row {
    node: usize,
    area: f64,
}

impl Smoother {
    pub fn new(figure: &Figure, triangles: &[[u32; 3]]) -> Option<Self> {
        let mut nodes = triangles.as_flattened().to_vec();
        nodes.sort_unstable();
        nodes.dedup();
        let row_of = |node: u32| nodes.partition_point(|&other| other < node);

        let mut areas = vec![MIN_AREA; nodes.len()];
        let mut edge_weights: BTreeMap<[usize; 2], f64> = BTreeMap::new();
        for &triangle in triangles {
            for turn in 0..3 {
                let [apex, a, b] = [0, 1, 2].map(|corner| triangle[(turn + corner) % 3]);
                areas[row_of(apex)] += f64::from(figure.area(triangle)) / 3.0;
                let edge = [row_of(a.min(b)), row_of(a.max(b))];
                *edge_weights.entry(edge).or_default() +=
                    0.5 * cotangent(figure.corners([apex, a, b]));
            }
        }

        let mut diagonal = areas.clone();
        let mut upper_half = Trpl::new();
        for ([a, b], weight) in edge_weights {
            if a != b && weight > 0.0 {
                let stiffness = LENGTH * LENGTH * weight;
                upper_half.append(a, b, -stiffness);
                diagonal[a] += stiffness;
                diagonal[b] += stiffness;
            }
        }
        for (row, value) in diagonal.into_iter().enumerate() {
            upper_half.append(row, row, value);
        }

        const MINIMUM_DEGREE_ORDER: i8 = 0;
        let matrix = upper_half.to_sprs();
        let mut analysis = rsparse::schol(&matrix, MINIMUM_DEGREE_ORDER);
        let factor = rsparse::chol(&matrix, &mut analysis).ok()?.l;
        let mut rows = vec![Row::default(); nodes.len()];
        for (old_row, &new_row) in analysis.pinv?.iter().enumerate() {
            rows[new_row as usize] = Row {
                node: nodes[old_row] as usize,
                area: areas[old_row],
            };
        }
        Some(Self { rows, factor })
    }

    pub fn smooth(&self, moves: &mut [Vec3]) {
        for axis in 0..3 {
            self.smooth_along(axis, moves);
        }
    }

    fn smooth_along(&self, axis: usize, moves: &mut [Vec3]) {
        let weighted = self
            .rows
            .iter()
            .map(|row| row.area * f64::from(moves[row.node][axis]));
        let mut values: Vec<f64> = weighted.collect();
        rsparse::lsolve(&self.factor, &mut values);
        rsparse::ltsolve(&self.factor, &mut values);
        for (row, value) in self.rows.iter().zip(values) {
            moves[row.node][axis] = value as f32;
        }
    }
}

/// Of the angle at the first corner.
fn cotangent([apex, a, b]: [Vec3; 3]) -> f64 {
    let (to_a, to_b) = (a - apex, b - apex);
    let cotangent = to_a.dot(to_b) / to_a.cross(to_b).length().max(1e-12);
    cotangent
        .clamp(-LARGEST_COTANGENT, LARGEST_COTANGENT)
        .into()
}
