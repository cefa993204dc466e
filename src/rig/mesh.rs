//! One mesh of a rig: its geometry, and what deforms and colours it.

use super::deltas::Deltas;
use super::geometry::Geometry;
use super::material::Material;
use crate::model::Binding;
use crate::shared::Shared;

#[derive(Debug, Clone, PartialEq)]
pub struct Mesh {
    pub name: String,
    pub geometry: Shared<Geometry>,
    pub targets: Vec<MeshTarget>,
    /// One for each of the geometry's parts.
    pub materials: Vec<Material>,
    /// By vertex.
    pub binding: Binding,
}

/// A mesh's share of a target.
#[derive(Debug, Clone, PartialEq)]
pub struct MeshTarget {
    /// An index of the rig's targets.
    pub target: usize,
    pub deltas: Shared<Deltas>,
}
