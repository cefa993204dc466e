//! Warns of the live names that drive nothing. Names that come together share one short warning, and
//! a sender with a flood of names gets one warning in all.

use std::collections::HashSet;

use itertools::Itertools;

use crate::error::Error;
use crate::formats::live::MAX_LIVE_NAMES;
use crate::scene::Channels;

/// More unused names than this are a flood.
const MAX_UNUSED: usize = 256;
/// A warning lists at most this many names, and this many letters of each.
const MAX_LISTED: usize = 12;
const MAX_LETTERS: usize = 40;
/// A sender's names come a few at a time, so a warning waits until none has come for this long.
const SETTLING_SECONDS: f64 = 0.3;

#[derive(Default)]
pub struct NameWarnings {
    /// The names that have been found to drive nothing on this rig.
    seen: HashSet<String>,
    /// Those of them that are yet to be reported, and the seconds since the last one came.
    waiting: Vec<String>,
    waited: f64,
    has_reported_a_flood: bool,
}

impl NameWarnings {
    /// After a reload, the names are judged against the new rig.
    pub fn forget(&mut self) {
        self.seen.clear();
        self.waiting.clear();
    }

    pub fn note_unused(&mut self, name: &str) {
        if !self.has_reported_a_flood && self.seen.insert(name.to_owned()) {
            self.waiting.push(name.to_owned());
            self.waited = 0.0;
        }
    }

    /// Whether time alone will bring a warning.
    pub fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// The warning that is due after `seconds` more. `name_count` is that of all the sender's names.
    pub fn advance(
        &mut self,
        seconds: f64,
        name_count: usize,
        channels: &Channels,
    ) -> Option<Error> {
        if self.has_reported_a_flood {
            return None;
        }
        if self.seen.len() > MAX_UNUSED || name_count >= MAX_LIVE_NAMES {
            self.has_reported_a_flood = true;
            let warning = Error::new(format!(
                "a live sender has too many names to list: at most {MAX_LIVE_NAMES} are played and recorded"
            ));
            let unused = std::mem::take(&mut self.waiting);
            return Some(if unused.is_empty() {
                warning
            } else {
                warning.help(listing(&unused))
            });
        }

        // The first frame after an idle sleep is long, and says nothing of how long the names waited.
        self.waited += seconds.min(SETTLING_SECONDS / 3.0);
        if self.waited < SETTLING_SECONDS {
            return None;
        }
        match &std::mem::take(&mut self.waiting)[..] {
            [] => None,
            // One name alone is likely a typing mistake, and gets advice on its spelling.
            [name] if name.len() <= MAX_LETTERS && channels.get(name).is_none() => {
                channels.find(name).err()
            }
            names => Some(Error::new(listing(names))),
        }
    }
}

fn listing(names: &[String]) -> String {
    let listed = names.iter().take(MAX_LISTED);
    let mut list = listed
        .map(|name| format!("{name:.MAX_LETTERS$}"))
        .join(", ");
    if names.len() > MAX_LISTED {
        list += &format!(" and {} more", names.len() - MAX_LISTED);
    }
    format!("these live values drive nothing on this rig: {list}")
}
