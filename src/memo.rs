//! Fields that hold a value which is computed on first use.
//!
//! Such a value follows from the rest of its owner, so memos always compare as equal: two owners
//! do not differ just because one has done the work already.

use std::sync::{Mutex, OnceLock};

use crate::shared::{Shared, locked};

/// A value that depends only on its owner.
#[derive(Debug)]
pub struct Memo<T>(OnceLock<T>);

impl<T> Memo<T> {
    pub fn get(&self, compute: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(compute)
    }

    pub fn is_known(&self) -> bool {
        self.0.get().is_some()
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

/// A value that also depends on a key from outside its owner. Only the latest one is kept.
#[derive(Debug)]
pub struct KeyedMemo<Key, T>(Mutex<Option<Entry<Key, T>>>);

#[derive(Debug)]
struct Entry<Key, T> {
    key: Key,
    value: Shared<T>,
}

impl<Key: PartialEq, T> KeyedMemo<Key, T> {
    pub fn get(&self, key: Key, compute: impl FnOnce() -> T) -> Shared<T> {
        if let Some(latest) = &*locked(&self.0)
            && latest.key == key
        {
            return latest.value.clone();
        }
        let value = Shared::new(compute());
        *locked(&self.0) = Some(Entry {
            key,
            value: value.clone(),
        });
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
