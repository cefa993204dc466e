//! Transport controls, and a plot of the curves that are playing, which is also the scrubber.

use std::rc::Rc;

use egui::{Align2, Color32, DragValue, FontId, Rect, Sense, Shape, Ui, ecolor::Hsva};

use crate::motion::{self, Overrides};
use crate::scene::{ChannelId, Scene};
use crate::viewer::session::Session;

const SAMPLES: usize = 300;
const MOST_CURVES: usize = 8;
/// Seconds shown for a scene with no length of its own.
const DEFAULT_SPAN: f64 = 10.0;

#[derive(Default)]
pub struct Timeline {
    plot: Option<Plot>,
}

struct Plot {
    scene: Rc<Scene>,
    overrides: Overrides,
    selected: Option<ChannelId>,
    start: f64,
    /// Each channel's samples, scaled to run from 0 to 1.
    curves: Vec<(ChannelId, Vec<f32>)>,
}

impl Timeline {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.add_space(4.0);
        let clock = &mut session.clock;
        ui.horizontal(|ui| {
            if ui.button("⏮").on_hover_text("To the start").clicked() {
                clock.time = 0.0;
            }
            if ui.button("⏴").on_hover_text("A frame back").clicked() {
                clock.step(-1.0);
            }
            clock.is_playing ^= ui
                .add_sized(
                    [46.0, 18.0],
                    egui::Button::new(if clock.is_playing { "Pause" } else { "Play" }),
                )
                .clicked();
            if ui.button("⏵").on_hover_text("A frame forward").clicked() {
                clock.step(1.0);
            }
            ui.checkbox(&mut clock.loops, "Loop");
            ui.add(
                DragValue::new(&mut clock.speed)
                    .range(0.05..=8.0)
                    .speed(0.01)
                    .fixed_decimals(2)
                    .prefix("speed "),
            );
            ui.monospace(format!("{:.2} s", clock.time));
            if session.live.is_listening() {
                if ui
                    .selectable_label(session.live.is_recording(), "⏺ Record")
                    .clicked()
                {
                    session.notices.report(session.live.toggle_recording());
                }
                ui.label(session.live.status());
            }
        });

        // Past the end of the scene, the plot turns to the next page.
        let span = Some(session.scene.length())
            .filter(|&length| length > 0.0)
            .unwrap_or(DEFAULT_SPAN);
        let start = (clock.time / span).floor() * span;
        let (area, response) = ui.allocate_exact_size(
            ui.available_size() - egui::vec2(0.0, 4.0),
            Sense::click_and_drag(),
        );
        if let Some(pointer) = response.interact_pointer_pos() {
            clock.time = start
                + span * f64::from((pointer.x - area.left()) / area.width()).clamp(0.0, 0.9999);
            clock.is_playing = false;
        }
        let overrides = plotted(session.overrides());
        self.plot.take_if(|plot| {
            !Rc::ptr_eq(&plot.scene, &session.scene)
                || (plot.start, plot.selected, &plot.overrides)
                    != (start, session.selected, &overrides)
        });
        self.plot
            .get_or_insert_with(|| Plot::new(session, overrides, start, span))
            .paint(ui, area, span);
        ui.painter().vline(
            area.left() + area.width() * ((session.clock.time - start) / span) as f32,
            area.y_range(),
            (1.5, Color32::WHITE),
        );
    }
}

/// What replaces a curve replaces it in the plot too. Live capture and the camera are no part of any curve.
fn plotted(overrides: Overrides) -> Overrides {
    let Overrides {
        rest,
        no_sequence,
        mut set,
        held,
        ..
    } = overrides;
    set.extend(held);
    Overrides {
        rest,
        no_sequence,
        set,
        ..Overrides::default()
    }
}

impl Plot {
    fn new(session: &Session, overrides: Overrides, start: f64, span: f64) -> Self {
        let scene = &session.scene;
        let frames: Vec<_> = (0..=SAMPLES)
            .map(|index| {
                motion::driven_values(
                    scene,
                    start + span * index as f64 / SAMPLES as f64,
                    &overrides,
                )
            })
            .collect();
        let is_driven = |&id: &ChannelId| {
            frames
                .iter()
                .any(|frame| frame[id] != scene.channels[id].rest)
        };
        let others = (0..scene.channels.all().len()).filter(|&id| Some(id) != session.selected);
        let curve = |id: ChannelId| {
            let rest = scene.channels[id].rest;
            let (least, most) = frames
                .iter()
                .fold((rest, rest + 1.0), |(least, most), frame| {
                    (frame[id].min(least), frame[id].max(most))
                });
            (
                id,
                frames
                    .iter()
                    .map(|frame| (frame[id] - least) / (most - least).max(f32::MIN_POSITIVE))
                    .collect(),
            )
        };
        let curves = session
            .selected
            .into_iter()
            .chain(others)
            .filter(is_driven)
            .take(MOST_CURVES)
            .map(curve)
            .collect();
        Self {
            scene: scene.clone(),
            overrides,
            selected: session.selected,
            start,
            curves,
        }
    }

    fn paint(&self, ui: &Ui, area: Rect, span: f64) {
        let painter = ui.painter_at(area);
        let font = FontId::proportional(11.0);
        painter.rect_filled(area, 3.0, ui.visuals().extreme_bg_color);
        let lines = area
            .shrink2(egui::vec2(0.0, 4.0))
            .with_min_y(area.top() + 17.0);
        let mut legend = area.left_top() + egui::vec2(6.0, 2.0);
        for (index, (channel, samples)) in self.curves.iter().enumerate() {
            let color = Color32::from(Hsva::new(
                (0.55 + 0.382 * index as f32).fract(),
                0.7,
                0.9,
                1.0,
            ));
            let point = |(index, value): (usize, &f32)| {
                lines.lerp_inside(egui::vec2(index as f32 / SAMPLES as f32, 1.0 - value))
            };
            let is_on_a_level = |index: usize| {
                (1..SAMPLES).contains(&index)
                    && samples[index - 1..=index + 1] == [samples[index]; 3]
            };
            let corners = samples
                .iter()
                .enumerate()
                .filter(|(index, _)| !is_on_a_level(*index));
            painter.add(Shape::line(corners.map(point).collect(), (1.2, color)));
            legend.x = painter
                .text(
                    legend,
                    Align2::LEFT_TOP,
                    &self.scene.channels[*channel].name,
                    font.clone(),
                    color,
                )
                .right()
                + 10.0;
        }
        painter.text(
            area.right_bottom() - egui::vec2(4.0, 2.0),
            Align2::RIGHT_BOTTOM,
            format!("{:.1} s", self.start + span),
            font,
            Color32::GRAY,
        );
    }
}
