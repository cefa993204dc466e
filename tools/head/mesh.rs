//! Polygon meshes, and the few ways in which they are stitched together: bridges between rows of
//! vertices, fans that close a ring, and lofts through many rows.

use glam::{Vec2, Vec3};

use crate::material::Material;
use crate::side::Side;

/// A triangle or a quad.
#[derive(Clone)]
pub struct Face {
    /// Vertex indices, counter-clockwise from outside.
    pub corners: Vec<usize>,
    pub material: Material,
}

#[derive(Clone, Default)]
pub struct Mesh {
    pub positions: Vec<Vec3>,
    /// sRGB, multiplying the material's colour. Empty, or one for each vertex.
    pub colors: Vec<Vec3>,
    /// Empty, or one for each vertex.
    pub uvs: Vec<Vec2>,
    pub faces: Vec<Face>,
}

/// Whether the last vertex of a row joins its first.
#[derive(Clone, Copy)]
pub enum RowEnds {
    Open,
    Joined,
}

impl Mesh {
    /// A sheet or a tube through rows of equally many points, wound as by [`bridge`]. The vertices
    /// keep the order of the points.
    pub fn loft(rows: &[Vec<Vec3>], ends: RowEnds, material: Material) -> Mesh {
        Mesh {
            positions: rows.concat(),
            faces: grid_faces(rows.len(), rows[0].len(), ends, material),
            ..Mesh::default()
        }
    }

    /// Adds the vertices and faces of `piece` after this mesh's own. Nothing is welded.
    pub fn append(&mut self, piece: Mesh) {
        let first_vertex = self.positions.len();
        self.positions.extend(piece.positions);
        self.colors.extend(piece.colors);
        self.uvs.extend(piece.uvs);
        for mut face in piece.faces {
            for corner in &mut face.corners {
                *corner += first_vertex;
            }
            self.faces.push(face);
        }
    }

    /// Adds a vertex that has no colour or UV, and returns its index.
    pub fn add_vertex(&mut self, position: Vec3) -> usize {
        self.positions.push(position);
        self.positions.len() - 1
    }

    /// Carries a mesh that was made on the left to `side`.
    pub fn on_side(mut self, side: Side) -> Mesh {
        if side == Side::Right {
            for position in &mut self.positions {
                *position = side.mirror(*position);
            }
            reverse_winding(&mut self.faces);
        }
        self
    }

    /// Gives every vertex the grey `shade`, from 0 for black to 1 for the material's own colour.
    pub fn fill_shade(&mut self, shade: f32) {
        self.colors = vec![Vec3::splat(shade); self.positions.len()];
    }

    /// The faces as triangles. Each quad is split along its shorter diagonal, as the player does.
    pub fn triangles(&self) -> Vec<[usize; 3]> {
        let mut triangles = Vec::new();
        for face in &self.faces {
            match face.corners[..] {
                [a, b, c] => triangles.push([a, b, c]),
                [a, b, c, d] if self.distance(a, c) <= self.distance(b, d) => {
                    triangles.extend([[a, b, c], [a, c, d]]);
                }
                [a, b, c, d] => triangles.extend([[a, b, d], [b, c, d]]),
                _ => unreachable!("a face is a triangle or a quad"),
            }
        }
        triangles
    }

    fn distance(&self, from: usize, to: usize) -> f32 {
        self.positions[from].distance(self.positions[to])
    }
}

/// The quads of a grid whose vertices are numbered row by row, wound as by [`bridge`].
pub fn grid_faces(row_count: usize, width: usize, ends: RowEnds, material: Material) -> Vec<Face> {
    let mut faces = Vec::new();
    for row in 1..row_count {
        let below = grid_row(row - 1, width);
        let above = grid_row(row, width);
        faces.extend(bridge(&below, &above, ends, material));
    }
    faces
}

/// The vertex indices of one row of a grid whose vertices are numbered row by row.
pub fn grid_row(row: usize, width: usize) -> Vec<usize> {
    (row * width..(row + 1) * width).collect()
}

/// The quads between two rows of vertices. They face a viewer who sees the rows run to the right,
/// with `above` over `below`.
pub fn bridge(below: &[usize], above: &[usize], ends: RowEnds, material: Material) -> Vec<Face> {
    let quad_count = match ends {
        RowEnds::Open => below.len() - 1,
        RowEnds::Joined => below.len(),
    };
    let mut quads = Vec::with_capacity(quad_count);
    for left in 0..quad_count {
        let right = (left + 1) % below.len();
        let corners = vec![below[left], below[right], above[right], above[left]];
        quads.push(Face { corners, material });
    }
    quads
}

/// The triangles that close a counter-clockwise ring onto the vertex `centre`.
pub fn fan(ring: &[usize], centre: usize, material: Material) -> Vec<Face> {
    let mut triangles = Vec::with_capacity(ring.len());
    for (i, &vertex) in ring.iter().enumerate() {
        let next = ring[(i + 1) % ring.len()];
        let corners = vec![vertex, next, centre];
        triangles.push(Face { corners, material });
    }
    triangles
}

/// Turns faces over. Mirrored faces need this to face outward again.
pub fn reverse_winding(faces: &mut [Face]) {
    for face in faces {
        face.corners.reverse();
    }
}
