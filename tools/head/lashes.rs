//! The upper lash line: a wedge along the margin that thickens outward, with a few flicks at its end.

use std::f32::consts::PI;

use glam::{Vec3, vec3};

use crate::material::Material;
use crate::math::{Side, spline, steps, turn};
use crate::mesh::{Mesh, Rows};
use crate::shapes::Spot;
use crate::skin::lids::{EYE_CENTRE, Lid};

/// Thickness from the outer corner to the inner, in centimetres.
const THICKNESS: [f32; 7] = [0.2, 0.31, 0.29, 0.25, 0.2, 0.13, 0.02];

/// Where each flick grows, from the outer corner (0) to the inner (1), and its reach.
const FLICKS: [(f32, Vec3); 3] =
    [(0.05, vec3(0.62, 0.24, -0.02)), (0.16, vec3(0.56, 0.4, 0.2)), (0.26, vec3(0.42, 0.46, 0.32))];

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
        let thickness = spline(&THICKNESS, t) * if t == 0.0 { 0.1 } else { 1.0 };
        let section = [(-0.28, -0.25), (0.55, -0.1), (0.72, 0.75), (-0.12, 0.45)];
        (lid, section.map(|(u, f)| root + (up * u + forward * f) * thickness).into_iter().rev().collect())
    };
    steps(24).map(|t| ring(t * 0.97)).collect()
}

fn flick((at, reach): (f32, Vec3)) -> Strand {
    let lid = Lid::lash_line(at * PI);
    let root = lid.position() + (lid.position() - EYE_CENTRE).normalize() * 0.06;
    let axis = reach.normalize();
    let across = Vec3::Z.cross(axis).normalize();
    let ring = |t: f32| {
        let centre = root + reach * vec3(t, t * (0.4 + 0.6 * t), t);
        let radius = 0.12 * (1.03 - t);
        (
            lid,
            turn(4).map(|angle| centre + (across * angle.cos() + axis.cross(across) * angle.sin()) * radius).collect(),
        )
    };
    steps(4).map(ring).collect()
}
