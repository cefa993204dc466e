//! Makes the mesh of one lock, by sweeping a flat, tapering cross-section along a path.

use glam::{Vec3, vec2, vec3};

use crate::material::Material;
use crate::math::unit_steps;
use crate::mesh::{Mesh, RowEnds};
use crate::spline::spline;

/// A point of a lock's path.
pub struct Frame {
    pub centre: Vec3,
    /// The unit normal of the surface that the lock lies on.
    pub up: Vec3,
}

/// A lock's size from its root to its tip, as a fraction of the greatest.
const TAPER: [f32; 6] = [0.55, 0.92, 1.0, 0.98, 0.78, 0.03];

/// A point of a lock's cross-section.
struct SectionPoint {
    /// The offset across the lock, in half widths.
    across: f32,
    /// The offset out from the scalp, in thicknesses.
    up: f32,
    /// Multiplies the hair's colour, from 0 to 1.
    shade: f32,
}

#[rustfmt::skip]
const SECTION: [SectionPoint; 7] = [
    SectionPoint { across:  1.0,  up: -0.25, shade: 0.8 },
    SectionPoint { across:  0.72, up:  0.5,  shade: 0.94 },
    SectionPoint { across:  0.26, up:  0.95, shade: 1.0 },
    SectionPoint { across: -0.26, up:  0.95, shade: 1.0 },
    SectionPoint { across: -0.72, up:  0.5,  shade: 0.94 },
    SectionPoint { across: -1.0,  up: -0.25, shade: 0.8 },
    SectionPoint { across:  0.0,  up: -1.6,  shade: 0.75 },
];

/// The edge of a lock that faces this way, down and forward, is the one that is raised.
const SHINGLE_DIRECTION: Vec3 = vec3(0.0, -0.7, 0.7);

/// A lock along `path`, at most `width` centimetres wide. U runs across it and V along it, both
/// from 0 to 1.
pub fn sweep_lock(path: &[Frame], width: f32) -> Mesh {
    let mut rings = Vec::new();
    let mut colors = Vec::new();
    let mut uvs = Vec::new();
    for (index, t) in unit_steps(path.len()).enumerate() {
        let frame = &path[index];
        let axes = section_axes(frame.up, tangent_at(path, index), width);
        let taper = spline(&TAPER, t);

        let mut ring = Vec::new();
        for point in SECTION {
            let offset = axes.across * point.across + axes.up * point.up;
            ring.push(frame.centre + offset * taper);
            colors.push(Vec3::splat(point.shade));
            uvs.push(vec2(0.5 + 0.5 * point.across, t));
        }
        rings.push(ring);
    }
    Mesh {
        colors,
        uvs,
        ..Mesh::loft(&rings, RowEnds::Joined, Material::Hair)
    }
}

/// For each vertex of a lock, the middle of its cross-section.
pub fn spine_of(lock: &Mesh) -> Vec<Vec3> {
    let mut spine = Vec::new();
    for ring in lock.positions.chunks(SECTION.len()) {
        let middle = ring.iter().sum::<Vec3>() / ring.len() as f32;
        spine.extend([middle; SECTION.len()]);
    }
    spine
}

/// The direction of the path at one of its frames. It is not of unit length.
fn tangent_at(path: &[Frame], index: usize) -> Vec3 {
    let previous = &path[index.saturating_sub(1)];
    let next = &path[(index + 1).min(path.len() - 1)];
    next.centre - previous.centre
}

/// What one unit of each coordinate of a [`SectionPoint`] comes to, before the taper.
struct SectionAxes {
    across: Vec3,
    up: Vec3,
}

fn section_axes(surface_normal: Vec3, tangent: Vec3, width: f32) -> SectionAxes {
    let half_width = 0.5 * width;
    let thickness = 0.2 * width.powf(0.7);
    let sideways = surface_normal.cross(tangent).normalize();
    let up = tangent.cross(sideways).normalize() * thickness;
    // Locks are tilted like shingles, so that neighbours overlap cleanly instead of cutting through
    // each other at a glancing angle.
    let tilt = up * 0.15 * width.min(2.5) * sideways.dot(SHINGLE_DIRECTION);
    SectionAxes {
        across: sideways * half_width + tilt,
        up,
    }
}
