//! Closes the holes behind lips and lids with a dark bag, so that nobody sees through the head.
//!
//! A bag is made of rings of copies of the hole's rim, each further in, and ends in a point.

use std::collections::HashMap;

use glam::{Vec3, vec3};
use itertools::Itertools;

use super::part::new_part;
use crate::borrow::landmarks::{EyeOpening, Head, MouthRegions, Socket};
use crate::borrow::welded::boundary_edges;
use crate::model::{Corner, Surface};
use crate::rig::{Material, Mesh, ease};

/// The sRGB colours of the rings, from the rim inward.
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

/// Returns one mesh that lines all the holes, or `None` if there are none.
pub fn linings(head: &Head, meshes: &[Mesh]) -> Option<Mesh> {
    let mouth = MouthRegions::new(head);
    let boundary = boundary_edges(head.skin().triangles.iter().copied());
    let rim_where = |is_on_rim: &dyn Fn(u32) -> bool| -> Vec<[u32; 2]> {
        let edges = boundary.iter().copied();
        Vec::from_iter(edges.filter(|&[a, b]| is_on_rim(a) && is_on_rim(b)))
    };

    let mut surface = Surface::default();
    let rim = rim_where(&|node| mouth.is_inside(node));
    // A mouth that has its own bag may still be open at the throat, which needs no lining.
    let is_just_behind_lips = |edge: &[u32; 2]| head.at(edge[0]).z > head.lips.middle().z - 3.0;
    if rim.iter().any(is_just_behind_lips) {
        let rings = |node| mouth_rings(head, head.at(node), mouth.is_above(node));
        add_bag(head, &rim, &MOUTH_COLORS, rings, &mut surface);
    }
    for eye in [&head.eyes.left, &head.eyes.right] {
        if eye.socket == Socket::Empty {
            let is_at_eye = |at: Vec3| eye.contains(at, 1.2) && at.z > eye.center.z - eye.radius;
            let rim = rim_where(&|node| is_at_eye(head.at(node)));
            let rings = |node| socket_rings(eye, head.at(node));
            add_bag(head, &rim, &SOCKET_COLORS, rings, &mut surface);
        }
    }
    if surface.faces.is_empty() {
        return None;
    }
    surface.end_group(None);
    let material = Material {
        double_sided: true,
        roughness: 0.8,
        ..Material::plain("lining")
    };
    Some(new_part(head, meshes, "lining", surface, vec![material]))
}

/// The rings go over the thickness of the lip, away behind it, round the teeth, and to the throat.
fn mouth_rings(head: &Head, rim: Vec3, is_upper: bool) -> Vec<Vec3> {
    let mouth = head.lips.middle();
    let from_corners = ease(1.15, 0.3, (rim.x - mouth.x).abs() / head.lips.half_width());
    let away = from_corners * if is_upper { 1.0 } else { -1.0 };
    let back_z = head.lips.at(0.0).z.min(rim.z) - 2.4;
    vec![
        rim + vec3(0.0, 0.03 * away, -0.3),
        vec3(1.08 * rim.x, rim.y + 1.0 * away, rim.z - 0.65),
        vec3(1.15 * rim.x, mouth.y + 1.6 * away, back_z),
        vec3(0.0, mouth.y, mouth.z - 6.0),
    ]
}

/// The rings go into the eyeball, and end behind its centre.
fn socket_rings(eye: &EyeOpening, rim: Vec3) -> Vec<Vec3> {
    let behind = rim - Vec3::Z * 0.35 * eye.radius;
    let end = eye.center - Vec3::Z * 0.5 * eye.radius;
    vec![behind.lerp(eye.center, 0.1), end]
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
    let opaque_colors = colors.iter().map(|color| color.extend(1.0));
    let mut first_point_of = HashMap::new();
    for &node in rim.as_flattened().iter().unique() {
        let points = &mut surface.points;
        first_point_of.insert(node, points.len() as u32);
        // The first ring lies exactly on the skin's own edge, so that the two are welded.
        points.push(head.welded.scene_positions[node as usize]);
        points.extend(rings(node).iter().map(|&at| to_scene.transform_point3(at)));
        surface.colors.extend(opaque_colors.clone());
    }
    let corner = |point| Corner::of_vertex(point, false, false);
    for edge in rim {
        let [a, b] = edge.map(|node| first_point_of[&node]);
        for ring in 0..colors.len() as u32 - 1 {
            let quad = [b + ring, a + ring, a + ring + 1, b + ring + 1];
            surface.faces.push(quad.map(corner));
        }
    }
}
