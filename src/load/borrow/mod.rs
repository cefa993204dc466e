//! Applies `[borrow]`: decides what a rig is to borrow, has it fitted, and adds the result to the
//! rig.

mod complete;
mod donor;
mod request;
mod steps;

pub use steps::Borrower;
