//! Names the curves: in a column beside a tall plot, where they can be selected and switched off,
//! or in one row of a short plot.

use egui::{Align2, Button, FontId, Label, Painter, RichText, ScrollArea, Sense, Ui};

use super::chart::Chart;
use super::painting::{SampledCurves, curve_color, sampled_color};
use crate::editor::session::{KeySet, Script, Session};

const ROW_HEIGHT: f32 = 14.0;
const TEXT_SIZE: f32 = 11.0;

/// A click on a name selects its channel and all of its keys.
pub fn show_column(ui: &mut Ui, session: &mut Session) {
    ui.spacing_mut().item_spacing = egui::vec2(3.0, 0.0);
    ui.spacing_mut().interact_size.y = ROW_HEIGHT;
    let count = session.script.lines().count();
    if count == 0 {
        ui.weak("Move a slider or drag a pin, then press i to key it.");
    }
    let list = ScrollArea::vertical()
        .auto_shrink(false)
        .drag_to_scroll(false);
    list.show_rows(ui, ROW_HEIGHT, count, |ui, in_sight| {
        for index in in_sight {
            ui.horizontal(|ui| show_row(ui, session, index));
        }
    });
}

fn show_row(ui: &mut Ui, session: &mut Session, index: usize) {
    let Some(line) = session.script.lines().nth(index) else {
        return;
    };
    let (name, channel) = (line.name.to_owned(), line.channel);
    let off = ui.add(Button::new(RichText::new("🗙").size(TEXT_SIZE)).frame(false));
    if off.on_hover_text("Switch this line off with a #").clicked() {
        session.edit_file(|draft, _| draft.switch_off(&name));
    }
    let mut text = RichText::new(&name)
        .size(TEXT_SIZE)
        .color(curve_color(index));
    if session.tools.selected_channel == Some(channel) {
        text = text.underline();
    }
    if ui
        .add(Label::new(text).truncate().sense(Sense::click()))
        .clicked()
    {
        session.tools.selected_channel = Some(channel);
        session.select_keys(KeySet::matching(&session.script, |line, _| {
            line.name == name
        }));
    }
}

pub fn paint_row(painter: &Painter, chart: &Chart, script: &Script, sampled: &SampledCurves) {
    let lines = script
        .lines()
        .enumerate()
        .filter(|&(_, line)| chart.shows(line));
    let mut names = Vec::from_iter(lines.map(|(index, line)| (line.channel, curve_color(index))));
    for (index, &(channel, _)) in sampled.iter().enumerate() {
        if names.iter().all(|&(named, _)| named != channel) {
            names.push((channel, sampled_color(chart, script, index, channel)));
        }
    }
    let mut corner = chart.strip.left_top() + egui::vec2(6.0, -1.0);
    for (channel, color) in names {
        if corner.x > chart.strip.right() {
            break;
        }
        let (name, font) = (
            &chart.scene.channels[channel].name,
            FontId::proportional(TEXT_SIZE),
        );
        corner.x = painter
            .text(corner, Align2::LEFT_TOP, name, font, color)
            .right()
            + 10.0;
    }
}
