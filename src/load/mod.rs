//! The only code that turns a request, its config and its files into a `Scene`.
//!
//! `loader` has the steps in order. It finds the scene's text (`locate`, `guess`), builds the rig
//! (`rig`), and then resolves each remaining section of the config in the file of that name.
//! Models, targets, textures and takes are read through `assets`, which caches them and notes
//! each one so that it can be watched.

mod assets;
mod bare_scene;
mod borrow;
mod cache;
mod clips;
mod columns;
pub mod demo;
mod face;
mod gaze_links;
mod guess;
mod identity;
mod idle;
mod lids;
mod lineage;
mod lips;
mod loader;
mod locate;
mod look;
mod poses;
mod prepared;
mod related_targets;
mod request;
mod rig;
mod rules;
mod sound;
mod target_check;
mod textures;
mod timeline;
mod toon;
mod tracks;
mod unit_links;
mod upright;
mod vertex_order;
mod wrinkles;

pub use bare_scene::scene_of_rig;
pub use loader::Loader;
pub use poses::read_pose_file;
pub use request::{request_after_drop, request_for};
