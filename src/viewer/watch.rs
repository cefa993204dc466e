//! Reloads the scene on its own thread whenever a file that it names changes.
//!
//! Folders are watched rather than files, because a watch on a file dies when an editor saves by renaming.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use notify::event::{EventKind, ModifyKind};
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::error::{Error, Result};
use crate::scene::{Loader, Request, Scene, Sources};
use crate::{console, render};

/// A save is several events; it is over when this passes without another.
const QUIET: Duration = Duration::from_millis(10);
/// A failure is reported only if it lasts this long: the file may be half written, or deleted and about to return.
const GRACE: Duration = Duration::from_millis(200);
/// A stream of events that never stops does not hold a reload up for longer.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

enum Message {
    Changed(Event),
    Open(PathBuf),
}

/// The drawing thread's end.
pub struct Reloads {
    pub scenes: Receiver<Result<Scene>>,
    messages: Sender<Message>,
}

impl Reloads {
    /// `loader` has just loaded `request`.
    pub fn start(loader: Loader, request: Request) -> Self {
        let ((messages, inbox), (outbox, scenes)) = (mpsc::channel(), mpsc::channel());
        let worker = Worker { loader, request, inbox, messages: messages.clone(), watcher: None };
        std::thread::spawn(move || worker.run(&outbox));
        Self { scenes, messages }
    }

    /// Follows this scene file from now on.
    pub fn open(&self, file: PathBuf) {
        // The worker outlives this end.
        let _ = self.messages.send(Message::Open(file));
    }
}

struct Worker {
    loader: Loader,
    request: Request,
    inbox: Receiver<Message>,
    messages: Sender<Message>,
    watcher: Option<(RecommendedWatcher, Vec<PathBuf>)>,
}

impl Worker {
    fn run(mut self, outbox: &Sender<Result<Scene>>) {
        let mut shown = (self.loader.sources.clone(), None);
        let mut is_due = false;
        loop {
            self.watch();
            if !is_due && !self.loader.sources.is_stale() {
                self.wait(Duration::MAX);
            }
            let settling = Instant::now();
            while self.wait(QUIET) && settling.elapsed() < LONGEST_WAIT {}
            let scene = self.loader.load(&self.request);
            is_due = scene.is_err() && !is_due && self.wait(GRACE);
            let outcome = (self.loader.sources.clone(), scene.as_ref().err().cloned());
            // A new file that the scene does not use, such as an editor's backup, changes nothing.
            if is_due || outcome == shown {
                continue;
            }
            shown = outcome;
            if outbox.send(scene.inspect(render::prepare)).is_err() {
                return;
            }
        }
    }

    /// Whether something that may matter happened in time.
    fn wait(&mut self, time: Duration) -> bool {
        let start = Instant::now();
        loop {
            match self.inbox.recv_timeout(time.saturating_sub(start.elapsed())) {
                Ok(Message::Changed(event)) if !may_matter(&event, &self.loader.sources) => {}
                Ok(Message::Changed(event)) => {
                    // The watch on a folder that is moved or deleted goes with it.
                    let is_watched = |path: &PathBuf| {
                        self.watcher.iter().flat_map(|(_, folders)| folders).any(|folder| folder == path)
                    };
                    if event.paths.iter().any(is_watched) {
                        self.watcher.iter_mut().for_each(|(_, folders)| folders.clear());
                    }
                    return true;
                }
                Ok(Message::Open(file)) => {
                    self.request = self.request.with_scene(file);
                    return true;
                }
                Err(_) => return false,
            }
        }
    }

    /// A folder that is missing is awaited in the nearest one above it.
    fn watch(&mut self) {
        let existing = |folder: &PathBuf| {
            std::path::absolute(Path::new(".").join(folder)).ok()?.ancestors().find_map(|path| path.canonicalize().ok())
        };
        let folders: Vec<_> = self.loader.sources.folders.iter().filter_map(existing).collect();
        if self.watcher.as_ref().is_some_and(|(_, watched)| *watched == folders) {
            return;
        }
        let messages = self.messages.clone();
        let forward =
            move |event: notify::Result<Event>| drop(messages.send(Message::Changed(event.unwrap_or_default())));
        let watcher = notify::recommended_watcher(forward).and_then(|mut watcher| {
            folders.iter().try_for_each(|folder| watcher.watch(folder, RecursiveMode::NonRecursive)).map(|()| watcher)
        });
        match watcher {
            Ok(watcher) => self.watcher = Some((watcher, folders)),
            Err(cause) => console::note(Error::new(format!("edits may not be followed: {cause}")).as_warning()),
        }
    }
}

fn may_matter(event: &Event, sources: &Sources) -> bool {
    let is_source = |path: &PathBuf| sources.files.keys().any(|file| file.file_name() == path.file_name());
    match event.kind {
        // Or a reload would set itself off.
        EventKind::Access(_) => false,
        EventKind::Modify(ModifyKind::Data(_) | ModifyKind::Metadata(_)) => event.paths.iter().any(is_source),
        _ => true,
    }
}
