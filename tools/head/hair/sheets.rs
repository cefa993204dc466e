//! The mass of the hair: a sheet through each set of guides, ridged into clumps of uneven width,
//! with a few fine locks that stray over it.

use glam::{Vec3, vec2};

use super::path::{Path, Place};
use super::sweep::{Frame, sweep_lock};
use crate::material::Material;
use crate::math::{
    INVERSE_GOLDEN_RATIO, INVERSE_PLASTIC_RATIO, INVERSE_SILVER_RATIO, mix, quasi_random,
    smoothstep, unit_steps,
};
use crate::mesh::{Mesh, RowEnds, reverse_winding};
use crate::sculpt::Sculpt;
use crate::spline::spline;

const STRANDS_PER_SHEET: usize = 43;
const POINTS_PER_STRAND: usize = 20;
/// Centimetres from the furrow between two clumps to the top of one.
const CLUMP_HEIGHT: f32 = 0.37;
/// How often the texture repeats across a sheet.
const TEXTURE_REPEATS: f32 = 2.0;

const STRAY_LOCKS_PER_SHEET: usize = 6;
const FRAMES_PER_LOCK: usize = 13;
/// In centimetres.
const WISP_WIDTH: f32 = 0.8;

/// `across` runs from 0 on the first guide to 1 on the last, and `along` from the root to the tip.
fn place(guides: &[Path], across: f32, along: f32) -> Place {
    let places: Vec<Place> = guides
        .iter()
        .map(|&guide| Place::on(guide, along))
        .collect();
    let directions: Vec<Vec3> = places.iter().map(|place| place.direction).collect();
    let lifts: Vec<f32> = places.iter().map(|place| place.lift).collect();
    Place {
        direction: spline(&directions, across),
        lift: spline(&lifts, across),
    }
}

/// From 0 in a furrow to 1 on top of a clump. The clumps wander, merge and part along the hair.
fn clump(across: f32, along: f32) -> f32 {
    let phase = 21.0 * across + 1.1 * (9.0 * across + 2.5 * along).sin();
    let depth = 0.65 + 0.35 * (14.0 * across - 5.0 * along).sin();
    1.0 - depth * (1.0 - phase.sin().abs())
}

pub fn sheet(sculpt: &Sculpt, guides: &[Path]) -> Mesh {
    let mut strands = Vec::new();
    let mut colors = Vec::new();
    let mut uvs = Vec::new();
    for across in unit_steps(STRANDS_PER_SHEET) {
        let mut strand = Vec::new();
        for t in unit_steps(POINTS_PER_STRAND) {
            // The hair bends most where it leaves the scalp, so the points crowd there.
            let along = t * mix(0.5, 1.0, t);
            // The roots lie on one clean line, and the edges stay tucked in.
            let freedom =
                smoothstep(0.0, 0.15, along) * smoothstep(0.0, 0.08, across.min(1.0 - across));
            // The clumps close up as they are gathered.
            let looseness = smoothstep(1.1, 0.45, along);
            let furrow = freedom * looseness * (1.0 - clump(across, along));
            let mut place = place(guides, across, along);
            place.lift -= CLUMP_HEIGHT * furrow;
            strand.push(place.frame(sculpt).centre);

            let at_root = smoothstep(0.05, 0.0, along);
            colors.push(Vec3::splat(1.0 - 0.3 * furrow - 0.35 * at_root));
            uvs.push(vec2(TEXTURE_REPEATS * across, along));
        }
        strands.push(strand);
    }
    let mut mesh = Mesh::loft(&strands, RowEnds::Open, Material::Hair);
    reverse_winding(&mut mesh.faces);
    Mesh {
        colors,
        uvs,
        ..mesh
    }
}

/// The fine locks over one sheet. Each comes out of the sheet, drifts across it, and goes back in.
pub fn stray_locks(sculpt: &Sculpt, guides: &[Path]) -> Vec<Mesh> {
    let mut locks = Vec::new();
    for (index, position) in unit_steps(STRAY_LOCKS_PER_SHEET).enumerate() {
        let start = mix(0.12, 0.88, position);
        let drift = mix(-0.14, 0.14, quasi_random(index + 1, INVERSE_GOLDEN_RATIO));
        let length = mix(0.6, 0.9, quasi_random(index + 1, INVERSE_SILVER_RATIO));
        let mut frames: Vec<Frame> = Vec::new();
        for t in unit_steps(FRAMES_PER_LOCK) {
            let mut place = place(guides, start + drift * t, mix(0.04, length, t));
            place.lift += mix(-0.3, 0.1, smoothstep(0.0, 0.3, t) * smoothstep(1.1, 0.7, t));
            frames.push(place.frame(sculpt));
        }
        let width = mix(0.5, 1.0, quasi_random(index, INVERSE_PLASTIC_RATIO));
        locks.push(sweep_lock(&frames, width));
    }
    locks
}

/// A loose lock on the left temple.
pub fn wisp(sculpt: &Sculpt, path: Path) -> Mesh {
    let frames: Vec<Frame> = unit_steps(FRAMES_PER_LOCK)
        .map(|t| Place::on(path, t).frame(sculpt))
        .collect();
    sweep_lock(&frames, WISP_WIDTH)
}
