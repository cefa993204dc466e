//! A depth buffer, and the software rasteriser that draws triangles into it.

use glam::{BVec4A, UVec2, Vec3A, Vec4};

/// The depth where nothing is drawn. It is finite, so that differences of depths are too.
pub const FAR: f32 = -1e15;

/// For each pixel, the greatest Z that was drawn there. So Z points towards the viewer.
#[derive(Clone)]
pub struct DepthMap {
    pub size: UVec2,
    /// The length of a row, padded to a whole number of blocks of four pixels.
    stride: usize,
    depths: Vec<f32>,
}

impl DepthMap {
    pub fn new(size: UVec2) -> Self {
        let stride = (size.x as usize).next_multiple_of(4);
        Self {
            size,
            stride,
            depths: vec![FAR; stride * size.y as usize],
        }
    }

    #[inline]
    pub fn at(&self, column: usize, row: usize) -> f32 {
        self.depths[row * self.stride + column]
    }

    pub fn set(&mut self, column: usize, row: usize, z: f32) {
        self.depths[row * self.stride + column] = z;
    }

    /// Draws a triangle of either winding, by testing the pixels of its bounding box, four at a
    /// time. X and Y are in pixels, whose centres are at whole numbers.
    ///
    /// With `WATERTIGHT`, rounding cannot leave a pixel on a shared edge out of both triangles.
    /// Without it, drawing is faster.
    #[inline]
    pub fn draw<const WATERTIGHT: bool>(&mut self, [a, b, c]: [Vec3A; 3]) {
        let (low, high) = (a.min(b).min(c).max(Vec3A::ZERO), a.max(b).max(c));
        // Adding 0.999 and truncating nearly always rounds up, without a call to `ceil`.
        let start = if WATERTIGHT { low.ceil() } else { low + 0.999 };
        let start = start.truncate().as_uvec2();
        let end = (high + 1.0).truncate().as_uvec2().min(self.size);
        if start.x >= end.x || start.y >= end.y {
            return;
        }
        let (ab, ac) = (b - a, c - a);
        let area = ab.x * ac.y - ab.y * ac.x;
        let inverse_area = area.recip();
        for y in start.y..end.y {
            let dy = y as f32 - a.y;
            let row = &mut self.depths[y as usize * self.stride..][..self.stride];
            let (blocks, _) = row.as_chunks_mut::<4>();
            for block in start.x / 4..end.x.div_ceil(4) {
                let x = Vec4::new(0.0, 1.0, 2.0, 3.0) + (4 * block) as f32;
                let dx = x - a.x;
                // Divided by the area, these are barycentric coordinates.
                let (u, v) = (dx * ac.y - dy * ac.x, ab.x * dy - ab.y * dx);
                let (is_inside, z) = if WATERTIGHT {
                    let (u, v) = (u / area, v / area);
                    let is_in_box =
                        x.cmpge(Vec4::splat(start.x as f32)) & x.cmplt(Vec4::splat(end.x as f32));
                    let z = a.z * (1.0 - u - v) + b.z * u + c.z * v;
                    (is_in_box & is_in_triangle(u, v, 1e-4), z)
                } else {
                    let (u, v) = (u * inverse_area, v * inverse_area);
                    (is_in_triangle(u, v, 0.0), a.z + u * ab.z + v * ac.z)
                };
                let before = Vec4::from(blocks[block as usize]);
                blocks[block as usize] = Vec4::select(is_inside, before.max(z), before).into();
            }
        }
    }
}

#[inline]
fn is_in_triangle(u: Vec4, v: Vec4, tolerance: f32) -> BVec4A {
    let min = Vec4::splat(-tolerance);
    u.cmpge(min) & v.cmpge(min) & (u + v).cmple(Vec4::splat(1.0 + tolerance))
}
