//! Messages that are drawn over the picture. Those that matter are printed in the terminal too.

use std::collections::VecDeque;
use std::time::Duration;

use egui::{Color32, Rect};
use itertools::chain;

use crate::editor::colors;
use crate::editor::overlay::{self, Edge, Message};
use crate::editor::request::ShellRequest;
use crate::error::{Error, Result};

const TOAST_LIFETIME: Duration = Duration::from_secs(4);
const MAX_TOASTS: usize = 3;

#[derive(Default)]
pub struct Notices {
    /// Why the scene's files cannot be loaded. It stays until they can.
    problem: Option<String>,
    /// The newest is last.
    toasts: Vec<Toast>,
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

    pub(super) fn has_a_problem(&self) -> bool {
        self.problem.is_some()
    }

    pub(super) fn clear_problem(&mut self) {
        self.problem = None;
    }

    /// Shows a message in the window only.
    pub fn say(&mut self, text: impl Into<String>) {
        self.show_toast(text.into(), colors::PLAIN);
    }

    /// Shows a warning in the window only.
    pub fn caution(&mut self, text: impl Into<String>) {
        self.show_toast(text.into(), colors::CAUTION);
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
        let expiries = self
            .toasts
            .iter()
            .map(|toast| toast.expiry.unwrap_or(Duration::ZERO));
        expiries.min()
    }

    /// `standing` is a caution that stays for as long as it is given.
    pub fn show(
        &mut self,
        context: &egui::Context,
        area: Rect,
        now: Duration,
        standing: Option<&str>,
    ) {
        self.toasts
            .retain_mut(|toast| *toast.expiry.get_or_insert(now + TOAST_LIFETIME) > now);
        let message = |text, background, edge| Message {
            text,
            background,
            edge,
        };
        let problem = self
            .problem
            .as_deref()
            .map(|text| message(text, colors::PROBLEM, Edge::Top));
        let standing = standing.map(|text| message(text, colors::CAUTION, Edge::BottomRight));
        let toasts = self.toasts.iter().rev();
        let toasts = toasts.map(|toast| message(&toast.text, toast.background, Edge::Bottom));
        overlay::show(context, area, chain!(problem, standing, toasts));
    }

    /// A plain message gives way to the next one, but a warning or an error stays to be read.
    fn show_toast(&mut self, text: String, background: Color32) {
        self.toasts
            .retain(|toast| toast.background != colors::PLAIN && toast.text != text);
        if self.toasts.len() == MAX_TOASTS {
            self.toasts.remove(0);
        }
        self.toasts.push(Toast {
            text,
            background,
            expiry: None,
        });
    }
}
