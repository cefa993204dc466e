//! What this program does differently on each window system: finding the display, scrolling, sizing
//! the window, and taking drops.

use std::env;
use std::path::PathBuf;

use glam::UVec2;
use miniquad::window;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Desktop {
    X11,
    Wayland,
    Windows,
    MacOs,
}

impl Desktop {
    /// The window systems that this OS may have, best first. X11 comes before Wayland, which
    /// miniquad supports less fully.
    pub fn candidates() -> &'static [Self] {
        if cfg!(windows) {
            &[Self::Windows]
        } else if cfg!(target_os = "macos") {
            &[Self::MacOs]
        } else {
            &[Self::X11, Self::Wayland]
        }
    }

    /// Fails with the reason if this display is plainly missing. miniquad would only panic.
    pub fn check(self) -> Result<(), String> {
        match self {
            Self::X11 => required_variable("DISPLAY").map(drop),
            Self::Wayland => check_wayland(),
            Self::Windows | Self::MacOs => Ok(()),
        }
    }

    /// Converts the system's unit of scrolling to notches of a wheel. A trackpad gives fractions.
    pub fn notches(self, scrolled: f32) -> f32 {
        let per_notch = match self {
            Self::X11 => 1.0,
            Self::Windows => 120.0,
            // These count the points that the fingers have moved, which for a swipe is hundreds.
            Self::MacOs => 40.0,
            Self::Wayland => 30.0,
        };
        scrolled / per_notch
    }

    /// Resizes the window to `points` times the DPI scale, or less if the screen is too small.
    pub fn resize_window(self, points: UVec2) {
        /// The room that the title bar and the borders take, in points.
        const DECORATIONS: UVec2 = UVec2::new(16, 48);
        let scale = window::dpi_scale();
        #[cfg(target_os = "macos")]
        let points = points + UVec2::Y * super::macos::title_bar_height();
        let takes_points = matches!(self, Self::MacOs | Self::Wayland);
        if takes_points || scale <= 1.0 {
            window::set_window_size(points.x, points.y);
            return;
        }
        let in_pixels = |points: UVec2| (points.as_vec2() * scale).round().as_uvec2();
        let Some(room) = self.room_for_a_window(in_pixels(DECORATIONS)) else {
            window::set_window_size(in_pixels(points).x, in_pixels(points).y);
            return;
        };
        let size = in_pixels(points).min(room).max(points);
        window::set_window_size(size.x, size.y);
        if self == Self::Windows {
            // The window grows from its top left, and nothing keeps it on the screen.
            let corner = room.saturating_sub(size) / 2;
            window::set_window_position(corner.x, corner.y);
        }
    }

    /// Does what miniquad leaves undone in a window that it has just opened with this size.
    pub fn prepare_new_window(self, points: UVec2) {
        #[cfg(target_os = "macos")]
        super::macos::keep_window_when_closed();
        // X11 and Windows took the size as pixels.
        if matches!(self, Self::X11 | Self::Windows) && window::dpi_scale() > 1.0 {
            self.resize_window(points);
        }
    }

    /// The largest window, in pixels, that fits on the screen with its title bar and borders.
    fn room_for_a_window(self, _frame: UVec2) -> Option<UVec2> {
        #[cfg(target_os = "linux")]
        return super::x11::room_for_a_window(_frame).ok();
        #[cfg(windows)]
        return super::windows::work_area().map(|area| area.saturating_sub(_frame));
        #[cfg(not(any(target_os = "linux", windows)))]
        None
    }

    /// The paths of the drop that miniquad has just reported. miniquad leaves folders out, so X11
    /// is asked directly.
    pub fn dropped_paths(self) -> Vec<PathBuf> {
        #[cfg(target_os = "linux")]
        if self == Self::X11
            && let Ok(paths) = super::x11::dropped_paths()
            && !paths.is_empty()
        {
            return paths;
        }
        (0..window::dropped_file_count())
            .filter_map(window::dropped_file_path)
            .collect()
    }
}

fn check_wayland() -> Result<(), String> {
    let display = required_variable("WAYLAND_DISPLAY")?;
    let folder = PathBuf::from(env::var_os("XDG_RUNTIME_DIR").unwrap_or_default());
    let socket = folder.join(&display);
    if !socket.exists() {
        return Err(format!(
            "WAYLAND_DISPLAY is `{display}`, but there is no `{}`",
            socket.display()
        ));
    }
    Ok(())
}

fn required_variable(name: &str) -> Result<String, String> {
    match env::var(name) {
        Ok(value) if !value.is_empty() => Ok(value),
        _ => Err(format!("{name} is not set")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_notch_is_a_notch_and_a_trackpad_moves_by_less() {
        assert_eq!(Desktop::X11.notches(-1.0), -1.0);
        assert_eq!(Desktop::Windows.notches(-120.0), -1.0);
        // A gentle swipe: sixty events of three points.
        let swipe: f32 = (0..60).map(|_| Desktop::MacOs.notches(3.0)).sum();
        assert!((3.0..6.0).contains(&swipe), "{swipe}");
    }
}
