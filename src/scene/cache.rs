//! Remembers what was made from each file, so that a reload reads only those that changed.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::error::Result;
use crate::files::Stamp;

/// Large immutable data, compared by identity: equal means that it came from one reading of one file.
#[derive(Debug)]
pub struct Shared<T>(Arc<T>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Shared<T> {}

impl<T> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

/// Values made from a file and a `Context`: whatever else went into them.
pub struct Cache<Context, Value> {
    entries: Mutex<HashMap<(PathBuf, Context), Entry<Value>>>,
}

struct Entry<Value> {
    value: Value,
    /// Of every file that went into the value.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
    is_used: bool,
}

impl<Context, Value> Default for Cache<Context, Value> {
    fn default() -> Self {
        Self {
            entries: Mutex::default(),
        }
    }
}

impl<Context: Eq + Hash, Value: Clone> Cache<Context, Value> {
    pub fn get(
        &self,
        path: &Path,
        context: Context,
        make: impl FnOnce() -> Result<Value>,
    ) -> Result<Value> {
        self.get_with_others(path, context, &mut |_| {}, |_| make())
    }

    /// For a file that refers to others: `make` lists each with its stamp from before it was read, and `touch` hears of them all.
    pub fn get_with_others(
        &self,
        path: &Path,
        context: Context,
        touch: &mut dyn FnMut(&Path),
        make: impl FnOnce(&mut Vec<(PathBuf, Option<Stamp>)>) -> Result<Value>,
    ) -> Result<Value> {
        let entries = || self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (path.to_owned(), context);
        if let Some(entry) = entries().get_mut(&key)
            && entry
                .stamps
                .iter()
                .all(|(path, stamp)| Stamp::of(path) == *stamp)
        {
            entry.is_used = true;
            entry.stamps.iter().for_each(|(path, _)| touch(path));
            return Ok(entry.value.clone());
        }
        let mut stamps = vec![(path.to_owned(), Stamp::of(path))];
        let value = make(&mut stamps);
        stamps.iter().for_each(|(path, _)| touch(path));
        let value = value?;
        entries().insert(
            key,
            Entry {
                value: value.clone(),
                stamps,
                is_used: true,
            },
        );
        Ok(value)
    }

    /// Forgets what has not been asked for since the last sweep.
    pub fn sweep(&mut self) {
        let entries = self
            .entries
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner);
        entries.retain(|_, entry| std::mem::take(&mut entry.is_used));
    }
}

/// Something worked out on demand from its owner, and so no part of the owner's identity.
#[derive(Debug)]
pub struct Memo<T>(OnceLock<T>);

impl<T> Memo<T> {
    pub fn get(&self, compute: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(compute)
    }
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> PartialEq for Memo<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A [`Memo`] that also depends on something outside its owner, and is kept for as long as that stays the same.
#[derive(Debug)]
pub struct KeyedMemo<Key, T>(Mutex<Option<(Key, Shared<T>)>>);

impl<Key: PartialEq, T> KeyedMemo<Key, T> {
    pub fn get(&self, key: Key, compute: impl FnOnce() -> T) -> Shared<T> {
        let last = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((last_key, value)) = &*last()
            && *last_key == key
        {
            return value.clone();
        }
        let value = Shared::new(compute());
        *last() = Some((key, value.clone()));
        value
    }
}

impl<Key, T> Default for KeyedMemo<Key, T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Key, T> PartialEq for KeyedMemo<Key, T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
