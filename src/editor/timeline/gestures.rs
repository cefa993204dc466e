//! The mouse in the plot: scrubbing, panning, selecting, and dragging keys and takes.
//!
//! It goes through the frame's events one by one, since on a slow frame a whole drag may be in them.

use std::collections::HashMap;

use egui::{Event, PointerButton, Pos2, Rect, Vec2};

use super::chart::Chart;
use super::picking::{grab_keys, select_in_box, take_at};
use super::takes::Grip;
use super::view::TimeView;
use crate::config::to_thousandths;
use crate::curve::{EasedKey, Span};
use crate::editor::session::{KeyEdit, KeySet, Line, Session, counted};

/// A drag changes nothing along an axis until it has gone this far along it, so that a key can be
/// moved in time alone or in value alone.
const SLACK: f32 = 4.0;
const ZOOM_PER_NOTCH: f64 = 1.25;
/// In widths of the plot.
const PAN_PER_NOTCH: f64 = 0.1;

#[derive(Default)]
pub struct Gestures {
    position: Pos2,
    drag: Option<Drag>,
    /// A bar that has been dragged stays where it was put until its take has been loaded there.
    dropped_bar: Option<(usize, Span)>,
}

#[derive(Clone, Copy)]
struct Drag {
    kind: DragKind,
    button: PointerButton,
    /// Where the press was, and the time there, which a pan or a zoom does not change.
    origin: Pos2,
    origin_time: f64,
    /// Whether the drag has gone beyond [`SLACK`] across, and up or down.
    has_moved: [bool; 2],
}

#[derive(Clone, Copy)]
enum DragKind {
    Scrub,
    Pan,
    LoopRange,
    SelectionBox,
    /// The selected keys, which snap so that the grabbed one lands on a frame.
    Keys {
        grabbed_time: f64,
    },
    Take {
        index: usize,
        grip: Grip,
    },
}

impl Gestures {
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    /// Handles a frame's events. They may change the view, which the chart then follows.
    pub fn handle(&mut self, events: &[Event], chart: &mut Chart, session: &mut Session) {
        for event in events {
            match *event {
                Event::PointerMoved(position) => self.move_to(position, chart, session),
                Event::PointerButton {
                    pos,
                    button,
                    pressed: true,
                    modifiers,
                } if self.drag.is_none() && chart.area.contains(pos) => {
                    self.press(pos, button, modifiers.shift, chart, session);
                    chart.selected_track = session.tools.selected_track;
                }
                Event::PointerButton {
                    button,
                    pressed: false,
                    ..
                } => self.release(button, chart, session),
                Event::MouseWheel {
                    delta, modifiers, ..
                } if chart.area.contains(self.position) => {
                    let pivot = chart.axis.time_at(self.position.x);
                    turn_wheel(&mut chart.axis.view, delta, modifiers.shift, pivot);
                }
                _ => {}
            }
        }
    }

    /// Shows what the drag would do if it ended now. The script may have been edited elsewhere
    /// since the last frame, so this is worked out afresh.
    pub fn preview(&mut self, chart: &mut Chart, session: &mut Session) {
        let edit = self
            .drag
            .and_then(|drag| self.dragged_keys(drag, chart, session));
        let KeyEdit { lines, touched } = edit.unwrap_or_default();
        if !lines.is_empty() {
            chart.selected_keys = touched;
        }
        session.script.preview(lines);
        chart.play = session.script.shown_play().clone();

        self.dropped_bar.take_if(|_| !session.script.is_ahead());
        let dragged = self.drag.and_then(|drag| self.dragged_bar(drag, chart));
        if let Some((index, span)) = dragged.or(self.dropped_bar)
            && let Some(bar) = chart.bars.get_mut(index)
        {
            bar.span = span;
        }
    }

    /// The box that is being dragged round keys, if one is.
    pub fn selection_box(&self, chart: &Chart) -> Option<Rect> {
        let drag = self
            .drag
            .filter(|drag| matches!(drag.kind, DragKind::SelectionBox))?;
        Some(self.box_of(drag, chart))
    }

    fn press(
        &mut self,
        at: Pos2,
        button: PointerButton,
        is_shifted: bool,
        chart: &Chart,
        session: &mut Session,
    ) {
        let kind = if button != PointerButton::Primary {
            DragKind::Pan
        } else if chart.ruler.contains(at) {
            if is_shifted {
                DragKind::LoopRange
            } else {
                DragKind::Scrub
            }
        } else if let Some((index, grip)) = take_at(chart, at) {
            session.tools.selected_track = Some(index);
            // A bar that has not been loaded where it was dropped would be dragged from its old place.
            if self.dropped_bar.is_some() {
                return;
            }
            DragKind::Take { index, grip }
        } else if let Some(grabbed_time) = grab_keys(at, is_shifted, chart, session) {
            DragKind::Keys { grabbed_time }
        } else if is_shifted {
            DragKind::SelectionBox
        } else {
            session.select_keys(KeySet::default());
            DragKind::Scrub
        };
        self.position = at;
        self.drag = Some(Drag {
            kind,
            button,
            origin: at,
            origin_time: chart.axis.time_at(at.x),
            has_moved: [false; 2],
        });
        if let DragKind::Scrub = kind {
            self.scrub(chart, session);
        }
    }

    fn move_to(&mut self, position: Pos2, chart: &mut Chart, session: &mut Session) {
        self.position = position;
        let Some(drag) = &mut self.drag else {
            return;
        };
        for axis in 0..2 {
            drag.has_moved[axis] |= (position - drag.origin)[axis].abs() > SLACK;
        }
        let time = chart.axis.time_at(position.x);
        match drag.kind {
            DragKind::Scrub => self.scrub(chart, session),
            DragKind::Pan => chart.axis.view.pan(drag.origin_time - time),
            DragKind::LoopRange => session.clock.loop_between([drag.origin_time, time]),
            DragKind::SelectionBox | DragKind::Keys { .. } | DragKind::Take { .. } => {}
        }
    }

    fn release(&mut self, button: PointerButton, chart: &Chart, session: &mut Session) {
        let Some(drag) = self.drag.take_if(|drag| drag.button == button) else {
            return;
        };
        match drag.kind {
            DragKind::Scrub | DragKind::Pan => {}
            DragKind::LoopRange if !drag.has_moved[0] => session.clock.range = None,
            DragKind::LoopRange => {}
            DragKind::SelectionBox => select_in_box(self.box_of(drag, chart), chart, session),
            DragKind::Keys { .. } => {
                if let Some(edit) = self.dragged_keys(drag, chart, session)
                    && session.edit_keys(edit)
                {
                    let message = format!("moved {}", counted(&session.tools.selected_keys));
                    session.notices.print(message);
                }
            }
            DragKind::Take { grip, .. } => {
                if let Some((index, span)) = self.dragged_bar(drag, chart)
                    && let Some(take) = chart.scene.timeline.takes().nth(index)
                    && session.edit_file(|draft, _| grip.write(draft, index, take, span))
                {
                    self.dropped_bar = Some((index, span));
                }
            }
        }
    }

    fn scrub(&self, chart: &Chart, session: &mut Session) {
        let time = chart.axis.time_at(chart.axis.x.clamp(self.position.x));
        session.clock.pause_at(chart.frames.snap(time));
    }

    /// How far the drag has gone in time, or `None` if it has not left its place.
    fn dragged_seconds(&self, drag: Drag, chart: &Chart) -> Option<f64> {
        drag.has_moved[0].then(|| chart.axis.time_at(self.position.x) - drag.origin_time)
    }

    fn dragged_keys(&self, drag: Drag, chart: &Chart, session: &Session) -> Option<KeyEdit> {
        let DragKind::Keys { grabbed_time } = drag.kind else {
            return None;
        };
        let selected = &session.tools.selected_keys;
        let earliest_shift = -selected.start()?.max(0.0);
        let shift = self.dragged_seconds(drag, chart).map(|seconds| {
            (chart.frames.snap(grabbed_time + seconds) - grabbed_time).max(earliest_shift)
        });
        let changes_values = drag.has_moved[1] && chart.graph.contains(drag.origin);
        let rise = changes_values.then_some(drag.origin.y - self.position.y);
        if shift.is_none() && rise.is_none() {
            return None;
        }
        let lines = session.script.lines();
        let value_drags =
            HashMap::<_, _>::from_iter(lines.map(|line| (line.name, ValueDrag::new(chart, line))));
        Some(selected.changed(&session.script, |line, key| {
            Some(EasedKey {
                time: shift.map_or(key.time, |shift| chart.frames.written(key.time + shift)),
                value: rise.map_or(key.value, |rise| {
                    value_drags[line.name].raised(key.value, rise)
                }),
                ..key
            })
        }))
    }

    fn dragged_bar(&self, drag: Drag, chart: &Chart) -> Option<(usize, Span)> {
        let DragKind::Take { index, grip } = drag.kind else {
            return None;
        };
        // A reload that changes the list of takes clears the selection, and so calls the drag off.
        let take = chart.scene.timeline.takes().nth(index);
        let take = take.filter(|_| chart.selected_track == Some(index))?;
        Some((
            index,
            grip.dragged_span(take, self.dragged_seconds(drag, chart)?, chart.frames),
        ))
    }

    /// A box that starts above the graph takes in keys of any value.
    fn box_of(&self, drag: Drag, chart: &Chart) -> Rect {
        let corner = Pos2::new(chart.axis.x_at(drag.origin_time), drag.origin.y);
        let area = Rect::from_two_pos(corner, self.position);
        if chart.graph.contains(drag.origin) {
            area
        } else {
            Rect::from_x_y_ranges(area.x_range(), chart.strip.top()..=chart.graph.bottom())
        }
    }
}

/// Turns a drag up or down into a change of value, for one line.
struct ValueDrag {
    values_per_point: f64,
    /// A key stays within its slider's range, or within that of the line's keys if that is wider.
    limits: [f64; 2],
    is_a_weight: bool,
}

impl ValueDrag {
    fn new(chart: &Chart, line: Line) -> Self {
        let (min, max) = chart.scene.slider_range(line.channel).into_inner();
        let (low, high) = line.curve.written_range().into_inner();
        Self {
            values_per_point: chart.scale_of(line).values_per_point(),
            is_a_weight: chart.scene.is_a_weight(line.channel),
            limits: [low.min(min.into()), high.max(max.into())],
        }
    }

    fn raised(&self, value: f64, points: f32) -> f64 {
        let [mut low, high] = self.limits;
        // A weight stops at 0. A second drag takes it below, where it tones a take down.
        if self.is_a_weight && value <= 0.0 {
            low = low.min(-1.0);
        }
        to_thousandths((value + f64::from(points) * self.values_per_point).clamp(low, high))
    }
}

fn turn_wheel(view: &mut TimeView, notches: Vec2, is_shifted: bool, pivot: f64) {
    let (panned, zoomed) = if is_shifted {
        (notches.x + notches.y, 0.0)
    } else {
        (notches.x, notches.y)
    };
    view.zoom(ZOOM_PER_NOTCH.powf(zoomed.into()), pivot);
    view.pan(-f64::from(panned) * PAN_PER_NOTCH * view.length);
}
