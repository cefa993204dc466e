//! A set of keys on any of the lines of `[play]`, such as the selection, and the edits that can be
//! made with one.
//!
//! A key is known by its line, its time and its value, and not by its index. So a selection stays
//! true while the file is edited elsewhere, and a key that was changed there drops out of it.

use super::clock::FrameGrid;
use super::script::{Line, LineKeys, Script};
use crate::curve::{Curve, EasedKey, KeySettings};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct KeySet {
    /// None of these is empty.
    lines: Vec<LineKeys>,
}

/// A change to some lines.
#[derive(Debug, Default)]
pub struct KeyEdit {
    /// All the keys of each line that changes.
    pub lines: Vec<LineKeys>,
    /// The keys that were added or changed, as they are afterwards.
    pub touched: KeySet,
}

impl KeySet {
    /// Each line's keys must be in order of time.
    pub fn new(lines: impl IntoIterator<Item = LineKeys>) -> Self {
        let lines = lines.into_iter().filter(|line| !line.keys.is_empty());
        Self {
            lines: lines.collect(),
        }
    }

    /// The script's keys that pass a test.
    pub fn matching(script: &Script, is_wanted: impl Fn(Line, EasedKey) -> bool) -> Self {
        Self::new(script.lines().map(|line| {
            let mut keys = line.keys();
            keys.retain(|&key| is_wanted(line, key));
            LineKeys {
                name: line.name.to_owned(),
                keys,
                settings: line.settings(),
            }
        }))
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Each key, with the name of its line.
    pub fn keys(&self) -> impl Iterator<Item = (&str, EasedKey)> {
        let lines = self.lines.iter();
        lines.flat_map(|line| line.keys.iter().map(|&key| (line.name.as_str(), key)))
    }

    pub fn contains(&self, name: &str, key: EasedKey) -> bool {
        let keys = self.keys_on(name);
        let from_its_time = &keys[keys.partition_point(|own| own.time < key.time)..];
        let mut at_its_time = from_its_time.iter().take_while(|own| own.time == key.time);
        at_its_time.any(|own| own.value == key.value)
    }

    /// The earliest key's time.
    pub fn start(&self) -> Option<f64> {
        self.lines
            .iter()
            .map(|line| line.keys[0].time)
            .reduce(f64::min)
    }

    /// Those of the keys that the script still has.
    pub fn within(&self, script: &Script) -> Self {
        Self::matching(script, |line, key| self.contains(line.name, key))
    }

    /// Replaces each of these keys by what `change` makes of it, or with `None` deletes it.
    /// A key that is moved onto another replaces that one.
    pub fn changed(
        &self,
        script: &Script,
        change: impl Fn(Line, EasedKey) -> Option<EasedKey>,
    ) -> KeyEdit {
        let mut edit = KeyEdit::default();
        for line in script
            .lines()
            .filter(|line| !self.keys_on(line.name).is_empty())
        {
            let (mut keys, mut touched, mut moved) = (Vec::new(), Vec::new(), Vec::new());
            for key in line.keys() {
                if !self.contains(line.name, key) {
                    keys.push(key);
                } else if let Some(new) = change(line, key) {
                    touched.push(new);
                    let list = if new.time == key.time {
                        &mut keys
                    } else {
                        &mut moved
                    };
                    list.push(new);
                }
            }
            edit.add(
                line.name,
                line.settings(),
                with_keys_laid_over(keys, &moved),
                touched,
            );
        }
        edit
    }

    /// Adds these keys to the script, each at the time that `retime` gives for its own.
    /// A line that is a number keeps it, as a key at the start.
    pub fn pasted(&self, script: &Script, retime: impl Fn(f64) -> f64) -> KeyEdit {
        let mut edit = KeyEdit::default();
        for LineKeys {
            name,
            keys,
            settings,
        } in &self.lines
        {
            let mut added = keys.clone();
            for key in &mut added {
                key.time = retime(key.time);
            }
            let old_keys = match script.line(name) {
                Some(Line {
                    curve: &Curve::Constant(value),
                    ..
                }) => vec![EasedKey {
                    time: 0.0,
                    value,
                    ease: None,
                }],
                Some(line) => line.keys(),
                None => Vec::new(),
            };
            edit.add(
                name,
                *settings,
                with_keys_laid_over(old_keys, &added),
                added,
            );
        }
        edit
    }

    fn keys_on(&self, name: &str) -> &[EasedKey] {
        let line = self.lines.iter().find(|line| line.name == name);
        line.map_or(&[], |line| &line.keys)
    }
}

impl KeyEdit {
    fn add(
        &mut self,
        name: &str,
        settings: KeySettings,
        keys: Vec<EasedKey>,
        mut touched: Vec<EasedKey>,
    ) {
        sort(&mut touched);
        let line = |keys| LineKeys {
            name: name.to_owned(),
            keys,
            settings,
        };
        self.lines.push(line(keys));
        if !touched.is_empty() {
            self.touched.lines.push(line(touched));
        }
    }
}

/// All the keys in order of time, without those of `keys` whose moment one of `added` takes.
fn with_keys_laid_over(mut keys: Vec<EasedKey>, added: &[EasedKey]) -> Vec<EasedKey> {
    let mut added = added.to_vec();
    sort(&mut added);
    keys.retain(|key| {
        let next = added.partition_point(|new| new.time < key.time - FrameGrid::TOLERANCE);
        added
            .get(next)
            .is_none_or(|new| new.time > key.time + FrameGrid::TOLERANCE)
    });
    keys.extend(added);
    sort(&mut keys);
    keys
}

/// Two keys at one time make a jump, and keep their order.
fn sort(keys: &mut [EasedKey]) {
    keys.sort_by(|a, b| a.time.total_cmp(&b.time));
}
