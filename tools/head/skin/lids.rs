//! Sets the eyelids into the skin. Their form is in `eyelids.rs`.

use super::cage::{Cage, CageVertex};
use super::grid::GridBlock;
use super::region::Region;
use crate::eyelids::{LID_LOOPS, LidLoop, SOCKET_LOOP};
use crate::material::Material;
use crate::side::Side;

/// The part of the grid that the lids replace.
const BLOCK: GridBlock = GridBlock {
    inner_column: 6,
    outer_column: 21,
    bottom_row: 29,
    top_row: 41,
};
const TRANSITION_LOOPS: usize = 1;

/// Adds the lids of one eye. The opening between them is left for the eyeball to fill.
pub fn add(cage: &mut Cage, side: Side) {
    let mut hole = cage.cut(&BLOCK, side);
    let angles = hole.angles();
    let socket = loop_vertices(SOCKET_LOOP, &angles);
    cage.inset_transition(&mut hole, &socket, TRANSITION_LOOPS);
    for lid_loop in LID_LOOPS {
        cage.inset(&mut hole, &loop_vertices(lid_loop, &angles), Material::Skin);
    }
}

fn loop_vertices(lid_loop: LidLoop, angles: &[f32]) -> Vec<CageVertex> {
    let mut vertices = Vec::new();
    for &angle in angles {
        let lid = lid_loop.point(angle);
        vertices.push(CageVertex::fixed(lid.position(), Region::Lid(lid)));
    }
    vertices
}
