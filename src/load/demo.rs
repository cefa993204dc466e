//! The bundled head and its input.toml, which build.rs packs into the binary.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::files::{EntryKind, Files, Memory, Stamp, Stream};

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

/// The demo's files alone, under [`FOLDER`].
pub fn files() -> Memory {
    let in_folder = |(path, bytes)| (Path::new(FOLDER).join(path), bytes);
    Memory::new(unpack().into_iter().map(in_folder))
}

/// Overlays the demo on another file system. It is unpacked only if a path leads into it.
pub struct WithDemo {
    others: Arc<dyn Files>,
    demo: OnceLock<Memory>,
}

impl WithDemo {
    pub fn new(others: Arc<dyn Files>) -> Self {
        Self {
            others,
            demo: OnceLock::new(),
        }
    }

    fn holder_of(&self, path: &Path) -> &dyn Files {
        if path.starts_with(FOLDER) {
            self.demo.get_or_init(files)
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
        self.holder_of(path).open(path)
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
