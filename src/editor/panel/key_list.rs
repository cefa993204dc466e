//! The list of keys and gestures, which takes the place of a tab.

use egui::{Grid, RichText, ScrollArea, Ui};

use crate::editor::{colors, keys};

pub fn show(ui: &mut Ui) {
    let list = ScrollArea::vertical().id_salt("keys").auto_shrink(false);
    list.show(ui, |ui| {
        Grid::new("keys").min_row_height(0.0).show(ui, show_rows)
    });
}

fn show_rows(ui: &mut Ui) {
    for (label, description) in keys::described() {
        show_row(ui, &label, description);
    }
    for (heading, gestures) in keys::MOUSE {
        ui.label(RichText::new(heading).strong());
        ui.end_row();
        for (gesture, description) in gestures {
            show_row(ui, gesture, description);
        }
    }
}

fn show_row(ui: &mut Ui, label: &str, description: &str) {
    const TEXT_SIZE: f32 = 11.0;
    ui.label(RichText::new(label).size(TEXT_SIZE).color(colors::PIN));
    ui.label(RichText::new(description).size(TEXT_SIZE));
    ui.end_row();
}
