//! Reloads the scene, on its own thread, whenever a file that it was made from changes.
//!
//! What has changed is always found by comparing stamps. The system's events only say when to look; where they do
//! not come, as on a network drive or when a link is pointed elsewhere, a slow poll looks anyway. A scene that may
//! have been read in the middle of a save is held back until its files have stood still.

mod patience;
mod watcher;
mod worker;
mod working_folder;
mod writers;

use std::sync::mpsc::{self, Receiver, Sender};

use crate::load::Loader;
use crate::scene::{Request, Scene};
pub use worker::Reload;
use worker::{Message, Worker};

/// The drawing thread's end.
pub struct Reloads {
    pub inbox: Receiver<Reload>,
    worker: Sender<Message>,
}

impl Reloads {
    /// `loader` has just loaded `scene`.
    pub fn start(loader: Loader, scene: &Scene) -> Self {
        let (outbox, inbox) = mpsc::channel();
        let worker = Worker::new(loader, scene, outbox);
        let messages = worker.mailbox();
        std::thread::spawn(move || worker.run());
        Self {
            inbox,
            worker: messages,
        }
    }

    /// Plays and follows something else, if it loads.
    pub fn open(&self, request: Request) {
        // The worker outlives this end.
        let _ = self.worker.send(Message::Open(request));
    }
}
