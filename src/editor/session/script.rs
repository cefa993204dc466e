//! The scene file as the window has it: its text, and the `[play]` lines in that text.
//!
//! An edit changes the text here first, and shows at once. The shell then merges it into the file,
//! and the script stays *ahead* of the loaded scene until that file has been loaded again.

use std::sync::Arc;

use crate::config::edit::{TextChange, with_plain_line_ends};
use crate::config::{Config, Document};
use crate::curve::{Curve, EasedKey, KeySettings};
use crate::error::Result;
use crate::files::Text;
use crate::load::{self, LoadedScene, Origin};
use crate::scene::{ChannelCurve, ChannelId, Channels, Layer};
use crate::shared::Shared;

/// Some keys of the `[play]` line that has this name, in order of time.
#[derive(Debug, Clone, PartialEq)]
pub struct LineKeys {
    pub name: String,
    pub keys: Vec<EasedKey>,
    /// What the line is to be given if it has to be started, as when its keys are cut and pasted.
    pub settings: KeySettings,
}

/// One line of `[play]`.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// As the file spells it.
    pub name: &'a str,
    pub channel: ChannelId,
    pub curve: &'a Curve,
}

pub struct Script {
    text: Text,
    config: Config,
    /// This has a curve for each line of `config.play`.
    play: Shared<Layer>,
    /// What the file held when it was last read or written, or would hold if it were made.
    saved: Arc<str>,
    has_a_file: bool,
    progress: Progress,
    /// The edits since the scene was loaded.
    edits: Vec<TextChange>,
    /// The lines that a drag is changing, as they would be if it ended now, and `play` with those.
    preview: Option<(Vec<LineKeys>, Shared<Layer>)>,
}

/// How far the latest edit has got.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Unsaved,
    Saved,
    Loaded,
}

impl Script {
    pub(super) fn new(loaded: &LoadedScene) -> Self {
        let provenance = &loaded.provenance;
        let mut script = Self {
            text: Text::new(&provenance.scene_file, ""),
            config: Config::default(),
            play: Shared::new(Layer::default()),
            saved: with_plain_line_ends(&provenance.text.content).into(),
            has_a_file: matches!(provenance.origin, Origin::File(_)),
            progress: Progress::Loaded,
            edits: Vec::new(),
            preview: None,
        };
        if let Ok(text) = &provenance.standalone_text {
            // This text has just loaded. If it did fail here, the script would only have no lines.
            let _ = script.take_text(&text.content, &loaded.scene.channels);
        }
        script
    }

    pub fn text(&self) -> &Text {
        &self.text
    }

    /// The file's own settings. Of what it inherits, only the performance is here.
    pub fn config(&self) -> &Config {
        &self.config
    }

    pub fn has_a_file(&self) -> bool {
        self.has_a_file
    }

    pub fn note_file_made(&mut self) {
        self.has_a_file = true;
    }

    /// Whether there are edits that the loaded scene does not have yet.
    pub fn is_ahead(&self) -> bool {
        self.progress != Progress::Loaded
    }

    pub fn is_unsaved(&self) -> bool {
        self.progress == Progress::Unsaved
    }

    /// Whether a scene was loaded from just what the window last saved.
    pub fn is_own_save(&self, loaded: &LoadedScene) -> bool {
        self.progress == Progress::Saved
            && with_plain_line_ends(&loaded.provenance.text.content) == *self.saved
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        self.lines_of(&self.play)
    }

    pub fn line(&self, name: &str) -> Option<Line<'_>> {
        self.lines().find(|line| line.name == name)
    }

    /// The lines as they show, which is with any drag that is going on.
    pub fn shown_lines(&self) -> impl Iterator<Item = Line<'_>> {
        self.lines_of(self.shown_play())
    }

    pub fn play(&self) -> &Shared<Layer> {
        &self.play
    }

    pub fn shown_play(&self) -> &Shared<Layer> {
        self.preview.as_ref().map_or(&self.play, |(_, play)| play)
    }

    /// What to play in place of the loaded scene's `[play]`, if that is out of date.
    pub(super) fn play_override(&self) -> Option<Shared<Layer>> {
        (self.is_ahead() || self.preview.is_some()).then(|| self.shown_play().clone())
    }

    /// Shows some lines with other keys, without changing the text. With none, the preview ends.
    pub fn preview(&mut self, changed: Vec<LineKeys>) {
        if changed.is_empty() {
            self.preview = None;
        } else if self
            .preview
            .as_ref()
            .is_none_or(|(shown, _)| *shown != changed)
        {
            let play = self.play_with(&changed);
            self.preview = Some((changed, Shared::new(play)));
        }
    }

    /// Takes an edited text, unless its `[play]` would not load.
    pub(super) fn edit(&mut self, content: &str, channels: &Channels) -> Result<TextChange> {
        let before = self.text.content.as_str().into();
        self.take_text(content, channels)?;
        self.progress = Progress::Unsaved;
        let after = self.text.content.as_str().into();
        let change = TextChange { before, after };
        self.edits.push(change.clone());
        Ok(change)
    }

    /// Hands over the edits since the scene was loaded, or since this was last called.
    pub(super) fn take_edits(&mut self) -> Vec<TextChange> {
        std::mem::take(&mut self.edits)
    }

    /// What the shell has to merge into the file.
    pub fn unsaved_change(&self) -> TextChange {
        TextChange {
            before: self.saved.clone(),
            after: self.text.content.as_str().into(),
        }
    }

    /// `content` is what the file now holds, which may include someone else's edit.
    pub(super) fn note_saved(&mut self, content: &str, channels: &Channels) {
        if content != self.text.content {
            // If the other edit is faulty, the reload reports it.
            let _ = self.take_text(content, channels);
        }
        self.saved = self.text.content.as_str().into();
        self.has_a_file = true;
        self.progress = Progress::Saved;
    }

    /// Goes over to a reloaded scene. A drag and unsaved edits carry on.
    pub(super) fn follow(&mut self, loaded: &LoadedScene) {
        let old = std::mem::replace(self, Self::new(loaded));
        if old.text.path != self.text.path {
            return;
        }
        if old.is_unsaved()
            && let Ok(content) = old.unsaved_change().made_to(&loaded.provenance.text)
        {
            // An edit that no longer fits the scene is dropped.
            let _ = self.edit(&content, &loaded.scene.channels);
        }
        self.preview(old.preview.map(|(changed, _)| changed).unwrap_or_default());
    }

    fn take_text(&mut self, content: &str, channels: &Channels) -> Result<()> {
        let text = Text::new(&self.text.path, with_plain_line_ends(content));
        let Document { mut config, .. } = Document::parse(text.clone())?;
        // In the file's order, a new line comes last, and the others keep their places and colours.
        config
            .play
            .sort_by_cached_key(|name, _| name.place.offset());
        self.play = Shared::new(load::play_layer(&config, channels)?);
        (self.text, self.config, self.preview) = (text, config, None);
        Ok(())
    }

    fn lines_of<'a>(&'a self, play: &'a Layer) -> impl Iterator<Item = Line<'a>> {
        let names = self.config.play.keys();
        names.zip(&play.curves).map(|(name, line)| Line {
            name,
            channel: line.channel,
            curve: &line.curve,
        })
    }

    fn play_with(&self, changed: &[LineKeys]) -> Layer {
        let mut play = Layer::default();
        for Line {
            name,
            channel,
            curve,
        } in self.lines()
        {
            let curve = match (curve, changed.iter().find(|line| line.name == name)) {
                (Curve::Keys(keys), Some(line)) => Curve::Keys(keys.through(&line.keys)),
                _ => curve.clone(),
            };
            play.duration = play.duration.max(curve.length());
            play.curves.push(ChannelCurve { channel, curve });
        }
        play
    }
}

impl Line<'_> {
    pub fn has_cycled_by(&self, time: f64) -> bool {
        matches!(self.curve, Curve::Keys(keys) if keys.has_cycled_by(time))
    }

    pub fn settings(&self) -> KeySettings {
        match self.curve {
            Curve::Keys(keys) => keys.settings(),
            Curve::Constant(_) | Curve::Wave(_) => KeySettings::OF_A_NEW_LINE,
        }
    }

    /// A number or a wave has none.
    pub fn keys(&self) -> Vec<EasedKey> {
        match self.curve {
            Curve::Keys(keys) => keys.eased_keys().collect(),
            Curve::Constant(_) | Curve::Wave(_) => Vec::new(),
        }
    }
}
