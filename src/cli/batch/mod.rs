//! `player batch`: draws a whole set of stimuli, in the terms of a factorial experiment.
//!
//! A *factor* is something that varies, such as the emotion or the head's yaw, and its values are
//! its *levels*. There is one *stimulus* for each combination of levels.

mod clip;
mod command;
mod factors;
mod finish;
mod folder;
mod manifest;
mod record;
mod sheet;
mod stimuli;

pub use command::{Args, run};
