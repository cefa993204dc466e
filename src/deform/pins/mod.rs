//! Direct manipulation of blendshapes (Lewis and Anjyo 2010): the user drags a pin on the face, and
//! the targets' weights follow.
//!
//! The weights w minimise |B·w - m|² + α·|w - w₀|² + μ·|w|², each within its bounds. B says how
//! each target moves each pin, m is where the pins should be, and w₀ is the weights when the drag
//! began. `drag` sets that problem up, and `solver` solves it.

mod drag;
mod solver;

pub use drag::{Damping, PinDrag};
