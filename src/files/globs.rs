//! Expands a glob such as `shapes/*.obj`, one folder at a time and in any letter case.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};

use super::access::{EntryKind, Files};
use super::listing::folded;
use super::paths::name;
use crate::error::{Error, Result};

pub fn is_pattern(written: &str) -> bool {
    written.contains(['*', '?', '['])
}

/// The files that a glob matches, in natural order.
pub fn expand(files: &dyn Files, root: &Path, glob: &str) -> Result<Vec<PathBuf>> {
    let mut found = vec![root.to_owned()];
    for component in Path::new(&glob.replace('\\', "/")).components() {
        let Component::Normal(part) = component else {
            // This is `.`, `..`, a leading `/` or a drive, so there is nothing to match.
            for path in &mut found {
                path.push(component);
            }
            continue;
        };
        found.retain(|path| files.is_folder(path));
        if part == "**" {
            found = with_subfolders(files, found);
            continue;
        }
        let pattern = Pattern::new(&folded(&part.to_string_lossy()))
            .map_err(|cause| Error::new(format!("`{glob}` is not a glob: {}", cause.msg)))?;
        found = found
            .iter()
            .flat_map(|folder| matching_entries(files, folder, part, &pattern))
            .collect();
    }
    found.retain(|path| files.kind(path) == Some(EntryKind::File));
    Ok(found)
}

/// `pattern` is the compiled form of `part`.
fn matching_entries(
    files: &dyn Files,
    folder: &Path,
    part: &OsStr,
    pattern: &Pattern,
) -> Vec<PathBuf> {
    let options = MatchOptions {
        case_sensitive: false,
        ..MatchOptions::new()
    };
    let mut entries = files.list(folder);
    entries.retain(|entry| pattern.matches_with(&folded(&name(entry)), options));
    // Listings omit hidden folders and Windows short names such as `PROGRA~1`, so try the name.
    if entries.is_empty() && files.is_folder(&folder.join(part)) {
        entries.push(folder.join(part));
    }
    entries
}

/// The folders and all those below them, breadth first. Links are not followed, as they may loop.
fn with_subfolders(files: &dyn Files, mut folders: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut next = 0;
    while next < folders.len() {
        for entry in files.list(&folders[next]) {
            if files.is_folder(&entry) && !files.is_link(&entry) {
                folders.push(entry);
            }
        }
        next += 1;
    }
    folders
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Memory;

    #[test]
    fn a_glob_ignores_letter_case_and_hidden_files_and_counts_naturally() {
        let shapes = Path::new("Shapes");
        let names = ["10.obj", "2.OBJ", "._2.obj", "notes.txt"];
        let files = Memory::new(names.map(|name| (shapes.join(name), "")));
        for glob in ["shapes\\*.obj", "**/*.obj"] {
            let found = expand(&files, Path::new(""), glob).unwrap();
            assert_eq!(found, [shapes.join("2.OBJ"), shapes.join("10.obj")]);
        }
    }
}
