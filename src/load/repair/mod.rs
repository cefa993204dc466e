//! Applies `[repair]`: renames a rig's targets, reshapes them and adds new ones. The files that
//! they came from are left alone.

mod masks;
mod rename;
mod reshape;
mod steps;

pub use masks::BALL_FALLOFF;
pub use steps::Repairer;
