//! The ways in which the user takes channels over from the animation, and gives them back.

use super::state::Session;
use crate::motion::NamedValues;
use crate::scene::ChannelId;
use crate::viewer::history::ManualPose;

impl Session {
    /// Shows an expression in place of the scene's emotions, or with `None` goes back to those.
    pub fn choose_expression(&mut self, expression: Option<NamedValues>) {
        self.fade_through(|session| session.chosen_expression = expression);
    }

    /// Keeps a channel at a value, whatever drives it.
    pub fn hold(&mut self, channel: ChannelId, value: f32) {
        let key = self.scene.channels.key(channel);
        self.history.current.held.insert(key, value);
    }

    /// The value that a channel is held at, if it is held.
    pub fn held(&self, channel: ChannelId) -> Option<f32> {
        let key = self.scene.channels.key(channel);
        self.history.current.held.get(&key).copied()
    }

    /// What a channel's slider shows.
    pub fn value(&self, channel: ChannelId) -> f32 {
        self.held(channel).unwrap_or(self.pose.values[channel])
    }

    /// Gives some channels back to the animation.
    pub fn release(&mut self, channels: &[ChannelId]) {
        self.fade_through(|session| {
            for &channel in channels {
                let key = session.scene.channels.key(channel);
                session.history.current.held.shift_remove(&key);
            }
        });
    }

    /// Gives every channel back to the animation, and takes the pins and any sculpting away.
    pub fn reset_posing(&mut self) {
        self.fade_through(|session| session.history.current = ManualPose::default());
    }

    pub fn remove_selected_pin(&mut self) {
        if let Some(selected) = self.selected_pin.take() {
            self.history.current.pins.retain(|&pin| pin != selected);
        }
    }

    /// The radius of the sculpting brush, in the scene's own units.
    pub fn sculpt_radius(&self) -> f32 {
        self.sculpt_radius_fraction * self.scene.rig.bounds().diagonal()
    }
}
