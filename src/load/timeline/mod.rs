//! Turns curves, takes and the models' own animations into layers. Start at `steps`.

pub mod clips;
mod columns;
mod steps;
mod tracks;

pub use steps::{Performance, performance};
pub use tracks::TrackContext;
