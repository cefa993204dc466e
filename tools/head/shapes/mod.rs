//! The blendshapes. Each is a field of displacements, a function from a [`RigPoint`] to how far it
//! moves at full weight, so one shape moves skin, lashes and teeth alike.
//!
//! A field is a sum of motions, each a vector in centimetres times masks that run from 0 to 1. It
//! is written for the left side, where +X points away from the midline. `catalog.rs` names the
//! fields and mirrors them.

mod brows;
mod catalog;
mod cheeks;
mod correctives;
mod eyes;
mod jaw;
mod lid_motion;
mod lip_motion;
mod mouth;
mod nose;
mod point;

pub use catalog::{Group, Shape};
pub use lid_motion::raise_lids;
pub use lip_motion::thin_lips;
pub use point::RigPoint;
