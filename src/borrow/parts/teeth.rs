//! Puts the source head's teeth and tongue into a mouth that has none.

use glam::{Affine3A, Vec3};
use itertools::iproduct;

use super::part::copied_part;
use crate::borrow::front_view::FrontView;
use crate::borrow::landmarks::Head;
use crate::borrow::math::{fraction_true, scale_and_move, steps};
use crate::borrow::source::SourceHead;
use crate::borrow::welded::Shell;
use crate::rig::{FAR, Mesh, area_vector};

/// The teeth stay this far behind the skin. A smile draws the lips back by nearly this much.
const LIP_THICKNESS: f32 = 0.7;

/// Returns `None` if the head has teeth of its own.
pub fn teeth(source: &SourceHead, head: &Head, meshes: &[Mesh]) -> Option<Mesh> {
    if has_teeth(head) {
        return None;
    }
    let (from, to) = (&source.head.lips, &head.lips);
    let scale = (to.half_width() / from.half_width()).clamp(0.65, 1.2);
    let to_mouth = scale_and_move(from.middle(), scale, to.middle()) * source.head.to_face;

    let mut protrusion: f32 = 0.0;
    for &point in source.mouth.geometry.points() {
        let point = to_mouth.transform_point3(point);
        let skin_z = head.front.z(point.x, point.y);
        if skin_z > FAR && head.lips.distance_to(point) > 0.2 {
            protrusion = protrusion.max(point.z + LIP_THICKNESS - skin_z);
        }
    }
    let set_back = Affine3A::from_translation(Vec3::NEG_Z * protrusion.min(1.5));
    let to_scene = head.to_face.inverse() * set_back * to_mouth;
    Some(copied_part(head, meshes, "teeth", &source.mouth, to_scene))
}

/// Whether anything faces forward from close behind the lips, be it a shell of its own or not.
fn has_teeth(head: &Head) -> bool {
    let mouth = head.lips.middle();
    let mut behind_lips = FrontView::empty(mouth.truncate() - 1.5, mouth.truncate() + 1.5, 0.1);
    let is_at_mouth = |shell: &&Shell| shell.is_opaque && shell.bounds.min.z < mouth.z;
    for shell in head.welded.shells.iter().filter(is_at_mouth) {
        for &triangle in &shell.triangles {
            let [a, b, c] = head.welded.corners(triangle);
            let depth = mouth.z - (a.z + b.z + c.z) / 3.0;
            if (0.6..3.0).contains(&depth) && area_vector([a, b, c]).normalize_or_zero().z > 0.5 {
                behind_lips.draw([a, b, c]);
            }
        }
    }
    let grid = iproduct!(steps(-0.6, 0.6, 0.1), steps(-0.8, 0.8, 0.1));
    fraction_true(grid.map(|(y, x)| behind_lips.z(mouth.x + x, mouth.y + y) > FAR)) > 0.5
}
