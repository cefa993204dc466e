//! Works out how a rig's targets make a face: which show which action units, and what they do to
//! the lids and the lips. Start at `steps`.

mod blinks;
mod gaze_links;
mod lids;
pub mod lips;
mod related_targets;
mod steps;
pub mod unit_links;
pub mod upright;

pub use steps::{from_names, parse_unit_key, release_driven_followers, resolve};
