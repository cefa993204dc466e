//! Where each part of a model lies in its glTF, so that an export can change that file in place.

use std::ops::Range;

use glam::Mat4;

use super::axes::Axes;

#[derive(Debug, Default)]
pub struct Layout {
    /// A hash of the file's bytes.
    pub fingerprint: u64,
    /// The axes that the file declares, whatever the scene says of them.
    pub axes: Axes,
    /// Whether the file is a VRM.
    pub is_an_avatar: bool,
    /// One for each of the model's joints.
    pub nodes: Vec<NodeLayout>,
    /// One for each of the model's meshes.
    pub meshes: Vec<MeshLayout>,
}

#[derive(Debug, Clone, Copy)]
pub struct NodeLayout {
    /// Its index in the file.
    pub index: usize,
    pub is_named: bool,
}

#[derive(Debug)]
pub struct MeshLayout {
    /// The joint of the node that shows the mesh. An instanced node shows several.
    pub joint: usize,
    /// Takes the file's vertices to the model's, before those leave the file's axes.
    pub to_model: Mat4,
    /// One for each group of the mesh's surface.
    pub primitives: Vec<PrimitiveLayout>,
    /// How many of the mesh's shapes, from the first, are the file's morph targets.
    pub morph_target_count: usize,
    /// Each later shape is an expression, and this has the morph targets that it is the sum of.
    pub expressions: Vec<Vec<MorphBind>>,
}

#[derive(Debug, Clone)]
pub struct PrimitiveLayout {
    /// Its index in the file's mesh.
    pub index: usize,
    /// The surface's points that are its vertices, in order. Primitives may share them.
    pub points: Range<usize>,
    pub has_a_material: bool,
}

/// A morph target, and its weight while an expression is full.
#[derive(Debug, Clone, Copy)]
pub struct MorphBind {
    pub target: usize,
    pub weight: f32,
}
