//! Smooths offsets along the skin, by one implicit step of diffusion (Desbrun et al. 1999).
//!
//! Nearest points jump about, and the source head is coarser than many others. Both would show in
//! the shading. The smoothing follows the mesh's edges, so it never mixes one lip with the other.

use std::collections::BTreeMap;

use glam::{DVec3, Vec3};
use itertools::Itertools;
use rsparse::data::{Sprs, Trpl};

use super::light_skin::LightSkin;
use crate::borrow::landmarks::Head;
use crate::rig::area_vector;

/// The diffusion length, in face space. Detail much finer than this is lost.
const LENGTH: f64 = 0.22;
/// Without these two limits, slivers would make the system ill conditioned.
const MAX_COTANGENT: f32 = 30.0;
const MIN_AREA: f64 = 1e-8;

/// Solves (M + LENGTH² L) x = M b, where M holds the nodes' areas and L is the cotangent Laplacian.
pub struct Smoother {
    /// The node of each of the factor's rows, and its area.
    rows: Vec<(usize, f64)>,
    cholesky_factor: Sprs<f64>,
}

impl Smoother {
    /// Returns `None` if the system cannot be factored.
    pub fn new(
        head: &Head,
        LightSkin {
            triangles, nodes, ..
        }: &LightSkin,
    ) -> Option<Self> {
        let row_of = |node: u32| nodes.partition_point(|&other| other < node);

        let mut areas = vec![MIN_AREA; nodes.len()];
        let mut edge_weights: BTreeMap<[usize; 2], f64> = BTreeMap::new();
        for triangle @ [p, q, r] in triangles.iter().copied() {
            for [apex, a, b] in [[p, q, r], [q, r, p], [r, p, q]] {
                areas[row_of(apex)] += f64::from(head.welded.area(triangle)) / 3.0;
                let weight = 0.5 * cotangent(head.welded.corners([apex, a, b]));
                let edge = [row_of(a.min(b)), row_of(a.max(b))];
                *edge_weights.entry(edge).or_default() += weight;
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
        let cholesky_factor = rsparse::chol(&matrix, &mut analysis).ok()?.l;
        let mut rows = vec![(0, 0.0); nodes.len()];
        for (old_row, &new_row) in analysis.pinv?.iter().enumerate() {
            rows[new_row as usize] = (nodes[old_row] as usize, areas[old_row]);
        }
        Some(Self {
            rows,
            cholesky_factor,
        })
    }

    pub fn smooth(&self, offsets: &mut [Vec3]) {
        let weighted = |&(node, area): &(usize, f64)| area * offsets[node].as_dvec3();
        let mut values = self.rows.iter().map(weighted).collect_vec();
        self.solve(&mut values);
        for (&(node, _), value) in self.rows.iter().zip(values) {
            offsets[node] = value.as_vec3();
        }
    }

    /// Substitutes forwards and then backwards. rsparse would read the factor once for each axis,
    /// and on a dense head that reading takes most of the time.
    fn solve(&self, values: &mut [DVec3]) {
        for column in 0..values.len() {
            let (diagonal, below) = self.column(column);
            let solved = values[column] / diagonal;
            values[column] = solved;
            for (&row, &entry) in below {
                values[row] -= entry * solved;
            }
        }
        for column in (0..values.len()).rev() {
            let (diagonal, below) = self.column(column);
            let mut remainder = values[column];
            for (&row, &entry) in below {
                remainder -= entry * values[row];
            }
            values[column] = remainder / diagonal;
        }
    }

    /// A column of the factor: its diagonal entry, and the rows and entries below that.
    fn column(&self, column: usize) -> (f64, impl Iterator<Item = (&usize, &f64)>) {
        let Sprs {
            p: starts,
            i: rows,
            x: entries,
            ..
        } = &self.cholesky_factor;
        let start = starts[column] as usize;
        let below = start + 1..starts[column + 1] as usize;
        (
            entries[start],
            rows[below.clone()].iter().zip(&entries[below]),
        )
    }
}

/// The cotangent of a triangle's angle at its first corner.
fn cotangent([apex, a, b]: [Vec3; 3]) -> f64 {
    let cotangent = (a - apex).dot(b - apex) / area_vector([apex, a, b]).length().max(1e-12);
    cotangent.clamp(-MAX_COTANGENT, MAX_COTANGENT).into()
}
