//! The formats of university courses: `.skel`, `.skin`, `.morph`, `.anim` and `.rig` from UCSD's CSE 169, whose angles
//! are radians, and `input.txt`.

pub mod anim;
pub mod rig;
pub mod scene;
pub mod skel;
pub mod skin;
mod tokens;
