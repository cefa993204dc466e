//! Turns what is held into keys at the playhead.
//!
//! A held value replaces all that drives a channel, but a line of `[play]` adds to the takes, the
//! emotions and the idle motion. So a key gets the amount that leaves the face as it was held.

use indexmap::IndexMap;

use super::clock::FrameGrid;
use super::key_set::KeySet;
use super::orbit::Orbit;
use super::script::{Line, LineKeys};
use super::state::Session;
use crate::curve::{Curve, Ease, EasedKey, KeySettings};
use crate::error::Error;
use crate::facs::Side;
use crate::motion::{self, CameraMove, Overrides};
use crate::scene::{CameraChannel, ChannelId, ChannelKind, ChannelWeight};

/// Values that differ by less than this are written the same.
const PRECISION: f64 = 5e-4;

type ByChannel<T> = IndexMap<ChannelId, T>;

impl Session {
    /// Keys the held channels and a chosen expression, or else the selected channel, and lets go of them.
    pub fn set_keys(&mut self) {
        self.let_go_of_fault();
        self.clock.time = self.clock.frames.snap(self.clock.time);
        let mut wanted = self.held_values();
        if wanted.is_empty() {
            let selected = self.tools.selected_channel;
            let shown = self.values_with(&self.overrides());
            wanted.extend(selected.map(|channel| (channel, shown[channel])));
        }
        if wanted.is_empty() {
            return self
                .notices
                .say("nothing is held: move a slider or drag a pin, then press i");
        }
        if self.key(&wanted) {
            self.chosen_expression = None;
        }
    }

    /// Keys the camera's channels so that they give the view that the mouse has moved to.
    pub fn key_view(&mut self) {
        let (framed, shown) = (self.display.framed_camera(), self.display.camera());
        let Some(camera_move) = CameraMove::between(framed.viewpoint(), shown.viewpoint()) else {
            let error = Error::new("this view has the face behind it, so it cannot be keyed");
            return self
                .notices
                .report(Err(error.help("press f, and orbit from there")));
        };
        self.let_go_of_fault();
        self.clock.time = self.clock.frames.snap(self.clock.time);
        let channels = CameraChannel::ALL.map(|part| self.stage.scene().channels.camera(part));
        if self.key(&channels.into_iter().zip(camera_move.values()).collect()) {
            self.display.orbit = Orbit::default();
        }
    }

    /// Returns whether the keys were set.
    fn key(&mut self, wanted: &ByChannel<f32>) -> bool {
        if self.command_line_overrides.rest {
            let error = Error::new("--rest switches [play] off, so a key would not show");
            self.notices
                .report(Err(error.help("play the scene without it")));
            return false;
        }
        let scene = self.stage.scene().clone();
        let time = self.clock.frames.written(self.clock.time);
        let amounts = self.with_sides_joined(self.amounts_that_give(wanted));
        let keys = KeySet::new(
            amounts
                .iter()
                .map(|(&channel, &amount)| self.new_key(channel, time, amount)),
        );
        let message = self.message_for(&keys, time);
        if !self.edit_keys(keys.pasted(&self.script, |time| time)) {
            return false;
        }

        self.posing
            .release(&scene, &Vec::from_iter(wanted.keys().copied()));
        for &channel in wanted.keys().chain(amounts.keys()) {
            self.command_line_overrides
                .set
                .shift_remove(&scene.channels.key(channel));
        }
        self.notices.report(Ok(message));
        self.warn_of_cycles(&keys, time);
        true
    }

    /// What to say of keys that are about to be set.
    fn message_for(&self, keys: &KeySet, time: f64) -> String {
        let names = Vec::from_iter(keys.keys().map(|(name, _)| name));
        let subject = match names[..] {
            [name] => name.to_owned(),
            _ => format!("{} channels", names.len()),
        };
        let curves = Vec::from_iter(names.iter().map(|name| Some(self.script.line(name)?.curve)));
        let note = if curves
            .iter()
            .any(|curve| matches!(curve, Some(Curve::Wave(_))))
        {
            "; the wave that was there is now a comment"
        } else if curves.contains(&None) && time > 0.0 {
            "; a line's first key holds back to the start"
        } else {
            ""
        };
        format!("keyed {subject} at {time:.2} s{note}")
    }

    fn warn_of_cycles(&mut self, keys: &KeySet, time: f64) {
        for (name, _) in keys.keys() {
            let line = self.script.line(name);
            if line.is_some_and(|line| line.has_cycled_by(time)) {
                let text =
                    format!("`{name}` cycles, so at this last key it jumps back to its first");
                self.notices.caution(text);
            }
        }
    }

    /// The sliders' values, and the emotions and targets that a chosen expression has changed.
    fn held_values(&self) -> ByChannel<f32> {
        let scene = self.stage.scene();
        let mut wanted = ByChannel::new();
        if self.chosen_expression.is_some() {
            let shown = self.values_with(&self.overrides());
            let own = motion::driven_values(scene, self.clock.time, &self.scenes_own_overrides());
            for (name, value) in &self.overrides().set {
                let changed = scene
                    .channels
                    .get(name)
                    .filter(|&channel| own[channel] != *value);
                let is_keyed = |&channel: &ChannelId| scene.channels[channel].kind.unit().is_none();
                wanted.extend(
                    changed
                        .filter(is_keyed)
                        .map(|channel| (channel, shown[channel])),
                );
            }
        }
        for (name, &value) in &self.posing.current().held {
            wanted.extend(scene.channels.get(name).map(|channel| (channel, value)));
        }
        wanted
    }

    fn scenes_own_overrides(&self) -> Overrides {
        Overrides {
            play: self.script.play_override(),
            ..self
                .command_line_overrides
                .over(&self.stage.loaded().requested_pose)
        }
    }

    /// For each channel, what its line has to be now. Each is solved with the others held, since
    /// they too will have their wanted values.
    fn amounts_that_give(&self, wanted: &ByChannel<f32>) -> ByChannel<f64> {
        let channels = &self.stage.scene().channels;
        let shown = self.overrides();
        let mut base = Overrides {
            camera: shown.camera,
            cursor: shown.cursor,
            held: shown.held,
            ..self.scenes_own_overrides()
        };
        for (&channel, &value) in wanted {
            base.set.shift_remove(&channels.key(channel));
            base.held.insert(channels.key(channel), value);
        }
        let solve = |(&channel, &value): (&ChannelId, &f32)| {
            let mut overrides = base.clone();
            overrides.held.shift_remove(&channels.key(channel));
            (
                channel,
                self.amount_that_gives(channel, value.into(), overrides),
            )
        };
        wanted.iter().map(solve).collect()
    }

    fn amount_that_gives(&self, channel: ChannelId, wanted: f64, overrides: Overrides) -> f64 {
        /// A sum that is past its limit gives no response at first, so one step may not be enough.
        const STEPS: usize = 8;
        const PROBE: f64 = 0.1;
        let own = self.own_amount(channel);
        let reached_with = |amount: f64| {
            let mut overrides = overrides.clone();
            let weight = (amount - own) as f32;
            overrides.added.push(ChannelWeight { channel, weight });
            f64::from(self.values_with(&overrides)[channel])
        };
        let mut amount = own;
        for _ in 0..STEPS {
            amount += wanted - reached_with(amount);
        }
        // A blink or shut lips mute a target for a moment. Making up for that would overshoot afterwards.
        let response = (reached_with(amount + PROBE) - reached_with(amount)) / PROBE;
        let is_muted =
            self.stage.scene().channels[channel].kind == ChannelKind::Target && response < 0.9;
        if is_muted {
            return wanted;
        }
        // A first line also takes the place of the rest value under a take that fades.
        match self.line_to_key(channel) {
            Some(_) => amount,
            None => amount + f64::from(self.stage.scene().timeline.rest_from_a_base(channel)),
        }
    }

    /// Where both sides of a unit get the same and have no lines of their own, the unit is keyed.
    fn with_sides_joined(&self, mut amounts: ByChannel<f64>) -> ByChannel<f64> {
        let channels = &self.stage.scene().channels;
        let units = Vec::from_iter(
            amounts
                .keys()
                .filter_map(|&channel| channels[channel].kind.unit()),
        );
        for unit in units {
            let sides = Side::BOTH.map(|side| channels.unit(unit, Some(side)));
            if let [Some(left), Some(right)] = sides.map(|side| amounts.get(&side).copied())
                && (left - right).abs() < PRECISION
                && sides.iter().all(|&side| self.line_to_key(side).is_none())
            {
                let both = channels.unit(unit, None);
                amounts.retain(|channel, _| !sides.contains(channel));
                amounts.insert(both, self.own_amount(both) + left);
            }
        }
        amounts
    }

    /// A key that replaces another keeps that one's ease.
    fn new_key(&self, channel: ChannelId, time: f64, amount: f64) -> LineKeys {
        let channels = &self.stage.scene().channels;
        let line = self.line_to_key(channel);
        let mut old_keys = line.iter().flat_map(Line::keys);
        let replaced = old_keys.find(|key| (key.time - time).abs() < FrameGrid::TOLERANCE);
        // Easing the `identity` number would flicker through every person in between.
        let usual_ease = (channel == channels.identity()).then_some(Ease::Step);
        // A thousandth of the picture's height is about a pixel, so the camera gets more decimals.
        let scale = match channels[channel].kind {
            ChannelKind::Camera(_) => 1e5,
            _ => 1e3,
        };
        LineKeys {
            name: line.map_or_else(|| channels.key(channel), |line| line.name.to_owned()),
            settings: KeySettings::OF_A_NEW_LINE,
            keys: vec![EasedKey {
                time,
                value: (amount * scale).round() / scale,
                ease: replaced.map_or(usual_ease, |key| key.ease),
            }],
        }
    }

    /// A channel may have several lines, under its several names. One that has keys is preferred.
    fn line_to_key(&self, channel: ChannelId) -> Option<Line<'_>> {
        let lines = self.script.lines().filter(|line| line.channel == channel);
        lines.min_by_key(|line| !matches!(line.curve, Curve::Keys(_)))
    }

    fn own_amount(&self, channel: ChannelId) -> f64 {
        self.line_to_key(channel)
            .map_or(0.0, |line| line.curve.at(self.clock.time))
    }

    fn values_with(&self, overrides: &Overrides) -> Vec<f32> {
        motion::resolve_with_baked_takes(self.stage.scene(), self.clock.time, overrides)
    }
}
