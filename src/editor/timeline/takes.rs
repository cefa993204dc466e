//! The takes as bars, and what dragging a bar does to its `[[track]]`.

use crate::config::edit::{Draft, Section, number};
use crate::config::to_thousandths;
use crate::curve::Span;
use crate::editor::session::FrameGrid;
use crate::error::Result;
use crate::scene::{Layer, Timeline, TrackSource};

/// There is a bar for each of [`Timeline::takes`], in the same order.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bar {
    /// The scene's times at which the take plays, or for a loop its first pass.
    pub span: Span,
    /// Its row, from 0 at the top.
    pub lane: usize,
}

/// The part of a bar that is dragged.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Grip {
    Start,
    Middle,
    End,
}

/// Each take goes in the first lane that is free at its start, so takes in a row share one.
pub fn bars(timeline: &Timeline) -> Vec<Bar> {
    let bar_of = |(layer, _)| Bar {
        span: span_of(layer),
        lane: 0,
    };
    let mut bars = Vec::from_iter(timeline.takes().map(bar_of));
    let mut by_start = Vec::from_iter(&mut bars);
    by_start.sort_by(|a, b| a.span.first.total_cmp(&b.span.first));
    let mut lane_ends: Vec<f64> = Vec::new();
    for bar in by_start {
        let is_free = |&end: &f64| end <= bar.span.first + FrameGrid::TOLERANCE;
        bar.lane = lane_ends
            .iter()
            .position(is_free)
            .unwrap_or(lane_ends.len());
        lane_ends.resize(lane_ends.len().max(bar.lane + 1), 0.0);
        lane_ends[bar.lane] = bar.span.last;
    }
    bars
}

fn span_of(layer: &Layer) -> Span {
    Span {
        first: layer.timing.start,
        last: layer.length(),
    }
}

impl Grip {
    /// Where a take would play after a drag of some seconds. An end stops at the end of its file,
    /// and leaves room for the fades.
    pub fn dragged_span(
        self,
        (layer, source): (&Layer, &TrackSource),
        seconds: f64,
        frames: FrameGrid,
    ) -> Span {
        let (timing, old) = (layer.timing, span_of(layer));
        let file_start = timing.scene_time(0.0);
        let file_end = file_start + source.duration / timing.speed;
        let shortest = (2.0 * timing.fade + frames.fps.recip()).min(old.length());
        let dragged = |time: f64| frames.written(frames.snap(time + seconds).max(time.min(0.0)));
        let (first, last) = match self {
            Self::Start => (
                dragged(old.first).max(file_start).min(old.last - shortest),
                old.last,
            ),
            Self::Middle => (dragged(old.first), dragged(old.first) + old.length()),
            Self::End => (
                old.first,
                dragged(old.last).min(file_end).max(old.first + shortest),
            ),
        };
        Span { first, last }
    }

    /// Writes the keys that make the take with this index play over `span`.
    pub fn write(
        self,
        draft: &mut Draft,
        index: usize,
        (layer, source): (&Layer, &TrackSource),
        span: Span,
    ) -> Result<()> {
        let timing = layer.timing;
        let file_time = |time: f64| timing.from + (time - timing.start) * timing.speed;
        let mut set = |key, seconds: f64, default: f64| {
            let is_default = (seconds - default).abs() < FrameGrid::TOLERANCE;
            let value = (!is_default).then(|| number(to_thousandths(seconds)));
            draft.set_or_remove(Section::Track(index), key, value)
        };
        match self {
            Self::Start => {
                set("start", span.first, 0.0).and(set("from", file_time(span.first), 0.0))
            }
            Self::Middle => set("start", span.first, 0.0),
            Self::End => set("to", file_time(span.last), source.duration),
        }
    }
}
