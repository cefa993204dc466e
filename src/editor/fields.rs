//! Fields for the settings of the scene file. Each gives a new value only once the user has finished
//! with it, so that a whole drag is one save and one step of undo.

use std::ops::RangeInclusive;

use egui::{DragValue, Key, TextEdit, Ui};

use crate::config::to_thousandths;

/// How much a number changes for each point that it is dragged.
const DRAG_SPEED: f64 = 0.01;

pub fn number(ui: &mut Ui, prefix: &str, value: f64, range: RangeInclusive<f64>) -> Option<f64> {
    let id = ui.id().with(prefix);
    let mut shown = ui.data_mut(|data| data.remove_temp(id)).unwrap_or(value);
    let field = DragValue::new(&mut shown)
        .prefix(format!("{prefix} "))
        .range(range)
        .clamp_existing_to_range(false)
        .update_while_editing(false)
        .custom_formatter(|value, _| to_thousandths(value).to_string())
        .speed(DRAG_SPEED);
    if ui.add(field).dragged() {
        ui.data_mut(|data| data.insert_temp(id, shown));
        return None;
    }
    let new = to_thousandths(shown);
    (new.is_finite() && new != to_thousandths(value)).then_some(new)
}

pub fn text(ui: &mut Ui, hint: &str, value: &str) -> Option<String> {
    let id = ui.id().with(hint);
    let mut shown = ui
        .data_mut(|data| data.remove_temp(id))
        .unwrap_or(value.to_owned());
    if ui
        .add(TextEdit::singleline(&mut shown).hint_text(hint))
        .has_focus()
    {
        ui.data_mut(|data| data.insert_temp(id, shown));
        return None;
    }
    let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
    (shown.trim() != value && !is_cancelled).then(|| shown.trim().to_owned())
}

pub fn switch(ui: &mut Ui, label: &str, mut is_on: bool) -> Option<bool> {
    ui.checkbox(&mut is_on, label).changed().then_some(is_on)
}
