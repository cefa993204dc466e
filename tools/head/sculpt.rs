//! The large forms of the head, as a signed distance field. The skull and face are a smooth hull
//! through landmarks, with a nose and a neck blended on. The skin, brows and hair find their places
//! by casting rays at it.

use glam::{Vec2, Vec3, vec3};

use crate::bearing::{Bearing, HEAD_CENTRE, direction_of};
use crate::eyelids::socket_landmarks;
use crate::hull::Hull;
use crate::math::{mix, smoothstep};
use crate::side::Side;
use crate::solids::{Capsule, Ellipsoid, smooth_min};

/// Points on the left half of the head, without its nose, lips, ears or neck, in centimetres.
#[rustfmt::skip]
const LANDMARKS: &[[f32; 3]] = &[
    // The profile, from the crown down the face and round to the back.
    [0.0, 10.2, -0.8], [0.0, 9.0, 4.1], [0.0, 6.0, 7.15], [0.0, 2.8, 8.0], [0.0, 0.1, 7.98], [0.0, -2.2, 8.12],
    [0.0, -4.1, 8.42], [0.0, -5.4, 8.42], [0.0, -6.85, 7.9], [0.0, -7.85, 7.85], [0.0, -8.75, 7.0], [0.0, -8.8, 5.2],
    [0.0, -8.1, 2.2], [0.0, -5.8, -2.2], [0.0, -2.8, -6.0], [0.0, 2.5, -8.5], [0.0, 7.8, -6.2],
    // Cranium.
    [3.2, 6.0, 6.35], [5.5, 5.8, 4.0], [6.75, 2.3, 3.0], [7.2, 3.5, -1.5], [4.9, 8.1, -1.0], [5.2, 3.0, -6.2],
    [6.9, -1.0, 0.8], [4.6, -3.0, -3.4],
    // Brow ridge.
    [1.6, 2.9, 7.84], [3.5, 3.0, 7.35], [5.4, 2.7, 5.95],
    // Cheek.
    [6.55, -1.6, 4.1], [3.7, -3.1, 7.48], [5.6, -3.2, 5.88], [1.8, -2.6, 7.82], [1.7, -4.0, 7.88],
    [4.2, -5.1, 6.42], [6.2, -3.7, 2.2],
    // Muzzle, chin and jaw.
    [1.2, -5.4, 8.1], [2.3, -5.35, 7.42], [1.6, -6.85, 7.38], [1.42, -8.14, 7.05], [3.66, -7.08, 4.9],
    [5.08, -5.75, 2.3], [2.4, -8.05, 3.6], [4.0, -4.9, -0.6],
];

const NOSE_BRIDGE: Capsule = Capsule {
    start: vec3(0.0, -1.1, 7.5),
    start_radius: 0.42,
    end: vec3(0.0, -2.6, 8.6),
    end_radius: 0.58,
};
const NOSE_TIP: Ellipsoid = Ellipsoid {
    centre: vec3(0.0, -2.78, 9.0),
    radii: vec3(0.76, 0.68, 0.8),
};
const NOSE_WING: Ellipsoid = Ellipsoid {
    centre: vec3(0.72, -3.1, 8.42),
    radii: vec3(0.54, 0.5, 0.58),
};
/// The strip between the nostrils.
const COLUMELLA: Capsule = Capsule {
    start: vec3(0.0, -3.12, 9.08),
    start_radius: 0.32,
    end: vec3(0.0, -3.52, 8.3),
    end_radius: 0.3,
};
const NECK: Capsule = Capsule {
    start: vec3(0.0, -4.0, 0.5),
    start_radius: 2.7,
    end: vec3(0.0, -19.0, -1.5),
    end_radius: 2.7,
};
/// The sternocleidomastoid, from behind the ear to the top of the breastbone.
const NECK_MUSCLE: Capsule = Capsule {
    start: vec3(2.55, -4.5, -0.6),
    start_radius: 1.2,
    end: vec3(1.1, -14.0, 1.6),
    end_radius: 0.6,
};
const LARYNX: Ellipsoid = Ellipsoid {
    centre: vec3(0.0, -10.0, 1.7),
    radii: vec3(0.9, 1.6, 1.0),
};
/// The width of the fillet between the head and the neck, in centimetres.
const NECK_FILLET: f32 = 1.9;

/// Below this elevation, in degrees, rays keep their slope and start further down the neck.
const LOWEST_ELEVATION: f32 = -72.0;
/// How far a ray's origin moves for each degree below [`LOWEST_ELEVATION`], in centimetres.
const NECK_DESCENT_PER_DEGREE: Vec3 = vec3(0.0, -0.25, -0.06);
/// Rays towards the front start at this Z, which is inside the head behind the brows and the lips.
const FRONT_RAY_START_Z: f32 = 3.5;

/// The step by which a ray is marched, in centimetres.
const MARCH_STEP: f32 = 0.5;
/// How often the last step is halved. The error left is far below the files' three decimals.
const BISECTIONS: i32 = 16;
/// Half the span of the central differences that give a normal, in centimetres.
const NORMAL_STEP: f32 = 0.02;

pub struct Sculpt {
    skull_and_face: Hull,
}

impl Sculpt {
    pub fn new() -> Sculpt {
        let mut left: Vec<Vec3> = LANDMARKS.iter().copied().map(Vec3::from).collect();
        left.extend(socket_landmarks());

        let mut landmarks = Vec::new();
        for &landmark in &left {
            // A landmark on the midline is its own mirror image.
            if landmark.x > 0.0 {
                landmarks.push(Side::Right.mirror(landmark));
            }
        }
        landmarks.extend(left);
        Sculpt {
            skull_and_face: Hull::through(&landmarks, HEAD_CENTRE),
        }
    }

    /// The outward unit normal at a point on or near the surface.
    pub fn normal(&self, point: Vec3) -> Vec3 {
        let gradient = Vec3::AXES.map(|axis| self.central_difference(point, axis * NORMAL_STEP));
        Vec3::from(gradient).normalize()
    }

    /// The point of the surface at `bearing`.
    pub fn point_at(&self, bearing: Bearing) -> Vec3 {
        let degrees_below = (LOWEST_ELEVATION - bearing.y).max(0.0);
        // The neck leans back, so rays to the back reach the collar with less of a descent.
        let descent = degrees_below * (0.8 + 0.2 * bearing.x.to_radians().cos());
        let origin = HEAD_CENTRE + descent * NECK_DESCENT_PER_DEGREE;
        let elevation = bearing.y.max(LOWEST_ELEVATION);
        self.cast_ray(origin, direction_of(bearing.with_y(elevation)))
    }

    /// The point of the face that has the given X and Y.
    pub fn point_in_front_view(&self, xy: Vec2) -> Vec3 {
        self.cast_ray(xy.extend(FRONT_RAY_START_Z), Vec3::Z)
    }

    /// Finds where a ray from inside the head first leaves it.
    fn cast_ray(&self, origin: Vec3, direction: Vec3) -> Vec3 {
        let mut travelled = 0.0;
        while self.contains(origin + direction * (travelled + MARCH_STEP)) {
            travelled += MARCH_STEP;
        }
        for bisection in 1..=BISECTIONS {
            let further = travelled + MARCH_STEP * 0.5f32.powi(bisection);
            if self.contains(origin + direction * further) {
                travelled = further;
            }
        }
        origin + direction * travelled
    }

    fn contains(&self, point: Vec3) -> bool {
        self.distance(point) < 0.0
    }

    fn central_difference(&self, point: Vec3, step: Vec3) -> f32 {
        self.distance(point + step) - self.distance(point - step)
    }

    /// The signed distance to the surface, which is negative inside.
    fn distance(&self, point: Vec3) -> f32 {
        let on_left = point.with_x(point.x.abs());
        let head = self.skull_and_face.distance(on_left);
        let with_neck = smooth_min(head, neck_distance(on_left), NECK_FILLET);
        blend_in_nose(with_neck, on_left)
    }
}

/// Adds the nose to the signed distance of the face at `point`, which is on the left. The last
/// argument of each `smooth_min` is the width of a fillet, in centimetres.
fn blend_in_nose(face: f32, point: Vec3) -> f32 {
    let tip_and_wing = smooth_min(NOSE_TIP.distance(point), NOSE_WING.distance(point), 0.35);
    let lobule = smooth_min(tip_and_wing, COLUMELLA.distance(point), 0.4);
    let face_and_bridge = smooth_min(face, NOSE_BRIDGE.distance(point), 1.15);
    // The lobule meets the lip in a crease, and flows into the bridge higher up.
    let lobule_fillet = mix(0.3, 0.7, smoothstep(-2.8, -1.9, point.y));
    smooth_min(face_and_bridge, lobule, lobule_fillet)
}

/// The neck is thinnest 10 cm below the eyes. It swells towards the skull, and spreads sideways into
/// the shoulders.
fn neck_distance(point: Vec3) -> f32 {
    let swell = (0.012 * (point.y + 10.0).powi(2)).min(0.45);
    let spread = 1.0 + 0.3 * smoothstep(-10.0, -15.0, point.y);
    let column = NECK.distance(point.with_x(point.x / spread)) - swell;
    let with_muscle = smooth_min(column, NECK_MUSCLE.distance(point), 0.9);
    smooth_min(with_muscle, LARYNX.distance(point), 0.9)
}
