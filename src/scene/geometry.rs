//! A surface made ready to draw: one index a vertex, triangles, and normals everywhere.

use std::collections::HashMap;
use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};

use super::Bounds;
use super::triangulate::triangulate;
use crate::formats::model::Surface;
use crate::lists::Lists;

/// The first vertices are the file's points, in its order. Copies for UV seams and hard edges follow.
#[derive(Debug)]
pub struct Geometry {
    pub point_count: usize,
    pub point_of: Vec<u32>,
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    /// One a vertex, or none.
    pub uvs: Vec<Vec2>,
    /// sRGB and alpha: one a vertex, or none.
    pub colors: Vec<Vec4>,
    pub faces: Lists<u32>,
    pub triangles: Vec<[u32; 3]>,
    pub parts: Vec<Part>,
    pub bounds: Bounds,
    /// The normals as the file lists them, and the one that each vertex took.
    pub file_normals: Vec<Vec3>,
    pub file_normal_of: Vec<Option<u32>>,
    /// For each vertex, the one that stands for all that share its normal.
    pub smooth_with: Vec<u32>,
    /// What [`Self::smooth_normals`] gives at rest.
    pub smoothed: Vec<Vec3>,
}

/// A run of faces with one material.
#[derive(Debug)]
pub struct Part {
    pub material: Option<String>,
    pub faces: Range<usize>,
    pub triangles: Range<usize>,
}

/// What tells two corners of one point apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Look {
    normal: Option<[u32; 3]>,
    uv: Option<[u32; 2]>,
}

/// Adding zero makes -0 equal to 0.
fn bits(vector: Vec3) -> [u32; 3] {
    (vector + 0.0).to_array().map(f32::to_bits)
}

impl Geometry {
    pub fn new(surface: Surface) -> Self {
        let count = surface.points.len();
        let mut point_of: Vec<u32> = (0..count as u32).collect();
        let mut file_normal_of = vec![None; count];
        let mut uvs = vec![Vec2::ZERO; count];
        let mut first_look = vec![None; count];
        let mut copies = HashMap::new();
        let faces = surface.faces.map(|corner| {
            let normal = corner
                .normal
                .filter(|&index| surface.normals[index as usize].try_normalize().is_some());
            let uv = corner.uv.map(|index| surface.uvs[index as usize]);
            let look = Look {
                normal: normal.map(|index| bits(surface.normals[index as usize])),
                uv: uv.map(|uv| uv.to_array().map(f32::to_bits)),
            };
            let point = corner.point as usize;
            if first_look[point].is_none() {
                (first_look[point], file_normal_of[point], uvs[point]) =
                    (Some(look), normal, uv.unwrap_or_default());
            }
            if first_look[point] == Some(look) {
                return corner.point;
            }
            *copies.entry((point, look)).or_insert_with(|| {
                point_of.push(corner.point);
                file_normal_of.push(normal);
                uvs.push(uv.unwrap_or_default());
                point_of.len() as u32 - 1
            })
        });

        let positions: Vec<Vec3> = point_of
            .iter()
            .map(|&point| surface.points[point as usize])
            .collect();
        let mut triangles = Vec::new();
        let parts = surface.groups.into_iter().map(|group| {
            let first = triangles.len();
            group
                .faces
                .clone()
                .for_each(|face| triangulate(&faces[face], &positions, &mut triangles));
            Part {
                material: group.material,
                faces: group.faces,
                triangles: first..triangles.len(),
            }
        });
        let mut geometry = Self {
            parts: parts.collect(),
            point_count: count,
            normals: Vec::new(),
            uvs: if surface.uvs.is_empty() {
                Vec::new()
            } else {
                uvs
            },
            colors: point_of
                .iter()
                .filter_map(|&point| surface.colors.get(point as usize).copied())
                .collect(),
            bounds: faces
                .items()
                .iter()
                .map(|&vertex| positions[vertex as usize])
                .collect(),
            smooth_with: point_of.clone(),
            smoothed: Vec::new(),
            file_normals: surface.normals,
            point_of,
            positions,
            faces,
            triangles,
            file_normal_of,
        };
        geometry.find_normals();
        geometry
    }

    /// Joins vertices that lie in one place and agree on their normal, which smooths over seams but not hard edges.
    fn find_normals(&mut self) {
        /// Cosine below which coincident points are different sheets, as closed lips are.
        const SAME_SHEET: f32 = 0.3;
        let by_point = self.smooth_normals(&self.positions);
        let given = |vertex: usize| {
            self.file_normal_of[vertex].map(|index| self.file_normals[index as usize])
        };
        let mut first_at = HashMap::with_capacity(self.positions.len());
        let smooth_with = (0..self.positions.len()).map(|vertex| {
            let point = self.point_of[vertex] as usize;
            let first = *first_at
                .entry((bits(self.positions[vertex]), given(vertex).map(bits)))
                .or_insert(vertex);
            let is_one_sheet =
                given(vertex).is_some() || by_point[first].dot(by_point[vertex]) > SAME_SHEET;
            if is_one_sheet {
                first as u32
            } else {
                point as u32
            }
        });
        self.smooth_with = smooth_with.collect();
        self.smoothed = self.smooth_normals(&self.positions);
        let normal = |vertex: usize| given(vertex).map_or(self.smoothed[vertex], Vec3::normalize);
        self.normals = (0..self.positions.len()).map(normal).collect();
    }

    /// For each vertex, the mean direction of the faces around it when the vertices are at `positions`.
    fn smooth_normals(&self, positions: &[Vec3]) -> Vec<Vec3> {
        let mut sums = vec![Vec3::ZERO; positions.len()];
        for face in self.faces.iter() {
            let normal = face_normal(face, positions);
            face.iter()
                .for_each(|&vertex| sums[self.smooth_with[vertex as usize] as usize] += normal);
        }
        self.smooth_with
            .iter()
            .map(|&leader| sums[leader as usize].normalize_or(Vec3::Z))
            .collect()
    }

    /// How each vertex's normal changes when the vertices move to `positions`.
    pub fn normal_changes(&self, positions: &[Vec3]) -> Vec<Vec3> {
        let mut changes = self.smooth_normals(positions);
        for ((change, before), normal) in changes.iter_mut().zip(&self.smoothed).zip(&self.normals)
        {
            // A surface wound against its own normals turns them the other way.
            *change = (*change - *before) * before.dot(*normal).signum();
        }
        changes
    }
}

/// Of the whole polygon, so that it does not depend on which diagonal splits it. Zero for a face with no area.
pub fn face_normal(face: &[u32], positions: &[Vec3]) -> Vec3 {
    let at = |corner: usize| positions[face[corner] as usize].to_vec3a();
    let area = match face.len() {
        4 => (at(2) - at(0)).cross(at(3) - at(1)),
        count => (2..count)
            .map(|corner| (at(corner - 1) - at(0)).cross(at(corner) - at(0)))
            .sum(),
    };
    area.normalize_or_zero().into()
}
