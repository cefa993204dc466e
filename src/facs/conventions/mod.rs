//! The naming conventions of rigs and trackers. `tables/` has a plain table for each, and
//! `recognise` tells which of them a set of names follows.

mod index;
mod recognise;
mod row;
mod tables;

pub use index::Match;
pub use recognise::recognise;
pub use row::{Look, Row, Sense};
pub use tables::{CONVENTIONS, viseme_named};
