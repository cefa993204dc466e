//! Work on posed geometry, on the CPU.

mod bake;
mod blend;
mod conflicts;
mod heat;
mod occlusion;
mod pick;
mod pins;
mod sculpt;

pub use bake::bake;
pub use blend::{Deformed, deform, deform_all};
pub use conflicts::{Conflict, conflict, conflicts, contested};
pub use heat::heat;
pub use occlusion::occlusion;
pub use pick::{Picker, Ray, Spot};
pub use pins::{Damping, Grab};
pub use sculpt::{Sculpt, Stroke};
