//! Works out a scene from model files, as the commented input.toml that `player init` writes.
//!
//! A folder, a list of models and a course's `input.txt` each give a [`Plan`], and [`to_toml`]
//! writes that out. Playing a folder parses the same text, so the two cannot disagree.

mod base_choice;
mod course_scene;
mod eyes;
mod folder;
mod grouping;
mod loose_mesh;
mod models;
mod plan;
mod plan_text;
mod surfaces;
mod textures;

pub use course_scene::from_course_scene;
pub use folder::from_folder;
pub use models::from_models;
pub use plan::Plan;
pub use plan_text::{to_toml, with_axes, with_borrow_section};
