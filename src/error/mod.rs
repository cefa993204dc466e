//! Errors and warnings that say what is wrong, where it is, and what to do about it.
//!
//! One type serves for both. An error is returned; a warning is put in a list, and the work goes
//! on.

mod excerpt;
mod report;
mod spelling;

pub use report::Error;
pub(crate) use report::Result;
