//! The groups of arguments that several commands share.

mod draw;
mod scene;
mod share;
mod time;
mod values;

pub use draw::{DeviceArgs, DrawArgs, StyleArgs};
pub use scene::{OpenedScene, SceneArgs};
pub use share::ShareArgs;
pub use time::{Frames, TimeArgs, parse_rate};
pub use values::{parse_level, parse_number};
