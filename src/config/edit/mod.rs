//! Changes the text of a scene file, and keeps its comments and its layout.
//!
//! A `Draft` makes the changes. A `TextChange` carries them over to a file that someone else has
//! edited meanwhile, and takes them back.

mod comments;
mod draft;
mod key_list;
mod performance;
mod play;
mod repairs;
mod saves;
mod text_change;

pub use draft::{Draft, Section, amounts, number};
pub use saves::{add_target, save_emotion, save_landmarks};
pub use text_change::{TextChange, with_plain_line_ends};
