//! Finds the words that are spoken in a transcript, which may be plain text or subtitles.
//!
//! `cues` reads each subtitle format, `marks` takes out what is shown but not said, and `rolling`
//! takes out the lines that captions repeat as they scroll.

mod cues;
mod marks;
mod rolling;
mod words;

pub use marks::UNSURE;
pub use words::spoken_words;
