//! The steps that make the skin: add each feature to the grid, relax it, put it on the sculpt, and
//! colour it.

use super::cage::Cage;
use super::region::Skin;
use super::{ears, lids, lips, nostrils, paint, unwrap};
use crate::sculpt::Sculpt;
use crate::side::Side;

/// Makes the whole skin, with its colours and UVs.
pub fn build(sculpt: &Sculpt) -> Skin {
    let mut cage = Cage::grid();
    for side in Side::BOTH {
        lids::add(&mut cage, side);
        nostrils::add(&mut cage, sculpt, side);
        ears::add(&mut cage, sculpt, side);
    }
    lips::add(&mut cage, sculpt);
    cage.relax();

    let mut skin = cage.project_onto(sculpt);
    for (&position, &region) in skin.mesh.positions.iter().zip(&skin.regions) {
        skin.mesh.colors.push(paint::albedo(position, region));
        skin.mesh.uvs.push(unwrap::uv(position));
    }
    skin
}
