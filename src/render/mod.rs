//! The only code that draws. The window and the commands that write files all use one [`Renderer`].
//!
//! A picture is made in three stages. `upload` puts a rig on the GPU, once. `frame` prepares one
//! pose as a list of draw calls, with no regard to the camera's projection. `pass` runs that list
//! with a projection: once for the window, or once for each tile of a large picture. The calls
//! that cast shadows are run before that, from the light.

mod agreement;
mod calls;
mod camera;
mod canvas;
mod driver;
mod faults;
mod frame;
mod framing;
mod gl;
mod host;
mod known_pose;
mod lights;
mod materials;
mod pass;
mod processor_choice;
mod programs;
mod readback;
mod renderer;
mod shadow;
mod skeleton;
mod smooth;
mod source;
mod style;
mod tiles;
mod uniforms;
mod upload;
mod vertices;
mod wrinkles;

pub use agreement::Agreement;
pub use camera::Camera;
pub use driver::{Driver, Method, Processor, no_opengl};
pub use framing::Framing;
pub use gl::Context;
pub use host::Host;
pub use readback::Readback;
pub use renderer::{Renderer, bake_ahead};
pub use style::{Shot, Style, StyleFlags};
