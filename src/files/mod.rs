//! Finds and reads files as people really keep them: named on another system, saved in any
//! encoding, and changed while they are in use.
//!
//! Nothing here touches a disk. Every read goes through the [`Files`] trait.

mod access;
mod encoding;
mod globs;
mod listed_once;
mod listing;
mod memory;
mod paths;
mod recorder;
mod text;

pub use access::{EntryKind, Files, Stamp, Stream, fingerprint};
pub use globs::{expand, is_pattern};
pub use listed_once::ListedOnce;
pub use listing::folded;
pub use memory::Memory;
pub use paths::{extension, folder, name, stem};
pub use recorder::{Recorder, Sources};
pub use text::Text;
