//! A surface made ready to draw: one index for each vertex, triangles, and normals everywhere.
//!
//! A file's *point* is a position. A *vertex* is a point together with one normal and one texture
//! coordinate, so a point on a UV seam or a hard edge becomes several vertices.

use std::collections::HashMap;
use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};

use super::bounds::Bounds;
use super::normals::{smooth_normals, sum_normals};
use super::triangulate::triangulate;
use crate::lists::Lists;
use crate::model::{Corner, FaceSignature, Group, Surface};

/// Coincident points whose normals have a smaller cosine are on different sheets of the surface,
/// as closed lips are, and are not smoothed together.
const SAME_SHEET_COSINE: f32 = 0.3;

/// The first vertices are the file's points, in its order. The copies follow.
#[derive(Debug, Clone)]
pub struct Geometry {
    pub point_count: usize,
    /// For each vertex, the point that it is, or is a copy of.
    pub point_of: Vec<u32>,
    pub positions: Vec<Vec3>,
    /// Unit length.
    pub normals: Vec<Vec3>,
    /// One for each vertex, or empty.
    pub uvs: Vec<Vec2>,
    /// sRGB and alpha: one for each vertex, or empty.
    pub colors: Vec<Vec4>,
    /// The file's polygons, as indices of vertices.
    pub faces: Lists<u32>,
    pub triangles: Vec<[u32; 3]>,
    pub parts: Vec<Part>,
    /// Round the vertices that faces use.
    pub bounds: Bounds,
    /// The normals as the file lists them, which is how a shape's normal deltas are indexed.
    pub file_normals: Vec<Vec3>,
    /// For each vertex, the one of those that it took.
    pub file_normal_of: Vec<Option<u32>>,
    pub face_signature: Option<FaceSignature>,
    /// For each vertex, the first of the vertices that share a computed normal with it.
    pub smoothing_group_of: Vec<u32>,
    /// The normals at rest as computed from the faces, whatever the file says.
    pub computed_normals: Vec<Vec3>,
}

/// A run of faces with one material.
#[derive(Debug, Clone)]
pub struct Part {
    pub material: Option<String>,
    pub faces: Range<usize>,
    pub triangles: Range<usize>,
}

impl Geometry {
    pub fn new(surface: Surface) -> Self {
        let mut splitter = VertexSplitter::new(&surface);
        let faces = surface.faces.map(|corner| splitter.vertex_for(corner));
        let VertexSplitter {
            point_of,
            file_normal_of,
            mut uvs,
            ..
        } = splitter;
        if surface.uvs.is_empty() {
            uvs = Vec::new();
        }
        let positions: Vec<Vec3> = point_of
            .iter()
            .map(|&point| surface.points[point as usize])
            .collect();
        let colors = point_of
            .iter()
            .filter_map(|&point| surface.colors.get(point as usize).copied())
            .collect();
        let bounds = faces
            .items()
            .iter()
            .map(|&vertex| positions[vertex as usize])
            .collect();

        let mut triangles = Vec::new();
        let mut parts = Vec::new();
        for group in surface.groups {
            let first_triangle = triangles.len();
            for face in group.faces.clone() {
                triangulate(&faces[face], &positions, &mut triangles);
            }
            parts.push(Part {
                material: group.material,
                faces: group.faces,
                triangles: first_triangle..triangles.len(),
            });
        }

        let mut geometry = Self {
            point_count: surface.points.len(),
            point_of,
            positions,
            normals: Vec::new(),
            uvs,
            colors,
            faces,
            triangles,
            parts,
            bounds,
            file_normals: surface.normals,
            file_normal_of,
            face_signature: surface.face_signature,
            smoothing_group_of: Vec::new(),
            computed_normals: Vec::new(),
        };
        geometry.fill_in_normals();
        geometry
    }

    /// Plain data again, with the file's own points and polygons. Each list is indexed by vertex.
    /// `normals` and `uvs` may be empty, and then the surface has none.
    pub fn to_surface(
        &self,
        mut positions: Vec<Vec3>,
        normals: Vec<Vec3>,
        uvs: Vec<Vec2>,
    ) -> Surface {
        positions.truncate(self.point_count);
        let corner_of = |&vertex: &u32| Corner {
            point: self.point_of[vertex as usize],
            normal: (!normals.is_empty()).then_some(vertex),
            uv: (!uvs.is_empty()).then_some(vertex),
        };
        let groups = self.parts.iter().map(|part| Group {
            material: part.material.clone(),
            faces: part.faces.clone(),
        });
        Surface {
            faces: self.faces.map(corner_of),
            groups: groups.collect(),
            points: positions,
            normals,
            uvs,
            colors: self.colors.iter().take(self.point_count).copied().collect(),
            ..Surface::default()
        }
    }

    /// The file's points, without the copies.
    pub fn points(&self) -> &[Vec3] {
        &self.positions[..self.point_count]
    }

    /// How each vertex's normal changes when each vertex moves by its position delta.
    pub fn normal_deltas(&self, position_deltas: &[Vec3]) -> Vec<Vec3> {
        let group_of = |vertex: &u32| self.smoothing_group_of[*vertex as usize] as usize;
        let is_moved = |&vertex: &u32| position_deltas[vertex as usize] != Vec3::ZERO;
        // Most targets move a small part of their mesh, and only normals round that can turn.
        let mut can_turn = vec![false; self.positions.len()];
        for face in self.faces.iter().filter(|face| face.iter().any(is_moved)) {
            for vertex in face {
                can_turn[group_of(vertex)] = true;
            }
        }
        let pairs = self.positions.iter().zip(position_deltas);
        let moved: Vec<Vec3> = pairs.map(|(position, delta)| position + delta).collect();
        let is_near = |face: &&[u32]| face.iter().any(|vertex| can_turn[group_of(vertex)]);
        let sums = sum_normals(
            self.faces.iter().filter(is_near),
            &moved,
            &self.smoothing_group_of,
        );

        let mut deltas = vec![Vec3::ZERO; self.positions.len()];
        for (vertex, &group) in self.smoothing_group_of.iter().enumerate() {
            if can_turn[group as usize] {
                let before = self.computed_normals[vertex];
                // A surface that is wound against its file's normals turns them the other way.
                let winding = before.dot(self.normals[vertex]).signum();
                deltas[vertex] = (sums[group as usize].normalize_or(Vec3::Z) - before) * winding;
            }
        }
        deltas
    }

    /// Takes the file's normal where a vertex has one, and a computed normal elsewhere.
    fn fill_in_normals(&mut self) {
        self.smoothing_group_of = self.smoothing_groups();
        self.computed_normals =
            smooth_normals(&self.faces, &self.positions, &self.smoothing_group_of);
        let normals = (0..self.positions.len()).map(|vertex| match self.file_normal(vertex) {
            Some(normal) => normal.normalize(),
            None => self.computed_normals[vertex],
        });
        self.normals = normals.collect();
    }

    /// Joins vertices that lie in one place and agree on their normal.
    /// That smooths over seams, but not over hard edges.
    fn smoothing_groups(&self) -> Vec<u32> {
        let point_normals = smooth_normals(&self.faces, &self.positions, &self.point_of);
        let mut first_vertex_at = HashMap::with_capacity(self.positions.len());
        let mut groups = Vec::with_capacity(self.positions.len());
        for (vertex, &position) in self.positions.iter().enumerate() {
            let file_normal = self.file_normal(vertex);
            let key = (hashable(position), file_normal.map(hashable));
            let first = *first_vertex_at.entry(key).or_insert(vertex);
            let is_same_sheet = file_normal.is_some()
                || point_normals[first].dot(point_normals[vertex]) > SAME_SHEET_COSINE;
            groups.push(if is_same_sheet {
                first as u32
            } else {
                self.point_of[vertex]
            });
        }
        groups
    }

    fn file_normal(&self, vertex: usize) -> Option<Vec3> {
        self.file_normal_of[vertex].map(|index| self.file_normals[index as usize])
    }
}

/// Gives each corner a vertex, and copies a point whenever a corner needs it with other attributes.
struct VertexSplitter<'a> {
    surface: &'a Surface,
    /// This and the next two fields are indexed by vertex, as in [`Geometry`].
    point_of: Vec<u32>,
    file_normal_of: Vec<Option<u32>>,
    uvs: Vec<Vec2>,
    /// For each point, the attributes of the first corner that used it.
    first_attributes: Vec<Option<Attributes>>,
    /// The vertex that was made for a point with other attributes.
    copies: HashMap<(usize, Attributes), u32>,
}

/// What tells two corners of one point apart, as bits that can be hashed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Attributes {
    normal: Option<[u32; 3]>,
    uv: Option<[u32; 2]>,
}

impl<'a> VertexSplitter<'a> {
    fn new(surface: &'a Surface) -> Self {
        let count = surface.points.len();
        Self {
            surface,
            point_of: (0..count as u32).collect(),
            file_normal_of: vec![None; count],
            uvs: vec![Vec2::ZERO; count],
            first_attributes: vec![None; count],
            copies: HashMap::new(),
        }
    }

    fn vertex_for(&mut self, corner: &Corner) -> u32 {
        let normals = &self.surface.normals;
        // A normal of no length is as good as none.
        let file_normal = corner
            .normal
            .filter(|&index| normals[index as usize].try_normalize().is_some());
        let uv = corner.uv.map(|index| self.surface.uvs[index as usize]);
        let attributes = Attributes {
            normal: file_normal.map(|index| hashable(normals[index as usize])),
            uv: uv.map(|uv| uv.to_array().map(f32::to_bits)),
        };

        let point = corner.point as usize;
        if self.first_attributes[point].is_none() {
            self.first_attributes[point] = Some(attributes);
            self.file_normal_of[point] = file_normal;
            self.uvs[point] = uv.unwrap_or_default();
        }
        if self.first_attributes[point] == Some(attributes) {
            return corner.point;
        }

        let next_vertex = self.point_of.len() as u32;
        let copy = *self
            .copies
            .entry((point, attributes))
            .or_insert(next_vertex);
        if copy == next_vertex {
            self.point_of.push(corner.point);
            self.file_normal_of.push(file_normal);
            self.uvs.push(uv.unwrap_or_default());
        }
        copy
    }
}

/// A vector's bits. Adding zero turns -0 into 0, so that equal vectors have equal bits.
fn hashable(vector: Vec3) -> [u32; 3] {
    (vector + 0.0).to_array().map(f32::to_bits)
}
