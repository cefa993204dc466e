//! Lip sync: sound samples in, a `Take` out.
//!
//! `spectrum` and `features` make a frame of every 10 ms, `network` says how likely each viseme is
//! in each, and `cues` picks one series of them. A transcript narrows that choice, through
//! `spelling` and `alignment`; with none, `voice` rules out music. `articulation` then moves a mouth
//! by cues from any source.

mod alignment;
mod articulation;
mod cues;
mod features;
mod gestures;
mod network;
mod spectrum;
mod spelling;
mod steps;
mod voice;

pub use articulation::articulate;
pub use steps::Listener;
