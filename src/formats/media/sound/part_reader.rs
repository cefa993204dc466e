//! Decodes one recording, and gives any of its frames by number. Only those near the last one that
//! was asked for are in memory.
//!
//! Frames are counted from the first that is decoded. Containers round their timestamps, and some
//! cannot seek, so a jump goes to a [`SeekPoint`] that was noted on the first way through.

use std::io::ErrorKind;

use symphonia::core::codecs::CodecParameters;
use symphonia::core::errors::Error as CodecError;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::well_known::*;
use symphonia::core::formats::{FormatId, FormatReader, SeekMode, SeekTo, Track, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, TimeBase, Timestamp};

use super::bytes::{PartView, SharedFile};
use super::decoder::Decoder;
use super::downmix::Frame;
use super::refusal::Refusal;
use crate::limits;
use crate::model::{SeekPoint, SoundPart};

/// How many frames are kept from before the one that was asked for.
const HISTORY: usize = 4096;
/// A decoder's output is right only after a few packets, so it starts this many seconds early.
const PRE_ROLL: f64 = 0.5;
/// A packet that is due this many seconds after the last has silence before it, as in ffmpeg.
/// Browsers' timestamps waver by less.
const MIN_GAP: f64 = 0.1;

pub struct PartReader {
    pub decoder: Decoder,
    /// The frame at which the recording begins. It is negative if a video's sound starts late.
    pub lead_in: i64,
    pub seek_points: Vec<SeekPoint>,
    pub is_damaged: bool,
    /// The number of the frame after those in memory.
    pub position: i64,
    pub has_ended: bool,
    view: PartView,
    container: Box<dyn FormatReader>,
    track: Track,
    first_timestamp: i64,
    last_timestamp: i64,
    /// A packet that has been read and not yet decoded.
    waiting: Option<Packet>,
    frames: Vec<Frame>,
}

impl PartReader {
    pub fn open(file: &SharedFile, part: &SoundPart) -> Result<Self, Refusal> {
        let view = PartView::new(file.clone(), &part.runs);
        let container = open_container(&view)?;
        let track = container.default_track(TrackType::Audio);
        let parameters = track.and_then(|track| track.codec_params.as_ref()?.audio());
        let (Some(track), Some(parameters)) = (track, parameters) else {
            return Err(refusal_for_no_track(container.tracks()));
        };
        let mut reader = Self {
            decoder: Decoder::new(parameters.clone(), part.is_big_endian)?,
            lead_in: 0,
            seek_points: part.seek_points.clone(),
            is_damaged: false,
            position: 0,
            has_ended: false,
            track: track.clone(),
            view,
            container,
            first_timestamp: 0,
            last_timestamp: i64::MIN,
            waiting: None,
            frames: Vec::new(),
        };
        reader.find_start();
        Ok(reader)
    }

    pub fn rate(&self) -> f64 {
        self.decoder.rate.into()
    }

    pub fn sound_track_count(&self) -> usize {
        let is_sound =
            |track: &&Track| matches!(track.codec_params, Some(CodecParameters::Audio(_)));
        self.container.tracks().iter().filter(is_sound).count()
    }

    /// The length in seconds, if the file states it.
    pub fn stated_length(&self) -> Option<f64> {
        let format = self.format();
        if format == FORMAT_ID_ADTS || self.has_guessed_length() {
            return None;
        }
        if format == FORMAT_ID_MKV {
            // This is the length of the longest track, and a video's sound may well end sooner.
            let whole = self.container.media_info();
            let seconds = seconds_of(whole.duration?.get() as i64, whole.time_base);
            let start = seconds_of(self.first_timestamp, self.track.time_base).max(0.0);
            return (self.container.tracks().len() == 1).then_some(seconds - start);
        }
        let ticks = self.track.duration?.get() as i64;
        Some(seconds_of(ticks, self.track.time_base))
    }

    /// The sound at a position that is counted in frames, and may lie between two. `None` after
    /// the end.
    pub fn sample(&mut self, position: f64) -> Option<Frame> {
        let number = position.floor() as i64;
        let t = (position - position.floor()) as f32;
        let here = self.frame(number)?;
        if t == 0.0 {
            return Some(here);
        }
        let [before, next, after] =
            [-1, 1, 2].map(|step| self.frame(number + step).unwrap_or_default());
        Some(
            [0, 1].map(|side| catmull_rom([before, here, next, after].map(|frame| frame[side]), t)),
        )
    }

    fn frame(&mut self, number: i64) -> Option<Frame> {
        if number < 0 {
            return Some([0.0; 2]);
        }
        if !(self.first_in_memory()..self.position).contains(&number) {
            self.jump_towards(number);
            while number >= self.position && !self.has_ended {
                self.frames
                    .drain(..self.frames.len().saturating_sub(HISTORY) / HISTORY * HISTORY);
                self.read_more();
            }
        }
        let index = usize::try_from(number - self.first_in_memory()).ok()?;
        self.frames.get(index).copied()
    }

    fn first_in_memory(&self) -> i64 {
        self.position - self.frames.len() as i64
    }

    fn format(&self) -> FormatId {
        self.container.format_info().format
    }

    /// Without an encoder's summary, Symphonia guesses an MP3's length from its first frames.
    fn has_guessed_length(&self) -> bool {
        [FORMAT_ID_MP2, FORMAT_ID_MP3].contains(&self.format()) && self.track.delay.is_none()
    }

    /// Whether to trust the container on how much of a packet's end is padding. Some programs
    /// miscount the pages of Ogg Opus, in which only the last packet may be padded.
    fn is_padded_as_stated(&self, packet: &Packet) -> bool {
        if !self.decoder.is_opus() {
            return !self.has_guessed_length();
        }
        let end = packet.pts.saturating_add(packet.dur).get();
        self.track
            .num_frames
            .is_some_and(|count| end >= count as i64)
    }

    /// Reads as far as the sound's first packet, and works out the lead-in.
    fn find_start(&mut self) {
        let mut earliest = f64::INFINITY;
        while self.waiting.is_none()
            && let Some(packet) = self.next_packet_of_any_track()
        {
            earliest = earliest.min(seconds_of(packet.pts.get(), self.track.time_base));
            if packet.track_id == self.track.id {
                self.first_timestamp = packet.pts.get();
                self.waiting = Some(packet);
            }
        }
        let priming = self.decoder.priming.into();
        self.lead_in = match self.format() {
            FORMAT_ID_CAF => self.track.delay.map_or(priming, i64::from),
            // A stream that was cut without being encoded again has what was cut off before time 0.
            FORMAT_ID_OGG if !self.decoder.is_opus() => {
                let first = self.waiting.as_ref();
                let start = first.map(|packet| packet.pts.saturating_add(packet.trim_start));
                start.map_or(0, |start| start.get().min(0).saturating_neg())
            }
            FORMAT_ID_MKV if self.waiting.is_some() => {
                // All of Matroska's tracks count in the same ticks, from which its reader has
                // already taken any lead-in that the track states.
                let first = seconds_of(self.first_timestamp, self.track.time_base);
                let frames = ((earliest.max(0.0) - first) * self.rate()).round() as i64;
                // The ticks are milliseconds, and the codec's own figure is finer. For Opus, some
                // programs also state too little.
                let is_priming = (frames - priming).abs() <= (self.rate() / 1000.0) as i64
                    || (self.decoder.is_opus() && (0..priming).contains(&frames));
                if is_priming { priming } else { frames }
            }
            _ => priming,
        };
    }

    fn next_packet_of_any_track(&mut self) -> Option<Packet> {
        match self.container.next_packet() {
            Ok(packet) => packet,
            // A live recording has no end but that of its file.
            Err(CodecError::IoError(cause)) if cause.kind() == ErrorKind::UnexpectedEof => None,
            Err(_) => {
                self.is_damaged = true;
                None
            }
        }
    }

    fn next_packet(&mut self) -> Option<Packet> {
        loop {
            let packet = self
                .waiting
                .take()
                .or_else(|| self.next_packet_of_any_track())?;
            if packet.track_id == self.track.id {
                return Some(packet);
            }
        }
    }

    /// Appends the next packet's frames, or some of the silence before it.
    fn read_more(&mut self) {
        let Some(packet) = self.next_packet() else {
            self.has_ended = true;
            return;
        };
        let count_before = self.frames.len();
        let gap = self.gap_before(&packet);
        if gap > 0 {
            self.frames.resize(count_before + gap, [0.0; 2]);
            self.position += gap as i64;
            self.waiting = Some(packet);
            return;
        }
        let (timestamp, packet_bytes) = (packet.pts.get(), packet.data.len());
        self.decode(packet);
        self.position += (self.frames.len() - count_before) as i64;

        let last_noted = self.seek_points.last().map_or(0, |point| point.next_frame);
        if self.position >= last_noted + i64::from(self.decoder.rate)
            && timestamp > self.last_timestamp
        {
            self.seek_points.push(SeekPoint {
                timestamp,
                packet_bytes,
                next_frame: self.position,
            });
        }
        self.last_timestamp = timestamp;
    }

    /// The frames of silence to add now. A recorder leaves a gap when it is muted or falls behind.
    /// A long gap is filled a second at a time.
    fn gap_before(&mut self, packet: &Packet) -> usize {
        if ![FORMAT_ID_MKV, FORMAT_ID_ISOMP4].contains(&self.format()) {
            return 0;
        }
        let ticks = packet.pts.get().saturating_sub(self.first_timestamp);
        let due = seconds_of(ticks, self.track.time_base);
        let gap = due - self.position as f64 / self.rate();
        if gap < MIN_GAP {
            return 0;
        }
        if due > 60.0 * limits::SOUND_MINUTES.max as f64 {
            self.is_damaged = true;
            return 0;
        }
        let seconds = if gap > 2.0 { 1.0 } else { gap };
        (seconds * self.rate()).round() as usize
    }

    fn decode(&mut self, mut packet: Packet) {
        if !self.is_padded_as_stated(&packet) {
            packet.trim_end = Duration::ZERO;
        }
        if self.decoder.decode(&packet, &mut self.frames).is_none() {
            // Silence replaces a damaged packet, so that later sound stays in step.
            self.is_damaged = true;
            let seconds = seconds_of(packet.dur.get() as i64, self.track.time_base).clamp(0.0, 1.0);
            let count = (seconds * self.rate()).round() as usize;
            self.frames.resize(self.frames.len() + count, [0.0; 2]);
        }
    }

    /// Moves to a place before the frame, unless reading on is the quickest way there. A file that
    /// has been damaged since it was loaded plays as silence, until it is loaded again.
    fn jump_towards(&mut self, number: i64) {
        let latest = number - (PRE_ROLL * self.rate()) as i64;
        let count = self
            .seek_points
            .partition_point(|point| point.next_frame <= latest);
        let goal = count.checked_sub(1).map(|index| self.seek_points[index]);
        let goal_frame = goal.map_or(0, |point| point.next_frame);
        if number >= self.first_in_memory() && goal_frame <= self.position {
            return;
        }
        self.decoder.reset();
        self.waiting = None;
        let has_arrived = match goal {
            None => self.rewind(),
            Some(goal) => {
                // Ogg's timestamps are right only from the second packet after a seek.
                let earlier = count.checked_sub(2).map(|index| self.seek_points[index]);
                (earlier.is_some_and(|point| self.seek(point)) && self.skip_past(goal))
                    || (self.rewind() && self.skip_past(goal))
            }
        };
        self.frames.clear();
        self.position = goal_frame;
        self.has_ended = !has_arrived;
    }

    fn rewind(&mut self) -> bool {
        let reopened = open_container(&self.view);
        reopened.map(|container| self.container = container).is_ok()
    }

    fn seek(&mut self, point: SeekPoint) -> bool {
        // Symphonia never returns from a seek in an Ogg file that has several tracks.
        if self.format() == FORMAT_ID_OGG && self.container.tracks().len() > 1 {
            return false;
        }
        let goal = SeekTo::Timestamp {
            ts: Timestamp::new(point.timestamp),
            track_id: self.track.id,
        };
        self.container.seek(SeekMode::Accurate, goal).is_ok()
    }

    /// Reads on to the point's packet. Only that one is decoded, since Vorbis overlaps it with the
    /// next.
    fn skip_past(&mut self, point: SeekPoint) -> bool {
        while let Some(packet) = self.next_packet() {
            if packet.pts.get() >= point.timestamp {
                let is_found =
                    packet.pts.get() == point.timestamp && packet.data.len() == point.packet_bytes;
                if is_found {
                    self.decode(packet);
                }
                return is_found;
            }
        }
        false
    }
}

fn open_container(view: &PartView) -> Result<Box<dyn FormatReader>, Refusal> {
    let open = |source: Box<dyn MediaSource>| {
        let source = MediaSourceStream::new(source, Default::default());
        let probe = symphonia::default::get_probe();
        probe.probe(&Hint::new(), source, Default::default(), Default::default())
    };
    // A reader that cannot seek does not look for what a file that is cut short has lost.
    let container = open(Box::new(view.clone()))
        .or_else(|cause| open(Box::new(ReadOnlySource::new(view.clone()))).map_err(|_| cause));
    container.map_err(|cause| match cause {
        CodecError::Unsupported(what) => {
            Refusal::Unsupported(format!("it is in a form that is not supported ({what})"))
        }
        CodecError::IoError(_) => {
            Refusal::Unsupported("it is cut short, or in an uncommon form".to_owned())
        }
        cause => Refusal::Unsupported(format!("it is damaged, or in an uncommon form ({cause})")),
    })
}

fn refusal_for_no_track(tracks: &[Track]) -> Refusal {
    let is_no_sound = |track: &Track| {
        use CodecParameters::{Subtitle, Video};
        matches!(track.codec_params, Some(Video(_) | Subtitle(_)))
    };
    if !tracks.is_empty() && tracks.iter().all(is_no_sound) {
        return Refusal::SilentVideo;
    }
    Refusal::unknown_codec()
}

fn seconds_of(ticks: i64, time_base: Option<TimeBase>) -> f64 {
    let TimeBase { numer, denom } = time_base.unwrap_or_default();
    ticks as f64 * f64::from(numer.get()) / f64::from(denom.get())
}

/// Interpolates four evenly spaced samples, from `b` where `t` is 0 to `c` where it is 1.
fn catmull_rom([a, b, c, d]: [f32; 4], t: f32) -> f32 {
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}
