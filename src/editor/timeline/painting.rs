//! Draws a chart: the takes, the user's own curves with their keys, and the selected channel.
//! A take's own curves are left out, as it may have fifty.

use egui::ecolor::Hsva;
use egui::{Color32, Rect, pos2, vec2};
use itertools::{Itertools, chain};

use super::canvas::Canvas;
use super::chart::{Chart, Scale};
use super::{ruler, speech};
use crate::curve::{Ease, Key, Keys};
use crate::editor::colors;
use crate::editor::session::{Line, Script};
use crate::scene::ChannelId;
use crate::{files, motion};

const BACKGROUND: Color32 = Color32::from_gray(10);
const TAKE: Color32 = Color32::from_rgb(74, 66, 112);
const SOUND: Color32 = Color32::from_rgb(46, 82, 104);
const MUTED: Color32 = Color32::from_gray(48);
/// The selected channel's whole value, with what takes and emotions add to it.
const RESULT: Color32 = Color32::from_gray(165);

/// A sampled curve is drawn through this many poses.
const SAMPLES: u32 = 300;
const MAX_SAMPLED_CURVES: usize = 8;
/// With more keys than this in sight, they are drawn small.
const MANY_KEYS: usize = 300;
/// How far the other lines fade into the background while one is selected.
const DIMMING: f32 = 0.45;

// These sizes are in points.
const LINE_WIDTH: f32 = 1.2;
const SELECTED_LINE_WIDTH: f32 = 2.0;
const KEY_RADIUS: f32 = 4.0;
const SMALL_KEY_RADIUS: f32 = 2.0;

/// The curves of the channels that something other than their own line drives, as [`sample`] gives them.
pub type SampledCurves = Vec<(ChannelId, Keys)>;

pub fn paint(
    chart: &Chart,
    script: &Script,
    sampled: &SampledCurves,
    pixels_per_point: f32,
) -> Canvas {
    let mut canvas = Canvas::new(chart.area, pixels_per_point, BACKGROUND);
    ruler::paint(&mut canvas, chart);
    speech::paint(&mut canvas, chart);
    paint_takes(&mut canvas, chart);
    for (index, (channel, keys)) in sampled.iter().enumerate() {
        let color = sampled_color(chart, script, index, *channel);
        let scale = match script
            .lines()
            .find(|line| line.channel == *channel && chart.shows(*line))
        {
            Some(line) => chart.scale_of(line),
            None => chart.scale(*channel, keys.keys().iter().map(|key| key.value)),
        };
        paint_curve(&mut canvas, chart, scale, 1.0, color, |time| keys.at(time));
    }
    paint_lines(&mut canvas, chart, script);
    canvas
}

/// The selected channel, and those that `--set` or the sequence drive, over the time in sight.
pub fn sample(chart: &Chart) -> SampledCurves {
    let (scene, overrides) = (&chart.scene, &chart.overrides);
    let set = overrides.set.iter().filter(|(_, value)| **value != 0.0);
    let set = set.filter_map(|(name, _)| scene.channels.get(name));
    let steps = scene
        .timeline
        .sequence
        .steps
        .iter()
        .filter(|_| !overrides.rest && !overrides.no_sequence);
    let sequenced = steps.flat_map(|step| &step.pose).map(|entry| entry.channel);
    let channels = chain!(chart.selected_channel, set, sequenced).unique();
    let mut curves = Vec::from_iter(
        channels
            .take(MAX_SAMPLED_CURVES)
            .map(|channel| (channel, Vec::new())),
    );
    if curves.is_empty() {
        return Vec::new();
    }
    let view = chart.axis.view;
    for sample in 0..=SAMPLES {
        let time = view.start + view.length * f64::from(sample) / f64::from(SAMPLES);
        let values = motion::resolve_with_baked_takes(scene, time, overrides);
        for (channel, keys) in &mut curves {
            keys.push(Key::new(time, values[*channel].into()));
        }
    }
    curves
        .into_iter()
        .map(|(channel, keys)| (channel, Keys::new(keys, Ease::Linear)))
        .collect()
}

/// The colour of the line with this index. Steps of the golden angle keep any number of hues apart.
pub fn curve_color(index: usize) -> Color32 {
    const FIRST_HUE: f32 = 0.55;
    const GOLDEN_TURN: f32 = 0.382;
    let hue = (FIRST_HUE + GOLDEN_TURN * index as f32).fract();
    Hsva::new(hue, 0.7, 0.9, 1.0).into()
}

/// The colour of the sampled curve with this index.
pub fn sampled_color(chart: &Chart, script: &Script, index: usize, channel: ChannelId) -> Color32 {
    if Some(channel) == chart.selected_channel {
        return RESULT;
    }
    let own_line = script.lines().position(|line| line.channel == channel);
    curve_color(own_line.unwrap_or(script.lines().count() + index))
}

fn paint_takes(canvas: &mut Canvas, chart: &Chart) {
    /// A smaller bar has no room for its name.
    const MIN_NAMED_SIZE: egui::Vec2 = vec2(20.0, 8.0);
    for (index, ((layer, source), bar)) in chart.scene.timeline.takes().zip(&chart.bars).enumerate()
    {
        let timing = layer.timing;
        let color = match layer.sound {
            _ if timing.is_muted => MUTED,
            Some(_) => SOUND,
            None => TAKE,
        };
        let area = chart.area_of(bar).shrink(0.5);
        if timing.loops {
            let repeats = Rect::from_x_y_ranges(area.right()..=chart.lanes.right(), area.y_range());
            canvas.fill(repeats.with_min_y(area.bottom() - 2.0), color);
        }
        if Some(index) == chart.selected_track {
            canvas.fill(area, colors::HELD);
            canvas.fill(area.shrink(1.0), color);
        } else {
            canvas.fill(area.with_max_x(area.right().max(area.left() + 1.0)), color);
        }
        paint_fades(
            canvas,
            area,
            (timing.fade / chart.axis.seconds_per_point()) as f32,
        );
        let in_sight = area.intersect(chart.lanes);
        if in_sight.width() > MIN_NAMED_SIZE.x && in_sight.height() > MIN_NAMED_SIZE.y {
            let room = in_sight.shrink2(vec2(5.0, 0.0));
            canvas.label(&files::name(&source.path), room, Color32::from_gray(225));
        }
    }
}

/// Cuts the top corners off a bar, over the width of its fades.
fn paint_fades(canvas: &mut Canvas, bar: Rect, width: f32) {
    if width < 1.0 {
        return;
    }
    for column in canvas
        .columns()
        .filter(|column| bar.x_range().contains(column.center()))
    {
        let from_an_end = (column.center() - bar.left()).min(bar.right() - column.center());
        let depth = bar.height() * (1.0 - from_an_end / width).max(0.0);
        canvas.fill(
            Rect::from_x_y_ranges(column, bar.top()..=bar.top() + depth),
            BACKGROUND,
        );
    }
}

fn paint_lines(canvas: &mut Canvas, chart: &Chart, script: &Script) {
    let is_selected = |line: Line| Some(line.channel) == chart.selected_channel;
    let has_a_selected_line = script.lines().any(is_selected);
    let mut lines = Vec::from_iter(script.lines().zip(script.shown_lines()).enumerate());
    lines.retain(|&(_, (line, _))| chart.shows(line));
    lines.sort_by_key(|&(_, (line, _))| is_selected(line));

    let mut marks = Vec::new();
    for (index, (line, shown)) in lines {
        let is_dimmed = has_a_selected_line && !is_selected(line);
        let color =
            curve_color(index).lerp_to_gamma(BACKGROUND, if is_dimmed { DIMMING } else { 0.0 });
        let scale = chart.scale_of(line);
        let thickness = if is_selected(line) {
            SELECTED_LINE_WIDTH
        } else {
            LINE_WIDTH
        };
        paint_curve(canvas, chart, scale, thickness, color, |time| {
            shown.curve.at(time)
        });
        for key in shown.keys() {
            let place = chart.place_of(key, scale);
            if chart.graph.x_range().contains(place.x) {
                marks.push((
                    chart.graph.clamp(place),
                    color,
                    chart.selected_keys.contains(line.name, key),
                ));
            }
        }
    }

    marks.sort_by_key(|&(_, _, is_selected)| is_selected);
    let radius = if marks.len() > MANY_KEYS {
        SMALL_KEY_RADIUS
    } else {
        KEY_RADIUS
    };
    for (place, color, is_selected) in marks {
        if is_selected {
            canvas.diamond(place, radius + 1.5, Color32::WHITE);
        }
        canvas.diamond(
            place,
            radius,
            if is_selected { colors::HELD } else { color },
        );
        if chart.is_tall {
            let color = if is_selected {
                colors::HELD
            } else {
                Color32::from_gray(200)
            };
            canvas.diamond(pos2(place.x, chart.strip.center().y), radius + 0.5, color);
        }
    }
}

fn paint_curve(
    canvas: &mut Canvas,
    chart: &Chart,
    scale: Scale,
    thickness: f32,
    color: Color32,
    value_at: impl Fn(f64) -> f64,
) {
    let y_at = |x| scale.y_at(value_at(chart.axis.time_at(x)));
    canvas.curve(chart.graph.y_range(), thickness, color, y_at);
}
