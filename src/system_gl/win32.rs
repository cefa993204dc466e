//! The Win32 window behind a WGL context: what miniquad leaves undone there.
#![allow(
    clippy::missing_const_for_thread_local,
    reason = "they are `const`, which clippy misses under MinGW"
)]

use std::cell::{Cell, RefCell};
use std::ffi::OsString;
use std::os::windows::ffi::OsStringExt;
use std::path::PathBuf;
use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::Graphics::Gdi::WindowFromDC;
use windows_sys::Win32::Graphics::OpenGL::wglGetCurrentDC;

use windows_sys::Win32::UI::Input::KeyboardAndMouse::{ReleaseCapture, SetCapture};
use windows_sys::Win32::UI::Shell::{DragFinish, DragQueryFileW, HDROP};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CallWindowProcW, GWLP_WNDPROC, GetQueueStatus, QS_ALLINPUT, SetWindowLongPtrW, WM_DROPFILES,
    WM_LBUTTONDOWN, WM_LBUTTONUP, WM_MBUTTONDOWN, WM_MBUTTONUP, WM_RBUTTONDOWN, WM_RBUTTONUP,
    WNDPROC,
};

use crate::render::Context;

thread_local! {
    static MINIQUAD_PROCEDURE: Cell<WNDPROC> = const { Cell::new(None) };
    static DROPPED: RefCell<Vec<PathBuf>> = const { RefCell::new(Vec::new()) };
}

/// Subclasses the window, so that [`window_procedure`] sees each message before miniquad does.
pub fn hook_window(_: &Context) {
    // SAFETY: the current context's window belongs to this thread, and `GWLP_WNDPROC` holds a
    // window procedure.
    unsafe {
        let window = WindowFromDC(wglGetCurrentDC());
        let previous =
            SetWindowLongPtrW(window, GWLP_WNDPROC, window_procedure as *const () as isize);
        MINIQUAD_PROCEDURE.set(std::mem::transmute::<isize, WNDPROC>(previous));
    }
}

/// Captures the mouse during a drag, so that a release outside the window still arrives. It also
/// handles file drops, because miniquad never reports them and aborts on a dropped folder.
unsafe extern "system" fn window_procedure(
    window: HWND,
    message: u32,
    wparam: WPARAM,
    lparam: LPARAM,
) -> LRESULT {
    /// In `wparam`: the left, right and middle buttons that are still down.
    const BUTTONS_DOWN: WPARAM = 0x01 | 0x02 | 0x10;
    // SAFETY: Windows calls this with a live window and, for `WM_DROPFILES`, with a drop's handle
    // in `wparam`.
    unsafe {
        match message {
            WM_LBUTTONDOWN | WM_RBUTTONDOWN | WM_MBUTTONDOWN => {
                SetCapture(window);
            }
            WM_LBUTTONUP | WM_RBUTTONUP | WM_MBUTTONUP if wparam & BUTTONS_DOWN == 0 => {
                ReleaseCapture();
            }
            WM_DROPFILES => {
                DROPPED.set(finish_drop(wparam as HDROP));
                return 0;
            }
            _ => {}
        }
        CallWindowProcW(MINIQUAD_PROCEDURE.get(), window, message, wparam, lparam)
    }
}

/// # Safety
/// `handle` must come from a `WM_DROPFILES` message, and must not be used again.
unsafe fn finish_drop(handle: HDROP) -> Vec<PathBuf> {
    /// In place of an index, asks how many paths there are.
    const COUNT: u32 = u32::MAX;
    let mut paths = Vec::new();
    // SAFETY: the handle is valid until `DragFinish`, and each buffer has room for its path and a
    // terminator.
    unsafe {
        for index in 0..DragQueryFileW(handle, COUNT, null_mut(), 0) {
            let length = DragQueryFileW(handle, index, null_mut(), 0);
            let mut path = vec![0; length as usize + 1];
            DragQueryFileW(handle, index, path.as_mut_ptr(), length + 1);
            paths.push(OsString::from_wide(&path[..length as usize]).into());
        }
        DragFinish(handle);
    }
    paths
}

/// What was dropped on the window since the last call.
pub fn take_dropped_paths() -> Vec<PathBuf> {
    DROPPED.take()
}

/// Tells whether the window has input waiting, so that an idle one can sleep and still answer at
/// once.
pub struct InputProbe;

impl InputProbe {
    pub fn new(_: &Context) -> Option<Self> {
        Some(Self)
    }

    pub fn has_input(&self, _: &Context) -> bool {
        // SAFETY: takes only flags. The high word has a bit for each kind of message that is in the
        // queue.
        unsafe { GetQueueStatus(QS_ALLINPUT) >> 16 != 0 }
    }
}
