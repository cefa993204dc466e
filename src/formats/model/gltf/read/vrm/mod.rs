//! VRM, the avatars of VTubers: a glTF with an extension that names its bones and expressions.
//!
//! `v0` and `v1` each read one version into an `Avatar`, and `apply` adds that to the model.

mod apply;
mod avatar;
mod v0;
mod v1;

pub use apply::apply;
