//! The timeline under the picture: the transport, and a plot of the takes, the sound and the curves,
//! in which keys and takes are dragged. `layout` puts the parts together. Sizes are in points.
//!
//! A `Chart` says where everything is. `painting` draws one into a texture, which is kept until the
//! chart changes, and `picking` finds what the mouse is on.

mod canvas;
mod chart;
mod curve_list;
mod gestures;
mod key_bar;
mod layout;
mod painting;
mod picking;
mod plot;
mod ruler;
mod speech;
mod takes;
mod transport;
mod view;

pub use layout::Timeline;
