//! Direct manipulation of blendshapes (Lewis and Anjyo 2010): the user drags a pin on the face, and
//! the targets' weights follow. `drag` sets up a problem of bounded least squares, and `solver`
//! solves it.

mod drag;
mod solver;

pub use drag::{Damping, PinDrag};
