//! How a surface looks: colour, texture, roughness and transparency.

use glam::Vec3;

/// `Texture` is whatever stands for the texture at this stage: a file's name, an index or pixels.
#[derive(Debug, Clone, PartialEq)]
pub struct Material<Texture> {
    pub name: String,
    /// sRGB. Without a colour or a texture, the shading chooses one.
    pub color: Option<Vec3>,
    pub texture: Option<Texture>,
    /// From 0, wet, to 1, matt.
    pub roughness: f32,
    /// From 0, invisible, to 1, solid.
    pub opacity: f32,
    pub alpha: Alpha,
    pub double_sided: bool,
}

/// What a texture's alpha means.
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
            double_sided: false,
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
            double_sided: self.double_sided,
        }
    }
}
