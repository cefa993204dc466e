//! Messages that are drawn over the picture. Those that matter are printed in the terminal too.

use std::collections::VecDeque;
use std::time::Duration;

use egui::{Align2, Color32, Rect};

use crate::editor::colors;
use crate::editor::overlay::overlay;
use crate::editor::request::ShellRequest;
use crate::error::{Error, Result};

const TOAST_LIFETIME: Duration = Duration::from_secs(4);

#[derive(Default)]
pub struct Notices {
    /// Why the scene's files cannot be loaded. It stays until they can.
    problem: Option<String>,
    toast: Option<Toast>,
    pub(super) unprinted: VecDeque<ShellRequest>,
}

/// A message that goes away by itself.
struct Toast {
    text: String,
    background: Color32,
    /// `None` until it has been drawn.
    expiry: Option<Duration>,
}

impl Notices {
    pub fn set_problem(&mut self, error: &Error) {
        self.print(error.to_string());
        self.problem = Some(format!("{error}\n\nThe last good scene plays on."));
    }

    pub(super) fn clear_problem(&mut self) {
        self.problem = None;
    }

    /// Shows a message in the window only.
    pub fn say(&mut self, text: impl Into<String>) {
        self.show_toast(text.into(), colors::PLAIN);
    }

    /// Prints a message in the terminal only.
    pub fn print(&mut self, text: impl Into<String>) {
        self.unprinted.push_back(ShellRequest::Print(text.into()));
    }

    /// Shows the outcome of a user's action in both the window and the terminal.
    pub fn report(&mut self, outcome: Result<String>) {
        let (text, background) = match outcome {
            Ok(text) => (text, colors::PLAIN),
            Err(error) => (error.to_string(), colors::PROBLEM),
        };
        self.print(&text);
        self.show_toast(text, background);
    }

    /// Each warning is given only the first time that it comes up.
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = Error>) {
        let requests = warnings.into_iter().map(ShellRequest::Warn);
        self.unprinted.extend(requests);
    }

    /// When a message next has to appear or go away, on the same clock as [`Self::show`]'s `now`.
    pub fn redraw_at(&self) -> Option<Duration> {
        Some(self.toast.as_ref()?.expiry.unwrap_or(Duration::ZERO))
    }

    pub fn show(&mut self, context: &egui::Context, area: Rect, now: Duration) {
        if let Some(problem) = &self.problem {
            overlay(context, area, Align2::LEFT_TOP, colors::PROBLEM, problem);
        }
        self.toast
            .take_if(|toast| *toast.expiry.get_or_insert(now + TOAST_LIFETIME) <= now);
        if let Some(toast) = &self.toast {
            let corner = Align2::LEFT_BOTTOM;
            overlay(context, area, corner, toast.background, &toast.text);
        }
    }

    fn show_toast(&mut self, text: String, background: Color32) {
        self.toast = Some(Toast {
            text,
            background,
            expiry: None,
        });
    }
}
