//! Turns curves, takes and the models' own animations into layers. Start at `steps`.

mod bases;
mod captures;
mod clips;
mod columns;
mod idle;
mod same_skeleton;
mod steps;
mod tracks;
mod trim;

pub use steps::resolve;
pub use tracks::TrackContext;
