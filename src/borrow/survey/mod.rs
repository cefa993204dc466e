//! Finds the face on a figure, and its nose, eyes, lips and chin.
//!
//! Nearly all of it works on the view from in front. The bundled head is surveyed by the same code
//! as any other, so that both get landmarks that mean the same.

mod exposure;
mod eyes;
mod frame;
mod head;
mod lips;
mod marks;
mod profile;
mod relief;
mod search;
mod symmetry;

pub use exposure::Exposure;
pub use eyes::{Opening, Socket};
pub use head::Head;
pub use marks::{MarkedNodes, Marks};
pub use relief::{EYE_X, Proportions, Relief};
pub use search::{FEWEST_TRIANGLES, Sighting, find_faces};
