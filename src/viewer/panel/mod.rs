//! The posing panel beside the picture, and the timeline under it.

mod sliders;
mod timeline;
mod tools;
mod view;

use egui::{Button, Color32, Ui};

use super::session::Session;
use sliders::Sliders;
use timeline::Timeline;
use view::ViewTab;

/// In points.
const WIDTH: f32 = 340.0;
const TIMELINE_HEIGHT: f32 = 104.0;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
enum Tab {
    #[default]
    Face,
    Units,
    Targets,
    Joints,
    View,
}

/// How far a save has got.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Saving {
    #[default]
    Idle,
    WantsFocus,
    /// The scene has no file, and the user is asked whether to make one.
    Offered,
}

#[derive(Default)]
pub struct Panel {
    pub is_hidden: bool,
    pub saving: Saving,
    name: String,
    tab: Tab,
    sliders: Sliders,
    timeline: Timeline,
    view: ViewTab,
}

impl Panel {
    /// The window is cleared to this, which costs a software driver far less than painting it.
    pub const BACKGROUND: Color32 = Color32::from_rgb(30, 32, 37);

    pub fn set_style(context: &egui::Context) {
        context.set_theme(egui::Theme::Dark);
        context.style_mut(|style| {
            style.animation_time = 0.0;
            style.interaction.selectable_labels = false;
            style.visuals.slider_trailing_fill = true;
            style.visuals.text_cursor.blink = false;
            style.visuals.panel_fill = Color32::TRANSPARENT;
            style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(190);
            style.spacing.scroll = egui::style::ScrollStyle::solid();
        });
    }

    pub fn show(&mut self, context: &egui::Context, session: &mut Session) {
        self.view.update_heat(session);
        if self.is_hidden {
            return;
        }
        egui::SidePanel::right("panel")
            .exact_width(WIDTH)
            .resizable(false)
            .show(context, |ui| {
                ui.add_space(6.0);
                self.header(ui, session);
                egui::TopBottomPanel::bottom("tools")
                    .frame(egui::Frame::NONE)
                    .show_inside(ui, |ui| {
                        tools::pins(ui, session);
                        tools::saving(ui, session, &mut self.name, &mut self.saving);
                    });
                match self.tab {
                    Tab::View => self.view.show(ui, session),
                    tab => self.sliders.show(ui, session, tab),
                }
            });
        egui::TopBottomPanel::bottom("timeline")
            .exact_height(TIMELINE_HEIGHT)
            .show(context, |ui| self.timeline.show(ui, session));
    }

    fn header(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.horizontal(|ui| {
            if ui
                .add_enabled(session.hands.can_undo(), Button::new("Undo"))
                .clicked()
            {
                session.hands.undo();
            }
            if ui
                .add_enabled(session.hands.can_redo(), Button::new("Redo"))
                .clicked()
            {
                session.hands.redo();
            }
            if ui
                .add_enabled(
                    session.hands.now != Default::default(),
                    Button::new("Reset all"),
                )
                .clicked()
            {
                session.reset();
            }
            if let count @ 1.. = session.hands.now.held.len() {
                ui.colored_label(super::pointer::HELD, format!("{count} held"));
            }
        });
        ui.horizontal(|ui| {
            let tabs = [
                (Tab::Face, "Face"),
                (Tab::Units, "Action units"),
                (Tab::Targets, "Targets"),
                (Tab::Joints, "Joints"),
                (Tab::View, "View"),
            ];
            let has_joints = session
                .scene
                .channels
                .freedoms
                .iter()
                .any(|own| !own.is_empty());
            for (tab, label) in tabs
                .into_iter()
                .filter(|(tab, _)| *tab != Tab::Joints || has_joints)
            {
                ui.selectable_value(&mut self.tab, tab, label);
            }
        });
        ui.separator();
    }
}
