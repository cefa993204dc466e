//! What the window saves into the user's scene: emotions, sculpted targets and landmarks.
//! Each function returns the message that says what it did.

mod emotion;
mod landmarks;
mod scene_file;
mod target;

pub use emotion::emotion;
pub use landmarks::landmarks;
pub use scene_file::scene_file_path;
pub use target::target;
