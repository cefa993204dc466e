//! Live capture, as one more source of channel values.
//!
//! `listener` takes datagrams in on its own threads, and keeps their sum in `received`. Once a
//! frame, `source` copies that, routes its names to this rig's channels, and eases it in or out.

mod listener;
mod received;
mod recording;
mod source;

pub use source::Live;
