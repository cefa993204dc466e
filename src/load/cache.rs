//! Remembers what was made from each file, so that a reload reads only the files that changed.

use std::collections::HashMap;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::Result;
use crate::files::{self, Stamp};

/// Values made from a file and from `Settings`, which is whatever else went into them.
/// It can be used from several threads at once.
pub struct Cache<Settings, Value> {
    entries: Mutex<HashMap<Key<Settings>, Entry<Value>>>,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Key<Settings> {
    pub path: PathBuf,
    pub settings: Settings,
}

struct Entry<Value> {
    cached: Cached<Value>,
    is_used: bool,
}

#[derive(Clone)]
pub struct Cached<Value> {
    pub value: Value,
    /// Every file that went into the value.
    pub inputs: Vec<Input>,
}

/// A file as it was just before it was read.
#[derive(Clone)]
pub struct Input {
    pub path: PathBuf,
    pub stamp: Option<Stamp>,
}

impl Input {
    pub fn as_it_is_now(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            stamp: Stamp::of(path),
        }
    }

    fn has_changed(&self) -> bool {
        if self.stamp.is_none() {
            // A missing file may come with its name in other letter case.
            return files::find(Path::new(""), &self.path.to_string_lossy()).is_ok();
        }
        Stamp::of(&self.path) != self.stamp
    }
}

impl<Settings, Value> Default for Cache<Settings, Value> {
    fn default() -> Self {
        Self {
            entries: Mutex::default(),
        }
    }
}

impl<Settings: Eq + Hash, Value: Clone> Cache<Settings, Value> {
    /// Caches a value that is made from one file alone. An error is never cached.
    pub fn get_or_read(
        &self,
        path: &Path,
        settings: Settings,
        read: impl FnOnce() -> Result<Value>,
    ) -> Result<Value> {
        let key = Key {
            path: path.to_owned(),
            settings,
        };
        if let Some(cached) = self.get(&key) {
            return Ok(cached.value);
        }
        let inputs = vec![Input::as_it_is_now(path)];
        let value = read()?;
        self.insert(
            key,
            Cached {
                value: value.clone(),
                inputs,
            },
        );
        Ok(value)
    }

    /// The value, if there is one and none of its inputs has changed.
    pub fn get(&self, key: &Key<Settings>) -> Option<Cached<Value>> {
        let mut entries = self.entries();
        let entry = entries.get_mut(key)?;
        if entry.cached.inputs.iter().any(Input::has_changed) {
            return None;
        }
        entry.is_used = true;
        Some(entry.cached.clone())
    }

    pub fn insert(&self, key: Key<Settings>, cached: Cached<Value>) {
        self.entries().insert(
            key,
            Entry {
                cached,
                is_used: true,
            },
        );
    }

    /// Forgets the values that have not been asked for since this was last called.
    pub fn forget_unused(&mut self) {
        let mut entries = self.entries();
        entries.retain(|_, entry| entry.is_used);
        for entry in entries.values_mut() {
            entry.is_used = false;
        }
    }

    fn entries(&self) -> MutexGuard<'_, HashMap<Key<Settings>, Entry<Value>>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_input_has_changed_once_it_comes_in_any_letter_case() {
        let folder = tempfile::tempdir().unwrap();
        let input = Input::as_it_is_now(&folder.path().join("skin.png"));
        assert!(!input.has_changed());
        std::fs::write(folder.path().join("Skin.PNG"), "").unwrap();
        assert!(input.has_changed());
    }
}
