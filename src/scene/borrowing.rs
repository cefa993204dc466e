//! What came of borrowing from the bundled head.

use super::face::Link;
use crate::facs::Unit;

#[derive(Debug, Clone, Default)]
pub struct Borrowing {
    /// They take the place of those that the targets' names give the same units.
    pub links: Vec<Link>,
    /// The units that the rig's own targets were found to show, by what they do.
    pub recognised_units: Vec<Unit>,
    pub borrowed_units: Vec<Unit>,
    /// Those of ARKit's shapes that were made from the rig's own targets.
    pub arkit_copies: Vec<usize>,
    /// `None` if nothing was fitted.
    pub fit: Option<FitQuality>,
    /// Why nothing was borrowed, or what was supplied and what cannot work.
    pub notes: Vec<String>,
    /// Whether the scene file itself asks for supplied parts.
    pub parts_are_asked_for: bool,
}

#[derive(Debug, Clone, Copy, serde::Serialize)]
pub struct FitQuality {
    /// How like the bundled head's the face's relief is, up to 1. `None` where the user has marked
    /// the face.
    pub likeness: Option<f32>,
    /// Between the two skins, as on a head of ordinary size.
    pub mean_distance_mm: f32,
}
