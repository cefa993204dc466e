//! The cap that hides the scalp under the hair. Its rings shrink from the hairline to a point
//! behind the crown.

use glam::{Vec3, vec2};

use crate::bearing::{Bearing, HEAD_CENTRE, bearing_of, direction_of};
use crate::material::Material;
use crate::math::{mix, smoothstep, unit_steps};
use crate::mesh::{Mesh, RowEnds};
use crate::sculpt::Sculpt;
use crate::spline::spline;

/// The cap's edge on the left, from the forehead to the nape.
const HAIRLINE: [Bearing; 13] = [
    vec2(0.0, 50.0),
    vec2(20.0, 49.0),
    vec2(40.0, 43.0),
    vec2(57.0, 30.0),
    vec2(67.0, 17.0),
    vec2(73.0, 6.0),
    vec2(80.0, 8.0),
    vec2(92.0, 8.0),
    vec2(101.0, -3.0),
    vec2(108.0, -19.0),
    vec2(128.0, -33.0),
    vec2(155.0, -40.0),
    vec2(180.0, -42.0),
];
/// The point that the rings close in on.
const POLE: Bearing = vec2(180.0, 70.0);

/// Each ring's V, which runs from 0 at the hairline to 1 at the pole.
const RING_VS: [f32; 9] = [0.0, 0.04, 0.15, 0.28, 0.4, 0.52, 0.65, 0.8, 0.995];
/// The first and the last vertex of a ring coincide at the nape, where the texture has its seam.
const VERTICES_PER_RING: usize = 49;
/// The cap is darker than the tops of the locks.
const SHADE: f32 = 0.75;
/// How many points of the hairline are tried in the search for the nearest.
const HAIRLINE_SAMPLES: usize = 200;

pub fn mesh(sculpt: &Sculpt) -> Mesh {
    let mut rings = Vec::new();
    let mut uvs = Vec::new();
    for v in RING_VS {
        let mut ring = Vec::new();
        for u in unit_steps(VERTICES_PER_RING) {
            ring.push(position(sculpt, u, v));
            uvs.push(vec2(u, v));
        }
        rings.push(ring);
    }
    let mut cap = Mesh::loft(&rings, RowEnds::Open, Material::Hair);
    cap.uvs = uvs;
    cap.fill_shade(SHADE);
    cap
}

/// The angle between a bearing on the left and the nearest point of the hairline, in degrees.
pub fn degrees_from_hairline(bearing: Bearing) -> f32 {
    let direction = direction_of(bearing);
    let angles = unit_steps(HAIRLINE_SAMPLES)
        .map(|t| direction_of(spline(&HAIRLINE, t)).angle_between(direction));
    angles.fold(f32::INFINITY, f32::min).to_degrees()
}

/// `u` runs from 0 at the nape, round the right side to the forehead, and on to 1 at the nape.
fn position(sculpt: &Sculpt, u: f32, v: f32) -> Vec3 {
    let from_forehead = 2.0 * u - 1.0;
    let mirror = vec2(from_forehead.signum(), 1.0);
    let hairline = spline(&HAIRLINE, from_forehead.abs()) * mirror;
    let direction = direction_of(hairline).lerp(direction_of(POLE), v);
    let on_scalp = sculpt.point_at(bearing_of(HEAD_CENTRE + direction));

    // The edge starts under the skin and steps out of it. In centimetres.
    let lift = mix(-0.08, 0.1, smoothstep(0.0, 0.04, v)) + 0.2 * smoothstep(0.05, 0.3, v);
    on_scalp + sculpt.normal(on_scalp) * lift
}
