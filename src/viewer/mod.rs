//! The window: plays a scene, follows edits to its files, and lets the user pose it.

mod actions;
mod app;
mod clashes;
mod clock;
mod desktop;
mod gui;
mod hands;
mod input;
mod keyboard;
mod keys;
mod live;
mod notices;
mod orbit;
mod panel;
mod pointer;
mod reload;
mod save;
mod session;
mod window;

pub use app::{NoWindow, play};
pub use keys::key_list;
pub use live::Live;
pub use session::Opening;
pub use window::open_window;
