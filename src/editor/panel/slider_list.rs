//! A tab's scrolling list of sliders, with the options above it.

use egui::{RichText, ScrollArea, TextEdit, Ui};

use super::rows::{ChannelGroup, Row, RowOptions};
use super::slider;
use crate::editor::session::Session;
use crate::scene::ChannelId;

/// How many rows are left in sight above one that has just been selected.
const ROWS_ABOVE_SELECTION: usize = 4;

#[derive(Default)]
pub struct SliderList {
    options: RowOptions,
    /// The selection that the list has been scrolled to already.
    scrolled_to: Option<ChannelId>,
}

impl SliderList {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, group: ChannelGroup) {
        self.show_options(ui, group);
        let rows = self.options.rows(session, group);
        let row_height = ui.spacing().interact_size.y;

        let mut list = ScrollArea::vertical()
            .id_salt(group)
            .auto_shrink(false)
            .drag_to_scroll(false);
        let selected = session.tools.selected_channel;
        let is_selected =
            |row: &Row| matches!(row, Row::Slider(row) if Some(row.channel) == selected);
        if self.scrolled_to != selected
            && let Some(index) = rows.iter().position(is_selected)
        {
            let top_row = index.saturating_sub(ROWS_ABOVE_SELECTION);
            let row_pitch = row_height + ui.spacing().item_spacing.y;
            list = list.vertical_scroll_offset(top_row as f32 * row_pitch);
        }
        // Only the rows in sight are laid out, so a thousand cost no more than twenty.
        list.show_rows(ui, row_height, rows.len(), |ui, in_sight| {
            for row in &rows[in_sight] {
                ui.horizontal(|ui| show_row(ui, session, row));
            }
        });
        self.scrolled_to = session.tools.selected_channel;
    }

    fn show_options(&mut self, ui: &mut Ui, group: ChannelGroup) {
        let options = &mut self.options;
        match group {
            ChannelGroup::Face => {}
            ChannelGroup::Units => {
                let mut is_linked = !options.splits_sides;
                ui.checkbox(&mut is_linked, "Link left and right");
                options.splits_sides = !is_linked;
            }
            ChannelGroup::Targets | ChannelGroup::Joints => {
                ui.horizontal(|ui| {
                    let filter = TextEdit::singleline(&mut options.filter).hint_text("Filter");
                    ui.add(filter.desired_width(190.0));
                    ui.checkbox(&mut options.only_active, "Only active");
                });
            }
        }
    }
}

fn show_row(ui: &mut Ui, session: &mut Session, row: &Row) {
    match row {
        Row::Heading(text) => {
            ui.label(RichText::new(*text).strong());
        }
        Row::Slider(row) => {
            // The id keeps a drag with its slider while the rows round it come and go.
            ui.push_id(row.channel, |ui| slider::show(ui, session, row));
        }
    }
}
