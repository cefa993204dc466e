//! All of the editor's state but the widgets and the mouse, as a few parts with one job each.
//!
//! A function takes only the parts that it needs. [`Session`] holds them all, and does the work
//! that spans them: it works out the pose, fades to a new one, sets keys, edits the scene file,
//! and takes a reloaded scene.

mod clock;
mod conflict_monitor;
mod display;
mod editing;
mod fault_commands;
mod fault_list;
mod key_commands;
mod key_set;
mod keying;
mod live;
mod live_names;
mod marking;
mod notices;
mod orbit;
mod posing;
#[cfg(test)]
mod properties;
mod reloading;
mod script;
mod shown_fault;
mod stage;
mod state;
mod tools;

pub use clock::{Clock, FrameGrid};
pub use display::{DisplayState, HeatMap};
pub use key_commands::counted;
pub use key_set::{KeyEdit, KeySet};
pub use live::{Counts, EASE_OUT, LiveState};
pub use marking::Marking;
pub use notices::Notices;
pub use posing::{ManualPose, Posing};
pub use script::{Line, Script};
pub use shown_fault::ShownFault;
pub use stage::Stage;
pub use state::Session;
pub use tools::{Tool, Tools};
