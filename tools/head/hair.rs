//! Hair: locks that sweep from a side parting back to a bun, over a cap that hides the scalp between them.

use glam::{Quat, Vec2, Vec3, vec2, vec3};
use image::{Rgb, RgbImage};

use crate::material::Material;
use crate::math::{Side, mix, ramp, spline, steps, turn};
use crate::mesh::{Mesh, Rows};
use crate::sculpt::{Sculpt, bearing, direction};

/// The cap's edge on the left, as bearings from the forehead to the nape.
#[rustfmt::skip]
const HAIRLINE: [[f32; 2]; 13] = [
    [0.0, 48.0], [20.0, 47.0], [40.0, 41.0], [57.0, 28.0], [68.0, 15.0], [76.0, 5.0], [83.0, 11.0], [95.0, 11.0],
    [106.0, 0.0], [113.0, -18.0], [130.0, -32.0], [155.0, -39.0], [180.0, -41.0],
];

/// The bearing at which the hair is gathered.
const GATHER: Vec2 = vec2(180.0, 56.0);

/// A lock's greatest width, and its path as azimuth, elevation and centimetres off the scalp.
type Lock<'a> = (f32, &'a [[f32; 3]]);

#[rustfmt::skip]
const FROM_PARTING: [Lock; 12] = [
    // The long sweep, over the forehead to the right.
    (2.5, &[[25.0, 47.0, -0.1], [8.0, 46.0, 0.6], [-18.0, 41.0, 0.7], [-45.0, 31.0, 0.6], [-67.0, 18.0, 0.5], [-90.0, 14.0, 0.4], [-120.0, 16.0, 0.1]]),
    (3.2, &[[25.0, 48.0, -0.1], [6.0, 52.0, 1.2], [-26.0, 48.0, 1.35], [-56.0, 36.0, 1.15], [-84.0, 25.0, 0.9], [-120.0, 26.0, 0.6], [-165.0, 46.0, 0.2]]),
    (3.6, &[[29.0, 55.0, -0.1], [3.0, 61.0, 1.35], [-38.0, 58.0, 1.55], [-74.0, 45.0, 1.3], [-112.0, 38.0, 0.95], [-168.0, 50.0, 0.3]]),
    (3.8, &[[38.0, 64.0, -0.1], [0.0, 72.0, 1.2], [-60.0, 68.0, 1.35], [-110.0, 54.0, 1.05], [-172.0, 54.0, 0.3]]),
    (3.8, &[[60.0, 73.0, -0.1], [0.0, 84.0, 0.95], [-110.0, 74.0, 1.05], [-175.0, 57.0, 0.3]]),
    (3.4, &[[95.0, 76.0, -0.1], [150.0, 82.0, 0.7], [180.0, 70.0, 0.75], [180.0, 56.0, 0.3]]),
    // The short side.
    (2.3, &[[21.0, 48.0, -0.1], [36.0, 43.0, 0.5], [54.0, 32.0, 0.55], [70.0, 19.0, 0.5], [91.0, 14.0, 0.4], [120.0, 16.0, 0.1]]),
    (3.0, &[[22.0, 50.0, -0.1], [43.0, 49.0, 0.9], [65.0, 38.0, 1.0], [88.0, 26.0, 0.85], [122.0, 26.0, 0.6], [165.0, 46.0, 0.2]]),
    (3.3, &[[26.0, 56.0, -0.1], [54.0, 56.0, 0.95], [82.0, 45.0, 1.1], [117.0, 38.0, 0.9], [168.0, 50.0, 0.3]]),
    (3.3, &[[35.0, 65.0, -0.1], [74.0, 63.0, 0.85], [115.0, 52.0, 0.95], [172.0, 54.0, 0.3]]),
    (3.0, &[[58.0, 74.0, -0.1], [108.0, 68.0, 0.7], [148.0, 60.0, 0.75], [178.0, 56.0, 0.3]]),
    // A loose end of the fringe.
    (1.3, &[[22.0, 47.0, 0.0], [5.0, 43.0, 0.5], [-18.0, 37.0, 0.55], [-40.0, 29.0, 0.6], [-56.0, 17.0, 0.65], [-63.0, 2.0, 0.6]]),
];

/// Locks on the left that are mirrored on the right.
#[rustfmt::skip]
const PAIRED: [Lock; 6] = [
    (2.8, &[[104.0, 2.0, -0.1], [120.0, 12.0, 0.5], [143.0, 30.0, 0.65], [172.0, 52.0, 0.3]]),
    (3.0, &[[113.0, -19.0, -0.1], [128.0, -3.0, 0.5], [150.0, 23.0, 0.7], [174.0, 52.0, 0.3]]),
    (3.2, &[[135.0, -35.0, -0.1], [144.0, -12.0, 0.55], [160.0, 19.0, 0.75], [177.0, 52.0, 0.3]]),
    (3.2, &[[165.0, -41.0, -0.1], [168.0, -15.0, 0.6], [173.0, 17.0, 0.8], [179.0, 52.0, 0.3]]),
    (1.6, &[[74.0, 3.0, -0.1], [79.0, 13.0, 0.25], [94.0, 17.0, 0.3], [115.0, 18.0, 0.1]]),
    // The wisp in front of the ear.
    (0.95, &[[66.0, 26.0, 0.2], [70.0, 12.0, 0.55], [73.0, -4.0, 0.45], [73.0, -19.0, 0.6], [68.0, -31.0, 0.8], [63.0, -37.0, 1.3]]),
];

/// A lock's width from its root to its tip.
const TAPER: [f32; 6] = [0.45, 0.92, 1.0, 0.88, 0.6, 0.03];

/// Round a lock: share of the half width across, share of the thickness up, and shade.
const SECTION: [[f32; 3]; 7] = [
    [1.0, -0.25, 0.66],
    [0.72, 0.5, 0.9],
    [0.26, 0.95, 1.0],
    [-0.26, 0.95, 1.0],
    [-0.72, 0.5, 0.9],
    [-1.0, -0.25, 0.66],
    [0.0, -1.3, 0.55],
];

pub fn hair(sculpt: &Sculpt) -> Mesh {
    let paired = PAIRED.iter().flat_map(|&lock| Side::BOTH.map(|side| on_scalp(sculpt, lock).on_side(side)));
    let locks = FROM_PARTING.iter().map(|&lock| on_scalp(sculpt, lock)).chain(paired).chain(bun(sculpt));
    // Each lock shows its own stretch of the strands.
    let varied = locks.enumerate().map(|(i, mut lock)| {
        lock.uvs.iter_mut().for_each(|uv| uv.x = 0.3 * uv.x + 0.7 * (i as f32 * 0.382).fract());
        lock
    });
    Mesh::join(varied.chain([cap(sculpt)]))
}

fn cap(sculpt: &Sculpt) -> Mesh {
    const AROUND: usize = 49;
    let hairline = HAIRLINE.map(Vec2::from);
    let ring = |t: f32| {
        let point = |around: f32| {
            let across = 2.0 * around - 1.0;
            let edge = direction(spline(&hairline, across.abs()) * vec2(across.signum(), 1.0));
            let skin = sculpt.at(bearing(crate::sculpt::CENTRE + edge.lerp(direction(vec2(180.0, 70.0)), t)));
            skin + sculpt.normal(skin) * mix(-0.08, 0.2, ramp(0.0, 0.04, t))
        };
        steps(AROUND).map(point).collect()
    };
    let rings = [0.0, 0.04, 0.15, 0.28, 0.4, 0.52, 0.65, 0.8, 0.995];
    let uvs = rings.iter().flat_map(|&v| steps(AROUND).map(move |u| vec2(u, v))).collect();
    Mesh { uvs, ..Mesh::loft(&rings.map(ring), Rows::Open, Material::Hair).painted(|_| Vec3::splat(0.68)) }
}

fn on_scalp(sculpt: &Sculpt, (width, keys): Lock) -> Mesh {
    let directions: Vec<Vec3> =
        keys.iter().map(|&[azimuth, elevation, _]| direction(vec2(azimuth, elevation))).collect();
    let lifts: Vec<f32> = keys.iter().map(|key| key[2]).collect();
    let frame = |t: f32| {
        let skin = sculpt.at(bearing(crate::sculpt::CENTRE + spline(&directions, t)));
        let normal = sculpt.normal(skin);
        (skin + normal * spline(&lifts, t), normal)
    };
    sweep(&steps(3 * keys.len() + 1).map(frame).collect::<Vec<_>>(), width)
}

/// Locks that twist up over a ball.
fn bun(sculpt: &Sculpt) -> impl Iterator<Item = Mesh> {
    const RADII: Vec3 = vec3(3.0, 3.0, 2.3);
    let axis = direction(GATHER);
    let (centre, tilt) = (sculpt.at(GATHER) + axis * 2.3, Quat::from_rotation_arc(Vec3::Z, axis));
    turn(8).map(move |start| {
        let frame = |t: f32| {
            let (radius, z) = mix(2.7, -0.1, t).sin_cos();
            let outward = (Vec2::from_angle(start + 1.7 * t) * radius).extend(z);
            (centre + tilt * (outward * RADII), tilt * outward)
        };
        sweep(&steps(12).map(frame).collect::<Vec<_>>(), 2.7)
    })
}

/// A tapering lock along a path of (point, up) frames.
fn sweep(path: &[(Vec3, Vec3)], width: f32) -> Mesh {
    let ring = |(i, t): (usize, f32)| {
        let (centre, up) = path[i];
        let along = path[(i + 1).min(path.len() - 1)].0 - path[i.saturating_sub(1)].0;
        let across = up.cross(along).normalize();
        let half = 0.5 * width * spline(&TAPER, t);
        SECTION.map(|[x, y, _]| centre + (across * x + along.cross(across).normalize() * 0.3 * y) * half).to_vec()
    };
    let rings: Vec<Vec<Vec3>> = steps(path.len()).enumerate().map(ring).collect();
    let colors = path.iter().flat_map(|_| SECTION.map(|[.., shade]| Vec3::splat(shade))).collect();
    let uvs = steps(path.len()).flat_map(|v| SECTION.map(|[x, ..]| vec2(0.5 + 0.5 * x, v))).collect();
    Mesh { colors, uvs, ..Mesh::loft(&rings, Rows::Closed, Material::Hair) }
}

/// Streaks that run along the locks.
pub fn strands() -> RgbImage {
    const WAVES: [(f32, f32); 5] = [(31.0, 0.05), (73.0, 0.055), (131.0, 0.05), (223.0, 0.045), (389.0, 0.03)];
    RgbImage::from_fn(512, 64, |x, y| {
        let (u, v) = (x as f32 / 512.0, y as f32 / 64.0);
        let streak: f32 =
            WAVES.iter().map(|(rate, depth)| depth * (rate * u + 1.5 * (4.0 * v + rate).sin()).sin()).sum();
        let color = Material::Hair.color() * (Vec3::ONE + vec3(1.0, 1.2, 1.2) * streak);
        Rgb((color * 255.0).round().to_array().map(|channel| channel as u8))
    })
}
