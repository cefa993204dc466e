//! What a rig's surface is made of: which of it is skin, lashes and teeth, which point mirrors
//! which, and what each of the bundled head's shapes would do to it. Repairs reshape targets with
//! this, and `faults` judges them by it.
//!
//! As in `borrow`, a *node* is a welded vertex, and lengths are in face space, where a unit is about
//! a centimetre.

mod face;
mod mirror;
mod motion;
mod regions;
mod surface;

pub use face::{FittedFace, ReferenceShape};
pub use motion::Motion;
pub use regions::RegionMap;
pub use surface::Anatomy;
