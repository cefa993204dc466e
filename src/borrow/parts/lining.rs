//! Closes the holes behind lips and lids with a dark bag, so that nobody sees through the head.
//!
//! A bag is rings of copies of the hole's rim, each further in, and ends in a point.

use std::collections::HashMap;

use glam::{Vec3, Vec4, vec3};

use super::part::part;
use crate::borrow::figure::open_edges;
use crate::borrow::math::ease;
use crate::borrow::survey::{Exposure, Head, Opening, Socket};
use crate::facs::Side;
use crate::model::{Corner, Group, Surface};
use crate::rig::{Material, Mesh};

/// sRGB, from the rim inward.
const MOUTH_COLORS: [Vec3; 5] = [
    vec3(0.7, 0.4, 0.38),
    vec3(0.62, 0.27, 0.28),
    vec3(0.42, 0.14, 0.15),
    vec3(0.24, 0.06, 0.07),
    vec3(0.1, 0.02, 0.03),
];
const SOCKET_COLORS: [Vec3; 3] = [
    vec3(0.72, 0.45, 0.42),
    vec3(0.66, 0.36, 0.35),
    vec3(0.4, 0.18, 0.18),
];

/// One mesh for all the holes. `None` if there are none.
pub fn linings(head: &Head, meshes: &[Mesh]) -> Option<Mesh> {
    let exposure = Exposure::new(head);
    let rims = open_edges(&head.skin().triangles);
    let rim_where = |is_on_rim: &dyn Fn(u32) -> bool| -> Vec<[u32; 2]> {
        rims.iter()
            .copied()
            .filter(|edge| edge.iter().all(|&node| is_on_rim(node)))
            .collect()
    };

    let mut surface = Surface::default();
    let mouth_rim = rim_where(&|node| exposure.is_in_mouth(node));
    if is_just_behind_lips(head, &mouth_rim) {
        let rings = |node| mouth_rings(head, head.figure.at(node), exposure.is_above_mouth(node));
        add_bag(head, &mouth_rim, &MOUTH_COLORS, rings, &mut surface);
    }
    for eye in Side::BOTH.map(|side| &head.eyes[side]) {
        if eye.socket == Socket::Empty {
            let is_at_eye =
                |point: Vec3| eye.contains(point, 1.2) && point.z > eye.center.z - eye.radius;
            let rim = rim_where(&|node| is_at_eye(head.figure.at(node)));
            add_bag(
                head,
                &rim,
                &SOCKET_COLORS,
                |node| socket_rings(eye, head.figure.at(node)),
                &mut surface,
            );
        }
    }
    if surface.faces.is_empty() {
        return None;
    }
    surface.groups.push(Group {
        material: None,
        faces: 0..surface.faces.len(),
    });
    let material = Material {
        double_sided: true,
        roughness: 0.8,
        ..Material::plain("lining")
    };
    Some(part(head, meshes, "lining", surface, vec![material]))
}

/// A mouth that has its own bag may still be open at the throat.
fn is_just_behind_lips(head: &Head, rim: &[[u32; 2]]) -> bool {
    let mut points = rim.iter().map(|edge| head.figure.at(edge[0]));
    points.any(|point| point.z > head.lips.middle().z - 3.0)
}

/// Over the thickness of the lip, away behind it, round the teeth, and to the throat.
fn mouth_rings(head: &Head, rim: Vec3, is_upper: bool) -> Vec<Vec3> {
    let lips = &head.lips;
    let mouth = lips.middle();
    let from_corners = ease(1.15, 0.3, (rim.x - mouth.x).abs() / lips.half_width());
    let away = if is_upper {
        from_corners
    } else {
        -from_corners
    };
    let back_z = lips.at(0.0).z.min(rim.z) - 2.4;
    vec![
        rim + vec3(0.0, 0.03 * away, -0.3),
        vec3(1.08 * rim.x, rim.y + 1.0 * away, rim.z - 0.65),
        vec3(1.15 * rim.x, mouth.y + 1.6 * away, back_z),
        vec3(0.0, mouth.y, mouth.z - 6.0),
    ]
}

/// Into the ball, and on to its centre.
fn socket_rings(eye: &Opening, rim: Vec3) -> Vec<Vec3> {
    let behind = rim - Vec3::Z * 0.35 * eye.radius;
    vec![
        behind.lerp(eye.center, 0.1),
        eye.center - Vec3::Z * 0.5 * eye.radius,
    ]
}

/// `rings` gives the points that follow a node of the rim, in face space.
fn add_bag(
    head: &Head,
    rim: &[[u32; 2]],
    colors: &[Vec3],
    rings: impl Fn(u32) -> Vec<Vec3>,
    surface: &mut Surface,
) {
    let to_scene = head.to_face.inverse();
    let mut first_point_of = HashMap::new();
    for &node in rim.as_flattened() {
        first_point_of.entry(node).or_insert_with(|| {
            let first = surface.points.len() as u32;
            // Exactly on the skin's own edge, the two are welded.
            surface.points.push(head.figure.in_scene(node));
            surface.points.extend(
                rings(node)
                    .iter()
                    .map(|&point| to_scene.transform_point3(point)),
            );
            surface
                .colors
                .extend(colors.iter().map(|color| Vec4::from((*color, 1.0))));
            first
        });
    }
    let corner = |point| Corner {
        point,
        normal: None,
        uv: None,
    };
    for edge in rim {
        let [a, b] = edge.map(|node| first_point_of[&node]);
        for ring in 0..colors.len() as u32 - 1 {
            surface
                .faces
                .push([b + ring, a + ring, a + ring + 1, b + ring + 1].map(corner));
        }
    }
}
