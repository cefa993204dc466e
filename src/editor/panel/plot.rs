//! The timeline's plot of the curves that are playing, each scaled to its own range.

use std::sync::Arc;

use egui::ecolor::Hsva;
use egui::{Align2, Color32, FontId, Pos2, Rect, Stroke, Ui};

use super::waveform::Waveform;
use crate::editor::session::Session;
use crate::motion::{self, Overrides};
use crate::scene::{ChannelId, Scene};

/// A curve is drawn as this many straight lines.
const SEGMENTS: usize = 300;
const MAX_CURVES: usize = 8;
/// The seconds on a page, for a scene that has no length of its own.
const DEFAULT_PAGE_LENGTH: f64 = 10.0;
const LEGEND_HEIGHT: f32 = 17.0;

/// The span of time that the plot shows. It is one scene long, and flips when time passes its end.
#[derive(Clone, Copy, PartialEq)]
pub struct Page {
    start: f64,
    length: f64,
}

impl Page {
    pub fn containing(time: f64, scene_length: f64) -> Self {
        let length = if scene_length > 0.0 {
            scene_length
        } else {
            DEFAULT_PAGE_LENGTH
        };
        Self {
            start: (time / length).floor() * length,
            length,
        }
    }

    /// `fraction` runs from 0 at the left edge to 1 at the right.
    pub fn time_at(self, fraction: f64) -> f64 {
        self.start + self.length * fraction
    }

    pub fn fraction_at(self, time: f64) -> f64 {
        (time - self.start) / self.length
    }
}

/// Everything that a plot depends on, which serves as its cache key.
pub struct PlotRequest {
    scene: Arc<Scene>,
    overrides: Overrides,
    selected_channel: Option<ChannelId>,
    page: Page,
}

impl PlotRequest {
    /// Values from `--set` and from held sliders are plotted in place of the curves that they
    /// replace. Live capture, the camera and the cursor are no part of any curve, and are left out.
    pub fn new(session: &Session, page: Page) -> Self {
        let mut overrides = session.overrides();
        overrides.set.extend(std::mem::take(&mut overrides.held));
        overrides.added.clear();
        overrides.camera = None;
        overrides.cursor = None;
        Self {
            scene: session.stage.scene().clone(),
            overrides,
            selected_channel: session.tools.selected_channel,
            page,
        }
    }
}

impl PartialEq for PlotRequest {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.scene, &other.scene)
            && self.overrides == other.overrides
            && self.selected_channel == other.selected_channel
            && self.page == other.page
    }
}

pub struct Plot {
    pub request: PlotRequest,
    curves: Vec<PlottedCurve>,
    waveform: Waveform,
}

struct PlottedCurve {
    channel: ChannelId,
    /// The samples are evenly spaced over the page, and run from 0 at the bottom to 1 at the top.
    heights: Vec<f32>,
}

impl Plot {
    /// Plots the first few channels that ever leave their rest value. If the selected channel is
    /// one of them, it comes first.
    pub fn sample(request: PlotRequest) -> Self {
        let scene = &request.scene;
        let mut samples = Vec::new();
        for index in 0..=SEGMENTS {
            let time = request.page.time_at(index as f64 / SEGMENTS as f64);
            let mut values = motion::driven_values(scene, time, &request.overrides);
            motion::add_baked_takes(scene, time, &request.overrides, &mut values);
            samples.push(values);
        }

        let mut channels: Vec<ChannelId> = (0..scene.channels.all().len()).collect();
        let rest = |channel: ChannelId| scene.channels[channel].rest;
        channels.retain(|&id| samples.iter().any(|values| values[id] != rest(id)));
        let is_selected = |&channel: &ChannelId| Some(channel) == request.selected_channel;
        if let Some(position) = channels.iter().position(is_selected) {
            channels[..=position].rotate_right(1);
        }
        channels.truncate(MAX_CURVES);

        let mut curves = Vec::new();
        for channel in channels {
            let values = samples.iter().map(|values| values[channel]).collect();
            let heights = scaled_to_fit(values, rest(channel));
            curves.push(PlottedCurve { channel, heights });
        }
        let waveform = Waveform::of(scene, |fraction| request.page.time_at(fraction));
        Self {
            request,
            curves,
            waveform,
        }
    }

    pub fn paint(&self, ui: &Ui, area: Rect) {
        let painter = ui.painter_at(area);
        let font = FontId::proportional(11.0);
        painter.rect_filled(area, 3.0, ui.visuals().extreme_bg_color);

        let curve_area = area
            .shrink2(egui::vec2(0.0, 4.0))
            .with_min_y(area.top() + LEGEND_HEIGHT);
        self.waveform.paint(&painter, curve_area);
        let mut legend_corner = area.left_top() + egui::vec2(6.0, 2.0);
        for (index, curve) in self.curves.iter().enumerate() {
            let color = curve_color(index);
            painter.line(curve.corners(curve_area), Stroke::new(1.2, color));
            let name = &self.request.scene.channels[curve.channel].name;
            let entry = painter.text(legend_corner, Align2::LEFT_TOP, name, font.clone(), color);
            legend_corner.x = entry.right() + 10.0;
        }

        let end_time = format!("{:.1} s", self.request.page.time_at(1.0));
        let corner = area.right_bottom() - egui::vec2(4.0, 2.0);
        painter.text(corner, Align2::RIGHT_BOTTOM, end_time, font, Color32::GRAY);
    }
}

impl PlottedCurve {
    /// Points in the middle of a level stretch are left out, since a software driver is slow to
    /// draw many segments.
    fn corners(&self, area: Rect) -> Vec<Pos2> {
        let mut corners = Vec::new();
        for (index, &height) in self.heights.iter().enumerate() {
            let is_an_end = index == 0 || index == SEGMENTS;
            if is_an_end || self.heights[index - 1] != height || self.heights[index + 1] != height {
                let across = index as f32 / SEGMENTS as f32;
                corners.push(area.lerp_inside(egui::vec2(across, 1.0 - height)));
            }
        }
        corners
    }
}

/// Scales the values to 0..1. The range includes `rest` and `rest + 1`, so a weak curve looks weak.
fn scaled_to_fit(values: Vec<f32>, rest: f32) -> Vec<f32> {
    let min = values.iter().copied().fold(rest, f32::min);
    let max = values.iter().copied().fold(rest + 1.0, f32::max);
    let range = (max - min).max(f32::MIN_POSITIVE);
    values.iter().map(|value| (value - min) / range).collect()
}

/// Steps of the golden angle keep any number of hues well apart.
fn curve_color(index: usize) -> Color32 {
    const FIRST_HUE: f32 = 0.55;
    const GOLDEN_TURN: f32 = 0.382;
    let hue = (FIRST_HUE + GOLDEN_TURN * index as f32).fract();
    Hsva::new(hue, 0.7, 0.9, 1.0).into()
}
