//! The model formats of UCSD's CSE 169: `.skel`, `.skin` and `.rig`.
//! Their angles are in radians.

pub mod rig;
pub mod skel;
pub mod skin;
pub mod skin_sections;
