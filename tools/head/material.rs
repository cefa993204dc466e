//! The materials of head.mtl.

use glam::Vec3;

use crate::mesh::rgb;

pub const FRECKLES: &str = "freckles.png";
pub const STRANDS: &str = "hair.png";

#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord, Debug)]
pub enum Material {
    Skin,
    Lips,
    Brow,
    Lash,
    Eye,
    Teeth,
    Gums,
    Tongue,
    Hair,
    Cloth,
}

impl Material {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// sRGB. Skin and lips are white, because their vertices carry the colour.
    pub fn color(self) -> Vec3 {
        rgb(match self {
            Material::Skin | Material::Lips => 0xffffff,
            Material::Brow => 0x4a2618,
            Material::Lash => 0x1e1110,
            Material::Eye => 0xf5f2ee,
            Material::Teeth => 0xfffaf0,
            Material::Gums => 0xd06a70,
            Material::Tongue => 0xd9666c,
            Material::Hair => 0x7d3d20,
            Material::Cloth => 0x2f7f82,
        })
    }

    /// The file that holds its colour instead.
    pub fn texture(self) -> Option<&'static str> {
        match self {
            Material::Skin => Some(FRECKLES),
            Material::Hair => Some(STRANDS),
            _ => None,
        }
    }

    pub fn roughness(self) -> f32 {
        match self {
            Material::Eye => 0.1,
            Material::Teeth => 0.3,
            Material::Lips | Material::Gums | Material::Tongue => 0.38,
            Material::Hair => 0.55,
            Material::Skin => 0.58,
            Material::Brow | Material::Lash | Material::Cloth => 0.9,
        }
    }
}
