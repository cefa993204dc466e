//! Normal maps that fade in as the face moves, for folds that are too fine for the mesh.

use super::face::Link;
use crate::rig::Texture;
use crate::shared::Shared;

#[derive(Debug)]
pub struct Wrinkles {
    pub materials: Vec<String>,
    /// The maps, one under another. Where alpha is below 1, a map also darkens the surface.
    pub atlas: Shared<Texture>,
    /// One for each map.
    pub drivers: Vec<WrinkleDriver>,
}

/// What fades one map in.
#[derive(Debug)]
pub enum WrinkleDriver {
    /// An action unit, given as its links to targets. The map then also shows when a take drives
    /// those targets directly.
    Unit(Vec<Link>),
    Target(usize),
    IdentityShape(usize),
}
