//! UDP sockets, each read on its own thread into one shared [`Received`].

use std::io;
use std::io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
use std::net::{SocketAddr, UdpSocket};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::JoinHandle;
use std::time::Duration;

use super::received::Received;
use crate::console;
use crate::error::{Error, Result};
use crate::formats::live;
use crate::shared::locked;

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
            let bound = socket.local_addr().unwrap_or(address);
            console::note(format!("listening on {bound}"));
            let shared = listener.shared.clone();
            let thread = std::thread::spawn(move || shared.receive(&socket));
            listener.threads.push(thread);
            listener.addresses.push(address);
        }
        Ok(listener)
    }

    pub fn received(&self) -> MutexGuard<'_, Received> {
        locked(&self.shared.received)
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
    /// A thread looks this often whether the listener is closing.
    const TIMEOUT: Duration = Duration::from_millis(100);
    let socket = UdpSocket::bind(address)?;
    socket.set_read_timeout(Some(TIMEOUT))?;
    Ok(socket)
}

impl SharedState {
    fn receive(&self, socket: &UdpSocket) {
        const MAX_DATAGRAM_BYTES: usize = 1 << 16;
        let mut buffer = vec![0; MAX_DATAGRAM_BYTES];
        while !self.is_closing.load(Ordering::Acquire) {
            match socket.recv(&mut buffer) {
                Ok(length) => {
                    let events = live::read(&buffer[..length]);
                    locked(&self.received).add_datagram(events);
                }
                Err(cause) if matches!(cause.kind(), WouldBlock | TimedOut | Interrupted) => {}
                Err(cause) => {
                    console::note(Error::new(format!("stopped listening: {cause}")));
                    return;
                }
            }
        }
    }
}
