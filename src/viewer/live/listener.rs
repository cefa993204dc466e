//! UDP sockets, each read on its own thread into one shared [`Received`].

use std::io::{self, ErrorKind};
use std::net::{SocketAddr, UdpSocket};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use super::received::Received;
use crate::console;
use crate::error::{Error, Result};
use crate::formats::live;

/// With no addresses, it receives nothing.
#[derive(Default)]
pub struct Listener {
    /// The addresses as they were asked for.
    pub addresses: Vec<SocketAddr>,
    shared: Arc<SharedState>,
    threads: Vec<JoinHandle<()>>,
}

#[derive(Default)]
struct SharedState {
    received: Mutex<Received>,
    is_closing: AtomicBool,
}

impl Listener {
    pub fn open(addresses: &[SocketAddr]) -> Result<Self> {
        let mut listener = Self::default();
        for &address in addresses {
            let socket = bind(address).map_err(|cause| {
                Error::new(format!("cannot listen on {address}: {cause}"))
                    .help("close the program that has this port, or choose another")
            })?;
            // For port 0, the system has chosen one.
            console::note(format!(
                "listening on {}",
                socket.local_addr().unwrap_or(address)
            ));
            let shared = listener.shared.clone();
            listener
                .threads
                .push(std::thread::spawn(move || shared.receive(&socket)));
            listener.addresses.push(address);
        }
        Ok(listener)
    }

    pub fn received(&self) -> MutexGuard<'_, Received> {
        self.shared.received()
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.shared.is_closing.store(true, Ordering::Release);
        for thread in self.threads.drain(..) {
            // A thread that panicked has said so already.
            let _ = thread.join();
        }
    }
}

fn bind(address: SocketAddr) -> io::Result<UdpSocket> {
    /// How long closing may take.
    const TIMEOUT: Duration = Duration::from_millis(100);
    let socket = UdpSocket::bind(address)?;
    socket.set_read_timeout(Some(TIMEOUT))?;
    Ok(socket)
}

impl SharedState {
    fn received(&self) -> MutexGuard<'_, Received> {
        self.received.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn receive(&self, socket: &UdpSocket) {
        const LARGEST_DATAGRAM: usize = 1 << 16;
        let mut buffer = vec![0; LARGEST_DATAGRAM];
        while !self.is_closing.load(Ordering::Acquire) {
            match socket.recv(&mut buffer) {
                Ok(length) => {
                    let events = live::read(&buffer[..length]);
                    self.received().add_datagram(events);
                }
                Err(cause) if is_only_a_pause(&cause) => {}
                Err(cause) => {
                    console::note(Error::new(format!("stopped listening: {cause}")));
                    return;
                }
            }
        }
    }
}

fn is_only_a_pause(cause: &io::Error) -> bool {
    matches!(
        cause.kind(),
        ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted
    )
}
