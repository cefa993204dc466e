//! Supplies what a head lacks: a slit between sealed lips, a lining behind any hole, teeth, a tongue
//! and eyeballs.
//!
//! The parts become ordinary meshes before any shape is carried, so they move by the same rules as a
//! head's own.

mod eyeballs;
mod follow;
mod lining;
mod part;
mod seam;
mod teeth;

pub use eyeballs::supply_eyes;
pub use follow::Follower;
pub use lining::linings;
pub use seam::{are_lips_sealed, open_lips};
pub use teeth::teeth;
