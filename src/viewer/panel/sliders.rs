//! Lists of sliders. Each follows its channel until it is touched, and then holds it until released.

use egui::{Align, Button, Label, Layout, RichText, ScrollArea, Sense, Slider, SliderClamping, Ui};

use super::Tab;
use crate::facs::{Region, Side, Unit};
use crate::scene::{ChannelId, Control, Scene};
use crate::viewer::pointer::{HELD, PIN};
use crate::viewer::session::Session;

/// In points.
const LABEL_WIDTH: f32 = 138.0;
const SLIDER_WIDTH: f32 = 86.0;

#[derive(Default)]
pub struct Sliders {
    filter: String,
    splits_sides: bool,
    only_active: bool,
    /// The selection that the list has been scrolled to.
    scrolled_to: Option<ChannelId>,
}

enum Row {
    Heading(&'static str),
    /// `selects` is the channel that a click on the label picks; `moves` are those that the slider holds.
    Slider {
        label: String,
        selects: ChannelId,
        moves: Vec<ChannelId>,
    },
}

impl Sliders {
    pub(super) fn show(&mut self, ui: &mut Ui, session: &mut Session, tab: Tab) {
        match tab {
            Tab::Units => {
                let mut is_linked = !self.splits_sides;
                ui.checkbox(&mut is_linked, "Link left and right");
                self.splits_sides = !is_linked;
            }
            Tab::Targets | Tab::Joints => drop(ui.horizontal(|ui| {
                ui.add(
                    egui::TextEdit::singleline(&mut self.filter)
                        .hint_text("Filter")
                        .desired_width(190.0),
                );
                ui.checkbox(&mut self.only_active, "Only active");
            })),
            Tab::Face | Tab::View => {}
        }
        let rows = self.rows(session, tab);
        let height = ui.spacing().interact_size.y;
        let mut list = ScrollArea::vertical()
            .id_salt(tab as u8)
            .auto_shrink(false)
            .drag_to_scroll(false);
        if self.scrolled_to != session.selected
            && let Some(index) = rows
                .iter()
                .position(|row| matches!(row, Row::Slider { selects, .. } if Some(*selects) == session.selected))
        {
            list = list.vertical_scroll_offset(index.saturating_sub(4) as f32 * (height + ui.spacing().item_spacing.y));
        }
        // Only the rows in sight are laid out, so a thousand cost no more than twenty.
        list.show_rows(ui, height, rows.len(), |ui, visible| {
            for row in &rows[visible] {
                ui.horizontal(|ui| match row {
                    Row::Heading(text) => drop(ui.label(RichText::new(*text).strong())),
                    Row::Slider {
                        label,
                        selects,
                        moves,
                    } => {
                        drop(ui.push_id(selects, |ui| slider(ui, session, label, *selects, moves)))
                    }
                });
            }
        });
        self.scrolled_to = session.selected;
    }

    fn rows(&self, session: &Session, tab: Tab) -> Vec<Row> {
        let channels = &session.scene.channels;
        let row = |id: ChannelId| Row::Slider {
            label: channels[id].name.clone(),
            selects: id,
            moves: vec![id],
        };
        let filter = self.filter.to_lowercase();
        let passes = |&id: &ChannelId| {
            let is_active = || session.value(id) != channels[id].rest || session.held(id).is_some();
            channels[id].name.to_lowercase().contains(&filter) && (!self.only_active || is_active())
        };
        match tab {
            Tab::Targets => channels.targets.clone().filter(passes).map(row).collect(),
            Tab::Joints => channels
                .freedoms
                .iter()
                .cloned()
                .flatten()
                .filter(passes)
                .map(row)
                .collect(),
            Tab::Units => self.unit_rows(&session.scene),
            Tab::Face | Tab::View => {
                let emotions = std::iter::once(Row::Heading("Emotions"))
                    .chain(channels.emotions.clone().map(row));
                emotions
                    .chain([Row::Heading("Gaze and head")])
                    .chain(Control::ALL.map(|control| row(channels.control(control))))
                    .collect()
            }
        }
    }

    fn unit_rows(&self, scene: &Scene) -> Vec<Row> {
        let mut rows = Vec::new();
        for (region, heading) in [
            (Region::UpperFace, "Upper face"),
            (Region::LowerFace, "Lower face"),
        ] {
            rows.push(Row::Heading(heading));
            for unit in
                Unit::all().filter(|&unit| unit.region() == region && scene.face.shows(unit))
            {
                let channel = |side| scene.channels.unit(unit, side);
                let row = |side: Option<Side>, moves| {
                    let label = format!(
                        "{}{} {}",
                        unit.number(),
                        side.map(Side::letter).map(String::from).unwrap_or_default(),
                        unit.name()
                    );
                    Row::Slider {
                        label,
                        selects: channel(side),
                        moves,
                    }
                };
                if self.splits_sides {
                    rows.extend(Side::BOTH.map(|side| row(Some(side), vec![channel(Some(side))])));
                } else {
                    rows.push(row(
                        None,
                        Side::BOTH.map(|side| channel(Some(side))).to_vec(),
                    ));
                }
            }
        }
        rows
    }
}

fn slider(
    ui: &mut Ui,
    session: &mut Session,
    label: &str,
    selects: ChannelId,
    moves: &[ChannelId],
) {
    let is_held = moves.iter().any(|&channel| session.held(channel).is_some());
    let mut text = RichText::new(label);
    if session.selected == Some(selects) {
        text = text.color(PIN).underline();
    }
    if is_held {
        text = text.color(HELD);
        ui.visuals_mut().selection.bg_fill = HELD;
    }
    let room = egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
    let name = ui.allocate_ui_with_layout(room, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(room);
        ui.add(Label::new(text).truncate().sense(Sense::click()))
    });
    let range = session.scene.slider_range(selects);
    let decimals = if range.end() - range.start() > 20.0 {
        0
    } else {
        2
    };
    let mut value = moves
        .iter()
        .map(|&channel| session.value(channel))
        .fold(f32::MIN, f32::max);
    ui.spacing_mut().slider_width = SLIDER_WIDTH;
    let slider = ui.add(
        Slider::new(&mut value, range)
            .clamping(SliderClamping::Edits)
            .custom_formatter(move |value, _| {
                format!(
                    "{:.decimals$}",
                    egui::emath::round_to_decimals(value, decimals) + 0.0
                )
            }),
    );
    if slider.changed() && value.is_finite() {
        moves
            .iter()
            .for_each(|&channel| session.hold(channel, value));
    }
    if slider.changed() || name.inner.clicked() {
        session.selected = Some(selects);
    }
    if is_held
        && ui
            .add(Button::new("↺").small())
            .on_hover_text("Release to the animation")
            .clicked()
    {
        session.release(moves);
    }
}
