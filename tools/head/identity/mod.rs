//! The identity shapes, which make the head another person. Most are warps of space, so whatever
//! fits at rest still fits: teeth behind lips, and hair on the scalp. Near an eye a warp is rigid,
//! which keeps the lids on the eyeball.

mod catalog;
mod face;
mod hair;
mod spot;

pub use catalog::add_shapes;
pub use spot::Tissue;
