//! Finds pairs of targets that look wrong when both are on, and measures the evidence for that.
//!
//! `candidates` picks the pairs that overlap most, and `partners` rules out those that are meant
//! to be used together. `score` then measures each pair, with the broken triangles from `damage`.

mod candidates;
mod damage;
mod partners;
mod score;

pub use score::{Conflict, conflict, conflicts};
