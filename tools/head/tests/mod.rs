//! Tests that data/ is the generator's output, and that the head does nothing a rig must never do.

mod data;
mod deformation;
mod front_view;
mod pose;
mod units;
