//! The outline of the scene's sound, behind the timeline's curves.

use egui::{Color32, Painter, Rect, pos2, vec2};

use crate::model::Sound;
use crate::scene::{Layer, Scene};

const BARS: usize = 400;
const COLOR: Color32 = Color32::from_rgb(58, 74, 96);

/// The height of each bar, up to 1.
pub struct Waveform(Vec<f32>);

impl Waveform {
    /// `time_at` maps a position, from 0 at the left edge to 1 at the right, to the scene's time.
    pub fn of(scene: &Scene, time_at: impl Fn(f64) -> f64) -> Self {
        let mut heights = Vec::new();
        for bar in 0..BARS {
            let [from, to] = [bar, bar + 1].map(|edge| time_at(edge as f64 / BARS as f64));
            let tracks = scene.timeline.tracks.iter();
            heights.push(tracks.map(|layer| peak_between(layer, from, to)).sum());
        }
        let highest = heights.iter().copied().fold(1e-3, f32::max);
        Self(heights.iter().map(|height| height / highest).collect())
    }

    pub fn paint(&self, painter: &Painter, area: Rect) {
        let width = area.width() / BARS as f32;
        for (bar, &height) in self.0.iter().enumerate() {
            if height <= 0.0 {
                continue;
            }
            let center = pos2(area.left() + (bar as f32 + 0.5) * width, area.center().y);
            let size = vec2(width, height * area.height());
            painter.rect_filled(Rect::from_center_size(center, size), 0.0, COLOR);
        }
    }
}

fn peak_between(layer: &Layer, from: f64, to: f64) -> f32 {
    let Some(sound) = &layer.sound else {
        return 0.0;
    };
    let start = layer.local_time(from);
    if start < 0.0 {
        return 0.0;
    }
    let count = ((to - from) * layer.timing.speed / Sound::PEAK_SECONDS).ceil() as usize;
    let first = (start / Sound::PEAK_SECONDS) as usize;
    let peaks = sound.peaks.iter().skip(first);
    peaks.take(count).copied().fold(0.0, f32::max)
}
