//! Lays out one frame of the window: the panel, the timeline, and the pins and messages over the
//! picture.

use std::time::Duration;

use egui::Context;
use glam::UVec2;

use super::panel::Panel;
use super::pointer::Pointer;
use super::request::Save;
use super::session::{Session, ShownFault, Stage};
use super::timeline::Timeline;
use crate::error::Result;
use crate::render::Processor;

/// A session, with the widgets and the mouse that change it.
pub struct Editor {
    pub session: Session,
    pub pointer: Pointer,
    pub(super) panel: Panel,
    pub(super) timeline: Timeline,
}

impl Editor {
    pub fn new(session: Session) -> Self {
        Self {
            session,
            pointer: Pointer::default(),
            panel: Panel::default(),
            timeline: Timeline::default(),
        }
    }

    /// Runs the widgets. `now` counts from any fixed moment. `processor` is what blends the shapes.
    ///
    /// The pose is updated after the panel, which may change it, and before the pins are drawn.
    pub fn lay_out(&mut self, context: &Context, now: Duration, processor: Processor) {
        let session = &mut self.session;
        if session.shown_fault.is_some() {
            session.keep_faults_up_to_date();
        }
        // A key or a take may have been edited with the panel hidden, and then the offer has to be seen.
        self.panel.is_hidden &= session.awaiting_a_file.is_empty();
        if !self.panel.is_hidden {
            self.panel.show(context, session, processor);
        }
        if self.panel.is_hidden || self.timeline.is_hidden {
            self.timeline.cancel_drag(session);
        } else {
            self.timeline.show(context, session);
        }

        let area = context.available_rect();
        let pixels = (area.size() * context.pixels_per_point()).round();
        self.pointer.picture_area = area;
        session.display.style.view.size =
            UVec2::new(pixels.x as u32, pixels.y as u32).max(UVec2::ONE);
        session.update_pose();
        session.stage.look_for_conflicts();
        let selected = session.tools.selected_channel;
        let fault = session.shown_fault.as_ref();
        let highlight = fault.and_then(ShownFault::highlight);
        session
            .display
            .update_heat(&session.stage, selected, highlight);

        self.pointer.paint_pins(context, session);
        let fault = session.shown_fault.as_ref().map(fault_message);
        let standing = fault.or_else(|| conflict_message(&session.stage));
        session
            .notices
            .show(context, area, now, standing.as_deref());
    }

    /// Call this after egui's pass. Unless a drag is going on, it ends the current step of undo.
    pub fn end_frame(&mut self, context: &Context) {
        if !self.pointer.is_busy() && !context.is_using_pointer() {
            self.session.posing.end_gesture();
        }
    }

    /// Whether a text field has the keyboard, or will take it at the next frame.
    pub fn is_typing(&self, context: &Context) -> bool {
        self.panel.save_form.wants_focus || context.wants_keyboard_input()
    }

    /// Takes the shell's answer to a request to save, which on success says what was written.
    pub fn finish_save(&mut self, save: Save, outcome: Result<String>) {
        if outcome.is_ok() {
            self.session.script.note_file_made();
            if !matches!(save, Save::Landmarks { .. }) {
                self.panel.save_form.name.clear();
            }
            if let Save::Target { name, .. } = save {
                self.session.posing.replace_sculpt_with_target(name);
            }
        }
        self.session.notices.report(outcome);
    }
}

/// The scene stands still meanwhile, even with another tab in front, so the user is told why.
fn fault_message(fault: &ShownFault) -> String {
    format!(
        "{}.\nPress escape to go back to the scene.",
        fault.kind.title()
    )
}

fn conflict_message(stage: &Stage) -> Option<String> {
    let channels = &stage.scene().channels;
    let [first, second] = stage
        .worst_conflict()?
        .targets
        .map(|target| &channels[target].name);
    Some(format!(
        "{first} and {second} do not mix.\nPress x to see where they clash."
    ))
}
