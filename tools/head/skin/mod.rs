//! The skin: a grid of quads wrapped on the sculpt, with holes that edge loops fill to make the features.

mod cage;
mod ears;
pub mod freckles;
pub mod lids;
pub mod lips;
mod nostrils;
mod paint;

use glam::Vec3;

use crate::math::Side;
use crate::mesh::Mesh;
use crate::sculpt::Sculpt;
use cage::Cage;

/// What a vertex belongs to, with what the shapes and the paint need to know about it.
#[derive(Clone, Copy)]
pub enum Region {
    Plain,
    Lid(lids::Lid),
    Lip(lips::Lip),
    /// `depth` runs from 0 at the opening to 1.
    Nostril {
        depth: f32,
    },
    /// `hollow` is 1 in the deepest folds.
    Ear {
        hollow: f32,
    },
}

pub struct Skin {
    pub mesh: Mesh,
    /// One a vertex.
    pub regions: Vec<Region>,
}

impl Skin {
    pub fn new(sculpt: &Sculpt) -> Skin {
        let mut cage = Cage::grid();
        for side in Side::BOTH {
            lids::add(&mut cage, side);
            nostrils::add(&mut cage, sculpt, side);
            ears::add(&mut cage, sculpt, side);
        }
        lips::add(&mut cage, sculpt);
        cage.relax();
        let mut skin = cage.wrap(sculpt);
        skin.mesh.colors = skin
            .vertices()
            .map(|(point, region)| paint::color(point, region))
            .collect();
        skin.mesh.uvs = skin
            .mesh
            .positions
            .iter()
            .map(|&point| freckles::uv(point))
            .collect();
        skin
    }

    pub fn vertices(&self) -> impl Iterator<Item = (Vec3, Region)> {
        self.mesh
            .positions
            .iter()
            .copied()
            .zip(self.regions.iter().copied())
    }
}
