//! All of a rig's meshes as one surface, with its seams welded.
//!
//! A *node* is a place on that surface. The vertices along a UV seam share one, so whatever moves
//! nodes keeps seams shut. A *shell* is a connected piece: the skin, an eyeball, a tooth.

use std::collections::{HashMap, HashSet};

use glam::{Affine3A, Vec3};

use crate::facs::ShapeName;
use crate::lists::Lists;
use crate::rig::{Bounds, Eye, Mesh};

/// Open edges are welded where they are nearer than this fraction of the whole figure's size.
const WELD_DISTANCE: f32 = 1e-6;

#[derive(Clone)]
pub struct Figure {
    /// For each node, in the space that the figure was last placed in.
    pub positions: Vec<Vec3>,
    /// For each mesh, the node of each vertex.
    pub node_of: Vec<Vec<u32>>,
    /// For each node, those that an edge of a polygon joins it to.
    pub neighbours: Lists<u32>,
    pub shells: Vec<Shell>,
    /// For each node. One that no face uses has none.
    pub shell_of: Vec<Option<usize>>,
    scene_positions: Vec<Vec3>,
}

#[derive(Clone)]
pub struct Shell {
    pub nodes: Vec<u32>,
    pub triangles: Vec<[u32; 3]>,
    /// The mesh of its first triangle.
    pub mesh: usize,
    /// The names of that mesh and of that triangle's material.
    pub name: ShapeName,
    /// Whether any of it hides what is behind it.
    pub is_opaque: bool,
}

impl Figure {
    /// It is in the scene's space.
    pub fn new(meshes: &[Mesh], eyes: &[Eye]) -> Self {
        let (positions, node_of) = weld(meshes, eyes);
        let mut edges = Vec::new();
        for (mesh, nodes) in meshes.iter().zip(&node_of) {
            for face in mesh.geometry.faces.iter() {
                for [a, b] in edges_of(face).map(|edge| edge.map(|end| nodes[end as usize])) {
                    edges.extend([[a, b], [b, a]]);
                }
            }
        }
        edges.sort_unstable();
        edges.dedup();
        let pairs = edges.iter().map(|&[from, to]| (from as usize, to));
        let mut figure = Self {
            neighbours: Lists::grouped(positions.len(), pairs),
            shell_of: vec![None; positions.len()],
            shells: Vec::new(),
            scene_positions: positions.clone(),
            positions,
            node_of,
        };
        figure.find_shells(meshes);
        figure
    }

    /// Moves the figure from the scene's space into another.
    pub fn place(&mut self, from_scene: Affine3A) {
        for (position, &in_scene) in self.positions.iter_mut().zip(&self.scene_positions) {
            *position = from_scene.transform_point3(in_scene);
        }
    }

    pub fn at(&self, node: u32) -> Vec3 {
        self.positions[node as usize]
    }

    pub fn in_scene(&self, node: u32) -> Vec3 {
        self.scene_positions[node as usize]
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|node| self.at(node))
    }

    pub fn bounds(&self, shell: &Shell) -> Bounds {
        shell.nodes.iter().map(|&node| self.at(node)).collect()
    }

    pub fn area(&self, triangle: [u32; 3]) -> f32 {
        let [a, b, c] = self.corners(triangle);
        0.5 * (b - a).cross(c - a).length()
    }

    fn find_shells(&mut self, meshes: &[Mesh]) {
        for (index, mesh) in meshes.iter().enumerate() {
            for (part, material) in mesh.geometry.parts.iter().zip(&mesh.materials) {
                let name = ShapeName::new(&format!("{} {}", mesh.name, material.name));
                for vertices in &mesh.geometry.triangles[part.triangles.clone()] {
                    let triangle = vertices.map(|vertex| self.node_of[index][vertex as usize]);
                    let shell = match self.shell_of[triangle[0] as usize] {
                        Some(shell) => shell,
                        None => self.add_shell(triangle[0], index, name.clone()),
                    };
                    self.shells[shell].triangles.push(triangle);
                    self.shells[shell].is_opaque |= material.opacity > 0.5;
                }
            }
        }
    }

    /// Takes in every node that can be reached from `first`.
    fn add_shell(&mut self, first: u32, mesh: usize, name: ShapeName) -> usize {
        let shell = self.shells.len();
        let mut nodes = vec![first];
        self.shell_of[first as usize] = Some(shell);
        let mut visited = 0;
        while let Some(&node) = nodes.get(visited) {
            for &next in &self.neighbours[node as usize] {
                if self.shell_of[next as usize].replace(shell).is_none() {
                    nodes.push(next);
                }
            }
            visited += 1;
        }
        self.shells.push(Shell {
            nodes,
            triangles: Vec::new(),
            mesh,
            name,
            is_opaque: false,
        });
        shell
    }
}

pub fn edges_of(polygon: &[u32]) -> impl Iterator<Item = [u32; 2]> + Clone {
    (0..polygon.len()).map(|corner| [polygon[corner], polygon[(corner + 1) % polygon.len()]])
}

/// The same for both directions of an edge.
pub fn undirected([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// The edges that only one triangle has, in the direction that it runs along them.
pub fn open_edges(triangles: &[[u32; 3]]) -> Vec<[u32; 2]> {
    let mut edges: Vec<[u32; 2]> = triangles.iter().flat_map(|one| edges_of(one)).collect();
    edges.sort_unstable_by_key(|&edge| undirected(edge));
    let alike = edges.chunk_by(|&a, &b| undirected(a) == undirected(b));
    alike
        .filter(|run| run.len() == 1)
        .map(|run| run[0])
        .collect()
}

/// Each node's position, and for each mesh the node of each vertex.
///
/// Only open edges are welded by position, so lips that merely touch stay two lips. An eyeball is
/// never welded to its socket.
fn weld(meshes: &[Mesh], eyes: &[Eye]) -> (Vec<Vec3>, Vec<Vec<u32>>) {
    let bounds = Bounds::round(meshes.iter().map(|mesh| mesh.geometry.bounds));
    let cell_size = WELD_DISTANCE * bounds.diagonal();
    let mut node_in_cell = HashMap::new();
    let mut positions = Vec::new();
    let mut node_of = Vec::new();
    for (index, mesh) in meshes.iter().enumerate() {
        let geometry = &mesh.geometry;
        let original_of = originals(mesh);
        let triangles = geometry.triangles.iter();
        let joined: Vec<[u32; 3]> = triangles
            .map(|triangle| triangle.map(|vertex| original_of[vertex as usize]))
            .collect();
        let on_open_edge: HashSet<u32> = open_edges(&joined).into_iter().flatten().collect();

        let mut nodes: Vec<u32> = Vec::with_capacity(geometry.positions.len());
        for (vertex, &position) in geometry.positions.iter().enumerate() {
            let new_node = positions.len() as u32;
            let mut node = new_node;
            if original_of[vertex] as usize != vertex {
                node = nodes[original_of[vertex] as usize];
            } else if on_open_edge.contains(&(vertex as u32)) {
                let cell = ((position - bounds.min) / cell_size).round().as_ivec3();
                let is_eye = eyes
                    .iter()
                    .any(|eye| eye.mesh == index && eye.has_vertex.get(vertex) == Some(&true));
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

/// For each vertex, the point that it is a copy of, or else itself. A copy that has been moved off
/// its point is its own.
fn originals(mesh: &Mesh) -> Vec<u32> {
    let positions = &mesh.geometry.positions;
    let mut original_of = mesh.geometry.point_of.clone();
    for (vertex, original) in original_of.iter_mut().enumerate() {
        if positions[vertex] != positions[*original as usize] {
            *original = vertex as u32;
        }
    }
    original_of
}
