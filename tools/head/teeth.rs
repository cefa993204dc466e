//! The two rows of teeth and their gums. Each tooth is a solid of its own that stands on the dental
//! arch. A gum is one sheet, swept along the arch and scalloped round the teeth.

use glam::{Vec2, Vec3, vec2, vec3};

use crate::material::Material;
use crate::math::{circle_angles, mix, smoothstep, unit_steps};
use crate::mesh::{Mesh, RowEnds, fan, grid_row, reverse_winding};
use crate::rig::RiggedMesh;
use crate::shapes::RigPoint;
use crate::side::Side;
use crate::skin::MOUTH_Y;
use crate::spline::spline;

/// The left half of the upper arch seen from above, as X and Z in centimetres. There is a key
/// between each tooth and the next.
const ARCH: [Vec2; 8] = [
    vec2(0.0, 7.66),
    vec2(0.74, 7.56),
    vec2(1.3, 7.29),
    vec2(1.78, 6.86),
    vec2(2.12, 6.34),
    vec2(2.38, 5.78),
    vec2(2.6, 5.0),
    vec2(2.72, 4.25),
];
/// Half the stretch of the arch over which its tangent is measured, as a fraction of one side.
const TANGENT_STEP: f32 = 0.01;
/// How far the bite curves up towards the back, as a smile does. In centimetres.
const BITE_RISE: f32 = 0.3;

/// What sets one kind of tooth apart. Lengths are in centimetres.
struct Tooth {
    /// From its outer face to its inner, at the biting edge and at the gum.
    edge_thickness: f32,
    neck_thickness: f32,
    /// How far it falls short of the line of the bite.
    shortness: f32,
    /// How far the corners of its edge lie back from the middle, which makes a cusp.
    cusp: f32,
}

/// From the midline: two incisors, the canine, two premolars and two molars.
#[rustfmt::skip]
const TEETH: [Tooth; 7] = [
    Tooth { edge_thickness: 0.14, neck_thickness: 0.45, shortness:  0.0,  cusp: 0.015 },
    Tooth { edge_thickness: 0.14, neck_thickness: 0.42, shortness:  0.03, cusp: 0.03 },
    Tooth { edge_thickness: 0.2,  neck_thickness: 0.5,  shortness: -0.08, cusp: 0.13 },
    Tooth { edge_thickness: 0.5,  neck_thickness: 0.6,  shortness: -0.04, cusp: 0.1 },
    Tooth { edge_thickness: 0.55, neck_thickness: 0.62, shortness: -0.02, cusp: 0.08 },
    Tooth { edge_thickness: 0.72, neck_thickness: 0.76, shortness:  0.0,  cusp: 0.04 },
    Tooth { edge_thickness: 0.72, neck_thickness: 0.76, shortness:  0.0,  cusp: 0.04 },
];

/// One ring of a tooth.
struct CrownRing {
    /// Centimetres from the biting edge towards the root.
    rootward: f32,
    /// As a fraction of the tooth's place on the arch.
    width: f32,
    /// As a fraction of its thickness.
    depth: f32,
}

#[rustfmt::skip]
const CROWN: [CrownRing; 4] = [
    CrownRing { rootward: 1.25, width: 0.8,  depth: 1.0 },
    CrownRing { rootward: 0.55, width: 1.04, depth: 1.0 },
    CrownRing { rootward: 0.14, width: 1.03, depth: 1.0 },
    CrownRing { rootward: 0.0,  width: 0.84, depth: 0.62 },
];
const VERTICES_PER_RING: usize = 10;
/// Below 1, this squares a ring off.
const ROUNDNESS: f32 = 0.5;

/// A point of a gum's cross-section, in centimetres.
struct GumPoint {
    /// Out from the arch, towards the lips and cheeks.
    outward: f32,
    rootward: f32,
    /// How far it comes down between two teeth.
    scallop: f32,
}

/// From the front round to the back.
#[rustfmt::skip]
const GUM_SECTION: [GumPoint; 6] = [
    GumPoint { outward: -0.4,  rootward: 1.9,  scallop: 0.0 },
    GumPoint { outward:  0.02, rootward: 1.3,  scallop: 0.05 },
    GumPoint { outward:  0.03, rootward: 1.0,  scallop: 0.18 },
    GumPoint { outward: -0.1,  rootward: 0.88, scallop: 0.25 },
    GumPoint { outward: -0.8,  rootward: 0.65, scallop: 0.1 },
    GumPoint { outward: -1.15, rootward: 1.4,  scallop: 0.0 },
];
const GUM_COLUMNS_PER_TOOTH: usize = 4;

/// How one row of teeth is placed.
struct TeethRow {
    /// The height of the biting edge at the front, in centimetres.
    edge_y: f32,
    /// Scales the teeth along Y. It is negative where the roots point down.
    height_scale: f32,
    /// Scales the arch along X, at the front and at the back.
    width_scales: [f32; 2],
    /// Centimetres behind [`ARCH`].
    set_back: f32,
    /// The fraction of the jaw's motion.
    jaw_weight: f32,
}

const UPPER_ROW: TeethRow = TeethRow {
    edge_y: MOUTH_Y - 0.38,
    height_scale: 1.0,
    width_scales: [1.0, 1.0],
    set_back: 0.0,
    jaw_weight: 0.0,
};
/// The lower incisors are narrower, and bite just behind the upper ones.
const LOWER_ROW: TeethRow = TeethRow {
    edge_y: MOUTH_Y - 0.26,
    height_scale: -0.8,
    width_scales: [0.7, 0.95],
    set_back: 0.34,
    jaw_weight: 1.0,
};

/// The teeth and gums of both rows, the upper first.
pub fn rigged_mesh() -> RiggedMesh {
    let mut both_rows = RiggedMesh::default();
    for row in [UPPER_ROW, LOWER_ROW] {
        let mut mesh = row.gum();
        for place in 0..TEETH.len() {
            for side in Side::BOTH {
                mesh.append(row.tooth(place).on_side(side));
            }
        }
        // The rows are modelled with their roots up, and the lower is a mirror image.
        if row.height_scale < 0.0 {
            reverse_winding(&mut mesh.faces);
        }
        let on_teeth = |&position| RigPoint::on_teeth(position, row.jaw_weight);
        let points = mesh.positions.iter().map(on_teeth).collect();
        both_rows.append(RiggedMesh { mesh, points });
    }
    both_rows
}

impl TeethRow {
    /// One tooth on the left. `place` counts from the midline.
    fn tooth(&self, place: usize) -> Mesh {
        let tooth = &TEETH[place];
        let middle = place as f32 + 0.5;
        let mut rings = Vec::new();
        for ring in &CROWN {
            let towards_neck = smoothstep(0.0, 0.9, ring.rootward);
            let thickness = mix(tooth.edge_thickness, tooth.neck_thickness, towards_neck);
            let mut points = Vec::new();
            for angle in circle_angles(VERTICES_PER_RING) {
                let [along, out] = [-angle.sin(), angle.cos()].map(squared_off);
                let edge = tooth.shortness + tooth.cusp * along * along;
                points.push(self.position(
                    middle + 0.5 * ring.width * along,
                    0.5 * thickness * (out * ring.depth - 1.0),
                    ring.rootward + edge * (1.0 - towards_neck),
                ));
            }
            rings.push(points);
        }

        let mut mesh = Mesh::loft(&rings, RowEnds::Joined, Material::Teeth);
        // A thick tooth has a pit in its biting face.
        let pit = tooth.shortness + 0.2 * (tooth.edge_thickness - 0.2);
        let centre = mesh.add_vertex(self.position(middle, -0.5 * tooth.edge_thickness, pit));
        let edge_ring = grid_row(CROWN.len() - 1, VERTICES_PER_RING);
        mesh.faces.extend(fan(&edge_ring, centre, Material::Teeth));
        mesh
    }

    fn gum(&self) -> Mesh {
        let tooth_count = TEETH.len() as f32;
        let mut rows = Vec::new();
        for point in GUM_SECTION.iter().rev() {
            let mut row = Vec::new();
            for t in unit_steps(2 * TEETH.len() * GUM_COLUMNS_PER_TOOTH + 1) {
                let place = mix(-tooth_count, tooth_count, t);
                let between_teeth = (2.0 * place.abs().fract() - 1.0).powi(2);
                let rootward = point.rootward - point.scallop * between_teeth;
                row.push(self.position(place, point.outward, rootward));
            }
            rows.push(row);
        }
        Mesh::loft(&rows, RowEnds::Open, Material::Gums)
    }

    /// `place` counts teeth from the midline, and is negative on the right.
    fn position(&self, place: f32, outward: f32, rootward: f32) -> Vec3 {
        let backward = place.abs() / TEETH.len() as f32;
        let ahead = spline(&ARCH, backward + TANGENT_STEP);
        let behind = spline(&ARCH, backward - TANGENT_STEP);
        let mut arch_normal = (ahead - behind).perp().normalize();
        // The two halves of the arch meet without a kink.
        arch_normal.x *= smoothstep(0.0, 0.1, backward);
        let from_above = spline(&ARCH, backward) + arch_normal * outward;

        let [front_scale, back_scale] = self.width_scales;
        let width_scale = mix(front_scale, back_scale, smoothstep(0.0, 0.8, backward));
        let bite_curve = BITE_RISE * smoothstep(0.0, 1.0, backward);
        let x = from_above.x * width_scale * place.signum();
        let y = self.edge_y + rootward * self.height_scale + bite_curve;
        vec3(x, y, from_above.y - self.set_back)
    }
}

/// Pushes a coordinate of the unit circle out towards a square. A little is taken off first, since
/// the sine of half a turn is not quite 0 and the power would magnify what is left.
fn squared_off(coordinate: f32) -> f32 {
    (coordinate.abs() - 1e-5)
        .max(0.0)
        .powf(ROUNDNESS)
        .copysign(coordinate)
}
