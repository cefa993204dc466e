//! The keys that edit a take without touching its file, and those of them that `[live]` has too.
//!
//! `trim` says when a track plays. `names` turns what `only`, `except`, `neutral` and `gains` name
//! into channels, by way of `regions`, and `settings` makes a calibration of those. `rest` measures
//! the performer's face at rest. `steps` applies it all to a take's columns, and `joints` to its joints.

mod joints;
mod names;
mod regions;
mod rest;
mod settings;
mod steps;
pub mod trim;

pub use names::Selector;
pub use settings::live_calibration;
pub use steps::apply;
