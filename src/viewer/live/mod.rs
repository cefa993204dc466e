//! Receives and records live capture.
//!
//! `listener` reads datagrams on its own threads, and keeps the latest values in `received`. Once a
//! frame, `capture` hands a copy of those to the editor.

mod capture;
mod listener;
mod received;
mod recording;

pub use capture::Live;
