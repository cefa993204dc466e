//! Draws the ruler: its ticks and times, the looped range, and the shade beyond the scene's end.

use egui::{Color32, Rect};

use super::canvas::Canvas;
use super::chart::Chart;
use crate::config::to_thousandths;

const BACKGROUND: Color32 = Color32::from_gray(40);
const LOOPED: Color32 = Color32::from_rgb(46, 104, 62);
const BEYOND_THE_END: Color32 = Color32::from_gray(22);
const GRID: Color32 = Color32::from_gray(30);
const TICK: Color32 = Color32::from_gray(95);
const TEXT: Color32 = Color32::from_gray(170);

/// The least distances between two labelled ticks, and between two ticks for frames.
const MIN_LABEL_SPACING: f64 = 50.0;
const MIN_FRAME_SPACING: f64 = 5.0;

pub fn paint(canvas: &mut Canvas, chart: &Chart) {
    let axis = chart.axis;
    if chart.scene_length > 0.0 {
        canvas.fill(
            chart.area.with_min_x(axis.x_at(chart.scene_length)),
            BEYOND_THE_END,
        );
    }
    canvas.fill(chart.ruler, BACKGROUND);
    if let Some(range) = chart.looped_range {
        let x = axis.x_at(range.first)..=axis.x_at(range.last);
        canvas.fill(Rect::from_x_y_ranges(x, chart.ruler.y_range()), LOOPED);
    }

    let line_at = |time, within: Rect| {
        let x = axis.x_at(time);
        Rect::from_x_y_ranges(x - 0.5..=x + 0.5, within.y_range())
    };
    let frame = chart.frames.fps.recip();
    if frame >= MIN_FRAME_SPACING * axis.seconds_per_point() {
        let foot = chart.ruler.with_min_y(chart.ruler.bottom() - 2.0);
        for time in multiples_in_sight(chart, frame) {
            canvas.fill(line_at(time, foot), TICK);
        }
    }
    let step = round_number_from(MIN_LABEL_SPACING * axis.seconds_per_point());
    for time in multiples_in_sight(chart, step) {
        canvas.fill(line_at(time, chart.area), GRID);
        canvas.fill(line_at(time, chart.ruler), TICK);
        let area = chart.ruler.with_min_x(axis.x_at(time) + 3.0);
        canvas.label(&format!("{} s", to_thousandths(time)), area, TEXT);
    }
}

fn multiples_in_sight(chart: &Chart, step: f64) -> impl Iterator<Item = f64> + use<> {
    let view = chart.axis.view;
    let numbers = (view.start / step).ceil() as i64..=((view.start + view.length) / step) as i64;
    numbers.map(move |number| number as f64 * step)
}

/// The least of 1, 2 or 5 times a power of ten that is not below `least`.
fn round_number_from(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
    steps.find(|&step| step >= least).unwrap_or(10.0 * power)
}
