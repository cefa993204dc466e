//! Finding, reading and writing files as people really keep them.

mod find;
mod sources;
mod stamp;
mod text;
mod write;

use std::path::Path;

pub use find::{expand, find, folded, is_pattern, list};
pub use sources::Sources;
pub use stamp::{Identity, Stamp};
pub use text::{Text, read};
pub use write::{Output, abandon_drafts, cannot_write, write, write_new};

/// A file's extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension()
        .map(|extension| extension.to_string_lossy().to_lowercase())
        .unwrap_or_default()
}

/// A file's name without folder or extension.
pub fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// A file's name without its folder.
pub fn name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// The folder that holds a file: `.` for a bare name.
pub fn folder(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Whether two paths lead to the same existing file or folder.
pub fn same(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
