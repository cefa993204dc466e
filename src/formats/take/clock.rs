//! The names by which a take's column or key tells the time.

/// The frame rate of a file that has frames but no times.
pub const DEFAULT_FPS: f64 = 30.0;

/// Unix time has ten digits in seconds, and thirteen in milliseconds. This lies between.
const LATEST_UNIX_SECONDS: f64 = 1e11;

/// The ways in which a column can tell the time. The most trusted sorts first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clock {
    /// Seconds from the start of the scene.
    Seconds,
    /// Seconds from any origin, so only their differences count.
    Timestamp,
    Milliseconds,
    Frames,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TimeColumn {
    pub clock: Clock,
    pub index: usize,
}

impl Clock {
    /// `name` has been through [`plain_name`].
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "time" | "t" | "seconds" | "times" | "timesec" | "timeseconds" => Some(Self::Seconds),
            "timestamp" | "timestamps" | "timecode" => Some(Self::Timestamp),
            "ms" | "timems" | "timestampms" | "milliseconds" => Some(Self::Milliseconds),
            "frame" | "frames" | "framenumber" | "frameindex" | "frameid" | "frameidx" => {
                Some(Self::Frames)
            }
            _ => None,
        }
    }

    pub fn is_named(name: &str) -> bool {
        Self::named(name).is_some()
    }

    pub fn seconds_per_unit(self, first_reading: f64) -> f64 {
        if self == Self::Milliseconds || first_reading >= LATEST_UNIX_SECONDS {
            1e-3
        } else {
            1.0
        }
    }
}

/// A name's digits, and its letters in lower case. Known columns are found by this.
pub fn plain_name(name: &str) -> String {
    let kept = name.chars().filter(char::is_ascii_alphanumeric);
    kept.map(|letter| letter.to_ascii_lowercase()).collect()
}
