//! Files that are held in memory. A folder exists wherever a file's path has one.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use super::access::{EntryKind, Files, Stamp, Stream, fingerprint};

#[derive(Default)]
pub struct Memory(BTreeMap<PathBuf, File>);

struct File {
    /// `None` for a large file in an outline.
    bytes: Option<Arc<[u8]>>,
    stamp: Stamp,
}

impl Memory {
    pub fn new(files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>) -> Self {
        let mut by_path = BTreeMap::new();
        for (path, bytes) in files {
            let bytes: Arc<[u8]> = bytes.as_ref().into();
            let stamp = Stamp {
                kind: EntryKind::File,
                bytes: bytes.len() as u64,
                version: fingerprint(&bytes),
            };
            let bytes = Some(bytes);
            by_path.insert(normalized(path.as_ref()), File { bytes, stamp });
        }
        Self(by_path)
    }

    /// The same files, of which those over `max_bytes` can be listed and stamped but not opened.
    pub fn outline(&self, max_bytes: usize) -> Self {
        let mut by_path = BTreeMap::new();
        for (path, file) in &self.0 {
            let bytes = file.bytes.clone().filter(|bytes| bytes.len() <= max_bytes);
            by_path.insert(path.clone(), File { bytes, ..*file });
        }
        Self(by_path)
    }

    /// The paths of the files at or below `path`, relative to it.
    fn below(&self, path: &Path) -> impl Iterator<Item = &Path> {
        let path = normalized(path);
        let following = self.0.range(path.clone()..);
        following.map_while(move |(file, _)| file.strip_prefix(&path).ok())
    }
}

impl Files for Memory {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        const FOLDER: Stamp = Stamp {
            kind: EntryKind::Folder,
            bytes: 0,
            version: 0,
        };
        let file = self.0.get(&self.real_path(path)?);
        Some(file.map_or(FOLDER, |file| file.stamp))
    }

    fn kind(&self, path: &Path) -> Option<EntryKind> {
        self.stamp(path).map(|stamp| stamp.kind)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        let file = self.0.get(&normalized(path));
        let bytes = file.and_then(|file| file.bytes.clone());
        Ok(Box::new(Cursor::new(bytes.ok_or(io::ErrorKind::NotFound)?)))
    }

    fn entry_names(&self, folder: &Path) -> Vec<OsString> {
        let names = self.below(folder).filter_map(|path| path.iter().next());
        names.dedup().map(OsString::from).collect()
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        self.below(path).next().map(|_| normalized(path))
    }
}

/// The path without its `.` parts, and with each `..` taken as a step back.
fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_from_another_system_is_found_and_a_slip_is_corrected() {
        let files = Memory::new([
            ("Shapes/10.obj", ""),
            ("Shapes/sourcil leve\u{301}.txt", "é"),
        ]);
        let root = Path::new(".");
        let found = files
            .find(root, "shapes\\..\\shapes\\Sourcil levé.txt")
            .unwrap();
        assert_eq!(files.read_text(&found).unwrap().content, "é");
        let error = files.find(root, "Shapes/1O.obj").unwrap_err();
        assert!(error.to_string().contains("did you mean `10.obj`?"));
    }
}
