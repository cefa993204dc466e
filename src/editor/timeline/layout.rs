//! The timeline as a whole: its height, its rows, and the time that it shows.

use egui::{Align, Context, Layout, Rect, Sense, TopBottomPanel, Ui, UiBuilder};

use super::chart::Chart;
use super::gestures::Gestures;
use super::plot::Plot;
use super::view::TimeView;
use super::{curve_list, key_bar, transport};
use crate::editor::session::Session;

const SHORT_HEIGHT: f32 = 104.0;
const TALL_HEIGHT: f32 = 270.0;
/// From this height on, there is room for the row about keys and the column of names.
const MIN_TALL_HEIGHT: f32 = 150.0;
/// The timeline takes at most this fraction of the window's height.
const MAX_SHARE_OF_WINDOW: f32 = 0.7;
const NAMES_WIDTH: f32 = 116.0;

#[derive(Default)]
pub struct Timeline {
    pub is_hidden: bool,
    /// `None` until it is fitted to the scene at the next frame.
    view: Option<TimeView>,
    /// The scene's length when the view was fitted to it, if the user has not moved it since.
    fitted_length: Option<f64>,
    /// The playhead at the last frame. The view turns its page only when that moves.
    last_time: f64,
    is_tall: bool,
    /// A height to take at the next frame.
    new_height: Option<f32>,
    gestures: Gestures,
    plot: Option<Plot>,
}

impl Timeline {
    pub fn fit(&mut self) {
        self.view = None;
    }

    pub fn switch_height(&mut self) {
        self.new_height = Some(if self.is_tall {
            SHORT_HEIGHT
        } else {
            TALL_HEIGHT
        });
        self.is_hidden = false;
    }

    /// Ends any drag, with no change. Call this on a frame in which the timeline is not shown.
    pub fn cancel_drag(&mut self, session: &mut Session) {
        self.gestures = Gestures::default();
        session.script.preview(Vec::new());
    }

    pub fn show(&mut self, context: &Context, session: &mut Session) {
        let max_height = (MAX_SHARE_OF_WINDOW * context.screen_rect().height()).max(SHORT_HEIGHT);
        let heights = match self.new_height.take() {
            Some(height) => height.min(max_height)..=height.min(max_height),
            None => SHORT_HEIGHT..=max_height,
        };
        let panel = TopBottomPanel::bottom("timeline")
            .resizable(true)
            .default_height(SHORT_HEIGHT);
        panel.height_range(heights).show(context, |ui| {
            // The contents go in a child, so that a row which is too long cannot stretch the panel.
            let (area, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
            self.show_contents(&mut ui.new_child(UiBuilder::new().max_rect(area)), session);
        });
    }

    fn show_contents(&mut self, ui: &mut Ui, session: &mut Session) {
        self.is_tall = ui.available_height() >= MIN_TALL_HEIGHT;
        let bounds = ui.max_rect();
        ui.add_space(1.0);
        let row_size = egui::vec2(bounds.width(), ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(row_size, Layout::right_to_left(Align::Center), |ui| {
            self.show_view_buttons(ui);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                transport::show(ui, session)
            });
        });
        if self.is_tall {
            ui.horizontal(|ui| key_bar::show(ui, session));
        }
        let mut area = bounds.with_min_y(ui.cursor().top().round());
        if self.is_tall {
            let (names, plot) = area.split_left_right_at_x(area.left() + NAMES_WIDTH);
            let builder = UiBuilder::new().max_rect(names.with_max_x(names.right() - 4.0));
            curve_list::show_column(&mut ui.new_child(builder), session);
            area = plot;
        }
        if area.is_positive() {
            self.show_plot(ui, area, session);
        }
    }

    fn show_view_buttons(&mut self, ui: &mut Ui) {
        let label = if self.is_tall { "⏷" } else { "⏶" };
        if ui
            .button(label)
            .on_hover_text("A tall timeline, or a short one (t)")
            .clicked()
        {
            self.switch_height();
        }
        if ui
            .button("Fit")
            .on_hover_text("Show the whole scene (a)")
            .clicked()
        {
            self.fit();
        }
    }

    fn show_plot(&mut self, ui: &mut Ui, area: Rect, session: &mut Session) {
        // This tells egui that a drag here is the plot's, though the events are read directly.
        ui.interact(area, ui.id().with("plot"), Sense::click_and_drag());
        let view = self.view_for(session);
        let mut chart = Chart::new(session, area, view, self.is_tall);
        let events = ui.input(|input| input.events.clone());
        if !events.is_empty() {
            self.gestures.handle(&events, &mut chart, session);
            chart = Chart::new(session, area, chart.axis.view, self.is_tall);
        }
        if chart.axis.view != view {
            self.fitted_length = None;
        }
        self.view = Some(chart.axis.view);
        self.gestures.preview(&mut chart, session);

        let selection_box = self.gestures.selection_box(&chart);
        let plot = Plot::updated(self.plot.take(), chart, session, ui.ctx());
        plot.paint(ui, session, selection_box);
        self.plot = Some(plot);
    }

    /// The view follows the scene's length until the user moves it or edits in it, and follows the playhead.
    fn view_for(&mut self, session: &Session) -> TimeView {
        let length = session.length();
        if session.script.is_ahead() {
            self.fitted_length = None;
        }
        let is_out_of_fit = self.fitted_length.is_some_and(|fitted| fitted != length)
            && !self.gestures.is_dragging();
        let mut view = match self.view {
            Some(view) if !is_out_of_fit => view,
            _ => {
                self.fitted_length = Some(length);
                TimeView::of_scene(length)
            }
        };
        let time = session.clock.time;
        if std::mem::replace(&mut self.last_time, time) != time && !self.gestures.is_dragging() {
            view.turn_to(time);
        }
        view
    }
}
