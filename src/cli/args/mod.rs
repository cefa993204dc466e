//! The groups of arguments that several commands share.

mod device;
mod scene;
mod share;
mod style;
mod time;
mod values;

pub use device::DeviceArgs;
pub use scene::{OpenedScene, SceneArgs};
pub use share::ShareArgs;
pub use style::StyleArgs;
pub use time::{Frames, TimeArgs, parse_rate};
pub use values::{parse_level, parse_number};
