//! Remembers what was made from files, so that a reload reads only the files that changed.

use std::collections::HashMap;
use std::convert::Infallible;
use std::hash::Hash;
use std::sync::Mutex;

use crate::error::Result;
use crate::files::{Files, Recorder, Sources};
use crate::shared::{Shared, locked};

/// A thread-safe cache whose values expire when a file that was read to make them changes. `Key`
/// holds all the other inputs of a value.
pub struct Cache<Key, Value> {
    entries: Mutex<HashMap<Key, Entry<Value>>>,
}

struct Entry<Value> {
    value: Value,
    sources: Sources,
    is_used: bool,
}

impl<Key, Value> Default for Cache<Key, Value> {
    fn default() -> Self {
        Self {
            entries: Mutex::default(),
        }
    }
}

impl<Key: Eq + Hash, Value: Clone> Cache<Key, Value> {
    /// Calls `read` only if there is no value for the key, or if a file that went into the value
    /// has changed. Either way, `recorder` notes those files. An error is never cached.
    pub fn get_or_read(
        &self,
        key: Key,
        recorder: &Recorder,
        read: impl FnOnce(&dyn Files) -> Result<Value>,
    ) -> Result<Value> {
        if let Some(entry) = locked(&self.entries).get_mut(&key)
            && !entry.sources.is_stale(recorder.inner)
        {
            entry.is_used = true;
            recorder.include(&entry.sources);
            return Ok(entry.value.clone());
        }

        let own_recorder = Recorder::new(recorder.inner);
        let outcome = read(&own_recorder);
        let sources = std::mem::take(&mut *own_recorder.sources());
        // The files are recorded even after an error, so that fixing any of them causes a reload.
        recorder.include(&sources);
        let value = outcome?;
        let entry = Entry {
            value: value.clone(),
            sources,
            is_used: true,
        };
        locked(&self.entries).insert(key, entry);
        Ok(value)
    }

    /// Forgets the values that have not been asked for since this was last called.
    pub fn forget_unused(&mut self) {
        locked(&self.entries).retain(|_, entry| std::mem::take(&mut entry.is_used));
    }
}

/// Interns values that depend only on their keys. Each is kept while anything else holds it.
pub struct Pool<Key, Value> {
    values: Mutex<HashMap<Key, Shared<Value>>>,
}

impl<Key, Value> Default for Pool<Key, Value> {
    fn default() -> Self {
        Self {
            values: Mutex::default(),
        }
    }
}

impl<Key: Eq + Hash, Value> Pool<Key, Value> {
    pub fn get_or_make(&self, key: Key, make: impl FnOnce() -> Value) -> Shared<Value> {
        let Ok(value) = self.get_or_try(key, || Ok::<_, Infallible>(make()));
        value
    }

    pub fn get_or_try<E>(
        &self,
        key: Key,
        make: impl FnOnce() -> Result<Value, E>,
    ) -> Result<Shared<Value>, E> {
        if let Some(value) = locked(&self.values).get(&key) {
            return Ok(value.clone());
        }
        // If two threads make the same value at once, both get the first that is finished.
        let value = Shared::new(make()?);
        Ok(locked(&self.values).entry(key).or_insert(value).clone())
    }

    pub fn forget_unused(&mut self) {
        locked(&self.values).retain(|_, value| value.has_other_owners());
    }
}
