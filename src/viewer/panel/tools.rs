//! The foot of the panel: the pins, what dragging them does, and saving the result.

use egui::{Button, DragValue, RichText, ScrollArea, Slider, TextEdit, Ui};

use super::Saving;
use crate::scene::Origin;
use crate::viewer::pointer::HELD;
use crate::viewer::save;
use crate::viewer::session::{Session, Tool};

pub fn pins(ui: &mut Ui, session: &mut Session) {
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        ui.label(RichText::new("Pins").strong());
        ui.selectable_value(&mut session.tool, Tool::Pose, "Pose")
            .on_hover_text("Dragging a pin solves for the targets' weights");
        ui.selectable_value(&mut session.tool, Tool::Sculpt, "Sculpt")
            .on_hover_text("Dragging a pin moves the surface itself");
        if session.tool == Tool::Sculpt {
            let percent = |share: f64, _| {
                if share == 0.0 {
                    "vertex".to_owned()
                } else {
                    format!("{:.1}%", 100.0 * share)
                }
            };
            let typed = |text: &str| {
                text.trim_end_matches('%')
                    .parse()
                    .ok()
                    .map(|percent: f64| percent / 100.0)
            };
            ui.add(
                Slider::new(&mut session.radius, 0.0..=0.25)
                    .custom_formatter(percent)
                    .custom_parser(typed),
            )
            .on_hover_text("Soft radius");
            return;
        }
        let dials = [
            (
                "α",
                &mut session.damping.alpha,
                "Stay near the pose at the grab",
            ),
            ("μ", &mut session.damping.mu, "Keep weights small"),
        ];
        for (letter, value, meaning) in dials {
            let speed = 0.02 * value.max(1e-4);
            ui.add(
                DragValue::new(value)
                    .range(0.0..=10.0)
                    .speed(speed)
                    .max_decimals(5)
                    .prefix(format!("{letter} ")),
            )
            .on_hover_text(meaning);
        }
    });
    ScrollArea::vertical()
        .id_salt("pins")
        .max_height(64.0)
        .min_scrolled_height(64.0)
        .auto_shrink(false)
        .show(ui, |ui| {
            ui.set_min_height(62.0);
            if session.hands.now.pins.is_empty() {
                ui.weak("Click the face to pin a vertex, then drag the pin.");
            }
            for pin in session.hands.now.pins.clone() {
                let [x, y, z] = pin.position(&session.scene, &session.pose).to_array();
                let text = format!(
                    "{} {}  ({x:.2}, {y:.2}, {z:.2})",
                    session.scene.rig.meshes[pin.mesh].name, pin.point
                );
                ui.horizontal(|ui| {
                    if ui
                        .small_button("🗙")
                        .on_hover_text("Remove this pin")
                        .clicked()
                    {
                        session.selected_pin = Some(pin);
                        session.remove_selected_pin();
                    }
                    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                    ui.selectable_value(&mut session.selected_pin, Some(pin), text);
                });
            }
        });
}

pub fn saving(ui: &mut Ui, session: &mut Session, typed: &mut String, stage: &mut Saving) {
    ui.separator();
    let mut is_asked = false;
    ui.horizontal(|ui| {
        // The focus comes first, so that keys typed before this frame reach the field.
        let field = egui::Id::new("name");
        if *stage == Saving::WantsFocus {
            ui.memory_mut(|memory| memory.request_focus(field));
            *stage = Saving::Idle;
        }
        let is_entered = ui.memory(|memory| memory.has_focus(field))
            && ui.input(|input| input.key_pressed(egui::Key::Enter));
        ui.add(
            TextEdit::singleline(typed)
                .id(field)
                .hint_text("Name")
                .desired_width(180.0),
        );
        let label = match session.tool {
            Tool::Sculpt => "Save as target",
            Tool::Pose if session.scene.channels.get(typed.trim()).is_some() => "Replace emotion",
            Tool::Pose => "Save as emotion",
        };

        let has_name = !typed.trim().is_empty();
        is_asked =
            (ui.add_enabled(has_name, Button::new(label)).clicked() || is_entered) && has_name;
    });
    if is_asked && !matches!(session.scene.provenance.origin, Origin::File(_)) {
        (*stage, is_asked) = (Saving::Offered, false);
    }
    if *stage == Saving::Offered {
        ui.colored_label(
            HELD,
            format!(
                "This scene has no file to save into. Create {}?",
                save::scene_file(&session.scene.provenance.origin).display()
            ),
        );
        ui.horizontal(|ui| {
            is_asked = ui
                .add_enabled(!typed.trim().is_empty(), Button::new("Create and save"))
                .clicked();
            if ui.button("Cancel").clicked() || is_asked {
                *stage = Saving::Idle;
            }
        });
    }
    if is_asked {
        let outcome = if session.tool == Tool::Sculpt {
            save::target(session, typed.trim())
        } else {
            save::emotion(session, typed.trim())
        };
        if outcome.is_ok() {
            typed.clear();
        }
        session.notices.report(outcome);
    }
    ui.add_space(6.0);
}
