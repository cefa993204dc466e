//! Remembers what was made from files, so that a reload reads only the files that changed.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::Result;
use crate::files::{Files, Recorder, Sources};

/// Values, each with a record of what was read to make it. `Key` is whatever else went into one.
/// It can be used from several threads at once.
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
        if let Some(entry) = self.entries().get_mut(&key)
            && !entry.sources.is_stale(recorder.inner)
        {
            entry.is_used = true;
            recorder.include(&entry.sources);
            return Ok(entry.value.clone());
        }

        let own_recorder = Recorder::new(recorder.inner);
        let outcome = read(&own_recorder);
        let sources = std::mem::take(&mut *own_recorder.sources());
        // They are noted even after an error, so that mending any of them causes a reload.
        recorder.include(&sources);
        let value = outcome?;
        let entry = Entry {
            value: value.clone(),
            sources,
            is_used: true,
        };
        self.entries().insert(key, entry);
        Ok(value)
    }

    /// Forgets the values that have not been asked for since this was last called.
    pub fn forget_unused(&mut self) {
        self.entries()
            .retain(|_, entry| std::mem::take(&mut entry.is_used));
    }

    fn entries(&self) -> MutexGuard<'_, HashMap<Key, Entry<Value>>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
