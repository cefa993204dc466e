//! Hair: locks that sweep from a side parting back to a bun, over a cap that hides the scalp between them.

use glam::{Quat, Vec2, Vec3, vec2, vec3};
use image::{Rgb, RgbImage};

use crate::material::Material;
use crate::math::{Side, mix, ramp, spline, steps, turn};
use crate::mesh::{Mesh, Rows};
use crate::sculpt::{CENTRE, Sculpt, bearing, direction};

/// The cap's edge on the left, as bearings from the forehead to the nape.
#[rustfmt::skip]
const HAIRLINE: [[f32; 2]; 13] = [
    [0.0, 50.0], [20.0, 49.0], [40.0, 43.0], [57.0, 30.0], [67.0, 17.0], [73.0, 6.0], [80.0, 8.0], [92.0, 8.0],
    [101.0, -3.0], [108.0, -19.0], [128.0, -33.0], [155.0, -40.0], [180.0, -42.0],
];

/// The bearing at which the hair is gathered.
const GATHER: Vec2 = vec2(180.0, 61.0);

/// A lock's greatest width in centimetres, and its path as (azimuth, elevation, millimetres off the scalp).
type Lock = (f32, &'static [(i16, i16, i16)]);

#[rustfmt::skip]
const FROM_PARTING: [Lock; 13] = [
    // The long sweep, over the forehead to the right. It leaves room for the brows to rise.
    (1.5, &[(25, 49, -1), (8, 48, 2), (-18, 45, 2), (-44, 37, 2), (-61, 23, 3), (-67, 7, 4), (-66, -6, 6)]),
    (2.6, &[(26, 49, -1), (8, 52, 8), (-22, 51, 9), (-50, 40, 8), (-71, 24, 7), (-93, 16, 7), (-124, 19, 3)]),
    (3.4, &[(26, 51, -1), (6, 57, 13), (-29, 56, 16), (-60, 44, 14), (-86, 30, 12), (-120, 29, 9), (-165, 50, 3)]),
    (3.9, &[(30, 57, -1), (4, 65, 15), (-42, 64, 18), (-79, 51, 15), (-114, 42, 13), (-168, 54, 4)]),
    (4.2, &[(39, 65, -1), (2, 75, 14), (-66, 72, 16), (-113, 58, 13), (-172, 58, 4)]),
    (4.2, &[(60, 74, -1), (10, 85, 10), (-115, 77, 12), (-175, 61, 4)]),
    (3.6, &[(85, 76, -1), (140, 83, 8), (175, 73, 9), (180, 60, 4)]),
    // The short side.
    (1.3, &[(21, 50, -1), (36, 44, 2), (52, 34, 2), (63, 21, 3), (68, 7, 4), (67, -4, 6)]),
    (2.5, &[(21, 50, -1), (38, 47, 7), (57, 37, 9), (73, 23, 8), (94, 16, 7), (124, 19, 3)]),
    (3.2, &[(22, 52, -1), (44, 53, 12), (68, 42, 14), (91, 29, 12), (123, 29, 9), (165, 50, 3)]),
    (3.6, &[(26, 58, -1), (56, 59, 12), (85, 49, 15), (119, 41, 12), (168, 54, 4)]),
    (3.6, &[(35, 66, -1), (76, 65, 11), (117, 55, 13), (172, 58, 4)]),
    (3.4, &[(56, 74, -1), (108, 70, 9), (148, 64, 10), (178, 60, 4)]),
];

/// Locks on the left that are mirrored on the right.
#[rustfmt::skip]
const PAIRED: [Lock; 5] = [
    // Up from the nape.
    (3.2, &[(97, 6, -3), (116, 12, 6), (142, 31, 9), (172, 56, 4)]),
    (3.4, &[(107, -17, -3), (125, -3, 6), (149, 24, 9), (174, 56, 4)]),
    (3.5, &[(132, -35, -3), (143, -12, 6), (160, 21, 9), (177, 56, 4)]),
    (3.5, &[(164, -41, -3), (168, -15, 6), (173, 19, 9), (179, 56, 4)]),
    // The wisp in front of the ear.
    (1.15, &[(74, 24, 1), (71, 11, 3), (70, -3, 3), (70, -16, 6), (66, -28, 8), (66, -36, 17)]),
];

/// A lock's width from its root to its tip.
const TAPER: [f32; 6] = [0.55, 0.92, 1.0, 0.98, 0.78, 0.03];

/// Round a lock: share of the half width across, share of the thickness up, and shade.
const SECTION: [[f32; 3]; 7] = [
    [1.0, -0.25, 0.8],
    [0.72, 0.5, 0.94],
    [0.26, 0.95, 1.0],
    [-0.26, 0.95, 1.0],
    [-0.72, 0.5, 0.94],
    [-1.0, -0.25, 0.8],
    [0.0, -1.6, 0.75],
];

pub fn hair(sculpt: &Sculpt) -> Mesh {
    let paired = PAIRED
        .iter()
        .flat_map(|&lock| Side::BOTH.map(|side| on_scalp(sculpt, lock).on_side(side)));
    let locks = FROM_PARTING
        .iter()
        .map(|&lock| on_scalp(sculpt, lock))
        .chain(paired)
        .chain(bun(sculpt));
    // Each lock shows its own stretch of the strands.
    let varied = locks.enumerate().map(|(i, mut lock)| {
        lock.uvs
            .iter_mut()
            .for_each(|uv| uv.x = 0.3 * uv.x + 0.7 * (i as f32 * 0.382).fract());
        lock
    });
    Mesh::join(varied.chain([cap(sculpt), band(sculpt)]))
}

fn cap(sculpt: &Sculpt) -> Mesh {
    const AROUND: usize = 49;
    let hairline = HAIRLINE.map(Vec2::from);
    let ring = |t: f32| {
        let point = |around: f32| {
            let across = 2.0 * around - 1.0;
            let edge = direction(spline(&hairline, across.abs()) * vec2(across.signum(), 1.0));
            let skin = sculpt.at(bearing(CENTRE + edge.lerp(direction(vec2(180.0, 70.0)), t)));
            skin + sculpt.normal(skin)
                * (mix(-0.08, 0.15, ramp(0.0, 0.04, t)) + 0.55 * ramp(0.05, 0.35, t))
        };
        steps(AROUND).map(point).collect()
    };
    let rings = [0.0, 0.04, 0.15, 0.28, 0.4, 0.52, 0.65, 0.8, 0.995];
    let uvs = rings
        .iter()
        .flat_map(|&v| steps(AROUND).map(move |u| vec2(u, v)))
        .collect();
    Mesh {
        uvs,
        ..Mesh::loft(&rings.map(ring), Rows::Open, Material::Hair).painted(|_| Vec3::splat(0.85))
    }
}

fn on_scalp(sculpt: &Sculpt, (width, keys): Lock) -> Mesh {
    let directions: Vec<Vec3> = keys
        .iter()
        .map(|key| direction(vec2(key.0.into(), key.1.into())))
        .collect();
    let lifts: Vec<f32> = keys.iter().map(|key| 0.1 * f32::from(key.2)).collect();
    // Averaging along the path combs out the kinks at its keys.
    let eased = |t: f32| {
        let span = t.min(1.0 - t).min(0.1);
        spline(&directions, t - span) + spline(&directions, t) + spline(&directions, t + span)
    };
    let frame = |t: f32| {
        let skin = sculpt.at(bearing(CENTRE + eased(t)));
        let normal = sculpt.normal(skin);
        (skin + normal * spline(&lifts, t), normal)
    };
    sweep(
        &steps(3 * keys.len() + 1).map(frame).collect::<Vec<_>>(),
        width,
    )
}

/// Locks that twist up over a ball.
fn bun(sculpt: &Sculpt) -> impl Iterator<Item = Mesh> {
    const RADII: Vec3 = vec3(3.3, 3.3, 2.4);
    let axis = direction(GATHER);
    let (centre, tilt) = (
        sculpt.at(GATHER) + axis * 2.9,
        Quat::from_rotation_arc(Vec3::Z, axis),
    );
    turn(8).map(move |start| {
        let frame = |t: f32| {
            let (radius, z) = mix(2.7, -0.1, t).sin_cos();
            let outward = (Vec2::from_angle(start + 2.1 * t) * radius).extend(z);
            (centre + tilt * (outward * RADII), tilt * outward)
        };
        sweep(&steps(14).map(frame).collect::<Vec<_>>(), 3.1)
    })
}

/// The ring of cloth that holds the bun.
fn band(sculpt: &Sculpt) -> Mesh {
    let axis = direction(GATHER);
    let (centre, tilt) = (
        sculpt.at(GATHER) + axis * 1.2,
        Quat::from_rotation_arc(Vec3::Z, axis),
    );
    let ring = |t: f32| {
        let (out, up) = (t * std::f32::consts::PI).sin_cos();
        turn(20)
            .map(|angle| {
                centre + tilt * (Vec2::from_angle(angle) * (2.45 + 0.65 * out)).extend(-0.6 * up)
            })
            .collect()
    };
    let mesh = Mesh::loft(
        &steps(5).map(ring).collect::<Vec<_>>(),
        Rows::Closed,
        Material::Cloth,
    );
    Mesh {
        uvs: vec![Vec2::ZERO; mesh.positions.len()],
        ..mesh.painted(|_| Vec3::ONE)
    }
}

/// A tapering lock along a path of (point, up) frames.
fn sweep(path: &[(Vec3, Vec3)], width: f32) -> Mesh {
    let ring = |(i, t): (usize, f32)| {
        let (centre, up) = path[i];
        let along = path[(i + 1).min(path.len() - 1)].0 - path[i.saturating_sub(1)].0;
        let across = up.cross(along).normalize();
        let (half, thickness) = (0.5 * width, 0.25 * width.sqrt());
        let up = along.cross(across).normalize() * thickness;
        // Tilted like shingles, neighbours overlap cleanly instead of cutting through each other at a glancing angle.
        let across = across * half + up * 0.15 * width.min(2.5) * across.dot(vec3(0.0, -0.7, 0.7));
        SECTION
            .map(|[x, y, _]| centre + (across * x + up * y) * spline(&TAPER, t))
            .to_vec()
    };
    let rings: Vec<Vec<Vec3>> = steps(path.len()).enumerate().map(ring).collect();
    let colors = path
        .iter()
        .flat_map(|_| SECTION.map(|[.., shade]| Vec3::splat(shade)))
        .collect();
    let uvs = steps(path.len())
        .flat_map(|v| SECTION.map(|[x, ..]| vec2(0.5 + 0.5 * x, v)))
        .collect();
    Mesh {
        colors,
        uvs,
        ..Mesh::loft(&rings, Rows::Closed, Material::Hair)
    }
}

/// Streaks that run along the locks.
pub fn strands() -> RgbImage {
    const WAVES: [(f32, f32); 5] = [
        (31.0, 0.05),
        (73.0, 0.055),
        (131.0, 0.05),
        (223.0, 0.045),
        (389.0, 0.03),
    ];
    RgbImage::from_fn(512, 64, |x, y| {
        let (u, v) = (x as f32 / 512.0, y as f32 / 64.0);
        let streak: f32 = WAVES
            .iter()
            .map(|(rate, depth)| depth * (rate * u + 1.5 * (4.0 * v + rate).sin()).sin())
            .sum();
        let color = Material::Hair.color() * (Vec3::ONE + vec3(1.0, 1.2, 1.2) * streak);
        Rgb((color * 255.0)
            .round()
            .to_array()
            .map(|channel| channel as u8))
    })
}
