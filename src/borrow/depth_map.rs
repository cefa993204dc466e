//! A surface seen from straight in front: for each pixel, the Z of its nearest point.

use glam::{UVec2, Vec2, Vec3, vec2};

use super::figure::{Figure, Shell};

/// The depth where there is no surface. It is finite, so that differences of depths are too.
pub const FAR: f32 = -1e15;

#[derive(Clone)]
pub struct DepthMap {
    /// The centre of the first pixel.
    corner: Vec2,
    /// A pixel's width.
    pub pixel: f32,
    pub size: UVec2,
    /// Row by row, from the bottom.
    depths: Vec<f32>,
}

impl DepthMap {
    pub fn empty(min: Vec2, max: Vec2, pixel: f32) -> Self {
        let size = ((max - min) / pixel).round().as_uvec2() + 1;
        Self {
            corner: min,
            pixel,
            size,
            depths: vec![FAR; size.element_product() as usize],
        }
    }

    /// An empty one that covers a face in face space, finely enough to show the line of its lips.
    pub fn for_a_face() -> Self {
        Self::empty(vec2(-10.0, -17.0), vec2(10.0, 9.0), 0.04)
    }

    pub fn with(mut self, figure: &Figure, shell: &Shell) -> Self {
        for &triangle in &shell.triangles {
            self.draw(figure.corners(triangle));
        }
        self
    }

    /// Both sides of a triangle are drawn, since files disagree on winding.
    pub fn draw(&mut self, corners: [Vec3; 3]) {
        // Rounding must not leave a pixel on a shared edge out of both triangles.
        const SLACK: f32 = 1e-4;
        let [a, b, c] = corners.map(|corner| (corner.truncate() - self.corner) / self.pixel);
        let start = a.min(b).min(c).ceil().as_uvec2();
        let end = (a.max(b).max(c) + 1.0).as_uvec2().min(self.size);
        let area = (b - a).perp_dot(c - a);
        for row in start.y..end.y {
            for column in start.x..end.x {
                let from_a = UVec2::new(column, row).as_vec2() - a;
                let u = from_a.perp_dot(c - a) / area;
                let v = (b - a).perp_dot(from_a) / area;
                if u >= -SLACK && v >= -SLACK && u + v <= 1.0 + SLACK {
                    let z = corners[0].z * (1.0 - u - v) + corners[1].z * u + corners[2].z * v;
                    let depth = &mut self.depths[(row * self.size.x + column) as usize];
                    *depth = depth.max(z);
                }
            }
        }
    }

    /// The depth at the nearest pixel.
    pub fn z(&self, x: f32, y: f32) -> f32 {
        let column = (x - self.corner.x) / self.pixel + 0.5;
        let row = (y - self.corner.y) / self.pixel + 0.5;
        let size = self.size.as_vec2();
        if !(0.0..size.x).contains(&column) || !(0.0..size.y).contains(&row) {
            return FAR;
        }
        self.depths[row as usize * self.size.x as usize + column as usize]
    }

    pub fn point(&self, x: f32, y: f32) -> Vec3 {
        Vec3::new(x, y, self.z(x, y))
    }

    /// The surface's point at a pixel.
    pub fn point_at(&self, column: u32, row: u32) -> Vec3 {
        let place = self.corner + UVec2::new(column, row).as_vec2() * self.pixel;
        place.extend(self.depths[(row * self.size.x + column) as usize])
    }
}
