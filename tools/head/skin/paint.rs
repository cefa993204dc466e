//! The skin's albedo. Light and occlusion are the player's business.

use glam::Vec3;

use super::Region;
use super::lids::Lid;
use super::lips::Lip;
use crate::math::{brush, mix, ramp};
use crate::mesh::rgb;

const SKIN: Vec3 = rgb(0xedb597);
const BLUSH: Vec3 = rgb(0xec8f7e);
const LID_SHADE: Vec3 = rgb(0xbd7d68);
const WATERLINE: Vec3 = rgb(0xb06e60);
const LINER: Vec3 = rgb(0x3a1f1a);
const UPPER_LIP: Vec3 = rgb(0xc9645f);
const LOWER_LIP: Vec3 = rgb(0xdb766e);
const LIP_LINE: Vec3 = rgb(0x8f3638);
const NOSTRIL: Vec3 = rgb(0x57231f);
const CAVITY: Vec3 = rgb(0x70252b);

pub fn color(point: Vec3, region: Region) -> Vec3 {
    let skin = complexion(point.with_x(point.x.abs()));
    match region {
        Region::Plain => skin,
        Region::Lid(lid) => eyelid(skin, lid),
        Region::Lip(lip) => mouth(skin, lip),
        Region::Nostril { depth } => skin.lerp(BLUSH, 0.4).lerp(NOSTRIL, ramp(-0.25, 0.6, depth)),
        Region::Ear { hollow } => skin.lerp(BLUSH, 0.22).lerp(rgb(0xc06a58), 0.6 * hollow),
    }
}

fn complexion(p: Vec3) -> Vec3 {
    let cheek = brush(p, [4.2, -3.1, 6.8], [3.2, 2.4, 3.5]);
    let nose = brush(p, [0.0, -2.9, 9.3], [2.0, 1.8, 2.0]);
    let chin = brush(p, [0.0, -8.2, 7.8], [2.0, 1.4, 2.0]);
    let socket = brush(p, [3.4, 0.8, 7.0], [3.4, 2.6, 3.5]);
    let beside_nose = brush(p, [1.3, -3.25, 8.0], [0.55, 0.85, 0.7]);
    SKIN.lerp(BLUSH, 0.55 * cheek + 0.55 * nose + 0.15 * chin)
        .lerp(LID_SHADE, 0.25 * socket + 0.45 * beside_nose)
}

fn eyelid(skin: Vec3, lid: Lid) -> Vec3 {
    let upper = ramp(-0.3, 0.3, lid.height);
    let shade = 0.55 * upper * ramp(20.0, 11.0, lid.out) * ramp(-0.4, 0.7, lid.along)
        + 0.2 * ramp(8.0, 1.0, lid.out);
    let liner =
        ramp(0.0, 0.3, lid.height).max(0.8 * ramp(0.3, 1.0, lid.along) * ramp(0.0, 0.6, lid.out));
    skin.lerp(LID_SHADE, shade)
        .lerp(WATERLINE.lerp(LINER, liner), ramp(2.0, 0.8, lid.out))
}

fn mouth(skin: Vec3, lip: Lip) -> Vec3 {
    let vermilion = LOWER_LIP.lerp(UPPER_LIP, ramp(-0.2, 0.2, lip.height));
    let cavity = CAVITY * mix(1.0, 0.55, ramp(-0.55, -1.0, lip.out));
    let corner = ramp(0.3, 0.0, lip.height.abs());
    let lips = vermilion.lerp(LIP_LINE, ramp(0.25 + 0.6 * corner, -0.05, lip.out));
    skin.lerp(lips, ramp(1.13, 0.88, lip.out - 0.05 * corner))
        .lerp(cavity, ramp(-0.1, -0.6, lip.out))
}
