//! What drives channels over time: layers of curves, the sequence of poses, and idle motion.

mod contents;
mod layer;
mod rotations;
mod sequence;
mod timing;
mod track_tree;

pub use contents::Timeline;
pub use layer::{Adjustment, ChannelCurve, Layer, LayerKind, TrackSource};
pub use rotations::{JointRotation, TimedRotations};
pub use sequence::{Sequence, Step};
pub use timing::{Outside, Timing};
