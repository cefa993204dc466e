//! The settings of the selected take, under the names that they have in `[[track]]`.

use std::ops::RangeInclusive;

use egui::{Button, RichText, Ui};
use toml_edit::{Array, InlineTable, Value};

use crate::config::edit::{Draft, Section, number};
use crate::config::{Names, NeutralSpec, Spanned, TrackSpec, to_thousandths};
use crate::editor::fields;
use crate::editor::session::Session;
use crate::error::Result;
use crate::facs::FaceRegion;
use crate::scene::{Layer, Timing, TrackSource};

/// How much of a take, round the playhead, is taken as the face at rest.
const NEUTRAL_SECONDS: f64 = 0.4;
/// A take is never trimmed to less than this.
const MIN_SECONDS: f64 = 0.01;

/// The form shows the take as the script has it, and gathers what the user does to it.
struct Form<'a> {
    spec: &'a TrackSpec,
    layer: &'a Layer,
    source: &'a TrackSource,
    playhead: f64,
    selected_channel: Option<String>,
    command: Option<Command>,
}

enum Command {
    /// Sets a key, or with `None` removes it.
    Set(&'static str, Option<Value>),
    /// Divides the take at this time of its file.
    Split(f64),
    Remove,
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    let scene = session.stage.scene();
    let selected = session.tools.selected_track.and_then(|index| {
        let spec = session.script.config().track.get(index)?;
        Some((index, spec, scene.timeline.takes().nth(index)?))
    });
    let Some((index, spec, (layer, source))) = selected else {
        ui.weak("Click a take's bar on the timeline to edit it.");
        return;
    };
    let playhead = session.clock.frames.written(session.clock.time);
    let mut form = Form {
        spec,
        layer,
        source,
        playhead,
        selected_channel: session
            .tools
            .selected_channel
            .filter(|&channel| layer.drives(channel))
            .map(|channel| scene.channels.key(channel)),
        command: None,
    };
    ui.push_id(index, |ui| form.show(ui));

    let (track, timing) = (Section::Track(index), layer.timing);
    match form.command {
        None => {}
        Some(Command::Set(key, value)) => {
            session.edit_file(|draft, _| draft.set_or_remove(track, key, value));
        }
        Some(Command::Split(time)) => {
            session.edit_file(|draft, _| split(draft, index, timing, time));
        }
        Some(Command::Remove) => {
            session.edit_file(|draft, _| draft.remove_track(index));
            session.tools.selected_track = None;
        }
    }
}

/// Divides a take at a time of its file. The halves overlap by their fade, so nothing shows at the cut.
fn split(draft: &mut Draft, index: usize, timing: Timing, time: f64) -> Result<()> {
    let (earlier, later) = (Section::Track(index), draft.copy_track(index)?);
    let [from, to] =
        [-0.5, 0.5].map(|side| to_thousandths(time + side * timing.fade * timing.speed));
    let start = timing.scene_time(from);
    draft.set(earlier, "to", number(to))?;
    draft.set(later, "from", number(from))?;
    draft.set(later, "start", number(to_thousandths(start)))?;
    // Two halves that both held their ends would add up.
    draft.remove(earlier, "hold")?;
    draft.remove(later, "hold")
}

impl Form<'_> {
    fn show(&mut self, ui: &mut Ui) {
        ui.add(egui::Label::new(RichText::new(&self.spec.file.value).strong()).truncate());
        ui.horizontal(|ui| self.show_times(ui));
        ui.horizontal(|ui| self.show_strengths(ui));
        ui.horizontal(|ui| self.show_switches(ui));
        for (key, names) in [("only", &self.spec.only), ("except", &self.spec.except)] {
            ui.horizontal(|ui| self.show_regions(ui, key, names.as_ref()));
        }
        if self.layer.sound.is_some() {
            ui.horizontal(|ui| self.show_speech(ui));
            let transcript = self
                .spec
                .transcript
                .as_ref()
                .map_or("", |name| name.as_str());
            if let Some(name) = fields::text(ui, "transcript, such as line.txt", transcript) {
                self.set("transcript", (!name.is_empty()).then(|| name.into()));
            }
        } else {
            ui.horizontal(|ui| self.show_neutral(ui));
        }
        ui.horizontal(|ui| self.show_gain_of_channel(ui));
        ui.horizontal(|ui| self.show_buttons(ui));
    }

    fn show_times(&mut self, ui: &mut Ui) {
        let (spec, end) = (self.spec, self.source.duration);
        let from = spec.from.as_ref().map_or(0.0, |from| from.0);
        let to = spec.to.as_ref().map_or(end, |to| to.0);
        let fade = spec.fade.as_ref().map_or(0.0, |fade| fade.0);
        self.number(ui, "start", spec.start, 0.0, spec.start.min(0.0)..=f64::MAX);
        self.number(ui, "from", from, 0.0, 0.0..=(to - MIN_SECONDS).max(0.0));
        self.number(ui, "to", to, end, (from + MIN_SECONDS).min(end)..=end);
        let played = (self.layer.length() - self.layer.timing.start).max(0.0);
        self.number(ui, "fade", fade, 0.0, 0.0..=played / 2.0);
    }

    fn show_strengths(&mut self, ui: &mut Ui) {
        let spec = self.spec;
        self.number(
            ui,
            "speed",
            spec.speed.map_or(1.0, |speed| speed.0),
            1.0,
            0.05..=20.0,
        );
        self.number(ui, "gain", spec.gain.unwrap_or(1.0), 1.0, 0.0..=10.0);
        self.number(
            ui,
            "smooth",
            spec.smooth.map_or(0.0, |smooth| smooth.0),
            0.0,
            0.0..=5.0,
        );
    }

    fn show_switches(&mut self, ui: &mut Ui) {
        let spec = self.spec;
        let holds = spec.holds_by_default();
        self.switch(ui, "mute", spec.mute, false);
        self.switch(ui, "loop", spec.r#loop, false);
        self.switch(ui, "hold", spec.hold.unwrap_or(holds), holds);
    }

    /// Names in the list that are not regions stay as they are.
    fn show_regions(&mut self, ui: &mut Ui, key: &'static str, written: Option<&Spanned<Names>>) {
        let names = written.iter().flat_map(|written| written.names());
        let mut names = Vec::from_iter(names.map(|name| name.value));
        ui.spacing_mut().item_spacing.x = 1.0;
        ui.spacing_mut().button_padding.x = 2.0;
        ui.add_sized([40.0, ui.spacing().interact_size.y], egui::Label::new(key));
        for region in FaceRegion::ALL {
            let position = names
                .iter()
                .position(|name| FaceRegion::named(name) == Some(region));
            if !ui
                .selectable_label(position.is_some(), region.name())
                .clicked()
            {
                continue;
            }
            match position {
                Some(position) => drop(names.remove(position)),
                None => names.push(region.name().to_owned()),
            }
            self.set(
                key,
                (!names.is_empty()).then(|| Array::from_iter(&names).into()),
            );
        }
    }

    fn show_speech(&mut self, ui: &mut Ui) {
        let articulation = self
            .spec
            .articulation
            .as_ref()
            .map_or(1.0, |amount| amount.0);
        self.number(ui, "articulation", articulation, 1.0, 0.0..=2.0);
        self.switch(ui, "gestures", self.spec.gestures, false);
    }

    fn show_neutral(&mut self, ui: &mut Ui) {
        let neutral = self.spec.neutral.as_deref();
        let is_auto = matches!(neutral, Some(NeutralSpec::Auto));
        ui.label("neutral");
        if ui.selectable_label(neutral.is_none(), "none").clicked() {
            self.set("neutral", None);
        }
        if ui.selectable_label(is_auto, "auto").clicked() {
            self.set("neutral", Some("auto".into()));
        }
        let here = self.layer.file_time(self.playhead);
        let button =
            Button::new("the face at the playhead").selected(neutral.is_some() && !is_auto);
        if let (true, Some(time)) = (ui.add_enabled(here.is_some(), button).clicked(), here) {
            let ends = [-0.5, 0.5]
                .map(|side| (time + side * NEUTRAL_SECONDS).clamp(0.0, self.source.duration));
            self.set(
                "neutral",
                Some(Array::from_iter(ends.map(to_thousandths).map(number)).into()),
            );
        }
    }

    fn show_gain_of_channel(&mut self, ui: &mut Ui) {
        let Some(channel) = self.selected_channel.clone() else {
            ui.weak("Select a channel that it drives, to give that a gain.");
            return;
        };
        let written = self
            .spec
            .gains
            .iter()
            .map(|(name, gain)| (name.as_str(), number(gain.0)));
        let mut gains = InlineTable::from_iter(written);
        let gain = self
            .spec
            .gains
            .iter()
            .find(|(name, _)| name.value == channel);
        let gain = gain.map_or(1.0, |(_, gain)| gain.0);
        if let Some(gain) = fields::number(ui, &format!("gain of {channel}"), gain, 0.0..=10.0) {
            gains.insert(&channel, number(gain));
            gains.retain(|name, _| name != channel || gain != 1.0);
            self.set("gains", (!gains.is_empty()).then(|| gains.into()));
        }
    }

    fn show_buttons(&mut self, ui: &mut Ui) {
        // Each half needs room for both of its fades.
        let margin = MIN_SECONDS + 1.5 * self.layer.timing.fade;
        let inside = self.layer.timing.start + margin..self.layer.length() - margin;
        let here = self.layer.file_time(self.playhead);
        let here = here.filter(|_| inside.contains(&self.playhead) && !self.spec.r#loop);
        if ui
            .add_enabled(here.is_some(), Button::new("Split at the playhead"))
            .clicked()
        {
            self.command = here.map(to_thousandths).map(Command::Split);
        }
        if ui.button("Remove").clicked() {
            self.command = Some(Command::Remove);
        }
    }

    /// A key that is set to its default is taken out of the file.
    fn number(
        &mut self,
        ui: &mut Ui,
        key: &'static str,
        value: f64,
        default: f64,
        range: RangeInclusive<f64>,
    ) {
        if let Some(new) = fields::number(ui, key, value, range) {
            self.set(key, (new != to_thousandths(default)).then(|| number(new)));
        }
    }

    fn switch(&mut self, ui: &mut Ui, key: &'static str, is_on: bool, default: bool) {
        if let Some(is_on) = fields::switch(ui, key, is_on) {
            self.set(key, (is_on != default).then(|| is_on.into()));
        }
    }

    fn set(&mut self, key: &'static str, value: Option<Value>) {
        self.command = Some(Command::Set(key, value));
    }
}
