//! Materials whose textures have been decoded, and tests of how see-through they are.

use glam::{UVec2, Vec2, Vec3, Vec4};
use image::RgbaImage;
use itertools::iproduct;

use super::geometry::Geometry;
use crate::model::{self, Alpha};
use crate::shared::Shared;

pub type Material = model::Material<Shared<Texture>>;

#[derive(Debug)]
pub struct Texture {
    pub name: String,
    /// sRGB, with straight alpha.
    pub pixels: RgbaImage,
    pub has_alpha: bool,
    /// The bytes that it was decoded from, if an export can carry them unchanged.
    pub encoded: Option<Vec<u8>>,
}

/// The sRGB colour of a surface that has no colour, texture or vertex colours.
const WARM_CLAY: Vec3 = Vec3::new(0.84, 0.68, 0.6);

impl Texture {
    /// The nearest pixel's colour, from 0 to 1. The picture repeats.
    pub fn color_at(&self, uv: Vec2) -> Vec3 {
        self.rgba_at(uv).truncate()
    }

    /// The same, with its alpha.
    pub fn rgba_at(&self, uv: Vec2) -> Vec4 {
        let size = UVec2::from(self.pixels.dimensions());
        let pixel = (uv.fract_gl() * size.as_vec2()).as_uvec2().min(size - 1);
        Vec4::from(self.pixels.get_pixel(pixel.x, pixel.y).0.map(f32::from)) / 255.0
    }

    /// Whether this looks like a tangent-space normal map, by a few thousand samples. Files may
    /// instead give a height map, which is grey, or an object-space map, which points all ways.
    pub fn is_a_tangent_space_map(&self) -> bool {
        const GRID_SIDE: u32 = 64;
        /// The unused parts of an atlas are often black, and do not count.
        const BLACK: f32 = 0.1;
        /// A normal that points outward has more blue than this, and more than a grey has.
        const MIN_BLUE: f32 = 0.55;
        const MIN_TINT: f32 = 0.1;
        const OUTWARD_PERCENT: usize = 70;
        let used: Vec<Vec3> = iproduct!(0..GRID_SIDE, 0..GRID_SIDE)
            .map(|(y, x)| self.color_at((UVec2::new(x, y).as_vec2() + 0.5) / GRID_SIDE as f32))
            .filter(|color| color.max_element() > BLACK)
            .collect();
        let points_outward =
            |color: &&Vec3| color.z > MIN_BLUE && color.z > color.min_element() + MIN_TINT;
        100 * used.iter().filter(points_outward).count() > OUTWARD_PERCENT * used.len()
    }
}

impl Material {
    /// This also drops the colour, which would otherwise tint the new texture.
    pub fn replace_texture(&mut self, texture: &Shared<Texture>) {
        self.texture = Some(texture.clone());
        self.color = None;
        self.sampling.scale = Vec2::ONE;
        self.sampling.offset = Vec2::ZERO;
    }

    /// The sRGB colour that multiplies the texture and the vertex colours of `geometry`.
    pub fn color_on(&self, geometry: &Geometry) -> Vec3 {
        let is_bare = self.texture.is_none() && geometry.colors.is_empty();
        let default = if is_bare { WARM_CLAY } else { Vec3::ONE };
        self.color.unwrap_or(default)
    }

    pub fn is_visible(&self) -> bool {
        self.opacity > 0.0
    }

    /// Whether nothing behind it shows through anywhere.
    pub fn is_solid(&self) -> bool {
        self.opacity == 1.0 && !self.has_holes()
    }

    /// Whether its texture or its vertices let anything behind it show through.
    pub fn has_holes(&self) -> bool {
        let has_texture_alpha = self.texture.as_ref().is_some_and(|map| map.has_alpha);
        self.alpha != Alpha::Ignore && (has_texture_alpha || self.has_vertex_alpha)
    }

    /// Whether it is alpha-blended, and so has to be drawn after what is behind it.
    pub fn blends(&self) -> bool {
        self.opacity < 1.0
            || (self.alpha == Alpha::Blend && self.has_holes())
            || self.render_queue.is_some()
            || self.changes.iter().any(|change| change.opacity.is_some())
    }
}
