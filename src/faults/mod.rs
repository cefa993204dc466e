//! Finds the faults of a rig's shapes, and works out the `[repair]` lines that cure them.
//!
//! `steps` runs the checks in order. Each is a file that gives `Finding`s, and `summary` turns those
//! into the `Fault`s that users see. Lengths are in face space, where a unit is about a centimetre.
//! docs/faults.md says what the limits in these files were tuned on.

mod copies;
mod cures;
mod fault;
mod finding;
mod flips;
mod inspection;
mod leaks;
mod left_behind;
mod lids;
mod meaning;
mod names;
mod reference;
mod shape_sets;
mod sides;
mod spelling;
mod steps;
mod stray;
mod summary;
mod takes;
mod teeth;

pub use fault::{Fault, Findings};
pub use shape_sets::ShapeSet;
pub use steps::find;
