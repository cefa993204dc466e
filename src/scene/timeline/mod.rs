//! What drives channels over time: layers of curves, the sequence of poses, and idle motion.

mod contents;
mod layer;
mod sequence;
mod track_tree;

pub use contents::Timeline;
pub use layer::{ChannelCurve, JointRotation, Layer, LayerKind, Timing};
pub use sequence::{Sequence, Step};
