//! `player batch`: draws a whole set of stimuli for an experiment.
//!
//! A set is a list of `trials`, each of which is one picture or one `clip`. `grid` makes that list
//! from `factors`: a factor is something that varies, such as the emotion or the head's yaw, and
//! its values are its levels. `folder` and `sheet` draw any list, however it was made.

mod clip;
mod command;
mod factors;
mod folder;
mod grid;
mod manifest;
mod record;
mod sheet;
mod takeover;
mod trials;

pub use command::{Args, run};
