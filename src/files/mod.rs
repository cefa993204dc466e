//! Finding, reading and writing files as people really keep them: named on another system, saved
//! in any encoding, and changed while they are in use.

mod drafts;
mod encoding;
mod find;
mod globs;
mod paths;
mod read;
mod sources;
mod stamp;
mod text;
mod write;

pub use drafts::{DraftWriter, ScratchFolder, abandon_drafts};
pub use find::{find, folded, list};
pub use globs::{expand, is_pattern};
pub use paths::{extension, folder, name, same, stem};
pub use read::{head, read};
pub use sources::Sources;
pub use stamp::{Identity, Stamp};
pub use text::Text;
pub use write::{Output, cannot_write, write, write_new};
