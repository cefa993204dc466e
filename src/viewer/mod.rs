//! The window. It plays a scene, follows edits to its files, and lets the user pose it.
//!
//! `session` is the state: what is playing, and what the user has changed about it. `input` takes
//! the system's events to the key table, the pointer and the panel, which all change the session.
//! `app` draws it.

mod actions;
mod app;
mod clock;
mod colors;
mod conflict_monitor;
mod desktop;
mod file_names;
mod gui;
mod history;
mod input;
mod keyboard;
mod keys;
mod live;
mod marking;
mod notices;
mod orbit;
mod panel;
mod picture;
mod play;
mod pointer;
mod reload;
mod save;
mod session;
mod speaker;
mod window;

pub use keys::key_list;
pub use live::Live;
pub use play::{NoWindow, play};
pub use session::Launch;
pub use window::open_window;
