//! An orthographic view of a surface from the front: for each X and Y, the Z of its nearest point.

use glam::{UVec2, Vec2, Vec3};

use super::welded::{Shell, WeldedMesh};
use crate::rig::{DepthMap, FAR};

#[derive(Clone)]
pub struct FrontView {
    /// The centre of the bottom left pixel.
    corner: Vec2,
    /// The width of a pixel.
    pub pixel: f32,
    depths: DepthMap,
}

impl FrontView {
    pub fn empty(min: Vec2, max: Vec2, pixel: f32) -> Self {
        Self {
            corner: min,
            pixel,
            depths: DepthMap::new(((max - min) / pixel).round().as_uvec2() + 1),
        }
    }

    /// A view of one shell, cropped to its bounding box.
    pub fn of_shell(welded: &WeldedMesh, shell: &Shell, pixel: f32) -> Self {
        let [min, max] = [shell.bounds.min, shell.bounds.max].map(Vec3::truncate);
        Self::empty(min, max, pixel).with(welded, shell)
    }

    /// The view with a shell drawn into it.
    pub fn with(mut self, welded: &WeldedMesh, shell: &Shell) -> Self {
        for &triangle in &shell.triangles {
            self.draw(welded.corners(triangle));
        }
        self
    }

    pub fn draw(&mut self, corners: [Vec3; 3]) {
        let project = |at: Vec3| ((at.truncate() - self.corner) / self.pixel).extend(at.z);
        let projected = corners.map(|corner| project(corner).to_vec3a());
        self.depths.draw::<true>(projected);
    }

    /// The depth at the nearest pixel, or [`FAR`] outside the view.
    pub fn z(&self, x: f32, y: f32) -> f32 {
        let column = (x - self.corner.x) / self.pixel + 0.5;
        let row = (y - self.corner.y) / self.pixel + 0.5;
        let size = self.depths.size.as_vec2();
        if !(0.0..size.x).contains(&column) || !(0.0..size.y).contains(&row) {
            return FAR;
        }
        self.depths.at(column as usize, row as usize)
    }

    pub fn point(&self, x: f32, y: f32) -> Vec3 {
        Vec3::new(x, y, self.z(x, y))
    }

    /// The surface's point at each pixel that it covers, row by row from the bottom.
    pub fn points(&self) -> impl Iterator<Item = Vec3> {
        let UVec2 { x, y } = self.depths.size;
        let points = itertools::iproduct!(0..y, 0..x).map(|(row, column)| {
            let center = self.corner + UVec2::new(column, row).as_vec2() * self.pixel;
            center.extend(self.depths.at(column as usize, row as usize))
        });
        points.filter(|point| point.z > FAR)
    }
}
