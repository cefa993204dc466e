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
    /// Positions in the file's order, which is what targets and exports go by.
    pub points: Vec<Vec3>,
    /// sRGB and alpha for each point, or empty.
    pub colors: Vec<Vec4>,
    pub normals: Vec<Vec3>,
    /// Measured from the image's top left.
    pub uvs: Vec<Vec2>,
    /// Three corners or more each, anticlockwise.
    pub faces: Lists<Corner>,
    pub groups: Vec<Group>,
    /// Set by formats whose targets are whole meshes in files of their own.
    pub face_signature: Option<FaceSignature>,
}

impl Surface {
    /// Roughly what a point, a corner or a triangle takes in memory, counted in vectors.
    pub const ELEMENTS_PER_ITEM: usize = 8;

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
        // A mirror turns faces inside out.
        if matrix.determinant() < 0.0 {
            self.reverse_faces();
        }
    }

    pub fn reverse_faces(&mut self) {
        self.faces = self
            .faces
            .iter()
            .map(|face| face.iter().rev().copied())
            .collect();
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

/// A run of faces with one material.
#[derive(Debug, Clone, Hash)]
pub struct Group {
    pub material: Option<String>,
    pub faces: Range<usize>,
}

/// A hash of a file's faces. Two files with the same signature number their normals alike.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub struct FaceSignature(pub u64);
