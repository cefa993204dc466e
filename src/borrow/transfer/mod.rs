//! Transfers the source head's shapes to another head, after Noh and Neumann (2001).
//!
//! The source's skin is warped onto the head's. Each node then takes the offset of the nearest
//! point of it, scaled to its own face. Lids, teeth and lashes each have a rule of their own.

mod attached;
mod jaw;
mod lids;
mod light_skin;
mod register;
mod shapes;
mod sliding_lids;
mod smoothing;
mod spline;

pub use jaw::Jaw;
pub use register::Registration;
pub use shapes::ShapeTransfer;
