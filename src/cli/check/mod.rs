//! `player check`: validates a scene, and reports what is in it, as text or as JSON.

mod command;
mod report;
mod text;

pub use command::{Args, run};
