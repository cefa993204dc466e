//! Time in, pose out: a pure function of the scene, the time and the overrides.
//!
//! `steps` lists the steps in order. Each of the other files is one of those steps, or one of the
//! types that go in and come out.

mod drive;
mod expressions;
mod fade;
mod followers;
mod idle;
mod lips;
mod look_at;
mod overrides;
mod pose;
mod rules;
mod steps;
mod targets;
mod toon;
mod units;
mod warnings;
mod wrinkles;

pub use drive::{add_baked_takes, driven_values};
pub use fade::Fade;
pub use overrides::{NamedValues, Overrides};
pub use pose::{DraftTarget, Pose};
pub use steps::{pose, resolve};
pub use toon::ToonEye;
pub use warnings::{ignored_tracks_warning, missing_target_warnings};
pub use wrinkles::wrinkle_weights;
