//! What the mouth opens on: two rows of teeth, their gums and the tongue.

use glam::{Vec2, Vec3, vec2, vec3};

use crate::material::Material;
use crate::math::{mix, ramp, spline, steps, turn};
use crate::mesh::{Mesh, Rows};
use crate::shapes::Spot;
use crate::skin::lips::LEVEL;

/// The left half of the upper arch as (x, z), with a key between each tooth and the next.
const ARCH: [Vec2; 7] = [
    vec2(0.0, 7.68),
    vec2(0.76, 7.57),
    vec2(1.38, 7.28),
    vec2(1.92, 6.82),
    vec2(2.33, 6.25),
    vec2(2.62, 5.6),
    vec2(2.8, 4.8),
];

/// Places across one tooth, each with how much of a groove it is.
const TOOTH: [(f32, f32); 4] = [(0.0, 1.0), (0.12, 0.15), (0.5, 0.0), (0.88, 0.15)];

/// Cross-sections as (out from the arch, from the biting edge towards the root), from the front round to the back.
const CROWN: [Vec2; 5] = [
    vec2(-0.05, 1.25),
    vec2(0.0, 0.55),
    vec2(-0.01, 0.08),
    vec2(-0.1, 0.0),
    vec2(-0.4, 0.7),
];
const GUM: [Vec2; 4] = [
    vec2(-0.4, 1.9),
    vec2(0.0, 1.3),
    vec2(-0.04, 1.08),
    vec2(-0.6, 0.6),
];

const TONGUE_ROOT: f32 = 3.0;
const TONGUE_TIP: f32 = 6.85;

struct Row {
    /// Height of the biting edge at the front.
    edge: f32,
    /// Towards the roots: positive for the upper row.
    height: f32,
    width: f32,
    set_back: f32,
}

const UPPER: Row = Row {
    edge: LEVEL - 0.4,
    height: 1.0,
    width: 1.0,
    set_back: 0.0,
};
const LOWER: Row = Row {
    edge: LEVEL - 0.24,
    height: -0.8,
    width: 0.9,
    set_back: 0.42,
};

pub fn mouth() -> (Mesh, Vec<Spot>) {
    let (mut pieces, mut spots) = (Vec::new(), Vec::new());
    for (row, jaw) in [(UPPER, 0.0), (LOWER, 1.0)] {
        for piece in [
            row.sweep(&CROWN, Material::Teeth),
            row.sweep(&GUM, Material::Gums),
        ] {
            spots.extend(piece.positions.iter().map(|&at| Spot {
                at,
                jaw,
                ..Spot::default()
            }));
            pieces.push(piece);
        }
    }
    let tongue = tongue();
    let on_tongue = |&at: &Vec3| Spot {
        at,
        jaw: 1.0,
        tongue: (at.z - TONGUE_ROOT) / (TONGUE_TIP - TONGUE_ROOT),
        ..Spot::default()
    };
    spots.extend(tongue.positions.iter().map(on_tongue));
    pieces.push(tongue);
    // Darker towards the throat.
    (
        Mesh::join(pieces).painted(|p| Vec3::splat(mix(0.55, 1.0, ramp(3.0, 6.2, p.z)))),
        spots,
    )
}

impl Row {
    fn sweep(&self, section: &[Vec2], material: Material) -> Mesh {
        let teeth = ARCH.len() - 1;
        let left = (0..teeth).flat_map(|i| {
            TOOTH.map(|(across, groove)| ((i as f32 + across) / teeth as f32, groove))
        });
        let right = left
            .clone()
            .skip(1)
            .map(|(t, groove)| (-t, groove))
            .collect::<Vec<_>>()
            .into_iter()
            .rev();
        let places: Vec<(f32, f32)> = right.chain(left).collect();
        let mut strands: Vec<Vec<Vec3>> = section
            .iter()
            .map(|&offset| {
                places
                    .iter()
                    .map(|&place| self.point(place, offset))
                    .collect()
            })
            .collect();
        if self.height > 0.0 {
            strands.reverse();
        }
        Mesh::loft(&strands, Rows::Open, material)
    }

    /// `t` runs from -1 at the back on the right to 1 on the left.
    fn point(&self, (t, groove): (f32, f32), offset: Vec2) -> Vec3 {
        let outward = (spline(&ARCH, t.abs() + 0.01) - spline(&ARCH, t.abs() - 0.01))
            .perp()
            .normalize();
        let plan = spline(&ARCH, t.abs()) + outward * (offset.x - 0.02 * groove);
        let notch = groove * mix(0.025, -0.06, ramp(0.6, 0.95, offset.y));
        // The bite curves up towards the back, as a smile does.
        let y = self.edge + (offset.y + notch) * self.height + 0.5 * ramp(0.0, 1.0, t.abs());
        vec3(plan.x * self.width * t.signum(), y, plan.y - self.set_back)
    }
}

fn tongue() -> Mesh {
    let ring = |t: f32| {
        let along = (t * std::f32::consts::FRAC_PI_2).sin();
        let girth = (1.001 - along.powi(4)).max(0.0).sqrt();
        let point = |angle: f32| {
            let groove = 0.1 * ramp(0.85, 1.0, angle.sin());
            let y = LEVEL - 0.65 + (mix(0.75, 0.33, along) * angle.sin() - groove) * girth;
            vec3(
                mix(1.6, 1.3, along) * girth * angle.cos(),
                y,
                mix(TONGUE_ROOT, TONGUE_TIP, along),
            )
        };
        turn(16).map(point).collect()
    };
    Mesh::loft(
        &steps(11).map(ring).collect::<Vec<_>>(),
        Rows::Closed,
        Material::Tongue,
    )
}
