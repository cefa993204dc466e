//! Draws the outline of the scene's sound behind the curves, and over it the words that are said.

use egui::{Color32, Rangef, Rect};

use super::canvas::Canvas;
use super::chart::{Chart, WORD_HEIGHT};
use crate::model::Sound;
use crate::scene::{Layer, TrackSource};

const WAVEFORM: Color32 = Color32::from_rgb(44, 56, 74);
const WORD: Color32 = Color32::from_gray(215);
const WORD_START: Color32 = Color32::from_gray(110);
/// The share of the graph's height that the loudest sound in sight fills.
const WAVEFORM_HEIGHT: f32 = 0.96;
/// About the width of a letter, for telling whether a word fits before the next.
const LETTER_WIDTH: f32 = 5.0;
/// A phrase ends at a pause of this many seconds.
const PAUSE: f64 = 0.2;
/// A phrase that has less room than this is left out.
const MIN_PHRASE_WIDTH: f32 = 20.0;

pub fn paint(canvas: &mut Canvas, chart: &Chart) {
    let view = chart.axis.view;
    let is_in_sight = |(layer, _): &(&Layer, &TrackSource)| {
        let is_over = !layer.timing.loops && layer.length() < view.start;
        !layer.timing.is_muted && !is_over && layer.timing.start < view.start + view.length
    };
    let takes = Vec::from_iter(chart.scene.timeline.takes().filter(is_in_sight));

    let peak_in = |column: Rangef| -> f32 {
        let [from, to] = [column.min, column.max].map(|x| chart.axis.time_at(x));
        takes
            .iter()
            .filter_map(|(layer, _)| peak_between(layer, from, to))
            .sum()
    };
    let peaks = Vec::from_iter(canvas.columns().map(peak_in));
    let highest = peaks.iter().copied().fold(1e-3, f32::max);
    for (column, peak) in canvas.columns().zip(peaks) {
        let heights = Rangef::point(chart.graph.center().y)
            .expand(WAVEFORM_HEIGHT / 2.0 * chart.graph.height() * peak / highest);
        canvas.fill(Rect::from_x_y_ranges(column, heights), WAVEFORM);
    }
    for (layer, source) in takes {
        paint_words(canvas, chart, layer, source);
    }
}

fn peak_between(layer: &Layer, from: f64, to: f64) -> Option<f32> {
    let first = (layer.file_time(from)? / Sound::PEAK_SECONDS) as usize;
    let count = ((to - from) * layer.timing.speed / Sound::PEAK_SECONDS).ceil() as usize;
    let peaks = layer.sound.as_ref()?.peaks.iter().skip(first);
    peaks.take(count).copied().reduce(f32::max)
}

/// Words that are written as one label, since there is no room to put each at its own time.
struct Phrase {
    left: f32,
    text: String,
}

/// Phrases take turns on two rows, so that each has room up to the next but one.
fn paint_words(canvas: &mut Canvas, chart: &Chart, layer: &Layer, source: &TrackSource) {
    let phrases = phrases(chart, layer, source);
    for (index, Phrase { left, text }) in phrases.iter().enumerate() {
        let right = phrases
            .get(index + 2)
            .map_or(chart.graph.right(), |next| next.left - 2.0);
        if !chart.graph.x_range().contains(*left) || right - left < MIN_PHRASE_WIDTH {
            continue;
        }
        let bottom = chart.graph.bottom() - WORD_HEIGHT * (1 - index % 2) as f32;
        let area = Rect::from_x_y_ranges(*left..=right, bottom - WORD_HEIGHT..=bottom);
        canvas.fill(area.with_max_x(left + 1.0), WORD_START);
        canvas.label(text, area.with_min_x(left + 2.0), WORD);
    }
}

/// The words that play, of a loop's first pass. Zoomed in, each is a phrase of its own.
fn phrases(chart: &Chart, layer: &Layer, source: &TrackSource) -> Vec<Phrase> {
    let timing = layer.timing;
    let played = timing.from..timing.from + layer.duration;
    let words = source
        .words
        .iter()
        .filter(|word| played.contains(&word.start.midpoint(word.end)));
    let mut phrases: Vec<Phrase> = Vec::new();
    let mut last_end = f64::MIN;
    for word in words {
        let left = chart.axis.x_at(timing.scene_time(word.start));
        let is_after_a_pause = word.start - std::mem::replace(&mut last_end, word.end) > PAUSE;
        match phrases.last_mut() {
            Some(phrase) if !is_after_a_pause && left < phrase.middle() => {
                phrase.text += &format!(" {}", word.text);
            }
            _ => phrases.push(Phrase {
                left,
                text: word.text.clone(),
            }),
        }
    }
    phrases
}

impl Phrase {
    /// With two rows, the next phrase may start here.
    fn middle(&self) -> f32 {
        self.left + LETTER_WIDTH * (self.text.chars().count() + 2) as f32 / 2.0
    }
}
