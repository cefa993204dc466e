//! Keeps a chart as it was drawn, and shows that with the playhead over it.

use std::sync::Arc;

use egui::{
    Align2, Color32, Context, FontId, Rect, Stroke, TextureHandle, TextureOptions, Ui, pos2,
};

use super::canvas::Label;
use super::chart::Chart;
use super::curve_list;
use super::painting::{self, SampledCurves};
use crate::editor::session::Session;

const LABEL_SIZE: f32 = 10.0;

pub struct Plot {
    chart: Chart,
    sampled: SampledCurves,
    texture: TextureHandle,
    labels: Vec<Label>,
    pixels_per_point: f32,
}

impl Plot {
    /// Draws the chart, unless `old` shows it already.
    pub fn updated(old: Option<Self>, chart: Chart, session: &Session, context: &Context) -> Self {
        let pixels_per_point = context.pixels_per_point();
        let (texture, sampled) = match old {
            Some(old) if old.chart == chart && old.pixels_per_point == pixels_per_point => {
                return old;
            }
            Some(old) if samples_alike(&old.chart, &chart) => (Some(old.texture), old.sampled),
            _ => (old.map(|old| old.texture), painting::sample(&chart)),
        };
        let canvas = painting::paint(&chart, &session.script, &sampled, pixels_per_point);
        let texture = match texture.filter(|texture| texture.size() == canvas.image.size) {
            Some(mut texture) => {
                texture.set_partial([0, 0], canvas.image, TextureOptions::NEAREST);
                texture
            }
            None => context.load_texture("timeline", canvas.image, TextureOptions::NEAREST),
        };
        Self {
            chart,
            sampled,
            texture,
            labels: canvas.labels,
            pixels_per_point,
        }
    }

    pub fn paint(&self, ui: &Ui, session: &Session, selection_box: Option<Rect>) {
        let chart = &self.chart;
        let painter = ui.painter_at(chart.area);
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        painter.image(self.texture.id(), chart.area, whole, Color32::WHITE);
        for Label { text, area, color } in &self.labels {
            let font = FontId::proportional(LABEL_SIZE);
            let lines = painter.layout_no_wrap(text.clone(), font, *color);
            let corner = Align2::LEFT_CENTER
                .anchor_size(area.left_center(), lines.size())
                .min;
            // A clip of its own costs a label a draw call, so only one that is too long gets it.
            if lines.size().x > area.width() {
                painter.with_clip_rect(*area).galley(corner, lines, *color);
            } else {
                painter.galley(corner, lines, *color);
            }
        }
        if !chart.is_tall {
            curve_list::paint_row(&painter, chart, &session.script, &self.sampled);
        }
        if let Some(area) = selection_box {
            painter.rect_filled(area, 0.0, Color32::from_white_alpha(24));
        }
        let playhead = chart.axis.x_at(session.clock.time);
        painter.vline(
            playhead,
            chart.area.y_range(),
            Stroke::new(1.5, Color32::WHITE),
        );
    }
}

/// Sampling takes hundreds of poses, so it is not done again for a drag or a new selection of keys.
fn samples_alike(old: &Chart, new: &Chart) -> bool {
    Arc::ptr_eq(&old.scene, &new.scene)
        && old.axis.view == new.axis.view
        && old.selected_channel == new.selected_channel
        && old.overrides == new.overrides
}
