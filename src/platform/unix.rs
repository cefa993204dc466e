//! What only Unix has: the signals that end a process, such as Ctrl-C, a closed terminal and
//! `kill`, and errors that come when a file is closed.

use std::ffi::c_int;
use std::fs::File;
use std::os::fd::IntoRawFd;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::{io, mem, ptr, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;

static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// On one of these signals, runs `clean_up` on another thread, then lets it end the process. A
/// signal that was ignored at startup, as SIGHUP is under `nohup`, stays ignored.
pub fn on_interrupt(clean_up: fn()) -> io::Result<()> {
    let mut heeded = vec![SIGINT, SIGHUP, SIGTERM, SIGXCPU];
    heeded.retain(|&signal| !is_ignored(signal));
    let mut signals = Signals::new(&heeded)?;
    thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            clean_up();
            die_of(signal);
        }
    })?;
    for signal in heeded {
        signal_hook::flag::register(signal, IS_INTERRUPTED.clone())?;
    }
    // Once this is handled, a write past a limit on file size fails as on a full disk.
    if !is_ignored(SIGXFSZ) {
        signal_hook::flag::register(SIGXFSZ, Arc::default())?;
    }
    Ok(())
}

/// Whether a signal has come, and the process is about to end.
pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::SeqCst)
}

/// Kills the group of processes that `leader` leads, if it leads one.
pub fn kill_group(leader: u32) {
    // SAFETY: this takes only numbers.
    unsafe { libc::killpg(leader as libc::pid_t, libc::SIGKILL) };
}

/// Dropping a file would ignore the error, which is how a file server says that it is full.
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is open, and nothing else owns it.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`. Given no new action, the call only writes the old one.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Re-raises the signal, as a shell script's loop stops only if its child dies of it. `exit` would
/// also be unsafe: it runs the graphics driver's destructors while other threads are drawing.
fn die_of(signal: c_int) -> ! {
    /// Shells report a death by a signal as this plus its number.
    const SIGNALLED: c_int = 128;
    // SAFETY: these take only numbers.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
        // The first process of a container cannot die of its own signal.
        libc::_exit(SIGNALLED + signal)
    }
}
