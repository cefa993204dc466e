//! Polygons as files store them, before they are triangulated or their vertices split.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use bytemuck::cast_slice;
use glam::{Mat4, Vec2, Vec3, Vec4};

use super::binding::normal_matrix;
use crate::lists::Lists;

/// Polygons whose corners index positions, normals and texture coordinates separately.
#[derive(Debug, Default)]
pub struct Surface {
    /// Vertex positions in the file's order, which targets and exports rely on.
    pub points: Vec<Vec3>,
    /// An sRGB colour and an alpha for each point, or none at all.
    pub colors: Vec<Vec4>,
    pub normals: Vec<Vec3>,
    /// Texture coordinates, measured from the image's top left.
    pub uvs: Vec<Vec2>,
    /// The polygons. Each has three corners or more, which run anticlockwise.
    pub faces: Lists<Corner>,
    pub groups: Vec<Group>,
    /// Only OBJ sets this, to check that a target file has the same polygons as its base.
    pub face_signature: Option<FaceSignature>,
}

impl Surface {
    /// A point's, corner's or triangle's rough memory cost, in vectors, for `limits::ELEMENTS`.
    pub const ELEMENTS_PER_ITEM: usize = 8;

    /// Converts texture coordinates whose v runs up from the image's bottom, as in most formats.
    pub fn uv_from_bottom(u: f32, v: f32) -> Vec2 {
        Vec2::new(u, 1.0 - v)
    }

    /// Makes a group of the faces that have been added since the last group.
    pub fn end_group(&mut self, material: Option<&str>) {
        let first_face = self.groups.last().map_or(0, |group| group.faces.end);
        self.groups.push(Group {
            material: material.map(str::to_owned),
            faces: first_face..self.faces.len(),
        });
    }

    pub fn transform(&mut self, matrix: Mat4) {
        if matrix == Mat4::IDENTITY {
            return;
        }
        for point in &mut self.points {
            *point = matrix.transform_point3(*point);
        }
        let for_normals = normal_matrix(matrix);
        for normal in &mut self.normals {
            *normal = for_normals * *normal;
        }
        // A reflection reverses the winding order.
        if matrix.determinant() < 0.0 {
            self.reverse_faces();
        }
    }

    pub fn reverse_faces(&mut self) {
        let faces = self.faces.iter().map(|face| face.iter().rev().copied());
        self.faces = faces.collect();
    }
}

impl Hash for Surface {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let numbers: [&[u8]; 4] = [
            cast_slice(&self.points),
            cast_slice(&self.colors),
            cast_slice(&self.normals),
            cast_slice(&self.uvs),
        ];
        (numbers, &self.groups, self.face_signature).hash(state);
        self.faces.iter().for_each(|face| face.hash(state));
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub struct Corner {
    pub point: u32,
    pub normal: Option<u32>,
    pub uv: Option<u32>,
}

impl Corner {
    /// A corner whose normal and texture coordinates, if it has them, share its point's index.
    pub fn of_vertex(point: u32, has_normal: bool, has_uv: bool) -> Self {
        Self {
            point,
            normal: has_normal.then_some(point),
            uv: has_uv.then_some(point),
        }
    }
}

/// A run of faces with one material.
#[derive(Debug, Clone, Hash)]
pub struct Group {
    pub material: Option<String>,
    pub faces: Range<usize>,
}

/// A hash of a file's faces. Two files with the same signature number their normals alike.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub struct FaceSignature(pub u64);
