//! The two ways of blending and skinning vertices: on the CPU, or in the vertex shader. Each owns
//! its buffers and makes its own draw calls, and both give the same picture.

mod cpu;
mod deltas;
mod gpu;
mod rig;

pub use gpu::check_fits;
pub use rig::UploadedRig;
