//! The part of an FBX's timeline that one animation stack plays. Clips are often cut from one long
//! timeline, and a capture's may start at the time of day, so a stack need not start at 0.

use glam::DVec3;
use itertools::Itertools;

use crate::error::Error;

/// Keys that are less than this many seconds beyond a span are only the neighbours of its ends.
const MARGIN_SECONDS: f64 = 0.1;

/// The times are in seconds on the file's timeline.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: f64,
    pub end: f64,
}

impl Span {
    /// The span that the stack states, or that of its keys if it states none that has any of them.
    pub fn of(scene: &ufbx::Scene, stack: &ufbx::AnimStack, baked: &ufbx::BakedAnim) -> Self {
        let (mut start, mut end) = (stack.time_begin, stack.time_end);
        if !(start < end && start < baked.key_time_max && baked.key_time_min < end) {
            (start, end) = (baked.key_time_min, baked.key_time_max);
        }
        // Maya and Blender start a timeline at frame 1. Its frames keep their times, as in a glTF.
        if (start * scene.settings.frames_per_second).round() == 1.0 {
            start = 0.0;
        }
        Self { start, end }
    }

    /// The times of a curve's keys, with those outside the span moved to its ends.
    pub fn times_among(self, times: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut times = Vec::from_iter(times.map(|time| time.max(self.start).min(self.end)));
        times.dedup();
        times
    }

    /// A warning if the stack moves at times that none of the file's stacks plays.
    pub fn cut_keys_warning(
        self,
        scene: &ufbx::Scene,
        stack: &ufbx::AnimStack,
        baked: &ufbx::BakedAnim,
    ) -> Option<Error> {
        let (first, last) = moving_times(baked).into_iter().minmax().into_option()?;
        let Self { start, end } = self;
        let played = scene
            .anim_stacks
            .iter()
            .map(|own| (own.time_begin, own.time_end));
        let is_played = |time: f64| {
            let mut spans = played.clone().chain([(start, end)]);
            spans.any(|(start, end)| (start - MARGIN_SECONDS..end + MARGIN_SECONDS).contains(&time))
        };
        if is_played(first) && is_played(last) {
            return None;
        }
        let message = format!(
            "the animation `{}` moves from {first:.2} s to {last:.2} s, \
             and is set to play only from {start:.2} s to {end:.2} s",
            stack.element.name
        );
        Some(Error::new(message).help("to play it all, export it with a longer range of frames"))
    }
}

/// The times at which each curve starts and stops changing. Exporters put still keys anywhere.
fn moving_times(baked: &ufbx::BakedAnim) -> Vec<f64> {
    let mut times = Vec::new();
    let properties = baked.elements.iter().flat_map(|element| &element.props);
    let of_nodes = baked
        .nodes
        .iter()
        .flat_map(|node| [&node.translation_keys, &node.scale_keys]);
    for keys in properties.map(|property| &property.keys).chain(of_nodes) {
        let keys = keys
            .iter()
            .map(|key| (key.time, [key.value.x, key.value.y, key.value.z]));
        times.extend(ends_of_change(keys));
    }
    for node in &baked.nodes {
        let keys = node.rotation_keys.iter();
        times.extend(ends_of_change(
            keys.map(|key| (key.time, [key.value.x, key.value.y, key.value.z])),
        ));
    }
    times
}

fn ends_of_change(keys: impl Iterator<Item = (f64, [f64; 3])>) -> impl Iterator<Item = f64> {
    const TOLERANCE: f64 = 1e-5;
    let mut ends = None;
    for ((from, before), (to, after)) in keys.tuple_windows() {
        if !DVec3::from(before).abs_diff_eq(after.into(), TOLERANCE) {
            ends.get_or_insert([from, to])[1] = to;
        }
    }
    ends.into_iter().flatten()
}
