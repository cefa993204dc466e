//! The lips: loops that run from the face over the vermilion (the red of the lips), and on into the
//! mouth bag. Angles round a loop are in radians, from the left corner over the top.

use glam::{Vec2, Vec3, vec2, vec3};

use super::cage::{Cage, CageVertex};
use super::grid::GridBlock;
use super::region::{LipPoint, Region};
use crate::material::Material;
use crate::math::{bell, even_out_cosine, mix, smoothstep};
use crate::sculpt::Sculpt;
use crate::side::Side;
use crate::spline::spline;

/// From the midline to a corner of the mouth, in centimetres.
pub const MOUTH_HALF_WIDTH: f32 = 2.2;
/// The height of the middle of the mouth, in centimetres.
pub const MOUTH_Y: f32 = -5.4;

/// The part of the grid that the lips replace. It spans the midline.
const BLOCK: GridBlock = GridBlock {
    inner_column: -15,
    outer_column: 15,
    bottom_row: 13,
    top_row: 19,
};
const TRANSITION_LOOPS: usize = 2;

/// The line where the lips meet, from the middle to a corner, in centimetres above [`MOUTH_Y`].
const LIP_LINE: [f32; 7] = [-0.05, -0.01, 0.02, 0.01, 0.02, 0.09, 0.22];
/// The height of each lip at the same places, in centimetres.
const UPPER_LIP_HEIGHT: [f32; 7] = [0.5, 0.57, 0.54, 0.46, 0.35, 0.22, 0.0];
const LOWER_LIP_HEIGHT: [f32; 7] = [0.79, 0.82, 0.79, 0.7, 0.55, 0.34, 0.0];

/// An edge loop on the outside of the lips.
struct OuterLoop {
    /// Its distance from the lip line, as a fraction of the lip's height.
    outward: f32,
    /// How far it stands off the sculpt on each lip, in centimetres.
    upper_lift: f32,
    lower_lift: f32,
}

/// From the face to where the lips meet.
#[rustfmt::skip]
const OUTER_LOOPS: [OuterLoop; 7] = [
    OuterLoop { outward: 1.35, upper_lift:  0.12, lower_lift:  0.03 },
    OuterLoop { outward: 1.08, upper_lift:  0.25, lower_lift:  0.16 },
    OuterLoop { outward: 0.94, upper_lift:  0.31, lower_lift:  0.26 },
    OuterLoop { outward: 0.66, upper_lift:  0.33, lower_lift:  0.39 },
    OuterLoop { outward: 0.36, upper_lift:  0.25, lower_lift:  0.36 },
    OuterLoop { outward: 0.12, upper_lift:  0.09, lower_lift:  0.17 },
    OuterLoop { outward: 0.0,  upper_lift: -0.13, lower_lift: -0.13 },
];
const CONTACT_LOOP: &OuterLoop = &OUTER_LOOPS[6];
/// The faces that lead to a loop less far outward than this have the lips' material.
const LIP_MATERIAL_LIMIT: f32 = 0.9;

/// An edge loop behind the lips, in centimetres from where they meet.
struct InnerLoop {
    /// Beyond each corner.
    wider: f32,
    /// Above and below the lip line.
    apart: f32,
    behind: f32,
}

#[rustfmt::skip]
const INNER_LOOPS: [InnerLoop; 3] = [
    InnerLoop { wider: 0.05, apart: 0.09, behind: 0.2 },
    InnerLoop { wider: 0.25, apart: 0.5,  behind: 0.36 },
    InnerLoop { wider: 0.7,  apart: 1.35, behind: 0.55 },
];

/// The last loop of the mouth bag, and how far behind it the bag closes, in centimetres.
const THROAT_CENTRE: Vec3 = vec3(0.0, MOUTH_Y, 3.6);
const THROAT_HALF_WIDTH: f32 = 3.4;
const THROAT_HALF_HEIGHT: f32 = 1.7;
const THROAT_DEPTH: f32 = 1.5;
/// The value of [`LipPoint::outward`] there.
const THROAT_OUTWARD: f32 = -1.0;

/// The height of the line between the lips. Beyond the corners it carries on level.
pub fn lip_line_y(x: f32) -> f32 {
    MOUTH_Y + spline(&LIP_LINE, x.abs() / MOUTH_HALF_WIDTH)
}

/// Adds both lips and the mouth bag.
pub fn add(cage: &mut Cage, sculpt: &Sculpt) {
    let mut hole = cage.cut(&BLOCK, Side::Left);
    let mut spokes = Vec::new();
    for angle in hole.angles() {
        let contact = outer_position(sculpt, CONTACT_LOOP, angle);
        spokes.push(Spoke { angle, contact });
    }

    for (index, outer) in OUTER_LOOPS.iter().enumerate() {
        let vertices = outer_vertices(sculpt, outer, &spokes);
        if index == 0 {
            cage.inset_transition(&mut hole, &vertices, TRANSITION_LOOPS);
        }
        cage.inset(&mut hole, &vertices, outer_material(outer));
    }
    for inner in &INNER_LOOPS {
        cage.inset(&mut hole, &inner_vertices(inner, &spokes), Material::Skin);
    }
    cage.inset(&mut hole, &throat_vertices(&spokes), Material::Skin);
    cage.close(hole, throat_end());
}

/// A line of edges that crosses every loop, from the face to the throat.
struct Spoke {
    angle: f32,
    /// Where the lips meet on this spoke.
    contact: Vec3,
}

impl Spoke {
    fn vertex(&self, position: Vec3, outward: f32) -> CageVertex {
        let lip = LipPoint {
            height: self.angle.sin(),
            outward,
            contact: self.contact,
        };
        CageVertex::fixed(position, Region::Lip(lip))
    }
}

fn outer_material(outer: &OuterLoop) -> Material {
    if outer.outward < LIP_MATERIAL_LIMIT {
        Material::Lips
    } else {
        Material::Skin
    }
}

fn outer_vertices(sculpt: &Sculpt, outer: &OuterLoop, spokes: &[Spoke]) -> Vec<CageVertex> {
    let mut vertices = Vec::new();
    for spoke in spokes {
        let position = outer_position(sculpt, outer, spoke.angle);
        vertices.push(spoke.vertex(position, outer.outward));
    }
    vertices
}

fn outer_position(sculpt: &Sculpt, outer: &OuterLoop, angle: f32) -> Vec3 {
    let (height, leftward) = angle.sin_cos();
    let is_upper = height > 0.0;
    let across = even_out_cosine(leftward, 0.45);

    let signed_lip_height = if is_upper {
        spline(&UPPER_LIP_HEIGHT, across.abs())
    } else {
        -spline(&LOWER_LIP_HEIGHT, across.abs())
    };
    let x = across * MOUTH_HALF_WIDTH;
    let y = lip_line_y(x) + signed_lip_height * outer.outward;

    // The lips have no height at the corners, so this margin keeps the loops apart there.
    let beyond_vermilion = (outer.outward - 1.0).max(0.0);
    let margin = 0.12 * outer.outward + 0.5 * beyond_vermilion * leftward.abs();
    let on_sculpt = sculpt.point_in_front_view(vec2(x, y) + Vec2::from_angle(angle) * margin);

    // The lips are full in the middle, and tucked into a pocket at each corner.
    let middle_lift = if is_upper {
        outer.upper_lift
    } else {
        outer.lower_lift
    };
    let corner_lift = mix(0.05, -0.36, smoothstep(1.5, -0.6, outer.outward));
    let lift = mix(corner_lift, middle_lift, 1.0 - across.abs().powf(2.6));

    // The philtrum is the groove above the middle of the upper lip.
    let on_face = smoothstep(0.9, 1.3, outer.outward);
    let philtrum_depth = 0.05 * bell(x / 0.45) * on_face * height.max(0.0);

    on_sculpt + Vec3::Z * lift - Vec3::Z * philtrum_depth
}

fn inner_vertices(inner: &InnerLoop, spokes: &[Spoke]) -> Vec<CageVertex> {
    let mut vertices = Vec::new();
    for spoke in spokes {
        let leftward = spoke.angle.cos();
        let x = inner.wider * leftward;
        let y = inner.apart * squared_off_sine(spoke.angle);
        let z = -inner.behind - inner.wider * leftward.powi(2);
        vertices.push(spoke.vertex(spoke.contact + vec3(x, y, z), -inner.behind));
    }
    vertices
}

fn throat_vertices(spokes: &[Spoke]) -> Vec<CageVertex> {
    let mut vertices = Vec::new();
    for spoke in spokes {
        let x = THROAT_HALF_WIDTH * spoke.angle.cos();
        let y = THROAT_HALF_HEIGHT * squared_off_sine(spoke.angle);
        vertices.push(spoke.vertex(THROAT_CENTRE + vec3(x, y, 0.0), THROAT_OUTWARD));
    }
    vertices
}

/// The vertex that closes the mouth bag.
fn throat_end() -> CageVertex {
    let lip = LipPoint {
        height: 0.0,
        outward: THROAT_OUTWARD,
        contact: THROAT_CENTRE,
    };
    CageVertex::fixed(THROAT_CENTRE - Vec3::Z * THROAT_DEPTH, Region::Lip(lip))
}

/// A sine with squarer shoulders, which makes room for the back teeth.
fn squared_off_sine(angle: f32) -> f32 {
    (2.0 * angle.sin()).tanh()
}
