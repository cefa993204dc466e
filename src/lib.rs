//! Loads a facial animation scene, poses it, deforms it and renders it: the library behind the
//! `player` command.
//!
//! ```no_run
//! use facs_player::{Overrides, Renderer, Scene};
//!
//! let scene = Scene::load("input.toml")?;
//! let pose = scene.pose(0.0, &Overrides::rest().set("happy", 0.8))?;
//! println!("{:?}", pose.meshes()[0].positions[0]);
//! let picture = Renderer::new()?.render(&pose, [640, 480])?;
//! assert_eq!(picture.rgba.len(), 640 * 480 * 4);
//! # Ok::<(), facs_player::Error>(())
//! ```

// A module imports only from those in the groups above it.
mod error;
mod limits;
mod lists;
mod shared;

mod memo;

mod files;

mod curve;
mod facs;

mod model;

mod config;

mod formats;

mod speech;

mod rig;

mod borrow;

mod scene;

mod load;

mod motion;
mod soundtrack;

mod deform;

mod platform;

mod render;

mod system_gl;

mod console;

mod viewer;

mod api;
mod cli;

/// Exists only under `cargo fuzz`.
#[cfg(fuzzing)]
pub mod fuzz;

/// Exists only with the `bench` feature.
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;

pub use api::{Overrides, Picture, Pose, PosedMesh, Renderer, Scene};
pub use cli::run;
pub use error::Error;
