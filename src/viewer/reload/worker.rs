//! The reloading thread. It sleeps until a file event or a poll finds a change. To avoid showing a
//! half-saved file, it then waits in three ways:
//!
//! 1. `debounce_events` lets the burst of events from one save end.
//! 2. `wait_for_writers` waits until no other program has a source file open for writing.
//! 3. After loading, `stays_unchanged_for` delays the result by `hold_back_time`, which is zero
//!    for an ordinary save. If a file changes meanwhile, the three steps start again.
//!
//! All three sleep in `receive_messages`. A request to open another scene cancels the reload.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use notify::Event;

use super::hold_back::hold_back_time;
use super::watcher::{self, Watcher};
use super::working_folder::WorkingFolder;
use crate::error::{Error, Result};
use crate::files::Sources;
use crate::load::{LoadedScene, Loader, Request};
use crate::platform::{Disk, Writers};
use crate::render;

/// What the window is told.
pub enum Reload {
    /// The files changed, and this is what they hold now.
    Edited(Result<LoadedScene>),
    /// The answer to [`Reloads::open`]. After a failure, the earlier scene is still watched.
    Opened(Result<LoadedScene>),
    /// A reload has been waiting a while for another program to close this file.
    WaitingFor(PathBuf),
}

enum Message {
    Changed(Event),
    Open(Request, Opening),
}

#[derive(Clone, Copy, PartialEq)]
enum Opening {
    AnotherScene,
    /// The scene that is playing, which is from now on to be loaded by another request.
    SameScene,
}

struct Worker {
    loader: Loader,
    request: Request,
    /// The files of the latest load, shown or not. A change to any of them starts a reload.
    sources: Sources,
    /// The files of the scene that is playing.
    last_good: Sources,
    /// Why the files do not load, if the window has been told that they do not.
    reported_error: Option<Error>,
    /// Whether a file event has come since the files were last found unchanged.
    has_file_event: bool,
    /// The scene that the window has asked for in place of `request`. It cancels a reload.
    to_open: Option<(Request, Opening)>,
    poll_interval: Duration,
    watcher: Watcher,
    writers: Writers,
    working_folder: WorkingFolder,
    inbox: Receiver<Message>,
    /// The other end of `inbox`, for the watcher to send to.
    to_worker: Sender<Message>,
    to_window: Sender<Reload>,
}

const MIN_POLL_INTERVAL: Duration = Duration::from_millis(250);
const MAX_POLL_INTERVAL: Duration = Duration::from_secs(5);

/// The window's end of the thread.
pub struct Reloads {
    pub inbox: Receiver<Reload>,
    to_worker: Sender<Message>,
}

impl Reloads {
    /// `loader` has just loaded `scene`.
    pub fn start(loader: Loader, scene: &LoadedScene) -> Self {
        let (to_window, inbox) = mpsc::channel();
        let (to_worker, worker_inbox) = mpsc::channel();
        let worker = Worker {
            loader,
            request: scene.provenance.request.clone(),
            sources: scene.provenance.sources.clone(),
            last_good: scene.provenance.sources.clone(),
            reported_error: None,
            has_file_event: false,
            to_open: None,
            poll_interval: MIN_POLL_INTERVAL,
            watcher: Watcher::default(),
            writers: Writers::default(),
            working_folder: WorkingFolder::remember(),
            inbox: worker_inbox,
            to_worker: to_worker.clone(),
            to_window,
        };
        std::thread::spawn(move || worker.run());
        Self { inbox, to_worker }
    }

    /// Asks the thread to load another scene and, if it loads, to watch that one instead.
    pub fn open(&self, request: Request) {
        // The worker outlives this end.
        let _ = self
            .to_worker
            .send(Message::Open(request, Opening::AnotherScene));
    }

    /// Says that the scene that is playing has been saved, and is now loaded by this request.
    pub fn continue_with(&self, request: Request) {
        let _ = self
            .to_worker
            .send(Message::Open(request, Opening::SameScene));
    }
}

impl Worker {
    /// Runs until the process ends.
    fn run(mut self) {
        self.watch();
        loop {
            if let Some((request, opening)) = self.to_open.take() {
                self.open(&request, opening);
            } else if self.is_stale() {
                self.reload();
            } else {
                self.has_file_event = false;
                if self.receive_messages(self.poll_interval) {
                    self.debounce_events();
                }
            }
        }
    }

    fn open(&mut self, request: &Request, opening: Opening) {
        let scene = self.loader.load(request);
        if scene.is_ok() || opening == Opening::SameScene {
            self.request = request.clone();
            self.sources = self.loader.sources.clone();
            self.watch();
            self.accept_or_note(&scene);
        }
        self.send(match opening {
            Opening::AnotherScene => Reload::Opened(scene),
            Opening::SameScene => Reload::Edited(scene),
        });
    }

    fn reload(&mut self) {
        /// A script may rewrite files without pause. From this attempt on, a load that looks
        /// complete is shown even if its files have changed again.
        const MAX_ATTEMPTS: usize = 3;
        for attempt in 1.. {
            // A change that a poll found first may still have its event on the way.
            if !self.has_file_event || attempt > 1 {
                self.debounce_events();
            }
            self.wait_for_writers();
            if self.to_open.is_some() {
                return;
            }
            let scene = self.loader.load(&self.request);
            self.sources = self.loader.sources.clone();
            self.watch();
            if self.is_already_shown(&scene) {
                return;
            }
            let hold_back = hold_back_time(
                &self.last_good,
                &self.sources,
                scene.is_ok(),
                self.has_file_event,
            );
            let is_last_attempt = attempt >= MAX_ATTEMPTS
                && hold_back.is_zero()
                && self.file_being_written().is_none();
            if is_last_attempt || self.stays_unchanged_for(hold_back) {
                self.accept_or_note(&scene);
                self.send(Reload::Edited(scene));
                return;
            }
        }
    }

    /// Whether the window has this result already, as when only an editor's backup file is new.
    fn is_already_shown(&self, scene: &Result<LoadedScene>) -> bool {
        match scene {
            Ok(scene) => {
                self.reported_error.is_none()
                    && scene.provenance.sources.files == self.last_good.files
            }
            Err(error) => self.reported_error.as_ref() == Some(error),
        }
    }

    fn accept_or_note(&mut self, scene: &Result<LoadedScene>) {
        self.reported_error = scene.as_ref().err().cloned();
        let Ok(scene) = scene else {
            return;
        };
        render::bake_ahead(&scene.scene);
        self.request = scene.provenance.request.clone();
        self.last_good = scene.provenance.sources.clone();
    }

    fn send(&self, reload: Reload) {
        // It fails only once the window has closed.
        let _ = self.to_window.send(reload);
    }

    fn watch(&mut self) {
        let to_worker = self.to_worker.clone();
        self.watcher.watch(&self.sources, move |event| {
            // The inbox lasts as long as the watcher.
            let _ = to_worker.send(Message::Changed(event));
        });
    }

    /// Whether a file has changed. It also sets the poll interval, so that polling stays cheap.
    fn is_stale(&mut self) -> bool {
        const WAIT_PER_CHECK_TIME: u32 = 200;
        let start = Instant::now();
        self.working_folder.follow();
        let is_stale = self.sources.is_stale(&Disk);
        self.poll_interval =
            (start.elapsed() * WAIT_PER_CHECK_TIME).clamp(MIN_POLL_INTERVAL, MAX_POLL_INTERVAL);
        is_stale
    }

    fn file_being_written(&self) -> Option<PathBuf> {
        self.writers.find(&self.sources, &self.last_good)
    }

    /// Waits up to `time`. Returns whether the sources stayed unchanged and had no writer.
    fn stays_unchanged_for(&mut self, time: Duration) -> bool {
        let start = Instant::now();
        self.receive_messages(Duration::ZERO);
        loop {
            if self.to_open.is_some() || self.is_stale() || self.file_being_written().is_some() {
                return false;
            }
            let remaining = time.saturating_sub(start.elapsed());
            if remaining.is_zero() {
                return true;
            }
            self.receive_messages(remaining.min(self.poll_interval));
        }
    }

    fn wait_for_writers(&mut self) {
        /// A shorter wait is not worth a message.
        const NOTICEABLE: Duration = Duration::from_secs(2);
        let start = Instant::now();
        let mut has_said_so = false;
        while let Some(file) = self.file_being_written() {
            if self.to_open.is_some() {
                return;
            }
            if !has_said_so && start.elapsed() >= NOTICEABLE {
                self.send(Reload::WaitingFor(file));
                has_said_so = true;
            }
            self.receive_messages(Writers::RECHECK);
        }
    }

    /// A save is several events, and is over when a moment passes without another.
    fn debounce_events(&mut self) {
        const QUIET: Duration = Duration::from_millis(10);
        /// This ends the wait even if the events never stop.
        const MAX_WAIT: Duration = Duration::from_millis(200);
        let start = Instant::now();
        while self.receive_messages(QUIET) && start.elapsed() < MAX_WAIT {}
    }

    /// Waits up to `time` for a relevant message, and empties the inbox. Returns whether one came.
    fn receive_messages(&mut self, time: Duration) -> bool {
        let start = Instant::now();
        let mut is_woken = false;
        loop {
            let remaining = if is_woken {
                Duration::ZERO
            } else {
                time.saturating_sub(start.elapsed())
            };
            match self.inbox.recv_timeout(remaining) {
                Ok(Message::Changed(event)) => {
                    self.writers.note(&event);
                    self.watcher.note(&event);
                    if watcher::may_matter(&event, &self.sources) {
                        self.has_file_event = true;
                        is_woken = true;
                    }
                }
                Ok(Message::Open(request, opening)) => {
                    self.to_open = Some((request, opening));
                    is_woken = true;
                }
                Err(_) => return is_woken,
            }
        }
    }
}
