//! What miniquad leaves undone on macOS: freeing autoreleased objects, and measuring the title bar.

use std::cell::Cell;
use std::ffi::c_void;
use std::mem::ManuallyDrop;

use miniquad::native::apple::frameworks::{NO, NSRect, ObjcId, class, msg_send, sel, sel_impl};

#[link(name = "objc")]
unsafe extern "C" {
    fn objc_autoreleasePoolPush() -> *mut c_void;
    fn objc_autoreleasePoolPop(pool: *mut c_void);
}

/// Frees, when it is dropped, what Cocoa and the OpenGL driver have autoreleased since it was made.
pub(super) struct AutoreleasePool(*mut c_void);

impl AutoreleasePool {
    pub(super) fn new() -> Self {
        // SAFETY: it takes no arguments.
        Self(unsafe { objc_autoreleasePoolPush() })
    }
}

impl Drop for AutoreleasePool {
    fn drop(&mut self) {
        // SAFETY: a pool is dropped only while it is its thread's innermost.
        unsafe { objc_autoreleasePoolPop(self.0) }
    }
}

/// Frees what the window's last frame left. Call it first in each frame, straight from miniquad.
///
/// miniquad's loop has no pool, and handles events and swaps buffers between its calls to this
/// program. So each pool is kept open from one frame into the next.
pub fn renew_frame_pool() {
    thread_local! {
        // When the thread ends, other pools may lie inside this one, so it is not dropped then.
        static POOL: Cell<Option<ManuallyDrop<AutoreleasePool>>> = const { Cell::new(None) };
    }
    if is_inside_run_loop() {
        return;
    }
    drop(POOL.take().map(ManuallyDrop::into_inner));
    POOL.set(Some(ManuallyDrop::new(AutoreleasePool::new())));
}

/// While the window is resized, miniquad draws from inside AppKit, whose own pools are then open.
/// It tells that case from its own loop by this same test.
fn is_inside_run_loop() -> bool {
    // SAFETY: every thread has a run loop, and both methods return an object or nil.
    let mode: ObjcId = unsafe {
        let run_loop: ObjcId = msg_send![class!(NSRunLoop), currentRunLoop];
        msg_send![run_loop, currentMode]
    };
    !mode.is_null()
}

/// The title bar's height in points. miniquad's `set_window_size` counts it as part of the window.
pub fn title_bar_height() -> u32 {
    let view = miniquad::window::apple_view();
    // SAFETY: the view lives in its window for as long as miniquad runs, and both have a `frame`.
    let (outer, inner): (NSRect, NSRect) = unsafe {
        let window: ObjcId = msg_send![view, window];
        (msg_send![window, frame], msg_send![view, frame])
    };
    (outer.size.height - inner.size.height).round() as u32
}

/// A closed window frees itself, and miniquad then draws one more frame in it. With pools that are
/// emptied, that would use freed memory.
pub fn keep_window_when_closed() {
    let view = miniquad::window::apple_view();
    // SAFETY: the view is in its window, and the method takes one `BOOL`.
    unsafe {
        let window: ObjcId = msg_send![view, window];
        let () = msg_send![window, setReleasedWhenClosed: NO];
    }
}
