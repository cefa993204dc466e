//! `player check`: validates a scene, and reports what is in it, as text, JSON or a web page.

mod command;
mod html;
mod pictures;
mod report;
mod text;

pub use command::{Args, run};
