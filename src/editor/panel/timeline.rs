//! The timeline: the transport controls, and under them a plot that is also the scrubber.

use egui::{Button, Color32, DragValue, Sense, Stroke, Ui};

use super::plot::{Page, Plot, PlotRequest};
use crate::editor::request::ShellRequest;
use crate::editor::session::{Clock, Session};

/// Scrubbing stops just short of the right edge, which belongs to the next page.
const LAST_FRACTION: f64 = 0.9999;

#[derive(Default)]
pub struct Timeline {
    /// The plot is kept until its request changes, since sampling it takes hundreds of poses.
    plot: Option<Plot>,
}

impl Timeline {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            show_transport(ui, &mut session.clock);
            if session.live.state().is_listening {
                show_live_controls(ui, session);
            }
        });
        self.show_plot(ui, session);
    }

    fn show_plot(&mut self, ui: &mut Ui, session: &mut Session) {
        let length = session.stage.scene().timeline.length();
        let page = Page::containing(session.clock.time, length);
        let size = ui.available_size() - egui::vec2(0.0, 4.0);
        let (area, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        if let Some(pointer) = response.interact_pointer_pos() {
            let fraction = f64::from((pointer.x - area.left()) / area.width());
            session.clock.time = page.time_at(fraction.clamp(0.0, LAST_FRACTION));
            session.clock.is_playing = false;
        }

        let request = PlotRequest::new(session, page);
        let plot = match self.plot.take() {
            Some(plot) if plot.request == request => plot,
            _ => Plot::sample(request),
        };
        plot.paint(ui, area);
        self.plot = Some(plot);

        let playhead = area.left() + area.width() * page.fraction_at(session.clock.time) as f32;
        ui.painter()
            .vline(playhead, area.y_range(), Stroke::new(1.5, Color32::WHITE));
    }
}

fn show_transport(ui: &mut Ui, clock: &mut Clock) {
    if ui.button("⏮").on_hover_text("To the start").clicked() {
        clock.time = 0.0;
    }
    if ui.button("⏴").on_hover_text("A frame back").clicked() {
        clock.step(-1.0);
    }
    // It has a fixed size, so that the other buttons stay put when its label changes.
    let label = if clock.is_playing { "Pause" } else { "Play" };
    if ui.add_sized([46.0, 18.0], Button::new(label)).clicked() {
        clock.is_playing = !clock.is_playing;
    }
    if ui.button("⏵").on_hover_text("A frame forward").clicked() {
        clock.step(1.0);
    }
    ui.checkbox(&mut clock.loops, "Loop");
    let speed = DragValue::new(&mut clock.speed).range(0.05..=8.0);
    ui.add(speed.speed(0.01).fixed_decimals(2).prefix("speed "));
    ui.monospace(format!("{:.2} s", clock.time));
}

fn show_live_controls(ui: &mut Ui, session: &mut Session) {
    let is_recording = session.live.state().is_recording;
    if ui.selectable_label(is_recording, "⏺ Record").clicked() {
        session.ask_shell(ShellRequest::ToggleRecording);
    }
    ui.label(session.live.status());
}
