//! The window's side of live capture: what has been received, as overrides for this scene.

use std::net::SocketAddr;
use std::time::Duration;

use super::listener::Listener;
use super::received::{Counts, EASE_OUT};
use super::recording::Recording;
use crate::console;
use crate::curve::smoothstep;
use crate::error::{Error, Result};
use crate::motion::{NamedValues, Overrides};
use crate::scene::{ChannelWeight, IncomingName, Router, Routing, Scene};
use crate::viewer::file_names;

/// How long the face takes to take a stream up.
const EASE_IN: Duration = Duration::from_millis(150);

#[derive(Default)]
pub struct Live {
    listener: Listener,
    /// Addresses from the command line win over the scene's, even after a reload.
    is_from_command_line: bool,
    /// This and the next two fields are copies of what had been received at the last frame.
    frame: NamedValues,
    set: NamedValues,
    counts: Counts,
    /// What the names of the frame drive.
    routing: Routing,
    /// How far the stream has been eased in, from 0 to 1.
    fade: f64,
}

impl Live {
    /// Opens nothing if neither the command line nor the scene has any addresses.
    pub fn open(from_command_line: &[SocketAddr], from_scene: &[SocketAddr]) -> Result<Self> {
        let mut live = Self::default();
        live.is_from_command_line = !from_command_line.is_empty();
        let addresses = if live.is_from_command_line {
            from_command_line
        } else {
            from_scene
        };
        live.listener = Listener::open(addresses)?;
        Ok(live)
    }

    /// Gets ready for a reloaded scene.
    pub fn follow(&mut self, from_scene: &[SocketAddr]) -> Result<()> {
        // The next frame will then be routed afresh.
        self.frame.clear();
        self.routing = Routing::default();
        if !self.is_from_command_line && from_scene != self.listener.addresses {
            // The old listener goes first, which ends any recording and frees its ports.
            *self = Self::default();
            self.listener = Listener::open(from_scene)?;
        }
        Ok(())
    }

    pub fn is_listening(&self) -> bool {
        !self.listener.addresses.is_empty()
    }

    /// Whether a stream is showing, or a datagram has come since the last frame.
    pub fn is_moving(&self) -> bool {
        self.fade > 0.0 || self.listener.received().counts != self.counts
    }

    /// Takes in what has arrived, moves the fade on by `seconds`, and gives any warnings.
    pub fn advance(&mut self, scene: &Scene, seconds: f64) -> Vec<Error> {
        let received = self.listener.received();
        let mut warnings = Vec::new();
        if !received.frame.keys().eq(self.frame.keys()) {
            self.routing = route(scene, &received.frame);
            warnings.extend(unrouted_warning(&received.frame, &self.routing));
        }
        for name in received.set.keys() {
            if !self.set.contains_key(name)
                && let Err(unknown) = scene.channels.find(name)
            {
                warnings.push(unknown);
            }
        }
        // This is said at the first, the tenth, the hundredth, and so on.
        let malformed = received.counts.malformed;
        if malformed.checked_ilog10() > self.counts.malformed.checked_ilog10() {
            warnings.push(Error::new(format!(
                "{malformed} malformed datagrams dropped so far"
            )));
        }

        self.frame = received.frame.clone();
        self.set = received.set.clone();
        self.counts = received.counts;
        self.fade = advance_fade(self.fade, received.is_streaming(), seconds);
        warnings
    }

    pub fn apply(&self, overrides: &mut Overrides) {
        overrides.set.extend(self.set.clone());
        let strength = smoothstep(self.fade) as f32;
        if strength == 0.0 {
            return;
        }
        for mix in &self.routing.mixes {
            let values = mix
                .feeds
                .iter()
                .map(|feed| feed.factor * self.frame[feed.source]);
            overrides.added.push(ChannelWeight {
                channel: mix.channel,
                weight: strength * values.fold(f32::MIN, f32::max),
            });
        }
    }

    /// A line for the panel.
    pub fn status(&self) -> String {
        let state = if self.fade > 0.0 { "Live" } else { "Listening" };
        let Counts {
            datagrams,
            malformed,
        } = self.counts;
        format!("{state}: {datagrams} datagrams, {malformed} dropped")
    }

    pub fn is_recording(&self) -> bool {
        self.listener.received().recording.is_some()
    }

    /// Why a recording has ended by itself, if one has since the last call.
    pub fn take_recording_error(&self) -> Option<Error> {
        self.listener.received().recording_error.take()
    }

    /// Starts a recording or ends one, and says which.
    pub fn toggle_recording(&mut self) -> Result<String> {
        if !self.is_listening() {
            let error = Error::new("there is no live input to record");
            return Err(error.help("add [live] to the scene, or run with --listen"));
        }
        let mut received = self.listener.received();
        received.record_now();
        if let Some(recording) = received.recording.take() {
            // Finishing waits for the disk, which must not hold up the listening threads.
            drop(received);
            return recording.finish();
        }
        let recording = Recording::start(file_names::next_numbered("csv"))?;
        let message = format!("recording to {}; R ends it", recording.path().display());
        received.recording = Some(recording);
        received.record_now();
        Ok(message)
    }

    /// Call this when the window is closing. The take is on the disk either way, but this adds its
    /// last row and says where it is.
    pub fn end_any_recording(&mut self) {
        if self.is_recording() {
            match self.toggle_recording() {
                Ok(message) => console::note(message),
                Err(error) => console::note(error),
            }
        }
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.end_any_recording();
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
    Router::new(&scene.face, &scene.channels).route_all(&names)
}

fn unrouted_warning(frame: &NamedValues, routing: &Routing) -> Option<Error> {
    let names: Vec<&String> = frame.keys().collect();
    let unrouted: Vec<&str> = routing
        .unused
        .iter()
        .map(|&source| names[source].as_str())
        .collect();
    if unrouted.is_empty() {
        return None;
    }
    Some(Error::new(format!(
        "these live values drive nothing on this rig: {}",
        unrouted.join(", ")
    )))
}

fn advance_fade(fade: f64, is_streaming: bool, seconds: f64) -> f64 {
    /// Seconds. The first frame after an idle sleep is long, and must not skip the easing.
    const LONGEST_STEP: f64 = 0.1;
    if is_streaming {
        (fade + seconds.min(LONGEST_STEP) / EASE_IN.as_secs_f64()).min(1.0)
    } else {
        (fade - seconds / EASE_OUT.as_secs_f64()).max(0.0)
    }
}
