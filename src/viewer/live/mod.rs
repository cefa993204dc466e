//! Live capture as one more source of channel values.

mod listener;

use std::net::SocketAddr;
use std::time::Duration;

use super::save;
use crate::curve::smoothstep;
use crate::error::{Error, Result};
use crate::motion::{Named, Overrides};
use crate::scene::{Router, Scene, Terms};
use crate::{console, files};
use listener::{Listener, Recording};

/// A stream that is silent for this long has stopped.
const SILENCE: Duration = Duration::from_millis(500);
/// Seconds in which the face takes a stream up, and lets it go.
const EASE_IN: f64 = 0.15;
const EASE_OUT: f64 = 0.6;

pub struct Live {
    listener: Listener,
    /// The command line's addresses, which win over the scene's.
    forced: Vec<SocketAddr>,
    frame: Named,
    set: Named,
    /// What each name of the frame drives.
    routes: Vec<Option<Terms>>,
    /// From 0 to 1: how much of the frame shows.
    presence: f64,
    /// Datagrams taken into account so far, and the malformed among them.
    counted: (u64, u64),
}

impl Live {
    /// With no addresses from either, nothing is opened.
    pub fn open(forced: Vec<SocketAddr>, scene: &Scene) -> Result<Self> {
        let listener = Listener::open(if forced.is_empty() { &scene.listen } else { &forced })?;
        Ok(Self::new(listener, forced))
    }

    fn new(listener: Listener, forced: Vec<SocketAddr>) -> Self {
        Self {
            listener,
            forced,
            frame: Named::new(),
            set: Named::new(),
            routes: Vec::new(),
            presence: 0.0,
            counted: (0, 0),
        }
    }

    pub fn follow(&mut self, scene: &Scene) -> Result<()> {
        self.frame.clear();
        self.routes.clear();
        if self.forced.is_empty() && scene.listen != self.listener.addresses {
            // Dropping the old one saves any recording, and frees the ports.
            *self = Self::new(Listener::open(&[])?, Vec::new());
            self.listener = Listener::open(&scene.listen)?;
        }
        Ok(())
    }

    pub fn is_listening(&self) -> bool {
        !self.listener.addresses.is_empty()
    }

    pub fn is_moving(&self) -> bool {
        self.presence > 0.0 || self.listener.heard().datagrams != self.counted.0
    }

    /// Takes in what has arrived, and gives any warnings.
    pub fn advance(&mut self, scene: &Scene, seconds: f64) -> Vec<Error> {
        let heard = self.listener.heard();
        let mut warnings = Vec::new();
        if !heard.frame.keys().eq(self.frame.keys()) {
            self.routes = Router::new(&scene.rig, &scene.face, &scene.channels)
                .route_all(heard.frame.keys().map(|name| (name.as_str(), false)));
            let unused: Vec<_> = heard
                .frame
                .keys()
                .zip(&self.routes)
                .filter(|(_, terms)| terms.is_none())
                .map(|(name, _)| name.as_str())
                .collect();
            warnings
                .extend((!unused.is_empty()).then(|| {
                    Error::new(format!("these live values drive nothing on this rig: {}", unused.join(", ")))
                }));
        }
        warnings.extend(
            heard
                .set
                .keys()
                .filter(|name| !self.set.contains_key(*name))
                .filter_map(|name| scene.channels.find(name).err()),
        );
        if heard.malformed.checked_ilog10() > self.counted.1.checked_ilog10() {
            warnings.push(Error::new(format!("{} malformed datagrams dropped so far", heard.malformed)));
        }
        (self.frame, self.set, self.counted) =
            (heard.frame.clone(), heard.set.clone(), (heard.datagrams, heard.malformed));
        let is_streaming = heard.frame_time.is_some_and(|time| time.elapsed() < SILENCE);
        self.presence = (self.presence + if is_streaming { seconds.min(0.1) / EASE_IN } else { -seconds / EASE_OUT })
            .clamp(0.0, 1.0);
        warnings
    }

    pub fn apply(&self, overrides: &mut Overrides) {
        let presence = smoothstep(self.presence) as f32;
        for (value, terms) in self.frame.values().zip(&self.routes).filter(|_| presence > 0.0) {
            overrides.added.extend(terms.iter().flatten().map(|&(channel, gain)| (channel, presence * gain * value)));
        }
        overrides.set.extend(self.set.clone());
    }

    pub fn status(&self) -> String {
        let state = if self.presence > 0.0 { "Live" } else { "Listening" };
        format!("{state}: {} datagrams, {} dropped", self.counted.0, self.counted.1)
    }

    pub fn is_recording(&self) -> bool {
        self.listener.heard().recording.is_some()
    }

    /// Starts a recording, or ends one and saves it.
    pub fn toggle_recording(&mut self) -> Result<String> {
        if !self.is_listening() {
            return Err(
                Error::new("there is no live input to record").help("add [live] to the scene, or run with --listen")
            );
        }
        let mut heard = self.listener.heard();
        heard.record();
        let Some(recording) = heard.recording.take() else {
            heard.recording = Some(Recording::start());
            heard.record();
            return Ok("recording; R ends it".into());
        };
        drop(heard);
        if recording.names.is_empty() {
            return Err(Error::new("nothing came in, so nothing was saved"));
        }
        let path = save::numbered("csv");
        files::write_new(&path, |out| recording.write(out)).map(|()| format!("saved {}", path.display()))
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        if self.is_recording() {
            console::note(self.toggle_recording().unwrap_or_else(|error| error.to_string()));
        }
    }
}
