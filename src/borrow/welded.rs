//! All of a rig's meshes as one surface, with its seams welded.
//!
//! A *node* is a welded vertex. The vertices along a UV seam share one, so whatever moves nodes
//! keeps seams shut. A *shell* is a connected piece, such as the skin, an eyeball or a tooth.

use std::collections::HashMap;

use glam::{Affine3A, Vec3};
use itertools::Itertools;

use super::math::flood_fill;
use crate::facs::ShapeName;
use crate::files::fingerprint;
use crate::lists::Lists;
use crate::rig::{Bounds, Eye, Geometry, Mesh, ShortestPaths, area_vector};
use crate::shared::Shared;

/// Boundary edges are welded where they are nearer than this fraction of the whole rig's size.
const WELD_DISTANCE: f32 = 1e-6;

#[derive(Clone)]
pub struct WeldedMesh {
    pub meshes: Shared<Vec<Mesh>>,
    /// Each node's position, in the space that [`Self::place`] last chose. At first it is the
    /// scene's.
    pub positions: Vec<Vec3>,
    pub scene_positions: Vec<Vec3>,
    /// For each mesh, the node of each vertex.
    pub node_of: Vec<Vec<u32>>,
    /// For each node, the nodes that an edge of a polygon joins it to.
    pub neighbours: Lists<u32>,
    pub shells: Vec<Shell>,
    /// Each node's shell, or `None` if no polygon uses the node.
    pub shell_of: Vec<Option<usize>>,
}

#[derive(Clone)]
pub struct Shell {
    pub nodes: Vec<u32>,
    pub triangles: Vec<[u32; 3]>,
    pub bounds: Bounds,
    /// The mesh that its first triangle is from.
    pub mesh: usize,
    /// The names of that mesh and of that triangle's material.
    pub name: ShapeName,
    /// Whether any of it hides what is behind it.
    pub is_opaque: bool,
}

impl WeldedMesh {
    pub fn new(meshes: &[Mesh], eyes: &[Eye]) -> Self {
        let (positions, node_of) = weld(meshes, eyes);
        let mut welded = Self {
            meshes: Shared::new(meshes.to_vec()),
            neighbours: neighbours(meshes, &node_of, positions.len()),
            shell_of: vec![None; positions.len()],
            shells: Vec::new(),
            scene_positions: positions.clone(),
            positions,
            node_of,
        };
        for (index, mesh) in meshes.iter().enumerate() {
            welded.add_to_shells(index, mesh);
        }
        welded
    }

    /// Moves every node from the scene's space into another.
    pub fn place(&mut self, from_scene: Affine3A) {
        for (position, &in_scene) in self.positions.iter_mut().zip(&self.scene_positions) {
            *position = from_scene.transform_point3(in_scene);
        }
        for shell in 0..self.shells.len() {
            self.shells[shell].bounds = self.points(&self.shells[shell].nodes).collect();
        }
    }

    pub fn at(&self, node: u32) -> Vec3 {
        self.positions[node as usize]
    }

    pub fn points(&self, nodes: &[u32]) -> impl Iterator<Item = Vec3> + Clone {
        nodes.iter().map(|&node| self.at(node))
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|node| self.at(node))
    }

    pub fn area(&self, triangle: [u32; 3]) -> f32 {
        0.5 * area_vector(self.corners(triangle)).length()
    }

    /// Each node's normal, as the mean of its triangles' by area.
    pub fn normals(&self) -> Vec<Vec3> {
        let mut sums = vec![Vec3::ZERO; self.positions.len()];
        for &triangle in self.shells.iter().flat_map(|shell| &shell.triangles) {
            let normal = area_vector(self.corners(triangle));
            for node in triangle {
                sums[node as usize] += normal;
            }
        }
        sums.iter().map(|sum| sum.normalize_or_zero()).collect()
    }

    /// The indices of the shells that pass a test, apart from the shell `skin`.
    pub fn shells_besides(&self, skin: usize, test: impl Fn(&Shell) -> bool) -> Vec<usize> {
        let is_wanted = |&shell: &usize| shell != skin && test(&self.shells[shell]);
        (0..self.shells.len()).filter(is_wanted).collect()
    }

    /// The shortest paths from some nodes to all the others.
    pub fn paths_from(&self, nodes: impl Iterator<Item = u32>) -> ShortestPaths {
        self.weighted_paths(nodes.map(|node| (node, 0.0)), f32::INFINITY, |_| 1.0)
    }

    /// Each start is a node and its initial distance. An edge counts as its length times the
    /// `edge_cost` of the node that it leads to. No path is longer than `max_length`.
    pub fn weighted_paths(
        &self,
        starts: impl IntoIterator<Item = (u32, f32)>,
        max_length: f32,
        edge_cost: impl Fn(u32) -> f32 + Copy,
    ) -> ShortestPaths {
        ShortestPaths::new(self.positions.len(), starts, max_length, |from| {
            let edge = move |&to| (to, self.at(from).distance(self.at(to)) * edge_cost(to));
            self.neighbours[from as usize].iter().map(edge)
        })
    }

    fn add_to_shells(&mut self, index: usize, mesh: &Mesh) {
        for (triangles, material) in mesh.triangles_by_material() {
            let name = ShapeName::new(&format!("{} {}", mesh.name, material.name));
            for vertices in triangles {
                let triangle = vertices.map(|vertex| self.node_of[index][vertex as usize]);
                let known = self.shell_of[triangle[0] as usize];
                let shell = known.unwrap_or_else(|| self.add_shell(triangle[0], index, &name));
                self.shells[shell].triangles.push(triangle);
                self.shells[shell].is_opaque |= material.opacity > 0.5;
            }
        }
    }

    /// Makes a shell of every node that can be reached from `first`, and returns its index.
    fn add_shell(&mut self, first: u32, mesh: usize, name: &ShapeName) -> usize {
        let shell = self.shells.len();
        let neighbours = |node: u32| self.neighbours[node as usize].iter().copied();
        let claim = |node: u32| self.shell_of[node as usize].replace(shell).is_none();
        let nodes = flood_fill(first, neighbours, claim);
        self.shells.push(Shell {
            bounds: self.points(&nodes).collect(),
            nodes,
            triangles: Vec::new(),
            mesh,
            name: name.clone(),
            is_opaque: false,
        });
        shell
    }
}

/// For each node, the nodes that an edge joins it to, in increasing order.
fn neighbours(meshes: &[Mesh], node_of: &[Vec<u32>], node_count: usize) -> Lists<u32> {
    let edges = meshes.iter().zip(node_of).flat_map(|(mesh, nodes)| {
        let edges = mesh.geometry.faces.iter().flat_map(edges_of);
        edges.map(|edge| edge.map(|vertex| nodes[vertex as usize]))
    });
    let both_ways = edges.flat_map(|[a, b]| [(a as usize, b), (b as usize, a)]);
    let mut lists = Lists::grouped(node_count, both_ways);
    lists.sort_each_by_key(|&node| node);
    lists
        .iter()
        .map(|list| list.iter().copied().dedup())
        .collect()
}

pub fn edges_of(polygon: &[u32]) -> impl Iterator<Item = [u32; 2]> + Clone {
    (0..polygon.len()).map(|corner| [polygon[corner], polygon[(corner + 1) % polygon.len()]])
}

/// A key that is the same for both directions of an edge.
pub fn undirected([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// The edges that only one triangle has, in the direction that it runs along them.
pub fn boundary_edges(triangles: impl Iterator<Item = [u32; 3]> + Clone) -> Vec<[u32; 2]> {
    let node_count = triangles
        .clone()
        .flatten()
        .max()
        .map_or(0, |last| last as usize + 1);
    let edges = triangles.flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
    let mut by_node = Lists::grouped(
        node_count,
        edges.map(|edge| (undirected(edge)[0] as usize, edge)),
    );
    by_node.sort_each_by_key(|&edge| undirected(edge));
    let runs = by_node
        .items()
        .chunk_by(|&a, &b| undirected(a) == undirected(b));
    let unshared = runs.filter(|run| run.len() == 1);
    unshared.map(|run| run[0]).collect()
}

/// For each vertex, whether it is on a boundary. Round any other vertex each neighbour is in two
/// triangles, so their hashes cancel. That is far quicker than listing the edges.
fn boundary_vertices(triangles: impl Iterator<Item = [u32; 3]>, vertex_count: usize) -> Vec<bool> {
    let mut sums = vec![0; vertex_count];
    for triangle in triangles {
        let hashes = triangle.map(fingerprint);
        for (corner, vertex) in triangle.into_iter().enumerate() {
            sums[vertex as usize] ^= hashes[(corner + 1) % 3] ^ hashes[(corner + 2) % 3];
        }
    }
    sums.into_iter().map(|sum| sum != 0).collect()
}

/// Returns each node's position, and for each mesh the node of each vertex.
///
/// Only boundary edges are welded by position, so lips that merely touch stay two lips. An eyeball
/// is never welded to its socket.
fn weld(meshes: &[Mesh], eyes: &[Eye]) -> (Vec<Vec3>, Vec<Vec<u32>>) {
    let bounds = Bounds::union(meshes.iter().map(|mesh| mesh.geometry.bounds));
    let cell_size = WELD_DISTANCE * bounds.diagonal();
    let mut node_in_cell = HashMap::new();
    let mut positions = Vec::new();
    let mut node_of = Vec::new();
    for (index, Mesh { geometry, .. }) in meshes.iter().enumerate() {
        let original_of = |vertex: u32| original_vertex(geometry, vertex);
        let joined = geometry.triangles.iter().map(|one| one.map(original_of));
        let on_boundary = boundary_vertices(joined, geometry.positions.len());

        let mut nodes: Vec<u32> = Vec::with_capacity(geometry.positions.len());
        for (vertex, &position) in (0..).zip(&geometry.positions) {
            let new_node = positions.len() as u32;
            let mut node = new_node;
            if original_of(vertex) != vertex {
                node = nodes[original_of(vertex) as usize];
            } else if on_boundary[vertex as usize] {
                let cell = ((position - bounds.min) / cell_size).round().as_ivec3();
                let is_eye = eyes.iter().any(|eye| eye.contains(index, vertex as usize));
                node = *node_in_cell.entry((cell, is_eye)).or_insert(new_node);
            }
            if node == new_node {
                positions.push(position);
            }
            nodes.push(node);
        }
        node_of.push(nodes);
    }
    (positions, node_of)
}

/// The point that a vertex is a copy of, or the vertex itself if a cut has moved it.
fn original_vertex(geometry: &Geometry, vertex: u32) -> u32 {
    let point = geometry.point_of[vertex as usize];
    let is_moved = geometry.positions[vertex as usize] != geometry.positions[point as usize];
    if is_moved { vertex } else { point }
}
