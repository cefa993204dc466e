//! The events of live capture, into which the datagrams of every protocol are translated.

use crate::limits;

/// A sender's names beyond this many are ignored, so that it cannot use up the memory or the disk.
pub const MAX_LIVE_NAMES: usize = 1024;

#[derive(Debug, Clone, PartialEq)]
pub enum Event {
    /// A value that shows at once.
    Value(LiveValue),
    /// A value that shows at the next [`Event::Apply`], as VMC's blend shapes do.
    Staged(LiveValue),
    Apply,
    /// An eye's angle is exactly zero. Senders that do not track the eyes send that too, and it
    /// must not override their `eyeLook*` shapes. So this only clears the values from `source`.
    Centered {
        source: String,
    },
    /// Replaces a channel's curve with a value.
    Set {
        channel: String,
        value: f32,
    },
    /// Undoes a `Set`, so that the channel follows its curve again.
    Unset {
        channel: String,
    },
    UnsetAll,
}

#[derive(Debug, Clone, PartialEq)]
pub struct LiveValue {
    pub key: LiveKey,
    pub value: f32,
}

/// Readings of one name from different sources add up, as the neck's turn and the head's do.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct LiveKey {
    /// The sender's name for the bone or the shape that the reading comes from.
    pub source: String,
    /// A channel, or the sender's own name for a shape.
    pub name: String,
}

impl LiveValue {
    pub(super) fn new(source: &str, name: &str, value: f32) -> Self {
        let (source, name) = (source.to_owned(), name.to_owned());
        let key = LiveKey { source, name };
        Self { key, value }
    }
}

impl Event {
    pub(super) fn centered(source: &str) -> Self {
        let source = source.to_owned();
        Self::Centered { source }
    }

    /// Whether the event's number, if it has one, is finite and of ordinary size.
    pub(super) fn is_usable(&self) -> bool {
        match self {
            Self::Value(reading) | Self::Staged(reading) => limits::is_usable(reading.value),
            Self::Set { value, .. } => limits::is_usable(*value),
            Self::Apply | Self::Centered { .. } | Self::Unset { .. } | Self::UnsetAll => true,
        }
    }
}
