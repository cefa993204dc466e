//! The ears: loops that climb the back of the ear, roll over the helix (its rim) and sink into the
//! concha (its bowl).

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec2, vec3};

use super::cage::{Cage, CageVertex};
use super::grid::GridBlock;
use super::region::Region;
use crate::bearing::bearing_of;
use crate::material::Material;
use crate::math::{bell, mix, smoothstep};
use crate::sculpt::Sculpt;
use crate::side::Side;
use crate::spline::closed_spline;

/// The part of the grid that an ear replaces.
const BLOCK: GridBlock = GridBlock {
    inner_column: 26,
    outer_column: 30,
    bottom_row: 20,
    top_row: 32,
};

/// The left ear's frame, with its origin in the concha. It leans back and flares out from the head.
const ORIGIN: Vec3 = vec3(7.0, -1.65, 0.75);
const BACK: Vec3 = vec3(0.62, -0.04, -0.78);
const UP: Vec3 = vec3(0.17, 0.98, 0.04);
const OUT: Vec3 = vec3(0.77, -0.16, 0.62);

/// The outlines of the helix and the concha, in centimetres along [`BACK`] and [`UP`]. They start
/// at the back, and pass the top, the front and the lobe.
#[rustfmt::skip]
const HELIX: [Vec2; 8] = [
    vec2(1.95, 0.2), vec2(1.85, 1.5), vec2(0.75, 2.1), vec2(-0.35, 1.45),
    vec2(-0.75, 0.1), vec2(-0.6, -1.2), vec2(0.2, -1.75), vec2(1.2, -1.05),
];
#[rustfmt::skip]
const CONCHA: [Vec2; 8] = [
    vec2(0.98, 0.1), vec2(0.92, 0.72), vec2(0.4, 1.0), vec2(-0.12, 0.65),
    vec2(0.05, 0.0), vec2(-0.2, -0.55), vec2(0.15, -0.72), vec2(0.65, -0.42),
];

/// The deepest point of the concha, in centimetres in the ear's frame.
const CANAL: Vec2 = vec2(0.22, -0.05);
const CANAL_HEIGHT: f32 = -0.6;

/// One edge loop of the ear. Its heights are in centimetres.
struct EarLoop {
    /// Where it lies, from 0 on the concha's outline to 1 on the helix's.
    reach: f32,
    /// Its height along [`OUT`] on the folded part of the ear.
    fold: f32,
    /// Its height along [`OUT`] on the lobe.
    lobe: f32,
    /// Its reach at the front, where the ear has no back and flows into the cheek.
    front_reach: f32,
    /// Its height off the cheek there.
    front_lift: f32,
    /// As in [`Region::Ear`].
    hollow: f32,
}

/// From the root of the ear to the concha.
#[rustfmt::skip]
const LOOPS: [EarLoop; 9] = [
    EarLoop { reach:  0.55, fold: -0.65, lobe: -0.45, front_reach:  1.3,  front_lift:  0.0,  hollow: 0.0 },
    EarLoop { reach:  0.95, fold: -0.15, lobe: -0.15, front_reach:  1.12, front_lift:  0.0,  hollow: 0.0 },
    EarLoop { reach:  1.0,  fold:  0.15, lobe:  0.08, front_reach:  0.95, front_lift:  0.02, hollow: 0.0 },
    EarLoop { reach:  0.86, fold:  0.36, lobe:  0.24, front_reach:  0.78, front_lift:  0.06, hollow: 0.0 },
    EarLoop { reach:  0.66, fold:  0.3,  lobe:  0.28, front_reach:  0.6,  front_lift:  0.12, hollow: 0.1 },
    EarLoop { reach:  0.56, fold: -0.14, lobe:  0.27, front_reach:  0.42, front_lift:  0.19, hollow: 0.7 },
    EarLoop { reach:  0.24, fold:  0.26, lobe:  0.25, front_reach:  0.2,  front_lift:  0.27, hollow: 0.1 },
    EarLoop { reach:  0.0,  fold:  0.08, lobe:  0.15, front_reach:  0.0,  front_lift:  0.22, hollow: 0.25 },
    EarLoop { reach: -0.18, fold: -0.32, lobe: -0.25, front_reach: -0.05, front_lift: -0.25, hollow: 0.8 },
];

/// A bump or a pit on the loops. It lies `degrees` round them, from the back over the top.
struct Form {
    degrees: f32,
    half_span: f32,
    /// As in [`EarLoop`].
    reach: f32,
    half_reach: f32,
    /// Centimetres along [`OUT`] and [`BACK`].
    height: f32,
    backward: f32,
}

#[rustfmt::skip]
const FORMS: [Form; 5] = [
    // The tragus, which is the flap over the canal; the notch under it; and the antitragus.
    Form { degrees: 190.0, half_span: 35.0, reach: 0.05, half_reach: 0.4,  height:  0.24, backward: 0.16 },
    Form { degrees: 235.0, half_span: 28.0, reach: 0.05, half_reach: 0.4,  height: -0.2,  backward: 0.0 },
    Form { degrees: 295.0, half_span: 35.0, reach: 0.0,  half_reach: 0.35, height:  0.2,  backward: -0.05 },
    // The pit in the fork of the inner ridge, and the root of the helix where it enters the concha.
    Form { degrees: 100.0, half_span: 35.0, reach: 0.26, half_reach: 0.3,  height: -0.32, backward: 0.0 },
    Form { degrees: 140.0, half_span: 30.0, reach: -0.18, half_reach: 0.25, height: 0.26, backward: 0.12 },
];

/// Adds one ear.
pub fn add(cage: &mut Cage, sculpt: &Sculpt, side: Side) {
    let mut hole = cage.cut(&BLOCK, side);
    let angles = hole.angles();
    for ear_loop in &LOOPS {
        let vertices: Vec<CageVertex> = angles
            .iter()
            .map(|&angle| loop_vertex(sculpt, ear_loop, angle))
            .collect();
        cage.inset(&mut hole, &vertices, Material::Skin);
    }
    let canal = ear_to_head(CANAL, CANAL_HEIGHT);
    cage.close(hole, CageVertex::fixed(canal, Region::Ear { hollow: 1.0 }));
}

/// `angle` is in radians, from the back of the ear over the top.
fn loop_vertex(sculpt: &Sculpt, ear_loop: &EarLoop, angle: f32) -> CageVertex {
    // Each of these is 1 on its own arc of the loop, and fades to 0 on either side.
    let at_front = smoothstep(0.35, 0.95, -(angle - 0.1).cos());
    let at_lobe = smoothstep(0.3, 0.9, -(angle + 0.15).sin());

    let height = mix(ear_loop.fold, ear_loop.lobe, at_lobe);
    let free_standing = ear_to_head(outline_point(angle, ear_loop.reach), height);

    let over_cheek = ear_to_head(outline_point(angle, ear_loop.front_reach), 0.0);
    let on_cheek = sculpt.point_at(bearing_of(over_cheek)) + Vec3::X * ear_loop.front_lift;

    // Outside the concha, the lobe and the front have no folds to be hollow.
    let flatness = at_lobe.max(at_front) * smoothstep(0.0, 0.5, ear_loop.reach);
    let mut hollow = ear_loop.hollow * (1.0 - flatness);

    let mut position = free_standing.lerp(on_cheek, at_front);
    for form in &FORMS {
        let weight = bell((angle.to_degrees() - form.degrees) / form.half_span)
            * bell((ear_loop.reach - form.reach) / form.half_reach);
        position += (OUT * form.height + BACK * form.backward) * weight;
        hollow = (hollow - 2.0 * form.height * weight).clamp(0.0, 0.8);
    }
    CageVertex::fixed(position, Region::Ear { hollow })
}

/// A point between the concha's outline, where `reach` is 0, and the helix's, where it is 1.
fn outline_point(angle: f32, reach: f32) -> Vec2 {
    let turns = angle / TAU;
    closed_spline(&CONCHA, turns).lerp(closed_spline(&HELIX, turns), reach)
}

/// Carries a point from the ear's frame to the head's.
fn ear_to_head(point: Vec2, height: f32) -> Vec3 {
    ORIGIN + BACK * point.x + UP * point.y + OUT * height
}
