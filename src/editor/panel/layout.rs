//! The panel as a whole: its header, its tabs, and where each part goes.

use egui::{Button, Color32, Frame, SidePanel, TopBottomPanel, Ui};

use super::rows::ChannelGroup;
use super::save_form::SaveForm;
use super::slider_list::SliderList;
use super::{faults_tab, key_list, pins, shot_tab, view_tab};
use crate::editor::colors;
use crate::editor::session::{ManualPose, Session};
use crate::render::Processor;
use crate::scene::Scene;

const WIDTH: f32 = 340.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Tab {
    Sliders(ChannelGroup),
    View,
    Shot,
    Faults,
}

impl Default for Tab {
    fn default() -> Self {
        Self::Sliders(ChannelGroup::Face)
    }
}

#[derive(Default)]
pub struct Panel {
    pub is_hidden: bool,
    pub save_form: SaveForm,
    tab: Tab,
    sliders: SliderList,
    shows_key_list: bool,
    /// The selected take at the last frame. Selecting another brings its settings forward.
    last_track: Option<usize>,
}

impl Panel {
    pub fn show(&mut self, context: &egui::Context, session: &mut Session, processor: Processor) {
        let track = session.tools.selected_track;
        if std::mem::replace(&mut self.last_track, track) != track && track.is_some() {
            (self.tab, self.shows_key_list) = (Tab::Shot, false);
        }
        let side = SidePanel::right("panel")
            .exact_width(WIDTH)
            .resizable(false);
        side.show(context, |ui| self.show_side(ui, session, processor));
    }

    pub fn toggle_key_list(&mut self) {
        self.shows_key_list = self.is_hidden || !self.shows_key_list;
        self.is_hidden = false;
    }

    fn show_side(&mut self, ui: &mut Ui, session: &mut Session, processor: Processor) {
        ui.add_space(6.0);
        ui.horizontal(|ui| show_history_buttons(ui, session));
        ui.horizontal(|ui| self.show_tabs(ui, session.stage.scene()));
        ui.separator();
        // The footer is laid out first, so that the tab can take all the height that is left.
        let foot = TopBottomPanel::bottom("tools").frame(Frame::NONE);
        foot.show_inside(ui, |ui| {
            pins::show(ui, &session.stage, &mut session.posing, &mut session.tools);
            self.save_form.show(ui, session);
        });
        match self.tab {
            _ if self.shows_key_list => key_list::show(ui),
            Tab::Shot => shot_tab::show(ui, session),
            Tab::Faults => faults_tab::show(ui, session),
            Tab::Sliders(group) => self.sliders.show(ui, session, group),
            Tab::View => view_tab::show(ui, session, processor),
        }
    }

    fn show_tabs(&mut self, ui: &mut Ui, scene: &Scene) {
        let has_joints = !scene.channels.of_joints().is_empty();
        if has_joints {
            // Seven tabs fit the panel only with next to no gap between them.
            ui.spacing_mut().item_spacing.x = 1.0;
        }
        let mut add_tab = |tab, label| {
            if ui
                .selectable_label(self.tab == tab && !self.shows_key_list, label)
                .clicked()
            {
                (self.tab, self.shows_key_list) = (tab, false);
            }
        };
        add_tab(Tab::Sliders(ChannelGroup::Face), "Face");
        add_tab(Tab::Sliders(ChannelGroup::Units), "Action units");
        add_tab(Tab::Sliders(ChannelGroup::Targets), "Targets");
        if has_joints {
            add_tab(Tab::Sliders(ChannelGroup::Joints), "Joints");
        }
        add_tab(Tab::View, "View");
        add_tab(Tab::Shot, "Shot");
        add_tab(Tab::Faults, "Faults");
    }
}

fn show_history_buttons(ui: &mut Ui, session: &mut Session) {
    let mut is_clicked =
        |label, is_enabled| ui.add_enabled(is_enabled, Button::new(label)).clicked();
    if is_clicked("Undo", session.posing.can_undo()) {
        session.undo();
    }
    if is_clicked("Redo", session.posing.can_redo()) {
        session.redo();
    }
    let is_posed = *session.posing.current() != ManualPose::default();
    if is_clicked("Reset all", is_posed) {
        session.fade_through(|session| session.posing.reset());
    }
    let held_count = session.posing.current().held.len();
    if is_clicked("Key", held_count > 0) {
        session.set_keys();
    }
    if held_count > 0 {
        ui.colored_label(colors::HELD, format!("{held_count} held"));
    }
}

/// Nothing in the panel animates or blinks, so that an idle window need not be drawn.
pub fn set_style(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.style_mut(|style| {
        style.animation_time = 0.0;
        style.visuals.text_cursor.blink = false;
        style.interaction.selectable_labels = false;
        style.visuals.slider_trailing_fill = true;
        // The window has been cleared to the panel's colour already.
        style.visuals.panel_fill = Color32::TRANSPARENT;
        style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(190);
        style.spacing.scroll = egui::style::ScrollStyle::solid();
    });
}
