//! The window's end of live capture: chooses the addresses, and starts and ends recordings.

use std::net::SocketAddr;

use super::listener::Listener;
use super::recording::Recording;
use crate::console;
use crate::editor::{Counts, LiveState};
use crate::error::{Error, Result};
use crate::viewer::save;

#[derive(Default)]
pub struct Live {
    listener: Listener,
    /// Addresses from the command line win over the scene's, even after a reload.
    is_from_command_line: bool,
}

impl Live {
    /// Opens nothing if neither the command line nor the scene has any addresses.
    pub fn open(from_command_line: &[SocketAddr], from_scene: &[SocketAddr]) -> Result<Self> {
        let mut live = Self {
            listener: Listener::open(from_command_line)?,
            is_from_command_line: !from_command_line.is_empty(),
        };
        live.follow(from_scene)?;
        Ok(live)
    }

    /// Listens on a scene's addresses, unless the command line gave some.
    pub fn follow(&mut self, from_scene: &[SocketAddr]) -> Result<()> {
        if !self.is_from_command_line && from_scene != self.listener.addresses {
            // The old listener goes first, which ends any recording and frees its ports.
            *self = Self::default();
            self.listener = Listener::open(from_scene)?;
        }
        Ok(())
    }

    pub fn state(&self) -> LiveState {
        let received = self.listener.received();
        LiveState {
            is_listening: !self.listener.addresses.is_empty(),
            is_recording: received.recording.is_some(),
            is_streaming: received.is_streaming(),
            frame: received.frame.clone(),
            set: received.set.clone(),
            counts: received.counts,
        }
    }

    pub fn counts(&self) -> Counts {
        self.listener.received().counts
    }

    /// Why a recording has ended by itself, if one has since the last call.
    pub fn take_recording_error(&self) -> Option<Error> {
        self.listener.received().recording_error.take()
    }

    /// Starts a recording or ends one, and returns a message that says which.
    pub fn toggle_recording(&mut self) -> Result<String> {
        if self.listener.addresses.is_empty() {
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
        let recording = Recording::start(save::next_numbered_path("csv"))?;
        let message = format!("recording to {}; R ends it", recording.path().display());
        received.recording = Some(recording);
        received.record_now();
        Ok(message)
    }

    /// Call this when the window closes. It adds the take's last row, and prints the file's path.
    pub fn end_any_recording(&mut self) {
        if self.state().is_recording {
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
