//! Cuts sealed lips, such as a scan's, apart along the edges nearest to the line between them.

use std::collections::{HashMap, HashSet};

use glam::Vec3;
use itertools::Itertools;

use crate::borrow::landmarks::Head;
use crate::borrow::math::{argmax, flood_fill, mean, sample};
use crate::borrow::welded::{edges_of, undirected};
use crate::rig::Mesh;

/// The lower lip's new edge is tucked this far behind the upper. That is too little to see, but it
/// keeps the two from being welded again.
const TUCK: Vec3 = Vec3::new(0.0, 0.002, -0.006);

/// The cut keeps within this distance of the line between the lips.
const MAX_STRAY: f32 = 1.0;

/// A polygon that touches the cut.
struct Polygon {
    mesh: usize,
    face: usize,
    nodes: Vec<u32>,
}

/// Whether the shortest path from one lip to the other goes straight across, and not round a
/// corner.
pub fn are_lips_sealed(head: &Head) -> bool {
    let upper = head.node_near(sample(&head.lips.upper, 0.5) + Vec3::Y * 0.4);
    let lower = head.node_near(sample(&head.lips.lower, 0.5) - Vec3::Y * 0.4);
    let longest = head.at(upper).distance(head.at(lower)) + 1.1 * head.lips.half_width();
    let paths = head.welded.weighted_paths([(upper, 0.0)], longest, |_| 1.0);
    paths.distance[lower as usize] < longest
}

/// Returns whether the lips could be cut apart.
pub fn open_lips(head: &Head, meshes: &mut [Mesh]) -> bool {
    let seam = find_seam(head);
    // The corners stay whole.
    let [_, between_corners @ .., _] = &seam[..] else {
        return false;
    };
    let cut_nodes: HashSet<u32> = between_corners.iter().copied().collect();
    let polygons = polygons_at(head, meshes, &cut_nodes);
    let sides = sides_of_cut(&polygons, &seam, &cut_nodes);
    let height = |side: &[usize]| {
        let nodes = side.iter().flat_map(|&polygon| &polygons[polygon].nodes);
        mean(nodes.map(|&node| head.lips.height_above(head.at(node))))
    };
    let Some(lower_side) = argmax(&sides, |side| -height(side)).filter(|_| sides.len() > 1) else {
        return false;
    };

    let tuck = head.to_face.inverse().transform_vector3(TUCK);
    let mut lower_faces: HashMap<usize, HashSet<usize>> = HashMap::new();
    for &Polygon { mesh, face, .. } in lower_side.iter().map(|&polygon| &polygons[polygon]) {
        lower_faces.entry(mesh).or_default().insert(face);
    }
    for (mesh, faces) in lower_faces {
        let is_cut = |vertex: u32| cut_nodes.contains(&head.welded.node_of[mesh][vertex as usize]);
        meshes[mesh].cut(
            |face, vertex| faces.contains(&face) && is_cut(vertex),
            |_| tuck,
        );
    }
    true
}

/// The nodes from one corner of the mouth to the other, along the bottom of the crease.
fn find_seam(head: &Head) -> Vec<u32> {
    let lips = &head.lips;
    let edge_cost = |node: u32| {
        let point = head.at(node);
        if lips.distance_to(point) > MAX_STRAY {
            return f32::INFINITY;
        }
        let depth = lips.at(lips.t_at(point.x)).z - point.z;
        1.0 + (lips.height_above(point) / 0.12).powi(2) + 6.0 * (1.0 - depth).max(0.0)
    };
    let [right, left] = [0.0, 1.0].map(|t| head.node_near(lips.at(t)));
    let paths = head
        .welded
        .weighted_paths([(right, 0.0)], f32::MAX, edge_cost);
    paths.back_from(left)
}

fn polygons_at(head: &Head, meshes: &[Mesh], cut_nodes: &HashSet<u32>) -> Vec<Polygon> {
    let mut polygons = Vec::new();
    for (mesh, node_of) in head.welded.node_of.iter().enumerate() {
        for (face, vertices) in meshes[mesh].geometry.faces.iter().enumerate() {
            let nodes = vertices.iter().map(|&vertex| node_of[vertex as usize]);
            if nodes.clone().any(|node| cut_nodes.contains(&node)) {
                let nodes = nodes.collect();
                polygons.push(Polygon { mesh, face, nodes });
            }
        }
    }
    polygons
}

/// Groups the indices of the polygons that are connected without crossing the seam.
fn sides_of_cut(polygons: &[Polygon], seam: &[u32], cut_nodes: &HashSet<u32>) -> Vec<Vec<usize>> {
    let on_seam: HashSet<_> = seam.array_windows().copied().map(undirected).collect();
    let can_cross = |edge: &[u32; 2]| {
        !on_seam.contains(edge) && edge.iter().any(|node| cut_nodes.contains(node))
    };
    let edges = |polygon: usize| edges_of(&polygons[polygon].nodes).map(undirected);
    let crossings = |polygon: usize| edges(polygon).filter(can_cross);
    let polygons_of_edge = (0..polygons.len())
        .flat_map(|polygon| crossings(polygon).map(move |edge| (edge, polygon)))
        .into_group_map();
    let neighbours = |polygon| crossings(polygon).flat_map(|edge| polygons_of_edge[&edge].clone());
    let mut seen = HashSet::new();
    (0..polygons.len())
        .map(|first| flood_fill(first, neighbours, |polygon| seen.insert(polygon)))
        .filter(|side| !side.is_empty())
        .collect()
}
