//! Decodes sound files, and the sound of videos, always to stereo.
//!
//! `split` finds the recordings in a file, with `wave`, `mpeg` and `mp4`. `part_reader` decodes one
//! of them. `sound_file` plays them all through once, and notes where each frame was. `stream`
//! follows those notes to any time, so what is heard is exactly what lip sync was given.

mod bytes;
mod decoder;
mod downmix;
mod kind;
mod mp4;
mod mpeg;
mod opus;
mod part_reader;
mod realign;
mod recording;
mod refusal;
mod sound_file;
mod split;
mod stream;
mod wave;

pub use downmix::{Frame, to_mono};
pub use kind::is_sound_file;
pub use sound_file::SoundFile;
pub use stream::SoundStream;
