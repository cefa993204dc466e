//! Carries the bundled head's shapes to another head, after Noh and Neumann (2001).
//!
//! The bundled skin is warped onto the other. Each node then takes the move of the nearest point of
//! it, scaled to its own face. Lids, teeth and lashes each have a rule of their own.

mod carrier;
mod jaw;
mod lids;
mod register;
mod riders;
mod smoothing;
mod warp;

pub use carrier::Carrier;
pub use jaw::Jaw;
pub use register::Registration;
