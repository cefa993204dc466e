//! One slider. It follows its channel until it is touched, and then holds the channel at its value.

use std::ops::RangeInclusive;

use egui::{Align, Button, Label, Layout, Response, RichText, Sense, Slider, SliderClamping, Ui};

use super::rows::SliderRow;
use crate::editor::colors;
use crate::editor::session::Session;

const LABEL_WIDTH: f32 = 138.0;
const SLIDER_WIDTH: f32 = 86.0;
/// A slider with a wider range than this, such as an angle's, shows whole numbers.
const MAX_RANGE_WITH_DECIMALS: f32 = 20.0;

pub fn show(ui: &mut Ui, session: &mut Session, row: &SliderRow) {
    let scene = session.stage.scene();
    let channels = &row.held_channels;
    let held_value = |&channel| session.posing.held(scene, channel);
    let is_held = channels.iter().find_map(held_value).is_some();
    let mut text = RichText::new(&row.label);
    if session.tools.selected_channel == Some(row.channel) {
        text = text.color(colors::PIN).underline();
    }
    if is_held {
        text = text.color(colors::HELD);
        ui.visuals_mut().selection.bg_fill = colors::HELD;
    }
    let label = show_label(ui, text);

    // An action unit shows its stronger side.
    let values = channels.iter().map(|&id| session.slider_value(id));
    let mut value = values.fold(f32::MIN, f32::max);
    let slider = show_slider(ui, &mut value, scene.slider_range(row.channel));
    if slider.changed() && value.is_finite() {
        for &channel in channels {
            session.posing.hold(scene, channel, value);
        }
    }
    if slider.changed() || label.clicked() {
        session.tools.selected_channel = Some(row.channel);
    }

    if is_held {
        let release = ui
            .add(Button::new("↺").small())
            .on_hover_text("Release to the animation");
        if release.clicked() {
            session.fade_through(|session| session.posing.release(session.stage.scene(), channels));
        }
    }
}

/// Every label takes the same width, so that the sliders line up.
fn show_label(ui: &mut Ui, text: RichText) -> Response {
    let size = egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
    let cell = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        ui.add(Label::new(text).truncate().sense(Sense::click()))
    });
    cell.inner
}

fn show_slider(ui: &mut Ui, value: &mut f32, range: RangeInclusive<f32>) -> Response {
    let is_wide = range.end() - range.start() > MAX_RANGE_WITH_DECIMALS;
    let decimals = if is_wide { 0 } else { 2 };
    ui.spacing_mut().slider_width = SLIDER_WIDTH;
    ui.add(
        Slider::new(value, range)
            .clamping(SliderClamping::Edits)
            .custom_formatter(move |value, _| format_value(value, decimals)),
    )
}

fn format_value(value: f64, decimals: usize) -> String {
    // Adding zero turns -0 into 0.
    let rounded = egui::emath::round_to_decimals(value, decimals) + 0.0;
    format!("{rounded:.decimals$}")
}
