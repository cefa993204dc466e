//! The colours that mean something in the window.

use egui::Color32;

/// Pins, and the selected channel.
pub const PIN: Color32 = Color32::from_rgb(40, 200, 255);
/// Whatever the user has taken over from the animation, and the selected pin.
pub const HELD: Color32 = Color32::from_rgb(255, 170, 50);

/// The backgrounds of messages.
pub const PROBLEM: Color32 = Color32::from_rgb(96, 20, 24);
pub const CAUTION: Color32 = Color32::from_rgb(110, 72, 10);
pub const PLAIN: Color32 = Color32::from_black_alpha(215);

pub const PANEL_BACKGROUND: Color32 = Color32::from_rgb(30, 32, 37);
