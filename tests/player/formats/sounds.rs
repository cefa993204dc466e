//! Sound files and transcripts as recorders, browsers and speech services write them.

mod containers;
mod transcripts;
mod waves;
