//! What has come over the network: the stream's latest frame, and channels that scripts have set.

use std::time::{Duration, Instant};

use indexmap::IndexMap;

use super::recording::Recording;
use crate::editor::{Counts, EASE_OUT};
use crate::error::Error;
use crate::formats::live::{Event, LiveKey, LiveValue, MAX_LIVE_NAMES};
use crate::motion::NamedValues;

/// A stream that is silent for this long has stopped.
const SILENCE: Duration = Duration::from_millis(500);

type Readings = IndexMap<LiveKey, f32>;

#[derive(Default)]
pub struct Received {
    /// The latest frame of the stream, by the sender's names.
    pub frame: NamedValues,
    /// When the latest frame came.
    frame_time: Option<Instant>,
    /// What `/player/set` has set.
    pub set: NamedValues,
    pub counts: Counts,
    pub recording: Option<Recording>,
    /// Why a recording has ended by itself, for the window to take and show.
    pub recording_error: Option<Error>,
    /// The values that add up to `frame`, and those that wait for the sender to apply them.
    applied: Readings,
    staged: Readings,
    /// Whether recorded rows include `frame`. They stop doing so once the stream falls silent.
    records_frame: bool,
}

impl Received {
    /// Whether frames are still coming.
    pub fn is_streaming(&self) -> bool {
        self.frame_time.is_some_and(|time| time.elapsed() < SILENCE)
    }

    /// `events` is `None` for a datagram that was malformed.
    pub fn add_datagram(&mut self, events: Option<Vec<Event>>) {
        self.counts.datagrams += 1;
        let Some(events) = events else {
            self.counts.malformed += 1;
            return;
        };
        let mut has_new_frame = false;
        for event in events {
            has_new_frame |= self.take_event(event);
        }
        if has_new_frame {
            self.publish_frame();
        }
    }

    /// Returns whether the event is part of a new frame.
    fn take_event(&mut self, event: Event) -> bool {
        match event {
            Event::Value(LiveValue { key, value }) => {
                insert_within_limit(&mut self.applied, key, value);
                return true;
            }
            Event::Centered { source } => return self.center(&source),
            Event::Staged(LiveValue { key, value }) => {
                insert_within_limit(&mut self.staged, key, value)
            }
            Event::Apply => {
                for (key, value) in std::mem::take(&mut self.staged) {
                    insert_within_limit(&mut self.applied, key, value);
                }
                return true;
            }
            Event::Set { channel, value } => {
                self.change_set(|set| insert_within_limit(set, channel, value))
            }
            Event::Unset { channel } => {
                self.change_set(|set| set.retain(|name, _| *name != channel))
            }
            Event::UnsetAll => self.change_set(NamedValues::clear),
        }
        false
    }

    /// Sets all of a source's values to 0, and returns whether it had any.
    fn center(&mut self, source: &str) -> bool {
        let mut is_known = false;
        for (key, value) in &mut self.applied {
            if key.source == source {
                *value = 0.0;
                is_known = true;
            }
        }
        is_known
    }

    fn publish_frame(&mut self) {
        self.notice_silence();
        if !self.records_frame {
            // Without this row, playback would interpolate towards this frame during the silence.
            self.record_now();
        }
        self.frame.clear();
        for (key, value) in &self.applied {
            *self.frame.entry(key.name.clone()).or_default() += value;
        }
        self.frame_time = Some(Instant::now());
        self.records_frame = true;
        self.record_now();
    }

    /// Records a row before the change and one after, so that it is still sudden when it plays.
    fn change_set(&mut self, change: impl FnOnce(&mut NamedValues)) {
        self.record_now();
        change(&mut self.set);
        self.record_now();
    }

    pub fn record_now(&mut self) {
        self.notice_silence();
        self.record_at(Instant::now());
    }

    /// Records the end of a stream as the window showed it: the last frame holds, then eases away.
    fn notice_silence(&mut self) {
        let Some(last_frame) = self.frame_time else {
            return;
        };
        let end = last_frame + SILENCE;
        if self.records_frame && end < Instant::now() {
            self.record_at(end);
            self.records_frame = false;
            self.record_at(Instant::now().min(end + EASE_OUT));
        }
    }

    fn record_at(&mut self, time: Instant) {
        let Some(recording) = &mut self.recording else {
            return;
        };
        let mut values = if self.records_frame {
            self.frame.clone()
        } else {
            NamedValues::new()
        };
        values.extend(self.set.clone());
        if let Err(error) = recording.add(time, &values) {
            let kept = format!("`{}` holds the take up to here", recording.path().display());
            self.recording_error = Some(error.prefixed("the recording has stopped: ").help(kept));
            self.recording = None;
        }
    }
}

fn insert_within_limit<Key: std::hash::Hash + Eq>(
    map: &mut IndexMap<Key, f32>,
    key: Key,
    value: f32,
) {
    if map.len() < MAX_LIVE_NAMES || map.contains_key(&key) {
        map.insert(key, value);
    }
}
