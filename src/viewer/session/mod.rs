//! What the window is playing, and how: all of its state but the GL, the widgets and the mouse.
//!
//! `state` has the [`Session`] and works out its pose. `posing` and `reloading` change it, on
//! behalf of the user and of the files.

mod posing;
mod reloading;
mod state;

pub use state::{HeatMap, Launch, Session, Tool};
