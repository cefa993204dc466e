//! Turns curves, takes and the models' own animations into layers. Start at `steps`.

mod clips;
mod columns;
mod idle;
mod steps;
mod tracks;

pub use steps::resolve;
pub use tracks::TrackContext;
