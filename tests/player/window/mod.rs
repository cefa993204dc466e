//! The real window, with real keys, a real mouse and real saves.

mod closing;
pub mod dropping;
mod faults;
mod keying;
mod keys;
mod live;
pub mod platforms;
mod posing;
pub mod reloading;
mod sound;
mod timeline;

use image::Rgb;

/// The colours of a pin, and of one that is selected.
const PIN: Rgb<u8> = Rgb([40, 200, 255]);
pub const SELECTED_PIN: Rgb<u8> = Rgb([255, 170, 50]);
