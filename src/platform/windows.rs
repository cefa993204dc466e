//! The size of the screen on Windows, and the console's events that ask a process to end: Ctrl-C,
//! Ctrl-Break, and a closed window.

use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::UVec2;
use windows_sys::Win32::Foundation::{FALSE, RECT, TRUE};
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::Win32::UI::WindowsAndMessaging::{SPI_GETWORKAREA, SystemParametersInfoW};
use windows_sys::core::BOOL;

static CLEAN_UP: OnceLock<fn()> = OnceLock::new();
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// On one of these events, runs `clean_up` on another thread, then lets Windows end the process.
pub fn on_interrupt(clean_up: fn()) -> io::Result<()> {
    CLEAN_UP.get_or_init(|| clean_up);
    // SAFETY: the handler is a function, and so outlives the process's last event.
    if unsafe { SetConsoleCtrlHandler(Some(handle_event), TRUE) } == FALSE {
        return Err(io::Error::last_os_error());
    }
    Ok(())
}

/// Whether such an event has come, and the process is about to end.
pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::SeqCst)
}

/// It leaves the event unhandled, so that Windows ends the process with the status that makes a
/// batch file stop.
extern "system" fn handle_event(_event: u32) -> BOOL {
    IS_INTERRUPTED.store(true, Ordering::SeqCst);
    if let Some(clean_up) = CLEAN_UP.get() {
        clean_up();
    }
    FALSE
}

/// The size of the main screen without the task bar, in pixels.
pub fn work_area() -> Option<UVec2> {
    let mut area = RECT::default();
    // SAFETY: `SPI_GETWORKAREA` writes one `RECT`.
    let result = unsafe { SystemParametersInfoW(SPI_GETWORKAREA, 0, (&raw mut area).cast(), 0) };
    let (width, height) = (
        area.right.abs_diff(area.left),
        area.bottom.abs_diff(area.top),
    );
    (result != FALSE).then_some(UVec2::new(width, height))
}
