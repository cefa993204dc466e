//! The identity shapes of the hair. Each gives how far a spot on the left moves at weight 1, in
//! centimetres.

use glam::{Quat, Vec3, vec2, vec3};

use super::spot::Spot;
use crate::bearing::{HEAD_CENTRE, bearing_of};
use crate::hair::{Piece, degrees_from_hairline};
use crate::math::smoothstep;

/// From the scalp to a spot of the mass of the hair. It is zero on anything else.
fn off_scalp(spot: &Spot) -> Vec3 {
    match spot.hair_piece() {
        Some(Piece::Mass) => spot.position - spot.sculpt.point_at(bearing_of(spot.position)),
        _ => Vec3::ZERO,
    }
}

/// The bun sinks into the head, the wisps become sideburns, and the sides lie close.
pub fn cropped(spot: &Spot) -> Vec3 {
    match spot.hair_piece() {
        Some(Piece::Bun) => 0.55 * (HEAD_CENTRE - spot.position),
        Some(Piece::Wisp) => Vec3::Y * 0.25 * (1.0 - spot.position.y).max(0.0),
        _ => -0.4 * off_scalp(spot) * smoothstep(9.5, 4.0, spot.position.y),
    }
}

pub fn volume(spot: &Spot) -> Vec3 {
    match spot.hair_piece() {
        Some(Piece::Bun) => 0.05 * (spot.position - HEAD_CENTRE),
        _ => 0.6 * off_scalp(spot),
    }
}

/// Lets the hair behind the ears hang down to the jaw, in a roll that still starts at the hairline.
pub fn length(spot: &Spot) -> Vec3 {
    let Some(Piece::Mass) = spot.hair_piece() else {
        return Vec3::ZERO;
    };
    let Vec3 { x, y, z } = spot.position;
    let looseness = smoothstep(0.0, 24.0, degrees_from_hairline(bearing_of(spot.position)));
    let hanging = smoothstep(8.0, -2.5, y) * smoothstep(2.0, -2.0, z);
    // Over the ear there is no room to drop.
    let drop = 4.2 * smoothstep(0.0, -4.5, z);
    vec3(0.55 * x, -drop, 0.25 * drop) * looseness * hanging
}

/// Waves that run across the hair, and die away where it is gathered at the back.
pub fn curl(spot: &Spot) -> Vec3 {
    let Vec3 { x, y, z } = spot.position;
    let wave = (1.1 * x + 0.5 * (0.6 * z).sin()).cos() * (0.7 * y - 0.6 * z).sin();
    0.27 * (wave * smoothstep(-6.0, 0.0, z) + 1.0) * off_scalp(spot)
}

/// Slides the front of the hair up the forehead, and most at the temples.
pub fn hairline(spot: &Spot) -> Vec3 {
    let Some(Piece::Mass | Piece::Cap | Piece::Wisp) = spot.hair_piece() else {
        return Vec3::ZERO;
    };
    let bearing = bearing_of(spot.position);
    let in_front = smoothstep(80.0, 45.0, bearing.x) * smoothstep(85.0, 50.0, bearing.y);
    let degrees = (3.0 + 2.5 * smoothstep(0.0, 35.0, bearing.x)) * in_front;
    spot.sculpt.point_at(bearing + vec2(0.0, degrees)) - spot.sculpt.point_at(bearing)
}

/// Slides the parting towards the middle of the forehead.
pub fn parting(spot: &Spot) -> Vec3 {
    const DEGREES: f32 = -20.0;
    let Some(Piece::Mass) = spot.hair_piece() else {
        return Vec3::ZERO;
    };
    let bearing = bearing_of(spot.position);
    let from_parting = bearing.x * spot.side.sign() - 20.0;
    let near_parting =
        smoothstep(75.0, 0.0, from_parting.abs()) * smoothstep(25.0, 42.0, bearing.y);
    let before_crown = smoothstep(85.0, 62.0, bearing.y);
    let turn = DEGREES * spot.side.sign() * near_parting * before_crown;
    Quat::from_rotation_y(turn.to_radians()) * spot.position - spot.position
}
