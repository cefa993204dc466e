//! Numbers the repeats of a name. Files may reuse names, but channels and meshes are found by them.

use std::collections::HashMap;

#[derive(Default)]
pub struct UniqueNames {
    /// Each name that has been given out, with the highest suffix tried on it.
    last_suffix: HashMap<String, usize>,
}

impl UniqueNames {
    pub fn is_taken(&self, name: &str) -> bool {
        self.last_suffix.contains_key(name)
    }

    /// Gives out `name`, or else the first of `name_2`, `name_3`, ... that is free.
    pub fn claim(&mut self, name: &str) -> String {
        let mut candidate = name.to_owned();
        while self.is_taken(&candidate) {
            let suffix = self.last_suffix.entry(name.to_owned()).or_insert(1);
            *suffix += 1;
            candidate = format!("{name}_{suffix}");
        }
        self.last_suffix.insert(candidate.clone(), 1);
        candidate
    }
}
