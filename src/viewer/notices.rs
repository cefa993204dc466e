//! Messages drawn over the picture, and echoed to the terminal.

use std::time::{Duration, Instant};

use egui::{Align2, Color32, Frame, Rect, RichText};

use crate::console::{self, Warnings};
use crate::error::Error;

const TOAST_TIME: Duration = Duration::from_secs(4);
pub const PROBLEM: Color32 = Color32::from_rgb(96, 20, 24);
pub const CAUTION: Color32 = Color32::from_rgb(110, 72, 10);
pub const PLAIN: Color32 = Color32::from_black_alpha(215);

pub struct Notices {
    /// Why the files cannot be loaded. It stays until they can.
    problem: Option<String>,
    toast: Option<(String, Color32, Instant)>,
    warnings: Warnings,
}

impl Notices {
    pub fn new(warnings: Warnings) -> Self {
        Self {
            problem: None,
            toast: Some(("h lists the keys".into(), PLAIN, Instant::now())),
            warnings,
        }
    }

    pub fn set_problem(&mut self, error: &Error) {
        console::note(error);
        self.problem = Some(format!("{error}\n\nThe last good scene plays on."));
    }

    pub fn clear_problem(&mut self) {
        self.problem = None;
    }

    pub fn say(&mut self, message: impl Into<String>) {
        self.toast = Some((message.into(), PLAIN, Instant::now()));
    }

    /// Says how something that the user asked for turned out.
    pub fn report(&mut self, outcome: Result<String, Error>) {
        let (message, color) = outcome.map_or_else(
            |error| (error.to_string(), PROBLEM),
            |message| (message, PLAIN),
        );
        console::note(&message);
        self.toast = Some((message, color, Instant::now()));
    }

    pub fn warn(&mut self, warnings: &[Error]) {
        for warning in warnings {
            if self.warnings.show([warning]) {
                self.say(warning.message());
            }
        }
    }

    /// When a message will go.
    pub fn expiry(&self) -> Option<Instant> {
        self.toast.as_ref().map(|(_, _, since)| *since + TOAST_TIME)
    }

    pub fn show(&mut self, context: &egui::Context, picture: Rect) {
        if let Some(problem) = &self.problem {
            overlay(context, picture, Align2::LEFT_TOP, PROBLEM, problem);
        }
        self.toast
            .take_if(|(_, _, since)| since.elapsed() >= TOAST_TIME);
        if let Some((message, color, _)) = &self.toast {
            overlay(context, picture, Align2::LEFT_BOTTOM, *color, message);
        }
    }
}

/// Text in a box in a corner of the picture. The mouse goes through it.
pub fn overlay(context: &egui::Context, picture: Rect, corner: Align2, fill: Color32, text: &str) {
    let inside = picture.shrink(10.0);
    let area = egui::Area::new(egui::Id::new(corner))
        .pivot(corner)
        .fixed_pos(corner.pos_in_rect(&inside));
    area.interactable(false).fade_in(false).show(context, |ui| {
        ui.set_max_width((inside.width() - 20.0).max(100.0));
        Frame::new()
            .fill(fill)
            .corner_radius(5)
            .inner_margin(9)
            .show(ui, |ui| {
                ui.add(
                    egui::Label::new(RichText::new(text).monospace().color(Color32::WHITE))
                        .selectable(false),
                );
            });
    });
}
