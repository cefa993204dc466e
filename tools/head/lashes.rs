//! The upper lash line: a wedge along the margin that thickens outward, with a few flicks at its end.

use std::f32::consts::PI;

use glam::{Vec3, vec3};

use crate::material::Material;
use crate::math::{Side, mix, ramp, spline, steps, turn};
use crate::mesh::{Mesh, Rows};
use crate::shapes::Spot;
use crate::skin::lids::{EYE_CENTRE, Lid};

/// From the outer corner to the inner: thickness in centimetres, and how far the top edge sweeps outward.
const THICKNESS: [f32; 7] = [0.07, 0.27, 0.3, 0.26, 0.2, 0.12, 0.02];
const SWEEP: [f32; 7] = [0.08, 0.16, 0.08, 0.03, 0.0, 0.0, 0.0];

/// Round the wedge, in thicknesses: up the lid, and off it.
const SECTION: [(f32, f32); 4] = [(-0.18, 0.25), (0.78, 0.6), (0.55, -0.1), (-0.3, -0.3)];

/// Where each flick grows, from the outer corner (0) to the inner (1), and its reach.
const FLICKS: [(f32, Vec3); 3] = [
    (0.08, vec3(0.7, 0.26, 0.06)),
    (0.17, vec3(0.78, 0.36, 0.1)),
    (0.26, vec3(0.78, 0.42, 0.16)),
];

pub fn lashes() -> (Mesh, Vec<Spot>) {
    let strands: Vec<Vec<Vec<Spot>>> = FLICKS.map(flick).into_iter().chain([wedge()]).collect();
    let (mut pieces, mut spots) = (Vec::new(), Vec::new());
    for side in Side::BOTH {
        for strand in &strands {
            let rings: Vec<Vec<Vec3>> = strand
                .iter()
                .map(|ring| ring.iter().map(|spot| spot.at).collect())
                .collect();
            pieces.push(Mesh::loft(&rings, Rows::Closed, Material::Lash).on_side(side));
            spots.extend(strand.iter().flatten().map(|&spot| Spot {
                at: side.mirror(spot.at),
                ..spot
            }));
        }
    }
    (Mesh::join(pieces), spots)
}

/// The margin, from the outer corner (0) to the inner (1).
fn margin(t: f32) -> Lid {
    Lid::lash_line(t.max(0.0) * PI)
}

fn carried_by(lid: Lid, at: Vec3) -> Spot {
    Spot {
        at,
        lid: Some(lid),
        ..Spot::default()
    }
}

fn wedge() -> Vec<Vec<Spot>> {
    let ring = |t: f32| {
        let root = margin(t).position();
        let forward = (root - EYE_CENTRE).normalize();
        let up = (margin(t + 0.03).position() - margin(t - 0.03).position())
            .cross(forward)
            .normalize();
        let (thickness, sweep) = (spline(&THICKNESS, t), Vec3::X * spline(&SWEEP, t));
        let spot = |(u, f): (f32, f32)| {
            // The top edge moves with lid that travels further, so that a closed lash line tapers instead of hooking.
            let carrier = margin(t + 0.06 * u.max(0.0) * ramp(0.5, 0.0, t));
            carried_by(
                carrier,
                root + (up * u + forward * f) * thickness + sweep * u.max(0.0),
            )
        };
        SECTION.map(spot).to_vec()
    };
    steps(24).map(|t| ring(mix(0.01, 0.97, t))).collect()
}

fn flick((start, reach): (f32, Vec3)) -> Vec<Vec<Spot>> {
    let root = margin(start).position();
    let across = Vec3::Z.cross(reach).normalize();
    let through = reach.cross(across).normalize();
    let ring = |t: f32| {
        let centre = root + reach * vec3(t, t * (0.1 + 0.9 * t), t);
        let point = |angle: f32| {
            centre + (across * angle.cos() + through * 0.5 * angle.sin()) * 0.17 * (1.03 - t)
        };
        turn(4)
            .map(|angle| carried_by(margin(start + 0.11 * t), point(angle)))
            .collect()
    };
    steps(5).map(ring).collect()
}
