//! The row above the plot: playing, stepping and looping, and the controls of live input.

use egui::{Button, DragValue, Ui};

use crate::config::edit::{Section, amounts};
use crate::editor::request::ShellRequest;
use crate::editor::session::{Clock, Session};
use crate::error::Error;

pub fn show(ui: &mut Ui, session: &mut Session) {
    show_clock(ui, &mut session.clock);
    if session.live.state().is_listening {
        show_live_controls(ui, session);
    }
}

fn show_clock(ui: &mut Ui, clock: &mut Clock) {
    if ui.button("⏮").on_hover_text("To the start").clicked() {
        clock.rewind();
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
    let hint = "Shift drag on the ruler to loop a range";
    ui.checkbox(&mut clock.loops, "Loop").on_hover_text(hint);
    let speed = DragValue::new(&mut clock.speed).range(0.05..=8.0);
    ui.add(speed.speed(0.01).fixed_decimals(2).prefix("speed "));
    ui.monospace(format!("{:.2} s", clock.time));
}

fn show_live_controls(ui: &mut Ui, session: &mut Session) {
    let is_recording = session.live.state().is_recording;
    if ui.selectable_label(is_recording, "⏺ Record").clicked() {
        session.ask_shell(ShellRequest::ToggleRecording);
    }
    let hint = "Take the performer's present face as rest";
    if ui.button("Set rest").on_hover_text(hint).clicked() {
        take_face_as_rest(session);
    }
    ui.add(egui::Label::new(session.live.status()).truncate());
}

fn take_face_as_rest(session: &mut Session) {
    if !session.live.state().is_streaming {
        let error = Error::new("no face is coming in, so there is none to take as rest");
        return session.notices.report(Err(error));
    }
    let face = amounts(&session.live.present_face());
    if session.edit_file(|draft, _| draft.set(Section::Named("live"), "neutral", face)) {
        session
            .notices
            .report(Ok("saved this face as `neutral` under [live]".to_owned()));
    }
}
