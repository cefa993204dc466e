//! A small orthographic depth map, drawn on the CPU. It tells which points one direction can see,
//! as a shadow map does for a light.

use glam::{Affine3A, Mat3A, Vec3A, Vec4};

use crate::deform::blend::Deformed;
use crate::rig::{Bounds, Material, Rig};

/// Pixels. It is a multiple of four.
const SIDE: usize = 160;
/// Pixels by which a point is lifted along its normal, so that its own surface does not hide it.
const NORMAL_OFFSET: f32 = 0.9;
/// A point is hidden once it is this many pixels under the surface. It fades over the last one.
const HIDDEN_DEPTH: f32 = 1.2;

pub struct DepthMap {
    /// From the scene towards the viewer.
    pub direction: Vec3A,
    /// From the scene to the map. X and Y are in pixels, whose centres are at whole numbers, and Z
    /// is the height towards the viewer, in the same unit.
    to_pixels: Affine3A,
    /// The width of a pixel, in the scene's units.
    pixel_size: f32,
    /// Row by row, the height of the highest surface.
    heights: Vec<f32>,
}

impl DepthMap {
    /// The map covers `region`. Only solid materials hide anything.
    pub fn draw(rig: &Rig, meshes: &[Deformed], region: Bounds, direction: Vec3A) -> Self {
        let pixel_size = region.diagonal().max(1e-20) / SIDE as f32;
        let (across, up) = direction.any_orthonormal_pair();
        let matrix3 = Mat3A::from_cols(across, up, direction).transpose() / pixel_size;
        let translation = Vec3A::splat(SIDE as f32 / 2.0) - matrix3 * region.center().to_vec3a();
        let to_pixels = Affine3A {
            matrix3,
            translation,
        };

        let mut map = Self {
            direction,
            to_pixels,
            pixel_size,
            heights: vec![f32::MIN; SIDE * SIDE],
        };
        for (mesh, deformed) in rig.meshes.iter().zip(meshes) {
            let projected: Vec<Vec3A> = deformed
                .positions
                .iter()
                .map(|position| to_pixels.transform_point3a(position.to_vec3a()))
                .collect();
            for triangle in mesh.triangles_where(Material::is_solid) {
                map.rasterize(triangle.map(|vertex| projected[vertex as usize]));
            }
        }
        map
    }

    /// Tests the pixels of the triangle's bounding box by their barycentric coordinates, four at a time.
    fn rasterize(&mut self, [a, b, c]: [Vec3A; 3]) {
        let (low, high) = (a.min(b).min(c), a.max(b).max(c));
        // Adding 0.999 and truncating rounds up, without a call to `ceil`.
        let start = (low.max(Vec3A::ZERO) + 0.999).truncate().as_uvec2();
        let end = (high + 1.0)
            .min(Vec3A::splat(SIDE as f32))
            .truncate()
            .as_uvec2();
        if start.x >= end.x || start.y >= end.y {
            return;
        }
        let ab = b - a;
        let ac = c - a;
        let inverse_area = (ab.x * ac.y - ab.y * ac.x).recip();
        for y in start.y..end.y {
            let dy = y as f32 - a.y;
            let (row, _) = self.heights[y as usize * SIDE..][..SIDE].as_chunks_mut::<4>();
            for block in start.x / 4..end.x.div_ceil(4) {
                let dx = Vec4::new(0.0, 1.0, 2.0, 3.0) + (4 * block) as f32 - a.x;
                let u = (dx * ac.y - dy * ac.x) * inverse_area;
                let v = (ab.x * dy - ab.y * dx) * inverse_area;
                let is_inside =
                    u.cmpge(Vec4::ZERO) & v.cmpge(Vec4::ZERO) & (u + v).cmple(Vec4::ONE);
                let before = Vec4::from(row[block as usize]);
                let after = before.max(a.z + u * ab.z + v * ac.z);
                row[block as usize] = Vec4::select(is_inside, after, before).into();
            }
        }
    }

    /// From 0, hidden, to 1. The four nearest pixels are each tested, and the results are blended,
    /// as in percentage-closer filtering.
    pub fn visibility(&self, position: Vec3A, normal: Vec3A) -> f32 {
        let lifted = position + normal * NORMAL_OFFSET * self.pixel_size;
        let point = self.to_pixels.transform_point3a(lifted);
        let on_the_map = 0.0..(SIDE - 1) as f32;
        if !on_the_map.contains(&point.x) || !on_the_map.contains(&point.y) {
            return 1.0;
        }
        let column = point.x as usize;
        let row = point.y as usize;
        let first = row * SIDE + column;
        let heights =
            [first, first + 1, first + SIDE, first + SIDE + 1].map(|pixel| self.heights[pixel]);
        let visibilities =
            (point.z + HIDDEN_DEPTH - Vec4::from_array(heights)).clamp(Vec4::ZERO, Vec4::ONE);

        let u = point.x - column as f32;
        let v = point.y - row as f32;
        let bilinear_weights =
            Vec4::new((1.0 - u) * (1.0 - v), u * (1.0 - v), (1.0 - u) * v, u * v);
        visibilities.dot(bilinear_weights)
    }
}
