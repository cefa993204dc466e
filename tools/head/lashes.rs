//! The upper lash line: a wedge along the margin that thickens outward, with a few flicks at its end.

use std::f32::consts::PI;

use glam::{Vec3, vec3};

use crate::material::Material;
use crate::math::{Side, spline, steps, turn};
use crate::mesh::{Mesh, Rows};
use crate::shapes::Spot;
use crate::skin::lids::{EYE_CENTRE, Lid};

/// From the outer corner to the inner: thickness in centimetres, and how far the top edge sweeps outward.
const THICKNESS: [f32; 7] = [0.2, 0.31, 0.3, 0.26, 0.2, 0.13, 0.02];
const SWEEP: [f32; 7] = [0.2, 0.16, 0.08, 0.03, 0.0, 0.0, 0.0];

/// Round the wedge, in thicknesses: up the lid, and off it.
const SECTION: [(f32, f32); 4] = [(-0.18, 0.25), (0.78, 0.6), (0.55, -0.1), (-0.3, -0.3)];

/// Where each flick grows, from the outer corner (0) to the inner (1), and its reach.
const FLICKS: [(f32, Vec3); 3] =
    [(0.07, vec3(0.72, 0.3, 0.1)), (0.16, vec3(0.76, 0.42, 0.2)), (0.25, vec3(0.7, 0.48, 0.3))];

/// Rings of points, each carried by one point of the lid.
type Strand = Vec<(Lid, Vec<Vec3>)>;

pub fn lashes() -> (Mesh, Vec<Spot>) {
    let strands: Vec<Strand> = FLICKS.map(flick).into_iter().chain([wedge()]).collect();
    let (mut pieces, mut spots) = (Vec::new(), Vec::new());
    for side in Side::BOTH {
        for strand in &strands {
            let rings: Vec<Vec<Vec3>> = strand.iter().map(|(_, ring)| ring.clone()).collect();
            pieces.push(Mesh::loft(&rings, Rows::Closed, Material::Lash).on_side(side));
            for (lid, ring) in strand {
                spots.extend(ring.iter().map(|&p| Spot { at: side.mirror(p), lid: Some(*lid), ..Spot::default() }));
            }
        }
    }
    (Mesh::join(pieces), spots)
}

fn wedge() -> Strand {
    let ring = |t: f32| {
        let lid = Lid::lash_line(t * PI);
        let root = lid.position();
        let forward = (root - EYE_CENTRE).normalize();
        let along = Lid::lash_line(t * PI + 0.1).position() - Lid::lash_line((t * PI - 0.1).max(0.0)).position();
        let up = along.cross(forward).normalize();
        let size = if t == 0.0 { 0.2 } else { 1.0 };
        let (thickness, sweep) = (spline(&THICKNESS, t) * size, Vec3::X * spline(&SWEEP, t) * size);
        let point = |(u, f): (f32, f32)| root + (up * u + forward * f) * thickness + sweep * u.max(0.0);
        (lid, SECTION.map(point).to_vec())
    };
    steps(24).map(|t| ring(t * 0.97)).collect()
}

fn flick((at, reach): (f32, Vec3)) -> Strand {
    let lid = Lid::lash_line(at * PI);
    let root = lid.position() + (lid.position() - EYE_CENTRE).normalize() * 0.03;
    let axis = reach.normalize();
    let across = Vec3::Z.cross(axis).normalize();
    let ring = |t: f32| {
        let centre = root + reach * vec3(t, t * (0.1 + 0.9 * t), t);
        let radius = 0.14 * (1.03 - t);
        (
            lid,
            turn(4)
                .map(|angle| centre + (across * angle.cos() + axis.cross(across) * 0.5 * angle.sin()) * radius)
                .collect(),
        )
    };
    steps(5).map(ring).collect()
}
