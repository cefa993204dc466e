//! Materials whose textures have been decoded.

use glam::{Vec2, Vec3};
use image::RgbaImage;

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

impl Material {
    /// Also drops the colour, which would otherwise tint the new texture.
    pub fn replace_texture(&mut self, texture: &Shared<Texture>) {
        self.texture = Some(texture.clone());
        self.color = None;
        self.sampling.scale = Vec2::ONE;
        self.sampling.offset = Vec2::ZERO;
    }

    /// The sRGB colour that multiplies the texture and the vertex colours of `geometry`.
    pub fn color_on(&self, geometry: &Geometry) -> Vec3 {
        if let Some(color) = self.color {
            return color;
        }
        if self.texture.is_none() && geometry.colors.is_empty() {
            WARM_CLAY
        } else {
            Vec3::ONE
        }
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
        let has_texture_alpha = self
            .texture
            .as_ref()
            .is_some_and(|texture| texture.has_alpha);
        self.alpha != Alpha::Ignore && (has_texture_alpha || self.has_vertex_alpha)
    }

    /// Whether it is mixed with what is behind it, and so has to be drawn after that.
    pub fn blends(&self) -> bool {
        self.opacity < 1.0 || (self.alpha == Alpha::Blend && self.has_holes())
    }
}
