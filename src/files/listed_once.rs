//! Lists each folder only once during a piece of work.
//!
//! A name that is missing, or is in the wrong letter case, is looked for among all of its folder's
//! entries. Each of a thousand meshes in one folder may name such a file.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::access::{EntryKind, Files, Stamp, Stream};
use super::listing::Listing;
use crate::shared::locked;

pub struct ListedOnce<'a> {
    inner: &'a dyn Files,
    /// Keyed by the folder as it is spelt, since the entries' paths begin with that.
    listings: Mutex<HashMap<OsString, Arc<Listing>>>,
}

impl<'a> ListedOnce<'a> {
    pub fn new(inner: &'a dyn Files) -> Self {
        Self {
            inner,
            listings: Mutex::default(),
        }
    }
}

impl Files for ListedOnce<'_> {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        self.inner.stamp(path)
    }

    fn kind(&self, path: &Path) -> Option<EntryKind> {
        self.inner.kind(path)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        self.inner.open(path)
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

    fn listing(&self, folder: &Path) -> Arc<Listing> {
        let mut listings = locked(&self.listings);
        let entry = listings.entry(folder.into());
        entry.or_insert_with(|| self.inner.listing(folder)).clone()
    }
}
