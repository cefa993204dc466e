//! The bundled head and its input.toml, which build.rs packs into the binary.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, Weak};

use crate::files::{EntryKind, Files, Memory, Stamp, Stream};
use crate::shared::locked;

const ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/demo.tar.br"));

/// The folder in which the demo's files appear.
pub const FOLDER: &str = "<demo>";

/// The demo's files, each with its path within the demo. input.toml comes last.
pub fn unpack() -> Vec<(PathBuf, Vec<u8>)> {
    try_unpack().expect("build.rs made the archive")
}

fn try_unpack() -> io::Result<Vec<(PathBuf, Vec<u8>)>> {
    const BUFFER_BYTES: usize = 1 << 16;
    let tar = brotli_decompressor::Decompressor::new(ARCHIVE, BUFFER_BYTES);
    let mut files = Vec::new();
    for entry in tar::Archive::new(tar).entries()? {
        let mut entry = entry?;
        let mut bytes = Vec::with_capacity(entry.size() as usize);
        entry.read_to_end(&mut bytes)?;
        files.push((entry.path()?.into_owned(), bytes));
    }
    Ok(files)
}

/// The demo's files alone, under [`FOLDER`]. All who hold them at one time share one copy.
pub fn files() -> Arc<Memory> {
    static UNPACKED: Mutex<Weak<Memory>> = Mutex::new(Weak::new());
    let mut unpacked = locked(&UNPACKED);
    if let Some(files) = unpacked.upgrade() {
        return files;
    }
    let in_folder = |(path, bytes)| (Path::new(FOLDER).join(path), bytes);
    let files = Arc::new(Memory::new(unpack().into_iter().map(in_folder)));
    *unpacked = Arc::downgrade(&files);
    files
}

/// Overlays the demo on another file system. It is unpacked only if a path leads into it.
pub struct WithDemo {
    others: Arc<dyn Files>,
    /// The demo's names, stamps and small files. A reload needs no more, since the loader has
    /// cached what it made of the rest.
    outline: OnceLock<Memory>,
    whole: Mutex<Option<Arc<Memory>>>,
}

impl WithDemo {
    pub fn new(others: Arc<dyn Files>) -> Self {
        Self {
            others,
            outline: OnceLock::new(),
            whole: Mutex::default(),
        }
    }

    /// Frees the demo's large files. They are unpacked again if one is opened.
    pub fn release(&self) {
        *locked(&self.whole) = None;
    }

    fn whole(&self) -> Arc<Memory> {
        locked(&self.whole).get_or_insert_with(files).clone()
    }

    fn holder_of(&self, path: &Path) -> &dyn Files {
        const MAX_KEPT_BYTES: usize = 1 << 14;
        if path.starts_with(FOLDER) {
            self.outline
                .get_or_init(|| self.whole().outline(MAX_KEPT_BYTES))
        } else {
            &*self.others
        }
    }
}

impl Files for WithDemo {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        self.holder_of(path).stamp(path)
    }

    fn kind(&self, path: &Path) -> Option<EntryKind> {
        self.holder_of(path).kind(path)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        match self.holder_of(path).open(path) {
            Err(_) if path.starts_with(FOLDER) => self.whole().open(path),
            opened => opened,
        }
    }

    fn entry_names(&self, folder: &Path) -> Vec<OsString> {
        self.holder_of(folder).entry_names(folder)
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        self.holder_of(path).real_path(path)
    }

    fn is_link(&self, path: &Path) -> bool {
        self.holder_of(path).is_link(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn released_files_keep_their_stamps_and_can_be_read_again() {
        let files = WithDemo::new(Arc::new(Memory::default()));
        let head = Path::new(FOLDER).join("data/head.obj");
        let (stamp, text) = (files.stamp(&head), files.read_text(&head).unwrap());
        files.release();
        assert_eq!(files.stamp(&head), stamp);
        files
            .read_text(&Path::new(FOLDER).join("input.toml"))
            .unwrap();
        assert!(locked(&files.whole).is_none());
        assert_eq!(files.read_text(&head).unwrap().content, text.content);
    }
}
