//! Where everything in the plot is: its rows, and each curve's scale. Drawing and the mouse both go
//! by this, and it holds all that the drawn plot depends on.

use std::sync::Arc;

use egui::{Pos2, Rangef, Rect, pos2};

use super::takes::{self, Bar};
use super::view::{TimeAxis, TimeView};
use crate::curve::{EasedKey, Span};
use crate::editor::session::{FrameGrid, KeySet, Line, Script, Session};
use crate::motion::Overrides;
use crate::scene::{ChannelId, Layer, Scene};
use crate::shared::Shared;

const RULER_HEIGHT: f32 = 11.0;
const STRIP_HEIGHT: f32 = 12.0;
pub const WORD_HEIGHT: f32 = 12.0;
const MAX_LANE_HEIGHT: f32 = 15.0;
/// The takes get at most this fraction of the height.
const MAX_SHARE_OF_TAKES: f32 = 0.4;
/// The room round the graph that lets a key at its very edge be seen and grabbed.
const MARGIN: f32 = 5.0;

#[derive(Clone)]
pub struct Chart {
    pub scene: Arc<Scene>,
    pub area: Rect,
    pub axis: TimeAxis,
    pub ruler: Rect,
    /// In a tall timeline this has a mark at each moment that has keys. In a short one it names the curves.
    pub strip: Rect,
    pub is_tall: bool,
    pub lanes: Rect,
    lane_count: usize,
    pub bars: Vec<Bar>,
    pub graph: Rect,
    /// How much of the foot of the graph is kept clear of curves, for the words.
    words_height: f32,
    pub frames: FrameGrid,
    pub scene_length: f64,
    pub looped_range: Option<Span>,
    /// The curves as they show, which is with any drag.
    pub play: Shared<Layer>,
    pub selected_keys: KeySet,
    pub selected_channel: Option<ChannelId>,
    pub selected_track: Option<usize>,
    /// What changes the scene's own motion. Live capture, sliders and the cursor are no part of
    /// any curve, and are left out.
    pub overrides: Overrides,
}

/// The values at the bottom and the top of the graph, for one channel.
#[derive(Clone, Copy)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub y: Rangef,
}

impl Chart {
    pub fn new(session: &Session, area: Rect, view: TimeView, is_tall: bool) -> Self {
        let scene = session.stage.scene();
        let (ruler, below) = area.split_top_bottom_at_y(area.top() + RULER_HEIGHT);
        let (strip, below) = below.split_top_bottom_at_y(below.top() + STRIP_HEIGHT);
        let has_words = scene
            .timeline
            .takes()
            .any(|(_, source)| !source.words.is_empty());
        let bars = takes::bars(&scene.timeline);
        let lane_count = bars.iter().map(|bar| bar.lane + 1).max().unwrap_or(0);
        let wanted_height = MAX_LANE_HEIGHT * lane_count as f32;
        let lanes_height = wanted_height.min(MAX_SHARE_OF_TAKES * below.height());
        let (lanes, graph) = below.split_top_bottom_at_y(below.top() + lanes_height);
        let Overrides {
            rest,
            no_sequence,
            set,
            ..
        } = session.overrides_without_live_input();
        Self {
            scene: scene.clone(),
            area,
            axis: TimeAxis {
                view,
                x: area.x_range().shrink(MARGIN),
            },
            ruler,
            strip,
            is_tall,
            lanes,
            lane_count,
            bars,
            graph,
            words_height: if is_tall && has_words {
                2.0 * WORD_HEIGHT
            } else {
                0.0
            },
            frames: session.clock.frames,
            scene_length: session.length(),
            looped_range: session.clock.range,
            play: session.script.shown_play().clone(),
            selected_keys: session.tools.selected_keys.clone(),
            selected_channel: session.tools.selected_channel,
            selected_track: session.tools.selected_track,
            overrides: Overrides {
                rest,
                no_sequence,
                set,
                play: Some(session.script.play().clone()),
                ..Overrides::default()
            },
        }
    }

    /// Whether a line plays. `--rest` switches all of them off, and `--set` replaces one.
    pub fn shows(&self, line: Line) -> bool {
        !self.overrides.rest
            && !self
                .overrides
                .set
                .contains_key(&self.scene.channels.key(line.channel))
    }

    /// The scale that takes in some values of a channel. A weight's takes in 0 and 1 too, so that a
    /// weak curve looks weak, and any other channel's takes in a little on each side of rest.
    pub fn scale(&self, channel: ChannelId, values: impl IntoIterator<Item = f64>) -> Scale {
        /// That little, as a fraction of the channel's slider.
        const NEAR_REST: f64 = 0.08;
        let (min, max) = self.scene.slider_range(channel).into_inner();
        let rest = f64::from(self.scene.channels[channel].rest);
        let reach = NEAR_REST * f64::from(max - min).max(f64::EPSILON);
        let ends = if self.scene.is_a_weight(channel) {
            (0.0, 1.0)
        } else {
            (rest - reach, rest + reach)
        };
        let (low, high) = values
            .into_iter()
            .fold(ends, |(low, high), value| (value.min(low), value.max(high)));
        let y =
            Rangef::new(self.graph.top(), self.graph.bottom() - self.words_height).shrink(MARGIN);
        Scale { low, high, y }
    }

    /// `line` must be the script's own, without any drag, so that the scale holds still under the mouse.
    pub fn scale_of(&self, line: Line) -> Scale {
        let (low, high) = line.curve.written_range().into_inner();
        self.scale(line.channel, [low, high])
    }

    pub fn place_of(&self, key: EasedKey, scale: Scale) -> Pos2 {
        pos2(self.axis.x_at(key.time), scale.y_at(key.value))
    }

    /// Each key of the lines that play, with where it is in the graph.
    pub fn placed_keys<'a>(
        &'a self,
        script: &'a Script,
    ) -> impl Iterator<Item = (Line<'a>, EasedKey, Pos2)> {
        script
            .lines()
            .filter(|&line| self.shows(line))
            .flat_map(move |line| {
                let scale = self.scale_of(line);
                line.keys()
                    .into_iter()
                    .map(move |key| (line, key, self.place_of(key, scale)))
            })
    }

    /// Where a take's bar is.
    pub fn area_of(&self, bar: &Bar) -> Rect {
        let top = self.lanes.top() + self.lane_height() * bar.lane as f32;
        let x = self.axis.x_at(bar.span.first)..=self.axis.x_at(bar.span.last);
        Rect::from_x_y_ranges(x, top..=top + self.lane_height())
    }

    fn lane_height(&self) -> f32 {
        self.lanes.height() / self.lane_count.max(1) as f32
    }
}

impl PartialEq for Chart {
    /// The rows follow from the fields that are compared.
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.scene, &other.scene)
            && (self.area, self.axis, self.is_tall) == (other.area, other.axis, other.is_tall)
            && (self.frames, self.looped_range) == (other.frames, other.looped_range)
            && (self.selected_channel, self.selected_track)
                == (other.selected_channel, other.selected_track)
            && self.play == other.play
            && self.bars == other.bars
            && self.selected_keys == other.selected_keys
            && self.overrides == other.overrides
    }
}

impl Scale {
    pub fn values_per_point(self) -> f64 {
        (self.high - self.low) / f64::from(self.y.span().max(1.0))
    }

    pub fn y_at(self, value: f64) -> f32 {
        self.y.max - ((value - self.low) / self.values_per_point()) as f32
    }
}
