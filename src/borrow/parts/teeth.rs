//! Puts the bundled teeth and tongue into a mouth that has none.

use glam::{Affine3A, Vec3};

use super::part::{moved_copy, part};
use crate::borrow::depth_map::{DepthMap, FAR};
use crate::borrow::donor::Donor;
use crate::borrow::figure::Shell;
use crate::borrow::math::{share, steps};
use crate::borrow::survey::Head;
use crate::rig::Mesh;

/// Of the lips and the cheeks, at their thinnest. A smile draws them back by nearly this much.
const FLESH: f32 = 0.7;

/// `None` if the head has its own.
pub fn teeth(donor: &Donor, head: &Head, meshes: &[Mesh]) -> Option<Mesh> {
    if has_teeth(head) {
        return None;
    }
    let scale = (head.lips.half_width() / donor.head.lips.half_width()).clamp(0.65, 1.2);
    let to_mouth = Affine3A::from_translation(head.lips.middle())
        * Affine3A::from_scale(Vec3::splat(scale))
        * Affine3A::from_translation(-donor.head.lips.middle())
        * donor.head.to_face;

    let mut poking: f32 = 0.0;
    for &point in donor.mouth.geometry.points() {
        let point = to_mouth.transform_point3(point);
        let skin_z = head.front.z(point.x, point.y);
        if skin_z > FAR && head.lips.distance_to(point) > 0.2 {
            poking = poking.max(point.z + FLESH - skin_z);
        }
    }
    let set_back = Affine3A::from_translation(Vec3::NEG_Z * poking.min(1.5));
    let surface = moved_copy(
        &donor.mouth.geometry,
        head.to_face.inverse() * set_back * to_mouth,
    );
    Some(part(
        head,
        meshes,
        "teeth",
        surface,
        donor.mouth.materials.clone(),
    ))
}

/// Whether anything faces forward from close behind the lips, be it a shell of its own or not.
fn has_teeth(head: &Head) -> bool {
    let mouth = head.lips.middle();
    let corner = mouth.truncate();
    let mut behind_lips = DepthMap::empty(corner - 1.5, corner + 1.5, 0.1);
    let is_at_mouth = |shell: &&Shell| shell.is_opaque && head.figure.bounds(shell).min.z < mouth.z;
    for shell in head.figure.shells.iter().filter(is_at_mouth) {
        for &triangle in &shell.triangles {
            let [a, b, c] = head.figure.corners(triangle);
            let depth = mouth.z - (a.z + b.z + c.z) / 3.0;
            if (0.6..3.0).contains(&depth) && (b - a).cross(c - a).normalize_or_zero().z > 0.5 {
                behind_lips.draw([a, b, c]);
            }
        }
    }
    let mut hits = Vec::new();
    for y in steps(-0.6, 0.6, 0.1) {
        for x in steps(-0.8, 0.8, 0.1) {
            hits.push(behind_lips.z(mouth.x + x, mouth.y + y) > FAR);
        }
    }
    share(hits) > 0.5
}
