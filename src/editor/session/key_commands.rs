//! What the user does with the selected keys: copies, pastes, deletes and eases them, and steps
//! from one key to the next.

use super::clock::FrameGrid;
use super::key_set::KeySet;
use super::script::Line;
use super::state::Session;
use crate::config::to_thousandths;
use crate::curve::{Ease, EasedKey};

impl Session {
    pub fn select_all_keys(&mut self) {
        self.select_keys(KeySet::matching(&self.script, |_, _| true));
    }

    pub fn copy_keys(&mut self) {
        let selected = &self.tools.selected_keys;
        if selected.is_empty() {
            return self
                .notices
                .say("no keys are selected: click one on the timeline");
        }
        self.notices.say(format!("copied {}", counted(selected)));
        self.tools.copied_keys = selected.clone();
    }

    /// The first of the copied keys lands on the playhead.
    pub fn paste_keys(&mut self) {
        let copied = &self.tools.copied_keys;
        let Some(start) = copied.start() else {
            return self.notices.say("no keys have been copied");
        };
        let frames = self.clock.frames;
        let shift = frames.snap(self.clock.time) - start;
        let message = format!("pasted {}", counted(copied));
        if self.edit_keys(copied.pasted(&self.script, |time| frames.written(time + shift))) {
            self.notices.report(Ok(message));
        }
    }

    pub fn delete_keys(&mut self) {
        let message = format!("deleted {}", counted(&self.tools.selected_keys));
        if self.change_selected_keys(|_, _| None) {
            self.notices.report(Ok(message));
        }
    }

    /// Gives the selected keys the values at which their lines do nothing.
    pub fn put_keys_at_rest(&mut self) {
        let scene = self.stage.scene().clone();
        self.change_selected_keys(|line, key| {
            let value = to_thousandths(scene.channels[line.channel].rest.into());
            Some(EasedKey { value, ..key })
        });
    }

    /// The ease that leads on from the selected keys, if they all have the same.
    pub fn selected_ease(&self) -> Option<Ease> {
        let keys = self.tools.selected_keys.keys();
        let mut eases = keys.map(|(name, key)| {
            key.ease
                .or_else(|| Some(self.script.line(name)?.settings().ease))
        });
        let first = eases.next()?;
        eases.all(|ease| ease == first).then_some(first)?
    }

    /// A key is given no ease of its own if its line has that ease.
    pub fn ease_keys(&mut self, ease: Ease) {
        let eased = |line: Line, key| {
            let ease = Some(ease).filter(|&ease| line.settings().ease != ease);
            Some(EasedKey { ease, ..key })
        };
        if self.change_selected_keys(eased) {
            let keys = counted(&self.tools.selected_keys);
            self.notices
                .report(Ok(format!("{} ease after {keys}", ease.name())));
        }
    }

    /// Pauses at the nearest key after the playhead, or with a negative `sign` before it.
    pub fn go_to_next_key(&mut self, sign: f64) {
        let now = self.clock.time;
        let times = self
            .script
            .lines()
            .flat_map(|line| line.keys())
            .map(|key| key.time);
        let ahead = times.filter(|time| sign * (time - now) > FrameGrid::TOLERANCE);
        if let Some(time) = ahead.min_by(|a, b| (sign * a).total_cmp(&(sign * b))) {
            self.clock.pause_at(self.clock.frames.exact(time));
        }
    }

    /// Returns whether the file was changed.
    pub fn change_selected_keys(
        &mut self,
        change: impl Fn(Line, EasedKey) -> Option<EasedKey>,
    ) -> bool {
        self.edit_keys(self.tools.selected_keys.changed(&self.script, change))
    }
}

/// The number of keys for a message, such as "1 key" or "3 keys".
pub fn counted(keys: &KeySet) -> String {
    match keys.keys().count() {
        1 => "1 key".to_owned(),
        count => format!("{count} keys"),
    }
}
