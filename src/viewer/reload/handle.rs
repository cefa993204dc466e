//! The window's end of the reloading thread.

use std::sync::mpsc::{self, Receiver, Sender};

use super::worker::{Message, Reload, Worker};
use crate::load::LoadedScene;
use crate::load::{Loader, Request};

pub struct Reloads {
    pub inbox: Receiver<Reload>,
    worker: Sender<Message>,
}

impl Reloads {
    /// `loader` has just loaded `scene`.
    pub fn start(loader: Loader, scene: &LoadedScene) -> Self {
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
