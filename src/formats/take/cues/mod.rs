//! Timed mouth shapes, as lip-sync programs and speech services write them.
//!
//! Each reader here only lists a file's cues. `list` then finds which set of mouth shapes they use,
//! checks their order, and makes the take, which moves the mouth as speech does.

pub mod json;
mod list;
pub mod log;
mod mouth_shapes;
pub mod papagayo;
mod record;
pub mod table;
pub mod xml;
