//! Turns live capture into overrides: routes the sender's names to this rig's channels, and eases
//! the stream in and out. The shell does the receiving.

use std::time::Duration;

use super::live_names::NameWarnings;
use crate::curve::smoothstep;
use crate::error::Error;
use crate::motion::{NamedValues, Overrides};
use crate::scene::{ChannelWeight, Divider, IncomingName, Router, Routing, Scene};

/// How long the face takes to join a stream, and to go back to the animation after one.
const EASE_IN: Duration = Duration::from_millis(150);
pub const EASE_OUT: Duration = Duration::from_millis(600);
/// The present face is a running mean of the frames, with this time constant in seconds.
const PRESENT_FACE_SECONDS: f64 = 0.15;

/// What the shell has received so far. The default is a shell that does not listen.
#[derive(Default)]
pub struct LiveState {
    pub is_listening: bool,
    pub is_recording: bool,
    /// Whether frames are still coming.
    pub is_streaming: bool,
    /// The latest frame of the stream, by the sender's names.
    pub frame: NamedValues,
    /// The channels that `/player/set` has set.
    pub set: NamedValues,
    pub counts: Counts,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Counts {
    pub datagrams: u64,
    pub malformed: u64,
}

#[derive(Default)]
pub struct LiveInput {
    state: LiveState,
    /// Which channels the names in the frame drive.
    routing: Routing,
    /// How far the stream has been eased in, from 0 to 1.
    fade: f64,
    names: NameWarnings,
    /// The running mean of the stream's frames, which evens out a tracker's jitter.
    recent: NamedValues,
}

impl LiveInput {
    /// What had been received at the last frame.
    pub fn state(&self) -> &LiveState {
        &self.state
    }

    /// The performer's face just now, as `[live] neutral` takes it: the sender's own names and raw
    /// values, to three decimals. It leaves out those that are 0 or drive nothing.
    pub fn present_face(&self) -> NamedValues {
        let mut face = NamedValues::new();
        for (index, (name, value)) in self.recent.iter().enumerate() {
            let rounded = (value * 1000.0).round() / 1000.0;
            if rounded != 0.0 && !self.routing.unused.contains(&index) {
                face.insert(name.clone(), rounded);
            }
        }
        face
    }

    /// Whether a stream has any effect on the pose.
    pub fn is_showing(&self) -> bool {
        self.fade > 0.0
    }

    /// Whether the window has to go on running frames, though nothing else moves.
    pub(super) fn needs_frames(&self) -> bool {
        self.is_showing() || self.names.is_waiting()
    }

    /// Routes the stream to a reloaded scene, and returns any warnings.
    pub(super) fn reroute(&mut self, scene: &Scene, state: LiveState) -> Vec<Error> {
        self.state.frame.clear();
        self.routing = Routing::default();
        self.names.forget();
        // The scene may have named other ports, and then nothing is left to ease out.
        if state.counts.datagrams == 0 {
            self.fade = 0.0;
        }
        self.advance(scene, state, 0.0)
    }

    /// Stores what has arrived, advances the fade by `seconds`, and returns any warnings.
    pub(super) fn advance(&mut self, scene: &Scene, new: LiveState, seconds: f64) -> Vec<Error> {
        let old = &self.state;
        let mut warnings = Vec::new();
        if !new.frame.keys().eq(old.frame.keys()) {
            self.routing = route(scene, &new.frame);
            let unused = self.routing.unused.iter();
            for (name, _) in unused.filter_map(|&index| new.frame.get_index(index)) {
                self.names.note_unused(name);
            }
        }
        for name in new.set.keys() {
            if !old.set.contains_key(name) && scene.channels.get(name).is_none() {
                self.names.note_unused(name);
            }
        }
        let name_count = new.frame.len() + new.set.len();
        warnings.extend(self.names.advance(seconds, name_count, &scene.channels));
        // The warning comes at the first malformed datagram, the tenth, the hundredth, and so on.
        let malformed = new.counts.malformed;
        if malformed.checked_ilog10() > old.counts.malformed.checked_ilog10() {
            let message = format!("{malformed} malformed datagrams dropped so far");
            warnings.push(Error::new(message));
        }
        self.fade = advance_fade(self.fade, new.is_streaming, seconds);
        if old.is_streaming && new.frame.keys().eq(self.recent.keys()) {
            let share = 1.0 - (-seconds / PRESENT_FACE_SECONDS).exp() as f32;
            for (mean, value) in self.recent.values_mut().zip(new.frame.values()) {
                *mean += share * (value - *mean);
            }
        } else {
            self.recent = new.frame.clone();
        }
        self.state = new;
        warnings
    }

    pub(super) fn apply(&self, overrides: &mut Overrides) {
        overrides.set.extend(self.state.set.clone());
        let strength = smoothstep(self.fade) as f32;
        if strength == 0.0 {
            return;
        }
        for mix in &self.routing.mixes {
            let values = mix
                .feeds
                .iter()
                .map(|feed| feed.value(self.state.frame[feed.source].into()) as f32);
            overrides.added.push(ChannelWeight {
                channel: mix.channel,
                weight: strength * values.fold(f32::MIN, f32::max),
            });
        }
    }

    /// A line for the panel.
    pub fn status(&self) -> String {
        let state = if self.is_showing() {
            "Live"
        } else {
            "Listening"
        };
        let Counts {
            datagrams,
            malformed,
        } = self.state.counts;
        format!("{state}: {datagrams} datagrams, {malformed} dropped")
    }
}

fn route(scene: &Scene, frame: &NamedValues) -> Routing {
    let names: Vec<IncomingName> = frame
        .keys()
        .map(|name| IncomingName {
            name: name.clone(),
            is_exact: false,
        })
        .collect();
    let mut routing = Router::new(&scene.face, &scene.channels).route_all(&names);
    let inputs = Vec::from_iter(frame.keys().map(String::as_str));
    let divider = Divider {
        channels: &scene.channels,
        emotions: &scene.emotions,
    };
    scene.timeline.live.apply(&mut routing, &inputs, divider);
    routing
}

fn advance_fade(fade: f64, is_streaming: bool, seconds: f64) -> f64 {
    /// The first frame after an idle sleep is long, and counts for at most this many seconds.
    const MAX_STEP: f64 = 0.1;
    if is_streaming {
        (fade + seconds.min(MAX_STEP) / EASE_IN.as_secs_f64()).min(1.0)
    } else {
        (fade - seconds / EASE_OUT.as_secs_f64()).max(0.0)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::files::Memory;
    use crate::load::{Loader, Request, Subject};

    const HEAD: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    const SCENE: &str = "[[mesh]]\nfile = 'head.obj'\ntargets = 'browDown_L.obj'\n\
        [live]\nneutral = { browDownLeft = 0.2, head_yaw = 10 }\ngains = { brows = 1.5 }";

    #[test]
    fn a_stream_is_calibrated_and_the_present_face_is_raw() {
        let files = [
            ("input.toml", SCENE),
            ("head.obj", HEAD),
            ("browDown_L.obj", HEAD),
        ];
        let request = Request::of(Subject::File("input.toml".into()));
        let scene = Loader::new(Arc::new(Memory::new(files)))
            .load(&request)
            .unwrap()
            .scene;
        let named = |values: &[(&str, f32)]| -> NamedValues {
            values
                .iter()
                .map(|&(name, value)| (name.to_owned(), value))
                .collect()
        };
        let sent = [
            ("browDownLeft", 0.6),
            ("head_yaw", 4.0),
            ("head_roll", 0.0),
            ("tail", 1.0),
        ];
        let mut live = LiveInput::default();
        for _ in 0..3 {
            let state = LiveState {
                is_streaming: true,
                frame: named(&sent),
                ..LiveState::default()
            };
            live.advance(&scene, state, 0.1);
        }
        assert_eq!(live.present_face(), named(&sent[..2]));

        let mut overrides = Overrides::default();
        live.apply(&mut overrides);
        let added = scene.by_name(&overrides.added);
        assert!((added["browDown_L"] - 0.75).abs() < 1e-6);
        assert_eq!(added["head_yaw"], -6.0);
    }
}
