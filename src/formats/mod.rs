//! Outside formats, one to a file: bytes in, plain data out.

pub mod gif;
pub mod model;
pub mod mtl;
pub mod obj;
pub mod picture;
pub mod video;
pub mod weights;
