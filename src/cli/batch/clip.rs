//! Turns a stimulus into a clip, in which its expression rises from rest, holds and falls.

use super::stimuli::Stimulus;
use crate::cli::args::{parse_number, parse_rate};
use crate::curve::smoothstep;
use crate::error::{Error, Result};
use crate::limits;
use crate::motion::Overrides;
use crate::scene::{ChannelId, ChannelWeight, Scene};

#[derive(clap::Args)]
pub struct ClipArgs {
    /// Each pose as a clip from rest, with these three lengths in seconds
    #[arg(long, value_name = "ONSET,HOLD,OFFSET", value_parser = parse_phases)]
    clip: Option<[f64; 3]>,
    /// Frames a second of a clip
    #[arg(long, value_name = "N", value_parser = parse_rate, default_value = "30", requires = "clip")]
    pub fps: f64,
    /// Start an action unit or a target this much later than the rest of a clip; can repeat
    #[arg(long, value_name = "NAME=SECONDS", value_parser = parse_delay, requires = "clip")]
    delay: Vec<Delay>,
    /// Start and end each movement of a clip gently, and not at an even speed
    #[arg(long, requires = "clip")]
    ease: bool,
}

#[derive(Clone)]
struct Delay {
    name: String,
    seconds: f64,
}

/// All times are in frames.
#[derive(Debug)]
pub struct Clip {
    pub frame_count: usize,
    /// Whether the lengths that were asked for are whole numbers of frames.
    pub is_exact: bool,
    /// The first frame at full strength.
    apex: f64,
    offset: f64,
    delays: Vec<(ChannelId, f64)>,
    eases: bool,
}

impl ClipArgs {
    pub fn is_used(&self) -> bool {
        self.clip.is_some()
    }

    pub fn clip(&self, scene: &Scene) -> Result<Option<Clip>> {
        let Some([onset, hold, offset]) = self.clip else {
            return Ok(None);
        };
        let borders =
            [onset, onset + hold, onset + hold + offset].map(|seconds| seconds * self.fps);
        let [onset_end, hold_end, end] = borders.map(f64::round);
        let frame_count = limits::FRAMES.check(end as usize)?;
        if frame_count < 2 {
            return Err(Error::new("a clip needs at least two frames").help("make --clip longer"));
        }
        // With no hold, the onset's own last frame is the apex.
        let apex = onset_end.min(hold_end - 1.0).max(0.0);
        let mut delays = Vec::new();
        for Delay { name, seconds } in &self.delay {
            let frames = (seconds * self.fps).round();
            if *seconds > hold {
                let error = Error::new(format!("`{name}` would not reach its full strength"));
                return Err(error.help("make the hold at least as long as the delay"));
            }
            delays.push((
                scene.channels.find(name)?,
                frames.min((hold_end - 1.0 - apex).max(0.0)),
            ));
        }
        Ok(Some(Clip {
            frame_count,
            is_exact: borders
                .iter()
                .all(|border| (border - border.round()).abs() < 1e-6),
            apex,
            // With neither onset nor hold, the first frame is the apex.
            offset: end - hold_end.max(1.0),
            delays,
            eases: self.ease,
        }))
    }
}

impl Clip {
    /// One for each frame.
    pub fn frames(&self, scene: &Scene, stimulus: &Stimulus) -> Vec<Overrides> {
        let mut at_rest = stimulus.overrides.clone();
        at_rest
            .set
            .retain(|name, _| !stimulus.expression.contains_key(name));

        let mut frames = vec![at_rest; self.frame_count];
        for part in parts_of(scene, stimulus) {
            let key = scene.channels.key(part.channel);
            let rest = scene.channels[part.channel].rest;
            let delay = self.delay_of(scene, part.channel);
            for (frame, overrides) in frames.iter_mut().enumerate() {
                let value = overrides.set.entry(key.clone()).or_insert(rest);
                *value += self.strength(frame as f64, delay) * part.weight;
            }
        }
        frames
    }

    /// The delay of a unit is also that of each of its sides.
    fn delay_of(&self, scene: &Scene, channel: ChannelId) -> f64 {
        let both_sides = scene.channels[channel]
            .kind
            .unit()
            .map(|unit| scene.channels.unit(unit, None));
        let delay = self
            .delays
            .iter()
            .rfind(|(delayed, _)| *delayed == channel || Some(*delayed) == both_sides);
        delay.map_or(0.0, |(_, frames)| *frames)
    }

    fn strength(&self, frame: f64, delay: f64) -> f32 {
        let frames_left = (self.frame_count - 1) as f64 - frame;
        let strength = ramp(frame - delay, self.apex).min(ramp(frames_left, self.offset));
        if self.eases {
            return smoothstep(strength) as f32;
        }
        strength as f32
    }
}

/// From 0 at the start to 1 after `length`.
fn ramp(since_start: f64, length: f64) -> f64 {
    if since_start >= length {
        return 1.0;
    }
    (since_start / length).max(0.0)
}

/// What the expression adds to each channel, with emotions taken apart into their units.
fn parts_of(scene: &Scene, stimulus: &Stimulus) -> Vec<ChannelWeight> {
    let mut parts = Vec::new();
    for (name, &value) in &stimulus.expression {
        let Some(channel) = scene.channels.get(name) else {
            continue;
        };
        if scene.channels.emotion_ids().contains(&channel) {
            for part in scene.emotion_parts(channel) {
                parts.push(ChannelWeight {
                    channel: part.channel,
                    weight: part.weight * value,
                });
            }
        } else {
            let weight = value - scene.channels[channel].rest;
            parts.push(ChannelWeight { channel, weight });
        }
    }
    parts
}

fn parse_seconds(text: &str) -> Result<f64, String> {
    let seconds = parse_number(text)?;
    if seconds < 0.0 {
        return Err("a length of time cannot be negative".into());
    }
    Ok(seconds)
}

fn parse_phases(text: &str) -> Result<[f64; 3], String> {
    let phases: Vec<f64> = text
        .split(',')
        .map(parse_seconds)
        .collect::<Result<_, _>>()?;
    phases
        .try_into()
        .map_err(|_| "write three lengths in seconds, as in 0.5,1,0.5".into())
}

fn parse_delay(text: &str) -> Result<Delay, String> {
    let (name, seconds) = text
        .rsplit_once('=')
        .ok_or("write a name and seconds, as in AU6=0.2")?;
    Ok(Delay {
        name: name.trim().to_owned(),
        seconds: parse_seconds(seconds)?,
    })
}
