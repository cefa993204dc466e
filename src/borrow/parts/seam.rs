//! Cuts sealed lips apart, along the edges that lie nearest to their line.

use std::collections::{HashMap, HashSet};

use glam::Vec3;

use crate::borrow::figure::{edges_of, undirected};
use crate::borrow::math::{best, mean, sample};
use crate::borrow::paths::{Paths, Source};
use crate::borrow::survey::Head;
use crate::rig::Mesh;

/// The lower lip's new edge is tucked this far behind the upper. Too little to see, it keeps the two
/// from being welded again.
const TUCK: Vec3 = Vec3::new(0.0, 0.002, -0.006);

/// Whether the way from one lip to the other is straight across, and not round a corner.
pub fn are_lips_sealed(head: &Head) -> bool {
    let upper = head.node_near(sample(&head.lips.upper, 0.5) + Vec3::Y * 0.4);
    let lower = head.node_near(sample(&head.lips.lower, 0.5) - Vec3::Y * 0.4);
    let along_skin = Paths::from_nodes(&head.figure, [upper]).distance[lower as usize];
    let detour = along_skin - head.figure.at(upper).distance(head.figure.at(lower));
    detour < 1.1 * head.lips.half_width()
}

/// Says whether it could.
pub fn open_lips(head: &Head, meshes: &mut [Mesh]) -> bool {
    let seam = seam_of(head);
    // The corners stay whole.
    let [_, between_corners @ .., _] = &seam[..] else {
        return false;
    };
    let cut_nodes: HashSet<u32> = between_corners.iter().copied().collect();
    let faces = faces_at(head, meshes, &cut_nodes);
    let sides = sides_of(&faces, &seam, &cut_nodes);
    if sides.len() < 2 {
        return false;
    }
    let height = |side: &&Vec<&Face>| {
        let nodes = side.iter().flat_map(|face| &face.nodes);
        mean(nodes.map(|&node| head.lips.height_above(head.figure.at(node))))
    };
    let Some(lower_side) = best(&sides, |side| -height(side)) else {
        return false;
    };

    let tuck = head.to_face.inverse().transform_vector3(TUCK);
    for (index, mesh) in meshes.iter_mut().enumerate() {
        let of_mesh = lower_side.iter().filter(|face| face.mesh == index);
        let lower_faces: HashSet<usize> = of_mesh.map(|face| face.index).collect();
        if !lower_faces.is_empty() {
            let is_cut =
                |vertex: u32| cut_nodes.contains(&head.figure.node_of[index][vertex as usize]);
            mesh.cut(
                |face, vertex| lower_faces.contains(&face) && is_cut(vertex),
                tuck,
            );
        }
    }
    true
}

/// The nodes from one corner to the other, along the bottom of the crease.
fn seam_of(head: &Head) -> Vec<u32> {
    let lips = &head.lips;
    let toll = |node: u32| {
        let point = head.figure.at(node);
        let depth = lips.at(lips.place_of(point.x)).z - point.z;
        1.0 + (lips.height_above(point) / 0.12).powi(2) + 6.0 * (1.0 - depth).max(0.0)
    };
    let start = Source {
        node: head.node_near(lips.at(0.0)),
        head_start: 0.0,
    };
    Paths::new(&head.figure, [start], toll).back_from(head.node_near(lips.at(1.0)))
}

struct Face {
    mesh: usize,
    index: usize,
    nodes: Vec<u32>,
}

fn faces_at(head: &Head, meshes: &[Mesh], wanted: &HashSet<u32>) -> Vec<Face> {
    let mut faces = Vec::new();
    for (mesh, node_of) in head.figure.node_of.iter().enumerate() {
        for (index, vertices) in meshes[mesh].geometry.faces.iter().enumerate() {
            let nodes = vertices.iter().map(|&vertex| node_of[vertex as usize]);
            if nodes.clone().any(|node| wanted.contains(&node)) {
                faces.push(Face {
                    mesh,
                    index,
                    nodes: nodes.collect(),
                });
            }
        }
    }
    faces
}

/// Groups the faces that can be reached from each other without crossing the seam.
fn sides_of<'a>(faces: &'a [Face], seam: &[u32], cut_nodes: &HashSet<u32>) -> Vec<Vec<&'a Face>> {
    let on_seam: HashSet<[u32; 2]> = seam
        .windows(2)
        .map(|pair| undirected([pair[0], pair[1]]))
        .collect();
    let is_a_way = |edge: &[u32; 2]| {
        !on_seam.contains(edge) && edge.iter().any(|node| cut_nodes.contains(node))
    };
    let ways_out = |face: usize| {
        edges_of(&faces[face].nodes)
            .map(undirected)
            .filter(is_a_way)
    };
    let mut faces_of_edge: HashMap<[u32; 2], Vec<usize>> = HashMap::new();
    for face in 0..faces.len() {
        for edge in ways_out(face) {
            faces_of_edge.entry(edge).or_default().push(face);
        }
    }

    let mut seen = HashSet::new();
    let mut sides = Vec::new();
    for first in 0..faces.len() {
        let mut side = Vec::new();
        let mut pending = vec![first];
        while let Some(face) = pending.pop() {
            if seen.insert(face) {
                side.push(&faces[face]);
                pending.extend(ways_out(face).flat_map(|edge| &faces_of_edge[&edge]));
            }
        }
        if !side.is_empty() {
            sides.push(side);
        }
    }
    sides
}
