//! The `Files` trait, through which the core reads everything.
//!
//! The disk, a set of files in memory and the built-in demo each implement its first five methods.
//! The other methods are built on those.

use std::ffi::OsString;
use std::hash::{BuildHasher, BuildHasherDefault, Hash};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// An open file that supports reading and seeking. Sounds are decoded from one as they play.
pub use symphonia::core::io::MediaSource as Stream;

use super::listing::Listing;
use super::paths::folder;
use super::text::Text;
use crate::error::{Error, Result};
use crate::limits::{self, Limit};

/// A cheap summary of a file, which changes whenever the file does.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stamp {
    pub kind: EntryKind,
    pub bytes: u64,
    /// A hash of whatever else shows a change, such as the file's times or its content.
    pub version: u64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum EntryKind {
    File,
    Folder,
    /// A pipe, a socket or a device.
    Special,
}

/// Somewhere to read files from. An empty path is the working folder.
pub trait Files: Send + Sync {
    /// `None` if nothing is at that path.
    fn stamp(&self, path: &Path) -> Option<Stamp>;

    /// Cheaper than [`Files::stamp`], which may have to read the file.
    fn kind(&self, path: &Path) -> Option<EntryKind>;

    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>>;

    /// The names of a folder's entries, in any order. A folder that cannot be read has none.
    fn entry_names(&self, folder: &Path) -> Vec<OsString>;

    /// The canonical form of an existing path, with every link and `..` resolved.
    fn real_path(&self, path: &Path) -> Option<PathBuf>;

    fn is_link(&self, _path: &Path) -> bool {
        false
    }

    /// Is told of each file that [`Files::find_beside`] finds, and of the file that named it.
    fn note_reference(&self, _referrer: &Path, _found: &Path) {}

    fn exists(&self, path: &Path) -> bool {
        self.kind(path).is_some()
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.kind(path) == Some(EntryKind::Folder)
    }

    /// Whether two paths lead to the same existing file or folder.
    fn same(&self, first: &Path, second: &Path) -> bool {
        let first = self.real_path(first);
        first.is_some() && first == self.real_path(second)
    }

    /// A whole file, if it is an ordinary one and its size is within `limit`.
    fn read(&self, path: &Path, limit: Limit) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if let Some(stamp) = self.stamp(path) {
            if stamp.kind != EntryKind::File {
                return Err(Error::new(format!("`{}` is not a file", path.display())));
            }
            let size = limit.check(stamp.bytes as usize);
            bytes.reserve(size.map_err(|error| error.in_file(path))?);
        }
        self.open(path)
            .and_then(|mut stream| stream.read_to_end(&mut bytes))
            .map_err(|cause| Error::new(format!("cannot read `{}`: {cause}", path.display())))?;
        Ok(bytes)
    }

    fn read_text(&self, path: &Path) -> Result<Text> {
        Text::decode(path, self.read(path, limits::FILE_BYTES)?)
    }

    /// Enough of a file's first bytes to tell its format by. It is empty if the file cannot be
    /// read, and whatever reads the file next will say why.
    fn head(&self, path: &Path) -> Vec<u8> {
        const HEAD_BYTES: u64 = 256;
        let mut head = Vec::new();
        // Opening a pipe would wait for ever.
        if self.kind(path) == Some(EntryKind::File)
            && let Ok(stream) = self.open(path)
        {
            let _ = stream.take(HEAD_BYTES).read_to_end(&mut head);
        }
        head
    }

    fn listing(&self, folder: &Path) -> Arc<Listing> {
        Arc::new(Listing::new(folder, self.entry_names(folder)))
    }

    /// A folder's entries in natural order, where 2 comes before 10. Hidden ones are left out.
    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        self.listing(folder).entries.clone()
    }

    /// Resolves the path `written` relative to `root`. It may come from another system, where
    /// backslashes separate folders and letter case does not matter.
    fn find(&self, root: &Path, written: &str) -> Result<PathBuf> {
        let mut path = root.to_owned();
        for component in Path::new(&written.replace('\\', "/")).components() {
            let exact = path.join(component);
            path = if self.exists(&exact) {
                exact
            } else {
                let wanted = component.as_os_str().to_string_lossy();
                self.listing(&path).entry_in_any_case(&wanted, written)?
            };
        }
        Ok(path)
    }

    /// Finds a file that the file `referrer` refers to. Exporters write paths that are valid only
    /// on their own machine, so the name is also tried without its folders.
    fn find_beside(&self, referrer: &Path, written: &str) -> Result<PathBuf> {
        let found = self.find(folder(referrer), written).or_else(|error| {
            let bare_name = written.rsplit(['/', '\\']).next().unwrap_or(written);
            if bare_name == written {
                return Err(error);
            }
            self.find(folder(referrer), bare_name).map_err(|_| error)
        })?;
        self.note_reference(referrer, &found);
        Ok(found)
    }
}

/// A fast hash of 64 bits, for telling whether something has changed within one run.
pub fn fingerprint(value: impl Hash) -> u64 {
    BuildHasherDefault::<ahash::AHasher>::default().hash_one(value)
}
