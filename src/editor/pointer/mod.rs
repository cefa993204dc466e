//! The mouse over the picture. A drag orbits or pans the camera, a click places a pin, and dragging
//! a pin poses or sculpts the face.

mod click;
mod gestures;
mod pin_drag;
mod pin_marks;
mod viewport;

pub use gestures::Pointer;
