//! The Shot tab: the selected take, the camera, and the life of the head and the eyes. Each setting
//! is written to the scene file.

use egui::{RichText, ScrollArea, Ui};
use glam::Vec3;
use toml_edit::{Array, Value};

use super::rows::SliderRow;
use super::{slider, take_form};
use crate::config::edit::{Section, number};
use crate::editor::fields;
use crate::editor::session::Session;
use crate::rig::AimedPart;
use crate::scene::CameraChannel;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let list = ScrollArea::vertical()
        .id_salt("shot")
        .auto_shrink(false)
        .drag_to_scroll(false);
    list.show(ui, |ui| {
        ui.label(RichText::new("Camera").strong());
        show_camera(ui, session);
        ui.separator();
        ui.horizontal(|ui| show_idle_motion(ui, session));
        ui.horizontal(|ui| show_neck(ui, session));
        ui.separator();
        take_form::show(ui, session);
    });
}

fn show_camera(ui: &mut Ui, session: &mut Session) {
    for part in CameraChannel::ALL {
        let scene = session.stage.scene();
        let row = SliderRow::of(scene, scene.channels.camera(part));
        ui.push_id(row.channel, |ui| {
            ui.horizontal(|ui| slider::show(ui, session, &row))
        });
    }
    ui.horizontal(|ui| {
        let key = ui.button("Key this view");
        if key
            .on_hover_text("Key the camera's channels at the playhead")
            .clicked()
        {
            session.key_view();
        }
        let save = ui.button("Save this view");
        if save
            .on_hover_text("Write it to [camera], for the whole scene")
            .clicked()
        {
            save_view(session);
        }
    });
}

/// The camera's channels move on from the saved view, so they are no part of it.
fn save_view(session: &mut Session) {
    /// The view is written to about this many digits of the camera's distance.
    const DIGITS: i32 = 4;
    let camera = session.display.orbited_camera();
    let distance = f64::from(camera.eye.distance(camera.target));
    let scale = 10_f64.powi((DIGITS - distance.log10().floor() as i32).max(0));
    let written = |point: Vec3| {
        Array::from_iter(
            point
                .as_dvec3()
                .to_array()
                .map(|part| number((part * scale).round() / scale)),
        )
    };
    let is_saved = session.edit_file(|draft, _| {
        draft.set(Section::Named("camera"), "eye", written(camera.eye))?;
        draft.set(Section::Named("camera"), "target", written(camera.target))
    });
    if is_saved {
        session
            .notices
            .report(Ok("saved the view under [camera]".to_owned()));
    }
}

fn show_idle_motion(ui: &mut Ui, session: &mut Session) {
    let idle = &session.stage.scene().timeline.idle;
    let switches = [
        ("Blinks", "blink", idle.blinks.is_some()),
        ("Saccades", "saccades", idle.saccade_range.is_some()),
        ("Sway", "sway", idle.sway_range.is_some()),
    ];
    for (label, key, is_on) in switches {
        if let Some(is_on) = fields::switch(ui, label, is_on) {
            set(session, "eyes", key, is_on.into());
        }
    }
}

fn show_neck(ui: &mut Ui, session: &mut Session) {
    let scene = session.stage.scene();
    let head = scene.rig.skeleton.aim_of(AimedPart::Head);
    let neck_share = head.map_or(0.0, |head| 1.0 - head.fraction);
    let fractions = [
        ("neck_share", neck_share),
        ("follow_through", scene.follow_through),
    ];
    for (key, fraction) in fractions {
        if let Some(fraction) = fields::number(ui, key, fraction.into(), 0.0..=1.0) {
            set(session, "head", key, number(fraction));
        }
    }
}

fn set(session: &mut Session, section: &'static str, key: &str, value: Value) {
    session.edit_file(|draft, _| draft.set(Section::Named(section), key, value));
}
