//! The second row of a tall timeline: the frames that it snaps to, and the selected keys.

use egui::{Button, DragValue, Ui};

use crate::curve::{Ease, EasedKey};
use crate::editor::fields;
use crate::editor::session::{Clock, Session};

pub fn show(ui: &mut Ui, session: &mut Session) {
    ui.spacing_mut().item_spacing.x = 4.0;
    show_frames(ui, &mut session.clock);
    ui.separator();
    let has_a_selection = !session.tools.selected_keys.is_empty();
    let mut is_clicked =
        |label, is_enabled| ui.add_enabled(is_enabled, Button::new(label)).clicked();
    if is_clicked("Copy", has_a_selection) {
        session.copy_keys();
    }
    if is_clicked("Paste", !session.tools.copied_keys.is_empty()) {
        session.paste_keys();
    }
    if is_clicked("Delete", has_a_selection) {
        session.delete_keys();
    }
    if is_clicked("To rest", has_a_selection) {
        session.put_keys_at_rest();
    }
    if has_a_selection {
        show_eases(ui, session);
        show_numbers(ui, session);
    }
}

fn show_frames(ui: &mut Ui, clock: &mut Clock) {
    ui.checkbox(&mut clock.frames.snaps, "Snap");
    let fps = DragValue::new(&mut clock.frames.fps).range(1.0..=240.0);
    ui.add(fps.max_decimals(3).suffix(" fps"));
    ui.monospace(format!("#{:<4}", clock.frames.number_at(clock.time)));
}

fn show_eases(ui: &mut Ui, session: &mut Session) {
    let current = session.selected_ease();
    for ease in Ease::ALL {
        let button = ui.selectable_label(Some(ease) == current, ease.name());
        if button
            .on_hover_text("The ease from this key to the next")
            .clicked()
        {
            session.ease_keys(ease);
        }
    }
}

/// The time is that of the first selected key, and moves them all. A value is shown for one key only.
fn show_numbers(ui: &mut Ui, session: &mut Session) {
    let (selected, frames) = (&session.tools.selected_keys, session.clock.frames);
    let Some(start) = selected.start() else {
        return;
    };
    let only_key = selected
        .keys()
        .next()
        .filter(|_| selected.keys().nth(1).is_none());
    let only_value = only_key.map(|(_, key)| key.value);
    if let Some(time) = fields::number(ui, "at", start, 0.0..=f64::MAX) {
        let moved = |key: EasedKey| frames.written(key.time + time - start);
        session.change_selected_keys(|_, key| {
            Some(EasedKey {
                time: moved(key),
                ..key
            })
        });
    }
    if let Some(value) =
        only_value.and_then(|old| fields::number(ui, "=", old, f64::MIN..=f64::MAX))
    {
        session.change_selected_keys(|_, key| Some(EasedKey { value, ..key }));
    }
}
