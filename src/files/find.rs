//! File names as written on another system: backslashes, other letter case, globs.

use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};
use unicode_normalization::UnicodeNormalization;

use super::name;
use crate::error::{Error, Result};

/// The entries of a folder in natural order (2 before 10), without hidden ones. An unreadable folder has none.
pub fn list(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(if folder.as_os_str().is_empty() {
        Path::new(".")
    } else {
        folder
    });
    let names = entries
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.file_name());
    let mut paths: Vec<_> = names
        .map(|name| folder.join(name))
        .filter(|path| !name(path).starts_with('.'))
        .collect();
    paths.sort_by(|a, b| natord::compare(&name(a), &name(b)));
    paths
}

/// The existing file or folder that `written` names, seen from `root`.
pub fn find(root: &Path, written: &str) -> Result<PathBuf> {
    let mut path = root.to_owned();
    for component in Path::new(&written.replace('\\', "/")).components() {
        let exact = path.join(component);
        if exact.exists() {
            path = exact;
            continue;
        }
        let (entries, wanted) = (list(&path), component.as_os_str().to_string_lossy());
        let alike: Vec<_> = entries
            .iter()
            .filter(|entry| folded(&name(entry)) == folded(&wanted))
            .collect();
        path = match alike[..] {
            [only] => only.clone(),
            [] => return Err(not_found(&path, written, &wanted, &entries)),
            _ => {
                let error = Error::new(format!(
                    "several files differ from `{wanted}` only in letter case"
                ));
                return Err(error.help("write the name exactly"));
            }
        };
    }
    Ok(path)
}

/// macOS stores accents decomposed, and Windows ignores letter case.
pub fn folded(name: &str) -> String {
    name.nfc().flat_map(char::to_lowercase).collect()
}

fn not_found(folder: &Path, written: &str, wanted: &str, entries: &[PathBuf]) -> Error {
    if written.contains(char::is_control) {
        let error = Error::new(format!("cannot find `{}`", written.escape_debug()));
        return error
            .help("in double quotes a backslash starts an escape: write / between folders");
    }
    let error = Error::unknown("file", wanted, entries.iter().map(|entry| name(entry)));
    error.help(format!(
        "`{written}` was looked for in `{}`",
        folder.join("").display()
    ))
}

pub fn is_pattern(written: &str) -> bool {
    written.contains(['*', '?', '['])
}

/// The files that a glob matches, in natural order. `visit` hears of each folder searched, so that it can be watched.
pub fn expand(root: &Path, pattern: &str, visit: &mut dyn FnMut(&Path)) -> Result<Vec<PathBuf>> {
    let options = MatchOptions {
        case_sensitive: false,
        ..MatchOptions::new()
    };
    let mut found = vec![root.to_owned()];
    for component in Path::new(&pattern.replace('\\', "/")).components() {
        let Component::Normal(part) = component else {
            found.iter_mut().for_each(|path| path.push(component));
            continue;
        };
        found.retain(|path| path.join(".").is_dir());
        if part == "**" {
            found = with_subfolders(found);
            continue;
        }
        let wanted = Pattern::new(&folded(&part.to_string_lossy()))
            .map_err(|cause| Error::new(format!("`{pattern}` is not a glob: {}", cause.msg)))?;
        let mut next = Vec::new();
        for folder in &found {
            visit(folder);
            let mut entries = list(folder);
            entries.retain(|entry| wanted.matches_with(&folded(&name(entry)), options));
            // A hidden folder is not listed, and nor is a short name of Windows such as `PROGRA~1`.
            if entries.is_empty() && folder.join(part).is_dir() {
                entries.push(folder.join(part));
            }
            next.extend(entries);
        }
        found = next;
    }
    found.retain(|path| path.is_file());
    Ok(found)
}

fn with_subfolders(mut folders: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut next = 0;
    while let Some(folder) = folders.get(next) {
        let inside = list(folder)
            .into_iter()
            .filter(|entry| entry.is_dir() && !entry.is_symlink());
        folders.extend(inside);
        next += 1;
    }
    folders
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_from_other_systems_are_found_and_globs_count_naturally() {
        let root = tempfile::tempdir().unwrap();
        let shapes = root.path().join("Shapes");
        std::fs::create_dir(&shapes).unwrap();
        for file in ["10.obj", "2.OBJ", "._2.obj", "sourcil leve\u{301}.txt"] {
            std::fs::write(shapes.join(file), "").unwrap();
        }
        assert!(
            find(root.path(), "shapes\\Sourcil levé.txt")
                .unwrap()
                .is_file()
        );
        for pattern in ["shapes\\*.obj", "**/*.obj"] {
            let found = expand(root.path(), pattern, &mut |_| {}).unwrap();
            assert_eq!(found, [shapes.join("2.OBJ"), shapes.join("10.obj")]);
        }
        assert!(
            find(root.path(), "Shapes/1O.obj")
                .unwrap_err()
                .to_string()
                .contains("did you mean `10.obj`?")
        );
    }
}
