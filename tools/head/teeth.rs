//! The two rows of teeth and their gums. Each is one sheet, made by sweeping a cross-section along
//! the dental arch, with grooves to mark the single teeth.

use glam::{Vec2, Vec3, vec2, vec3};

use crate::material::Material;
use crate::math::{mix, smoothstep};
use crate::mesh::{Mesh, RowEnds};
use crate::rig::RiggedMesh;
use crate::shapes::RigPoint;
use crate::skin::MOUTH_Y;
use crate::spline::spline;

/// The left half of the upper arch seen from above, as X and Z in centimetres. There is a key
/// between each tooth and the next.
const ARCH: [Vec2; 7] = [
    vec2(0.0, 7.68),
    vec2(0.76, 7.57),
    vec2(1.38, 7.28),
    vec2(1.92, 6.82),
    vec2(2.33, 6.25),
    vec2(2.62, 5.6),
    vec2(2.8, 4.8),
];
const TEETH_PER_SIDE: usize = ARCH.len() - 1;
/// Half the stretch of the arch over which its tangent is measured, as a fraction of one side.
const TANGENT_STEP: f32 = 0.01;

/// How far the groove between two teeth is sunk, in centimetres.
const GROOVE_DEPTH: f32 = 0.02;
/// How far the bite curves up towards the back, as a smile does. In centimetres.
const BITE_RISE: f32 = 0.5;

/// A column of vertices on one tooth.
struct ToothColumn {
    /// From 0 at the tooth's edge nearest the midline to 1 at the next tooth.
    across: f32,
    /// 1 in the groove between two teeth, 0 in the middle of a tooth.
    groove: f32,
}

#[rustfmt::skip]
const TOOTH_COLUMNS: [ToothColumn; 4] = [
    ToothColumn { across: 0.0,  groove: 1.0 },
    ToothColumn { across: 0.12, groove: 0.15 },
    ToothColumn { across: 0.5,  groove: 0.0 },
    ToothColumn { across: 0.88, groove: 0.15 },
];

/// A column of vertices on the whole arch.
#[derive(Clone, Copy)]
struct ArchColumn {
    /// From -1 at the back on the right to 1 at the back on the left.
    along: f32,
    /// As in [`ToothColumn`].
    groove: f32,
}

/// A point of a cross-section, in centimetres. Sections run from the front round to the back.
struct SectionPoint {
    /// Out from the arch, towards the lips and cheeks.
    outward: f32,
    /// From the biting edge towards the roots.
    rootward: f32,
}

#[rustfmt::skip]
const CROWN_SECTION: [SectionPoint; 5] = [
    SectionPoint { outward: -0.05, rootward: 1.25 },
    SectionPoint { outward:  0.0,  rootward: 0.55 },
    SectionPoint { outward: -0.01, rootward: 0.08 },
    SectionPoint { outward: -0.1,  rootward: 0.0 },
    SectionPoint { outward: -0.4,  rootward: 0.7 },
];
#[rustfmt::skip]
const GUM_SECTION: [SectionPoint; 4] = [
    SectionPoint { outward: -0.4,  rootward: 1.9 },
    SectionPoint { outward:  0.0,  rootward: 1.3 },
    SectionPoint { outward: -0.04, rootward: 1.08 },
    SectionPoint { outward: -0.6,  rootward: 0.6 },
];

/// How one row of teeth is placed.
struct TeethRow {
    /// The height of the biting edge at the front, in centimetres.
    edge_y: f32,
    /// Scales the cross-sections along Y. It is negative where the roots point down.
    height_scale: f32,
    /// Scales the arch along X.
    width_scale: f32,
    /// Centimetres behind [`ARCH`].
    set_back: f32,
    /// The fraction of the jaw's motion.
    jaw_weight: f32,
}

const UPPER_ROW: TeethRow = TeethRow {
    edge_y: MOUTH_Y - 0.4,
    height_scale: 1.0,
    width_scale: 1.0,
    set_back: 0.0,
    jaw_weight: 0.0,
};
const LOWER_ROW: TeethRow = TeethRow {
    edge_y: MOUTH_Y - 0.24,
    height_scale: -0.8,
    width_scale: 0.9,
    set_back: 0.42,
    jaw_weight: 1.0,
};

/// The teeth and gums of both rows, the upper first.
pub fn rigged_mesh() -> RiggedMesh {
    let mut teeth = RiggedMesh::default();
    for row in [UPPER_ROW, LOWER_ROW] {
        teeth.append(row.sweep(&CROWN_SECTION, Material::Teeth));
        teeth.append(row.sweep(&GUM_SECTION, Material::Gums));
    }
    teeth
}

impl TeethRow {
    fn sweep(&self, section: &[SectionPoint], material: Material) -> RiggedMesh {
        let columns = arch_columns();
        let mut rows = Vec::new();
        for offset in section {
            let row = columns.iter().map(|&column| self.position(column, offset));
            rows.push(row.collect());
        }
        // A loft faces outward where its rows climb, and the upper sections start at the top.
        if self.height_scale > 0.0 {
            rows.reverse();
        }

        let mesh = Mesh::loft(&rows, RowEnds::Open, material);
        let points = mesh
            .positions
            .iter()
            .map(|&position| RigPoint::on_teeth(position, self.jaw_weight))
            .collect();
        RiggedMesh { mesh, points }
    }

    fn position(&self, column: ArchColumn, offset: &SectionPoint) -> Vec3 {
        let backward = column.along.abs();
        let ahead = spline(&ARCH, backward + TANGENT_STEP);
        let behind = spline(&ARCH, backward - TANGENT_STEP);
        let arch_normal = (ahead - behind).perp().normalize();
        let outward = offset.outward - GROOVE_DEPTH * column.groove;
        let from_above = spline(&ARCH, backward) + arch_normal * outward;

        // Between two teeth the biting edge is notched, and the gum comes to a point.
        let near_gum = smoothstep(0.6, 0.95, offset.rootward);
        let rootward = offset.rootward + column.groove * mix(0.025, -0.06, near_gum);
        let bite_curve = BITE_RISE * smoothstep(0.0, 1.0, backward);

        let x = from_above.x * self.width_scale * column.along.signum();
        let y = self.edge_y + rootward * self.height_scale + bite_curve;
        let z = from_above.y - self.set_back;
        vec3(x, y, z)
    }
}

/// The columns of a whole row of teeth, from the right to the left.
fn arch_columns() -> Vec<ArchColumn> {
    let mut left = Vec::new();
    for tooth in 0..TEETH_PER_SIDE {
        for column in TOOTH_COLUMNS {
            left.push(ArchColumn {
                along: (tooth as f32 + column.across) / TEETH_PER_SIDE as f32,
                groove: column.groove,
            });
        }
    }

    // The first column is on the midline, so it has no mirror image.
    let mut columns = Vec::new();
    for column in left[1..].iter().rev() {
        columns.push(ArchColumn {
            along: -column.along,
            groove: column.groove,
        });
    }
    columns.extend(left);
    columns
}
