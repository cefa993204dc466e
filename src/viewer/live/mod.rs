//! Live capture as one more source of channel values.
//!
//! Threads take datagrams in as they come. Once a frame, [`Live`] copies what they have heard, routes its names to
//! this rig's channels, and eases the stream in or out.

mod heard;
mod listener;
mod recording;

use std::net::SocketAddr;
use std::time::Duration;

use super::save;
use crate::console;
use crate::curve::smoothstep;
use crate::error::{Error, Result};
use crate::motion::{NamedValues, Overrides};
use crate::scene::{ChannelWeights, Router, Scene};
use heard::{Counts, EASE_OUT, SILENCE};
use listener::Listener;
use recording::Recording;

/// How long the face takes to take a stream up.
const EASE_IN: Duration = Duration::from_millis(150);

#[derive(Default)]
pub struct Live {
    listener: Listener,
    /// Whether the addresses came from the command line, which wins over the scene.
    is_forced: bool,
    frame: NamedValues,
    set: NamedValues,
    /// What each name of the frame drives.
    routes: Vec<Option<ChannelWeights>>,
    /// From 0 to 1: how much of the frame shows.
    presence: f64,
    /// The datagrams that have been taken into account.
    counts: Counts,
}

impl Live {
    /// With no addresses from either, nothing is opened.
    pub fn open(forced: &[SocketAddr], scene: &Scene) -> Result<Self> {
        let mut live = Self::default();
        live.is_forced = !forced.is_empty();
        live.listener = Listener::open(if live.is_forced {
            forced
        } else {
            &scene.listen
        })?;
        Ok(live)
    }

    /// Gets ready for a reloaded scene.
    pub fn follow(&mut self, scene: &Scene) -> Result<()> {
        self.frame.clear();
        self.routes.clear();
        if !self.is_forced && scene.listen != self.listener.addresses {
            // The old one goes first, which ends any recording and frees the ports.
            *self = Self::default();
            self.listener = Listener::open(&scene.listen)?;
        }
        Ok(())
    }

    pub fn is_listening(&self) -> bool {
        !self.listener.addresses.is_empty()
    }

    pub fn is_moving(&self) -> bool {
        self.presence > 0.0 || self.listener.heard().counts != self.counts
    }

    /// Takes in what has arrived, and gives any warnings.
    pub fn advance(&mut self, scene: &Scene, seconds: f64) -> Vec<Error> {
        let heard = self.listener.heard();
        let mut warnings = Vec::new();
        if !heard.frame.keys().eq(self.frame.keys()) {
            let router = Router::new(&scene.face, &scene.channels);
            self.routes = router.route_all(
                &heard
                    .frame
                    .keys()
                    .map(|name| crate::scene::IncomingName {
                        name: name.clone(),
                        is_exact: false,
                    })
                    .collect::<Vec<_>>(),
            );
            warnings.extend(unrouted_warning(&heard.frame, &self.routes));
        }
        for name in heard
            .set
            .keys()
            .filter(|name| !self.set.contains_key(*name))
        {
            warnings.extend(scene.channels.find(name).err());
        }
        // At the first, the tenth, the hundredth, and so on.
        if heard.counts.malformed.checked_ilog10() > self.counts.malformed.checked_ilog10() {
            warnings.push(Error::new(format!(
                "{} malformed datagrams dropped so far",
                heard.counts.malformed
            )));
        }
        self.frame = heard.frame.clone();
        self.set = heard.set.clone();
        self.counts = heard.counts;
        let is_streaming = heard
            .frame_time
            .is_some_and(|time| time.elapsed() < SILENCE);
        self.presence = eased(self.presence, is_streaming, seconds);
        warnings
    }

    pub fn apply(&self, overrides: &mut Overrides) {
        overrides.set.extend(self.set.clone());
        let presence = smoothstep(self.presence) as f32;
        if presence == 0.0 {
            return;
        }
        for (value, terms) in self.frame.values().zip(&self.routes) {
            for &crate::scene::ChannelWeight {
                channel,
                weight: gain,
            } in terms.iter().flatten()
            {
                overrides.added.push(crate::scene::ChannelWeight {
                    channel,
                    weight: presence * gain * value,
                });
            }
        }
    }

    pub fn status(&self) -> String {
        let state = if self.presence > 0.0 {
            "Live"
        } else {
            "Listening"
        };
        format!(
            "{state}: {} datagrams, {} dropped",
            self.counts.datagrams, self.counts.malformed
        )
    }

    pub fn is_recording(&self) -> bool {
        self.listener.heard().recording.is_some()
    }

    /// Why a recording has ended by itself, if one has since the last call.
    pub fn take_recording_error(&self) -> Option<Error> {
        self.listener.heard().recording_error.take()
    }

    /// Starts a recording or ends one, and says which.
    pub fn toggle_recording(&mut self) -> Result<String> {
        if !self.is_listening() {
            let error = Error::new("there is no live input to record");
            return Err(error.help("add [live] to the scene, or run with --listen"));
        }
        let mut heard = self.listener.heard();
        heard.record_now();
        if let Some(recording) = heard.recording.take() {
            drop(heard);
            return recording.finish();
        }
        let recording = Recording::start(save::numbered("csv"))?;
        let message = format!("recording to {}; R ends it", recording.path().display());
        heard.recording = Some(recording);
        heard.record_now();
        Ok(message)
    }

    /// For when the window is closing. The take is on the disk either way; this adds its last row and names it.
    pub fn end_any_recording(&mut self) {
        if self.is_recording() {
            console::note(
                self.toggle_recording()
                    .unwrap_or_else(|error| error.to_string()),
            );
        }
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.end_any_recording();
    }
}

fn unrouted_warning(frame: &NamedValues, routes: &[Option<ChannelWeights>]) -> Option<Error> {
    let unrouted = frame
        .keys()
        .zip(routes)
        .filter(|(_, terms)| terms.is_none());
    let names: Vec<_> = unrouted.map(|(name, _)| name.as_str()).collect();
    if names.is_empty() {
        return None;
    }
    Some(Error::new(format!(
        "these live values drive nothing on this rig: {}",
        names.join(", ")
    )))
}

/// A stream's presence after so many seconds.
fn eased(presence: f64, is_streaming: bool, seconds: f64) -> f64 {
    /// Seconds. The first frame after an idle sleep is long, and must not skip the easing.
    const LONGEST_STEP: f64 = 0.1;
    if is_streaming {
        (presence + seconds.min(LONGEST_STEP) / EASE_IN.as_secs_f64()).min(1.0)
    } else {
        (presence - seconds / EASE_OUT.as_secs_f64()).max(0.0)
    }
}
