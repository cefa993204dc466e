//! Polygon meshes, and the few ways in which they are stitched together.

use glam::{Vec2, Vec3, vec3};

use crate::material::Material;
use crate::math::Side;

/// A triangle or a quad, counter-clockwise from outside.
#[derive(Clone)]
pub struct Face {
    pub corners: Vec<usize>,
    pub material: Material,
}

#[derive(Clone, Default)]
pub struct Mesh {
    pub positions: Vec<Vec3>,
    /// sRGB, multiplying the material's colour. Empty, or one a vertex.
    pub colors: Vec<Vec3>,
    /// Empty, or one a vertex.
    pub uvs: Vec<Vec2>,
    pub faces: Vec<Face>,
}

/// Whether the last vertex of a row joins its first.
#[derive(Clone, Copy, PartialEq)]
pub enum Rows {
    Open,
    Closed,
}

/// The quads between two rows of vertices. Seen from outside with the rows running right, `next` is above `row`.
pub fn bridge(row: &[usize], next: &[usize], rows: Rows, material: Material) -> Vec<Face> {
    let count = row.len() - usize::from(rows == Rows::Open);
    let quad = |i: usize| {
        let j = (i + 1) % row.len();
        Face {
            corners: vec![row[i], row[j], next[j], next[i]],
            material,
        }
    };
    (0..count).map(quad).collect()
}

/// The triangles that close a counter-clockwise ring onto `centre`.
pub fn fan(ring: &[usize], centre: usize, material: Material) -> Vec<Face> {
    (0..ring.len())
        .map(|i| Face {
            corners: vec![ring[i], ring[(i + 1) % ring.len()], centre],
            material,
        })
        .collect()
}

impl Mesh {
    /// A sheet or a tube through rows of points, wound as by [`bridge`].
    pub fn loft(points: &[Vec<Vec3>], rows: Rows, material: Material) -> Mesh {
        let width = points[0].len();
        let row = |i: usize| Vec::from_iter(i * width..(i + 1) * width);
        let faces = (1..points.len())
            .flat_map(|i| bridge(&row(i - 1), &row(i), rows, material))
            .collect();
        Mesh {
            positions: points.concat(),
            faces,
            ..Mesh::default()
        }
    }

    pub fn join(pieces: impl IntoIterator<Item = Mesh>) -> Mesh {
        let mut whole = Mesh::default();
        for mut piece in pieces {
            piece
                .faces
                .iter_mut()
                .flat_map(|face| &mut face.corners)
                .for_each(|i| *i += whole.positions.len());
            whole.positions.extend(piece.positions);
            whole.colors.extend(piece.colors);
            whole.uvs.extend(piece.uvs);
            whole.faces.extend(piece.faces);
        }
        whole
    }

    /// Carries a mesh made on the left to `side`.
    pub fn on_side(mut self, side: Side) -> Mesh {
        if side == Side::Right {
            self.positions.iter_mut().for_each(|p| *p = side.mirror(*p));
            self.faces
                .iter_mut()
                .for_each(|face| face.corners.reverse());
        }
        self
    }

    pub fn painted(mut self, color_at: impl Fn(Vec3) -> Vec3) -> Mesh {
        self.colors = self.positions.iter().map(|&p| color_at(p)).collect();
        self
    }

    /// Splits each quad along its shorter diagonal, as the player does.
    pub fn triangles(&self) -> Vec<[usize; 3]> {
        let length = |a: usize, b: usize| self.positions[a].distance(self.positions[b]);
        let split = |face: &Face| match face.corners[..] {
            [a, b, c, d] if length(a, c) <= length(b, d) => vec![[a, b, c], [a, c, d]],
            [a, b, c, d] => vec![[a, b, d], [b, c, d]],
            _ => vec![[face.corners[0], face.corners[1], face.corners[2]]],
        };
        self.faces.iter().flat_map(split).collect()
    }
}

/// An sRGB colour from `0xRRGGBB`.
pub const fn rgb(hex: u32) -> Vec3 {
    let [_, r, g, b] = hex.to_be_bytes();
    vec3(r as f32 / 255.0, g as f32 / 255.0, b as f32 / 255.0)
}
