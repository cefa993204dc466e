//! The datagrams of live capture: Live Link Face, and VMC and `/player/*` over OSC.
//! Each datagram becomes a list of events, in terms that are the same for every protocol.

mod datagram;
mod event;
mod live_link;
mod osc;
mod vmc;

pub use datagram::read;
pub use event::{Event, LiveKey, LiveValue, MAX_LIVE_NAMES};
