//! The window: plays a scene, follows edits to its files, and lets the user pose it.

mod app;
mod clashes;
mod clock;
mod hands;
mod keys;
mod live;
mod notices;
mod orbit;
mod panel;
mod pointer;
mod save;
mod session;
mod watch;
mod window;

pub use app::play;
pub use live::Live;
pub use session::Opening;
pub use window::{NoWindow, open_window};
