//! Lip sync: sound samples in, a `Take` out. `steps` lists the steps in order.
//!
//! `spectrum` and `features` describe each 10 ms frame of the sound, `network` says how likely each
//! viseme is in it, and `cues` picks one series of visemes. A transcript narrows that choice,
//! through `spelling` and `alignment`. Without one, `voice` rules out music, and opens the mouth
//! for a voice whose words are unclear. `articulation` then turns cues, from here or from a file,
//! into the curves that move a mouth.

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

pub use articulation::{articulate, makes_contact};
pub use steps::LipSync;
