//! How a surface looks: colour, texture, roughness and transparency.

use glam::{Vec2, Vec3};

/// `Texture` is whatever stands for the texture at this stage: a file's name, an index or pixels.
#[derive(Debug, Clone, PartialEq)]
pub struct Material<Texture> {
    pub name: String,
    /// sRGB. Without a colour or a texture, the shading chooses one.
    pub color: Option<Vec3>,
    pub texture: Option<Texture>,
    pub sampling: Sampling,
    /// From 0, wet, to 1, matt.
    pub roughness: f32,
    /// From 0, invisible, to 1, solid.
    pub opacity: f32,
    pub alpha: Alpha,
    /// Whether any of its vertices has a colour with alpha below 1.
    pub has_vertex_alpha: bool,
    pub double_sided: bool,
    /// Whether it shows its colour as it is, whatever the lights.
    pub is_unlit: bool,
}

/// How a texture is laid over the texture coordinates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sampling {
    /// The texture is read at uv × scale + offset.
    pub scale: Vec2,
    pub offset: Vec2,
    /// Along u, then v.
    pub wrap: [Wrap; 2],
    /// Whether magnified pixels are squares, as in pixel art.
    pub is_pixelated: bool,
}

/// What lies beyond a texture's edge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Wrap {
    Repeat,
    Mirror,
    Clamp,
}

impl Default for Sampling {
    fn default() -> Self {
        Self {
            scale: Vec2::ONE,
            offset: Vec2::ZERO,
            wrap: [Wrap::Repeat; 2],
            is_pixelated: false,
        }
    }
}

/// What the alpha of a texture or of the vertices means.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Alpha {
    Ignore,
    /// Nothing is drawn where alpha is below this value.
    Mask(f32),
    Blend,
}

const SKIN_ROUGHNESS: f32 = 0.55;

impl<Texture> Material<Texture> {
    /// A solid material with no colour or texture of its own.
    pub fn plain(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            color: None,
            texture: None,
            roughness: SKIN_ROUGHNESS,
            opacity: 1.0,
            alpha: Alpha::Blend,
            sampling: Sampling::default(),
            has_vertex_alpha: false,
            double_sided: false,
            is_unlit: false,
        }
    }

    /// The same material with its texture given in another way.
    pub fn with_texture<Other>(&self, texture: Option<Other>) -> Material<Other> {
        Material {
            name: self.name.clone(),
            color: self.color,
            texture,
            roughness: self.roughness,
            opacity: self.opacity,
            alpha: self.alpha,
            sampling: self.sampling,
            has_vertex_alpha: self.has_vertex_alpha,
            double_sided: self.double_sided,
            is_unlit: self.is_unlit,
        }
    }
}
