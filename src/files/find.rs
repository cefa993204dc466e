//! Finds a file by a name that was written on another system, where folders may be separated by
//! backslashes and letter case may not matter.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::paths::name;
use crate::error::{Error, Result};

/// The existing file or folder that `written` names, seen from `root`.
pub fn find(root: &Path, written: &str) -> Result<PathBuf> {
    let mut path = root.to_owned();
    for component in Path::new(&written.replace('\\', "/")).components() {
        let exact = path.join(component);
        path = if exact.exists() {
            exact
        } else {
            find_in_any_case(&path, &component.as_os_str().to_string_lossy(), written)?
        };
    }
    Ok(path)
}

/// The entries of a folder in natural order, where 2 comes before 10. Hidden ones are left out,
/// and a folder that cannot be read has none.
pub fn list(folder: &Path) -> Vec<PathBuf> {
    let folder_or_dot = if folder.as_os_str().is_empty() {
        Path::new(".")
    } else {
        folder
    };
    let Ok(entries) = std::fs::read_dir(folder_or_dot) else {
        return Vec::new();
    };
    let mut paths: Vec<PathBuf> = entries
        .flatten()
        .map(|entry| folder.join(entry.file_name()))
        .filter(|path| !name(path).starts_with('.'))
        .collect();
    paths.sort_by(|a, b| natord::compare(&name(a), &name(b)));
    paths
}

/// A name in a form for comparing. Windows ignores letter case, and macOS stores an accent apart
/// from its letter.
pub fn folded(name: &str) -> String {
    name.nfc().flat_map(char::to_lowercase).collect()
}

/// The entry of `folder` that is called `wanted`, which is one part of the path `written`.
fn find_in_any_case(folder: &Path, wanted: &str, written: &str) -> Result<PathBuf> {
    let entries = list(folder);
    let matches: Vec<&PathBuf> = entries
        .iter()
        .filter(|entry| folded(&name(entry)) == folded(wanted))
        .collect();
    match matches[..] {
        [only] => Ok(only.clone()),
        [] => Err(not_found(folder, wanted, written, &entries)),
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

/// A slip is in the stem or in the extension, and seldom in both.
fn may_be_meant(entry: &Path, wanted: &str) -> bool {
    let (entry, wanted) = (folded(&name(entry)), folded(wanted));
    let (entry, wanted) = (Path::new(&entry), Path::new(&wanted));
    entry.extension() == wanted.extension() || entry.file_stem() == wanted.file_stem()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_from_another_system_is_found_and_a_slip_is_corrected() {
        let root = tempfile::tempdir().unwrap();
        let shapes = root.path().join("Shapes");
        std::fs::create_dir(&shapes).unwrap();
        for file in ["10.obj", "sourcil leve\u{301}.txt"] {
            std::fs::write(shapes.join(file), "").unwrap();
        }
        let found = find(root.path(), "shapes\\Sourcil levé.txt").unwrap();
        assert!(found.is_file());
        let error = find(root.path(), "Shapes/1O.obj").unwrap_err();
        assert!(error.to_string().contains("did you mean `10.obj`?"));
    }
}
