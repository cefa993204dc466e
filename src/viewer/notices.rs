//! Messages that are drawn over the picture. Those that matter are printed in the terminal too.

use std::time::{Duration, Instant};

use egui::{Align2, Color32, Frame, Label, Rect, RichText};

use super::colors;
use crate::console::{self, Warnings};
use crate::error::{Error, Result};

const TOAST_LIFETIME: Duration = Duration::from_secs(4);

pub struct Notices {
    /// Why the files cannot be loaded. It stays until they can.
    problem: Option<String>,
    toast: Option<Toast>,
    warnings: Warnings,
}

/// A message that goes away by itself.
struct Toast {
    text: String,
    background: Color32,
    expiry: Instant,
}

impl Notices {
    /// `warnings` are those that have been printed already.
    pub fn new(warnings: Warnings) -> Self {
        let mut notices = Self {
            problem: None,
            toast: None,
            warnings,
        };
        notices.say("h lists the keys");
        notices
    }

    pub fn set_problem(&mut self, error: &Error) {
        console::note(error);
        self.problem = Some(format!("{error}\n\nThe last good scene plays on."));
    }

    pub fn clear_problem(&mut self) {
        self.problem = None;
    }

    /// Shows a message in the window only.
    pub fn say(&mut self, text: impl Into<String>) {
        self.show_toast(text.into(), colors::PLAIN);
    }

    /// Says how something that the user asked for turned out.
    pub fn report(&mut self, outcome: Result<String>) {
        let (text, background) = match outcome {
            Ok(text) => (text, colors::PLAIN),
            Err(error) => (error.to_string(), colors::PROBLEM),
        };
        console::note(&text);
        self.show_toast(text, background);
    }

    /// Each warning is given only the first time that it comes up.
    pub fn warn<'a>(&mut self, warnings: impl IntoIterator<Item = &'a Error>) {
        for warning in warnings {
            if self.warnings.show([warning]) {
                self.say(warning.message());
            }
        }
    }

    /// When a message will next go away.
    pub fn expiry(&self) -> Option<Instant> {
        self.toast.as_ref().map(|toast| toast.expiry)
    }

    pub fn show(&mut self, context: &egui::Context, picture: Rect) {
        if let Some(problem) = &self.problem {
            overlay(context, picture, Align2::LEFT_TOP, colors::PROBLEM, problem);
        }
        if self.expiry().is_some_and(|expiry| expiry <= Instant::now()) {
            self.toast = None;
        }
        if let Some(toast) = &self.toast {
            overlay(
                context,
                picture,
                Align2::LEFT_BOTTOM,
                toast.background,
                &toast.text,
            );
        }
    }

    fn show_toast(&mut self, text: String, background: Color32) {
        self.toast = Some(Toast {
            text,
            background,
            expiry: Instant::now() + TOAST_LIFETIME,
        });
    }
}

/// Draws text in a box in one corner of the picture. The mouse goes through it.
pub fn overlay(
    context: &egui::Context,
    picture: Rect,
    corner: Align2,
    background: Color32,
    text: &str,
) {
    /// In points.
    const MARGIN: f32 = 10.0;
    const NARROWEST: f32 = 100.0;

    let room = picture.shrink(MARGIN);
    let area = egui::Area::new(egui::Id::new(corner))
        .pivot(corner)
        .fixed_pos(corner.pos_in_rect(&room))
        .interactable(false)
        .fade_in(false);
    let frame = Frame::new()
        .fill(background)
        .corner_radius(5)
        .inner_margin(9);
    let label = Label::new(RichText::new(text).monospace().color(Color32::WHITE)).selectable(false);
    area.show(context, |ui| {
        ui.set_max_width((room.width() - 2.0 * MARGIN).max(NARROWEST));
        frame.show(ui, |ui| ui.add(label));
    });
}
