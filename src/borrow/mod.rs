//! Gives a head the shapes that it lacks, by borrowing those of the bundled head.
//!
//! `steps` has the order. `survey` finds the face and its features, `parts` supplies eyeballs and
//! a mouth where there are none, `carry` brings each shape across, and `recognise` tells which of
//! the head's own shapes do the same.
//!
//! Past the first search, all lengths are in *face space*. Its origin is midway between the eyes,
//! Y is up, the face looks along Z, and the eyes are 6.4 apart. So its unit is about a centimetre.

mod carry;
mod depth_map;
mod donor;
mod figure;
mod math;
mod nearest;
mod parts;
mod paths;
mod recognise;
mod steps;
mod survey;

pub use donor::Donor;
pub use steps::{BorrowedShape, Fit, Options, Refusal, could_be_a_head, fit};
pub use survey::Marks;
