//! Supplies what a head lacks: a slit between sealed lips, a lining behind any hole, teeth, a
//! tongue and eyeballs.
//!
//! The parts become ordinary meshes before any shape is transferred, so they move by the same rules
//! as a head's own.

mod driver;
mod eyeballs;
mod lining;
mod part;
mod seam;
mod teeth;

pub use driver::PartDriver;
pub use eyeballs::supply_eyes;
pub use lining::linings;
pub use seam::{are_lips_sealed, open_lips};
pub use teeth::teeth;
