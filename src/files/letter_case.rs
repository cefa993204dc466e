//! Matches a name to a folder's entries in any letter case, and says what is wrong if none fits.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::paths::name;
use crate::error::{Error, Result};

/// Folds a name to lower-case NFC for comparing. Windows ignores letter case, and macOS stores an
/// accent apart from its letter.
pub fn folded(name: &str) -> String {
    name.nfc().flat_map(char::to_lowercase).collect()
}

/// Finds the entry named `wanted`, which is one component of the path `written`.
pub fn entry_in_any_case(
    folder: &Path,
    entries: &[PathBuf],
    wanted: &str,
    written: &str,
) -> Result<PathBuf> {
    let matches: Vec<&PathBuf> = entries
        .iter()
        .filter(|entry| folded(&name(entry)) == folded(wanted))
        .collect();
    match matches[..] {
        [only] => Ok(only.clone()),
        [] => Err(not_found(folder, wanted, written, entries)),
        _ => {
            let message = format!("several files differ from `{wanted}` only in letter case");
            Err(Error::new(message).help("write the name exactly"))
        }
    }
}

fn not_found(folder: &Path, wanted: &str, written: &str, entries: &[PathBuf]) -> Error {
    // TOML reads "shapes\teeth.obj" as having a tab in it.
    if written.contains(char::is_control) {
        let error = Error::new(format!("cannot find `{}`", written.escape_debug()));
        return error
            .help("in double quotes a backslash starts an escape: write / between folders");
    }
    let candidates = entries.iter().filter(|entry| may_be_meant(entry, wanted));
    let error = Error::unknown("file", wanted, candidates.map(|entry| name(entry)));
    let folder_with_slash = folder.join("");
    error.help(format!(
        "`{written}` was looked for in `{}`",
        folder_with_slash.display()
    ))
}

/// A typing mistake is in the stem or in the extension, and seldom in both.
fn may_be_meant(entry: &Path, wanted: &str) -> bool {
    let (entry, wanted) = (folded(&name(entry)), folded(wanted));
    let (entry, wanted) = (Path::new(&entry), Path::new(&wanted));
    entry.extension() == wanted.extension() || entry.file_stem() == wanted.file_stem()
}
