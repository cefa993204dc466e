//! Records what a piece of work reads, so that it can be done again when any of that changes.
//!
//! The same record tells the window what to watch, the cache whether a value is still valid, and a
//! command which files it must not overwrite.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use super::access::{EntryKind, Files, Stamp, Stream, fingerprint};
use super::listed_once::ListedOnce;
use super::listing::Listing;
use crate::error::Result;
use crate::limits::Limit;
use crate::shared::locked;

/// What was read. A file is stamped before it is read, so a change during the read is noticed.
#[derive(Debug, Clone, Default)]
pub struct Sources {
    /// A file that was not there has no stamp.
    pub files: BTreeMap<PathBuf, Option<Stamp>>,
    /// The files whose first bytes were read to tell their format, each with a hash of those bytes.
    /// Each is opened again at every poll, unless it is among `files`.
    pub sniffs: BTreeMap<PathBuf, u64>,
    /// The folders that were listed, each with a hash of its entries' names.
    pub listings: BTreeMap<PathBuf, u64>,
    /// The names that were not found as written, each with any match in another letter case.
    pub misses: BTreeMap<Lookup, Option<PathBuf>>,
    /// The files that a model or its material library named, each with the file that named it.
    pub references: BTreeMap<PathBuf, PathBuf>,
}

/// The arguments of [`Files::find`].
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lookup {
    root: PathBuf,
    written: String,
}

impl Lookup {
    /// Where the file would be if it were named exactly as written.
    pub fn path(&self) -> PathBuf {
        self.root.join(self.written.replace('\\', "/"))
    }
}

impl Sources {
    pub fn add_file(&mut self, files: &dyn Files, path: &Path) {
        if self.files.contains_key(path) {
            return;
        }
        self.files.insert(path.to_owned(), files.stamp(path));
        if files.is_link(path)
            && let Some(linked) = files.real_path(path)
        {
            self.add_file(files, &linked);
        }
    }

    /// Whether any recorded file, listing or lookup has changed since.
    pub fn is_stale(&self, files: &dyn Files) -> bool {
        let files = ListedOnce::new(files);
        let file_has_changed = |(path, stamp): (&PathBuf, &_)| files.stamp(path) != *stamp;
        let head_has_changed = |(path, hash): (&PathBuf, &_)| {
            !self.files.contains_key(path) && fingerprint(files.head(path)) != *hash
        };
        let listing_has_changed =
            |(folder, hash): (&PathBuf, &_)| fingerprint(&files.listing(folder).entries) != *hash;
        let miss_has_changed = |(lookup, found): (&Lookup, &_)| {
            files.find(&lookup.root, &lookup.written).ok() != *found
        };
        self.files.iter().any(file_has_changed)
            || self.sniffs.iter().any(head_has_changed)
            || self.listings.iter().any(listing_has_changed)
            || self.misses.iter().any(miss_has_changed)
    }

    /// Whether `path` leads to one of the files that were read, however it is spelled.
    pub fn includes(&self, files: &dyn Files, path: &Path) -> bool {
        files.exists(path) && self.files.keys().any(|file| files.same(file, path))
    }

    /// Every file that was read, whole or in part.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.keys().chain(self.sniffs.keys())
    }

    /// Leaves out everything in or below a folder.
    pub fn forget_folder(&mut self, folder: &Path) {
        self.files.retain(|path, _| !path.starts_with(folder));
        self.sniffs.retain(|path, _| !path.starts_with(folder));
        self.references.retain(|path, _| !path.starts_with(folder));
        self.listings.retain(|path, _| !path.starts_with(folder));
        self.misses
            .retain(|lookup, _| !lookup.root.starts_with(folder));
    }
}

/// Wraps other [`Files`], and notes every read, listing and miss.
pub struct Recorder<'a> {
    /// Reads through this are not recorded. Use it for files that may be no part of the scene.
    pub inner: &'a dyn Files,
    sources: Mutex<Sources>,
}

impl<'a> Recorder<'a> {
    pub fn new(inner: &'a dyn Files) -> Self {
        Self {
            inner,
            sources: Mutex::default(),
        }
    }

    pub fn sources(&self) -> MutexGuard<'_, Sources> {
        locked(&self.sources)
    }

    /// Adds what another recorder noted. Where both noted something, the earlier note stays.
    pub fn include(&self, other: &Sources) {
        add_new_entries(&mut self.sources().files, &other.files);
        add_new_entries(&mut self.sources().sniffs, &other.sniffs);
        add_new_entries(&mut self.sources().listings, &other.listings);
        add_new_entries(&mut self.sources().misses, &other.misses);
        add_new_entries(&mut self.sources().references, &other.references);
    }
}

fn add_new_entries<K: Ord + Clone, V: Clone>(map: &mut BTreeMap<K, V>, other: &BTreeMap<K, V>) {
    for (key, value) in other {
        map.entry(key.clone()).or_insert_with(|| value.clone());
    }
}

impl Files for Recorder<'_> {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        self.inner.stamp(path)
    }

    fn kind(&self, path: &Path) -> Option<EntryKind> {
        self.inner.kind(path)
    }

    fn entry_names(&self, folder: &Path) -> Vec<OsString> {
        self.inner.entry_names(folder)
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        self.inner.real_path(path)
    }

    fn is_link(&self, path: &Path) -> bool {
        self.inner.is_link(path)
    }

    fn note_reference(&self, referrer: &Path, found: &Path) {
        let references = &mut self.sources().references;
        references
            .entry(found.to_owned())
            .or_insert_with(|| referrer.to_owned());
    }

    fn head(&self, path: &Path) -> Vec<u8> {
        let head = self.inner.head(path);
        let sniffs = &mut self.sources().sniffs;
        sniffs.entry(path.to_owned()).or_insert(fingerprint(&head));
        head
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        self.sources().add_file(self.inner, path);
        self.inner.open(path)
    }

    fn read(&self, path: &Path, limit: Limit) -> Result<Vec<u8>> {
        self.sources().add_file(self.inner, path);
        self.inner.read(path, limit)
    }

    fn listing(&self, folder: &Path) -> Arc<Listing> {
        let listing = self.inner.listing(folder);
        let listings = &mut self.sources().listings;
        listings
            .entry(folder.to_owned())
            .or_insert_with(|| fingerprint(&listing.entries));
        listing
    }

    fn find(&self, root: &Path, written: &str) -> Result<PathBuf> {
        let found = self.inner.find(root, written);
        let lookup = Lookup {
            root: root.to_owned(),
            written: written.to_owned(),
        };
        if found.as_ref() != Ok(&lookup.path()) {
            self.sources()
                .misses
                .entry(lookup)
                .or_insert(found.clone().ok());
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Memory;

    #[test]
    fn a_record_goes_stale_only_with_what_was_read_listed_or_missed() {
        let before = [
            ("head.obj", "v"),
            ("shapes/smile.obj", ""),
            ("notes.txt", ""),
        ];
        let files = Memory::new(before);
        let recorder = Recorder::new(&files);
        recorder.read_text(Path::new("head.obj")).unwrap();
        recorder.list(Path::new("shapes"));
        recorder.find(Path::new(""), "skin.png").unwrap_err();
        recorder.head(Path::new("notes.txt"));

        assert!(!recorder.sources().includes(&files, Path::new("notes.txt")));

        for (saved, is_stale) in [
            ("head.obj", true),
            ("shapes/frown.obj", true),
            ("Skin.PNG", true),
            ("shapes/.smile.obj.swp", false),
            ("shapes/smile.obj", false),
            ("notes.txt", true),
            ("head.obj~", false),
        ] {
            let after = Memory::new(before.into_iter().chain([(saved, "#")]));
            assert_eq!(recorder.sources().is_stale(&after), is_stale, "{saved}");
        }
    }
}
