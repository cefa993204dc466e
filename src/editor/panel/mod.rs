//! The posing panel beside the picture, and the timeline under it. `layout` puts the parts
//! together. Sizes are in points.

mod layout;
mod pins;
mod plot;
mod rows;
mod save_form;
mod slider;
mod slider_list;
mod timeline;
mod view_tab;
mod waveform;

pub use layout::{Panel, set_style};
