//! Expands a glob such as `shapes/*.obj`, one folder at a time and in any letter case.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};

use super::find::{folded, list};
use super::paths::name;
use crate::error::{Error, Result};

pub fn is_pattern(written: &str) -> bool {
    written.contains(['*', '?', '['])
}

/// The files that a glob matches, in natural order.
/// `on_search` is told of each folder that is searched, so that the caller can watch it.
pub fn expand(root: &Path, glob: &str, on_search: &mut dyn FnMut(&Path)) -> Result<Vec<PathBuf>> {
    let mut found = vec![root.to_owned()];
    for component in Path::new(&glob.replace('\\', "/")).components() {
        let Component::Normal(part) = component else {
            // `..`, a leading `/` or a drive.
            for path in &mut found {
                path.push(component);
            }
            continue;
        };
        // Joining `.` makes an empty root stand for the working folder.
        found.retain(|path| path.join(".").is_dir());
        if part == "**" {
            found = with_subfolders(found);
            continue;
        }
        let pattern = Pattern::new(&folded(&part.to_string_lossy()))
            .map_err(|cause| Error::new(format!("`{glob}` is not a glob: {}", cause.msg)))?;
        let mut matches = Vec::new();
        for folder in &found {
            on_search(folder);
            matches.extend(matching_entries(folder, part, &pattern));
        }
        found = matches;
    }
    found.retain(|path| path.is_file());
    Ok(found)
}

/// `pattern` is the compiled form of `part`.
fn matching_entries(folder: &Path, part: &OsStr, pattern: &Pattern) -> Vec<PathBuf> {
    let options = MatchOptions {
        case_sensitive: false,
        ..MatchOptions::new()
    };
    let mut entries = list(folder);
    entries.retain(|entry| pattern.matches_with(&folded(&name(entry)), options));
    // A hidden folder is not listed, and nor is a short name of Windows such as `PROGRA~1`.
    if entries.is_empty() && folder.join(part).is_dir() {
        entries.push(folder.join(part));
    }
    entries
}

/// The folders and all those below them, breadth first. Links are not followed, as they may loop.
fn with_subfolders(mut folders: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut next = 0;
    while next < folders.len() {
        for entry in list(&folders[next]) {
            if entry.is_dir() && !entry.is_symlink() {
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

    #[test]
    fn a_glob_ignores_letter_case_and_hidden_files_and_counts_naturally() {
        let root = tempfile::tempdir().unwrap();
        let shapes = root.path().join("Shapes");
        std::fs::create_dir(&shapes).unwrap();
        for file in ["10.obj", "2.OBJ", "._2.obj", "notes.txt"] {
            std::fs::write(shapes.join(file), "").unwrap();
        }
        for glob in ["shapes\\*.obj", "**/*.obj"] {
            let found = expand(root.path(), glob, &mut |_| {}).unwrap();
            assert_eq!(found, [shapes.join("2.OBJ"), shapes.join("10.obj")]);
        }
    }
}
