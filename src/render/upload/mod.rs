//! A rig's data on the GPU. Vertices, deltas and textures go up once, and then each frame sends
//! only the targets' weights and the bones' matrices.
//!
//! OpenGL 3.1 has no storage buffers, so the vertex shader reads deltas, influences and the pose
//! from *tables*, which are arrays in textures.

mod batch;
mod deltas;
mod mesh;
mod pose_table;
mod rig;
mod sorted;
mod textures;

pub use batch::{GpuBatch, Queue};
pub use mesh::GpuMesh;
pub use rig::GpuRig;
pub use textures::Textures;
