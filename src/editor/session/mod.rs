//! All of the editor's state but the widgets and the mouse, as a few parts with one job each.
//!
//! A function takes only the parts that it needs. [`Session`] holds them all, and does the work
//! that spans them: it works out the pose, fades to a new one, and takes a reloaded scene.

mod clock;
mod conflict_monitor;
mod display;
mod live;
mod live_names;
mod marking;
mod notices;
mod orbit;
mod posing;
mod reloading;
mod stage;
mod state;
mod tools;

pub use clock::Clock;
pub use display::{DisplayState, HeatMap};
pub use live::{Counts, EASE_OUT, LiveState};
pub use marking::Marking;
pub use notices::Notices;
pub use posing::{ManualPose, Posing};
pub use stage::Stage;
pub use state::Session;
pub use tools::{Tool, Tools};
