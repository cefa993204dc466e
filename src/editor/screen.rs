//! Lays out one frame of the window: the panel, and the pins and messages over the picture.

use std::time::Duration;

use egui::{Align2, Context};
use glam::UVec2;

use super::overlay::overlay;
use super::panel::Panel;
use super::pointer::Pointer;
use super::request::Save;
use super::session::Session;
use super::{colors, keys};
use crate::error::Result;
use crate::render::Processor;

/// A session, with the widgets and the mouse that change it.
pub struct Editor {
    pub session: Session,
    pub pointer: Pointer,
    pub(super) panel: Panel,
    pub(super) shows_keys: bool,
}

impl Editor {
    pub fn new(session: Session) -> Self {
        Self {
            session,
            pointer: Pointer::default(),
            panel: Panel::default(),
            shows_keys: false,
        }
    }

    /// Runs the widgets. `now` counts from any fixed moment. `processor` is what blends the shapes.
    ///
    /// The pose is updated after the panel, which may change it, and before the pins are drawn.
    pub fn lay_out(&mut self, context: &Context, now: Duration, processor: Processor) {
        let session = &mut self.session;
        let selected = session.tools.selected_channel;
        session.display.update_heat(&session.stage, selected);
        self.panel.show(context, session, processor);

        let area = context.available_rect();
        let pixels = (area.size() * context.pixels_per_point()).round();
        self.pointer.picture_area = area;
        session.display.style.view.size =
            UVec2::new(pixels.x as u32, pixels.y as u32).max(UVec2::ONE);
        session.update_pose();
        session.stage.look_for_conflicts();

        if let Some(conflict) = session.stage.worst_conflict() {
            let channels = &session.stage.scene().channels;
            let [first, second] = conflict.targets.map(|target| &channels[target].name);
            let text =
                format!("{first} and {second} do not mix.\nPress x to see where they clash.");
            overlay(context, area, Align2::RIGHT_BOTTOM, colors::CAUTION, &text);
        }
        self.pointer.paint_pins(context, session);
        session.notices.show(context, area, now);
        if self.shows_keys {
            let list = format!("{}\n{}", keys::key_list(), keys::mouse_list());
            overlay(context, area, Align2::RIGHT_TOP, colors::PLAIN, &list);
        }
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
