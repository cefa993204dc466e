//! The posing panel beside the picture. `layout` puts the parts together. Sizes are in points.

mod faults_tab;
mod key_list;
mod layout;
mod pins;
mod rows;
mod save_form;
mod shot_tab;
mod slider;
mod slider_list;
mod take_form;
mod view_tab;

pub use layout::{Panel, set_style};
