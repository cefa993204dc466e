//! What the user sees and does in a window: the state of the scene that plays, the keys, the mouse
//! and the panel.
//!
//! Nothing here needs an operating system, so a desktop window and a web page can share it. That
//! host, the *shell*, passes in events and the time, draws, and serves each [`ShellRequest`].

mod actions;
pub mod colors;
mod fields;
pub mod keyboard;
mod keys;
mod overlay;
mod panel;
mod pointer;
mod request;
mod save;
mod screen;
mod session;
mod timeline;

pub use actions::press;
pub use keys::key_list;
pub use panel::set_style;
pub use request::{Save, ShellRequest};
pub use screen::Editor;
pub use session::{Counts, EASE_OUT, LiveState, Session};
