//! The step that lets the head trail a quick move, overshoot it and settle.
//!
//! The head is a mass on a damped spring, whose other end is where the head is driven. The spring's
//! stretch is the convolution of the driven angles' acceleration with its impulse response, which
//! soon dies away. So it is found from the recent past alone, and no state is kept.

use std::f64::consts::TAU;

use glam::{DVec3, Vec3};

use super::drive::add_sequence;
use super::overrides::{Overrides, existing_channels};
use super::{layers, units};
use crate::curve::smoothstep;
use crate::scene::{ChannelId, ChannelKind, ChannelWeights, Control, LayerKind, Scene};

/// The spring swings at this many radians a second, and its swing shrinks by a factor of e this
/// many times a second. That is a damping ratio of 0.45: one clear overshoot, and a faint return.
const FREQUENCY: f64 = TAU * 2.0;
const DECAY: f64 = 6.3;
/// The seconds after which a move has no effect.
const MEMORY: f64 = 0.8;
/// The response is faded to nothing over this many seconds at the end of the memory.
const FADE: f64 = 0.3;
const SAMPLES_PER_SECOND: f64 = 60.0;

pub fn add(scene: &Scene, time: f64, overrides: &Overrides, values: &mut [f32]) {
    if scene.follow_through == 0.0 || overrides.rest {
        return;
    }
    let mut head = DrivenHead::new(scene, overrides);
    let stretch = spring_stretch(time, |past| head.angles_at(past)).as_vec3();
    for (control, degrees) in Control::HEAD.into_iter().zip(stretch.to_array()) {
        values[scene.channels.control(control)] += scene.follow_through * degrees;
    }
}

/// How far the mass is from the spring's driven end, which moves in straight lines between samples.
///
/// The samples are at fixed times of the scene, and not at fixed times before `time`. Otherwise a
/// jump would pass from one sample to the next, and the head would move in stairs.
fn spring_stretch(time: f64, mut driven_at: impl FnMut(f64) -> DVec3) -> DVec3 {
    let last_sample = (time * SAMPLES_PER_SECOND).floor();
    let mut stretch = DVec3::ZERO;
    let (mut later_age, mut later) = (0.0, driven_at(time));
    for index in 0..=(MEMORY * SAMPLES_PER_SECOND).ceil() as u32 {
        let sample_time = (last_sample - f64::from(index)) / SAMPLES_PER_SECOND;
        let age = time - sample_time;
        if age > later_age {
            let earlier = driven_at(sample_time);
            let velocity = (later - earlier) / (age - later_age);
            stretch += velocity * (response(age) - response(later_age));
            (later_age, later) = (age, earlier);
        }
    }
    stretch
}

/// The spring's stretch, `age` seconds after its driven end set off at one unit a second.
fn response(age: f64) -> f64 {
    let swing = (FREQUENCY * age).sin() / FREQUENCY;
    -swing * (-DECAY * age).exp() * smoothstep((MEMORY - age) / FADE)
}

/// Finds where the curves and the sequence turn the head, at any time. Takes that were exported from
/// this rig have followed through already, and idle sway is too slow to stretch the spring.
struct DrivenHead<'a> {
    scene: &'a Scene,
    overrides: &'a Overrides,
    /// For each channel, whether it turns the head, by itself or through others.
    turns_head: Vec<bool>,
    /// The channels that are set or held, and so are the same at every time.
    replaced: ChannelWeights,
    /// Room for every channel's value.
    values: Vec<f32>,
}

impl<'a> DrivenHead<'a> {
    fn new(scene: &'a Scene, overrides: &'a Overrides) -> Self {
        let count = scene.channels.all().len();
        let mut replaced = existing_channels(scene, &overrides.set);
        replaced.extend(existing_channels(scene, &overrides.held));
        Self {
            scene,
            overrides,
            turns_head: Vec::from_iter((0..count).map(|channel| turns_head(scene, channel))),
            replaced,
            values: vec![0.0; count],
        }
    }

    /// Yaw, pitch and roll, in degrees.
    fn angles_at(&mut self, time: f64) -> DVec3 {
        let (scene, values) = (self.scene, &mut self.values);
        values.fill(0.0);
        for layer in layers::playing(scene, self.overrides, time) {
            if layer.kind != LayerKind::Baked {
                let is_wanted = |channel: ChannelId| self.turns_head[channel];
                layer.sample_only(time, is_wanted, |id, value| values[id] += value);
            }
        }
        if !self.overrides.no_sequence {
            add_sequence(&scene.timeline.sequence, time, values);
        }
        for entry in &self.replaced {
            values[entry.channel] = entry.weight;
        }
        units::expand_emotions(scene, values);
        units::sum_sides(scene, values);
        units::turn_head_and_eyes(scene, values);
        Vec3::from(Control::HEAD.map(|control| values[scene.channels.control(control)])).as_dvec3()
    }
}

fn turns_head(scene: &Scene, channel: ChannelId) -> bool {
    let does_directly = |channel: ChannelId| match scene.channels[channel].kind {
        ChannelKind::Control(control) => Control::HEAD.contains(&control),
        ChannelKind::Unit { unit, .. } => units::turns_head(unit),
        _ => false,
    };
    let mut parts = scene.emotion_parts(channel).iter();
    does_directly(channel) || parts.any(|part| does_directly(part.channel))
}
