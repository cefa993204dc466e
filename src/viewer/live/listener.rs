//! UDP sockets, each read on its own thread into one shared state.

use std::io::{self, ErrorKind, Write};
use std::net::{SocketAddr, UdpSocket};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use indexmap::IndexMap;

use super::{EASE_OUT, SILENCE};
use crate::error::{Error, Result};
use crate::formats::live::{self, Event};
use crate::motion::Named;
use crate::{console, limits};

/// A sender that invents names without end is not followed past this many.
const MOST_NAMES: usize = 4096;

#[derive(Default)]
pub struct Heard {
    /// The last frame of the stream, by the tracker's names, and when it came.
    pub frame: Named,
    pub frame_time: Option<Instant>,
    /// What `/player/set` has set.
    pub set: Named,
    pub datagrams: u64,
    pub malformed: u64,
    pub recording: Option<Recording>,
    /// By source and name.
    pending: IndexMap<(String, String), f32>,
    /// Whether a recording's rows are to hold `frame`.
    is_streaming: bool,
    is_closing: bool,
}

pub struct Listener {
    /// As they were asked for.
    pub addresses: Vec<SocketAddr>,
    heard: Arc<Mutex<Heard>>,
    threads: Vec<JoinHandle<()>>,
}

fn lock(heard: &Mutex<Heard>) -> MutexGuard<'_, Heard> {
    heard.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Listener {
    pub fn open(addresses: &[SocketAddr]) -> Result<Self> {
        /// How long closing may take.
        const PATIENCE: Duration = Duration::from_millis(100);
        let mut listener = Self { addresses: addresses.to_vec(), heard: Arc::default(), threads: Vec::new() };
        for address in addresses {
            let bound = UdpSocket::bind(address).and_then(|socket| {
                socket.set_read_timeout(Some(PATIENCE)).and(socket.local_addr()).map(|own| (socket, own))
            });
            let (socket, own) = bound.map_err(|cause| {
                Error::new(format!("cannot listen on {address}: {cause}"))
                    .help("close the program that has this port, or choose another")
            })?;
            console::note(format!("listening on {own}"));
            let heard = listener.heard.clone();
            listener.threads.push(std::thread::spawn(move || receive(&socket, &heard)));
        }
        Ok(listener)
    }

    pub fn heard(&self) -> MutexGuard<'_, Heard> {
        lock(&self.heard)
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.heard().is_closing = true;
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

fn receive(socket: &UdpSocket, heard: &Mutex<Heard>) {
    let mut buffer = vec![0; 1 << 16];
    while !lock(heard).is_closing {
        match socket.recv(&mut buffer) {
            Ok(length) => lock(heard).take(live::read(&buffer[..length])),
            Err(cause)
                if matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
            Err(cause) => return console::note(Error::new(format!("stopped listening: {cause}"))),
        }
    }
}

impl Heard {
    fn take(&mut self, events: Option<Vec<Event>>) {
        self.datagrams += 1;
        self.malformed += u64::from(events.is_none());
        for event in events.into_iter().flatten() {
            match event {
                Event::Value { source, name, value } if self.pending.len() < MOST_NAMES => {
                    self.pending.insert((source, name), value);
                }
                Event::Value { source, name, value } => {
                    self.pending.get_mut(&(source, name)).into_iter().for_each(|known| *known = value)
                }
                Event::Commit => {
                    self.notice_silence();
                    if !self.is_streaming {
                        self.record();
                    }
                    self.frame.clear();
                    self.pending
                        .iter()
                        .for_each(|((_, name), value)| *self.frame.entry(name.clone()).or_default() += value);
                    (self.frame_time, self.is_streaming) = (Some(Instant::now()), true);
                    self.record();
                }
                Event::Set(name, value) => self.jump(|set| {
                    set.extend((set.len() < MOST_NAMES || set.contains_key(&name)).then_some((name, value)))
                }),
                Event::Unset(name) => self.jump(|set| set.retain(|own, _| *own != name)),
                Event::UnsetAll => self.jump(Named::clear),
            }
        }
    }

    /// A row on each side keeps the change sudden when the recording plays.
    fn jump(&mut self, change: impl FnOnce(&mut Named)) {
        self.record();
        change(&mut self.set);
        self.record();
    }

    pub fn record(&mut self) {
        self.notice_silence();
        self.record_at(Instant::now());
    }

    /// Records the end of a stream as the window showed it: the last frame holds, then eases away.
    fn notice_silence(&mut self) {
        let end = self.frame_time.map(|last| last + SILENCE);
        if let Some(end) = end.filter(|&end| self.is_streaming && end < Instant::now()) {
            self.record_at(end);
            self.is_streaming = false;
            self.record_at(Instant::now().min(end + Duration::from_secs_f64(EASE_OUT)));
        }
    }

    fn record_at(&mut self, time: Instant) {
        let is_open =
            |recording: &&mut Recording| recording.start <= time && recording.rows.len() < limits::FRAMES.most;
        if let Some(recording) = self.recording.as_mut().filter(is_open) {
            let mut row = vec![0.0; recording.names.len()];
            for (name, &value) in self.frame.iter().filter(|_| self.is_streaming).chain(&self.set) {
                let column =
                    recording.names.get_index_of(name).unwrap_or_else(|| recording.names.insert_full(name.clone()).0);
                row.resize(recording.names.len(), 0.0);
                row[column] = value;
            }
            recording.rows.push(((time - recording.start).as_secs_f64(), row));
        }
    }
}

/// What came in, before it is routed to this rig, so that it plays on any.
pub struct Recording {
    start: Instant,
    pub names: indexmap::IndexSet<String>,
    /// Seconds, and a value for each name known by then.
    rows: Vec<(f64, Vec<f32>)>,
}

impl Recording {
    pub fn start() -> Self {
        Self { start: Instant::now(), names: Default::default(), rows: Vec::new() }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(
            std::iter::once("time".into()).chain(self.names.iter().map(|name| crate::formats::as_text(name))),
        )?;
        for (time, row) in &self.rows {
            let values = (0..self.names.len()).map(|column| row.get(column).unwrap_or(&0.0).to_string());
            table.write_record(std::iter::once(format!("{time:.4}")).chain(values))?;
        }
        table.flush()
    }
}
