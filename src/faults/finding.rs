//! What one check has found, before like findings are merged and their cures are written out.

use glam::Vec3;
use itertools::Itertools;

use super::fault::Size;
use crate::borrow::TriangleTree;
use crate::config::CarriedPart;
use crate::facs::{FaceRegion, FaultKind, Side};

pub struct Finding {
    pub kind: FaultKind,
    /// The names of the targets at fault. The first is the one to blame.
    pub targets: Vec<String>,
    pub size: Size,
    pub message: String,
    pub advice: String,
    pub cures: Vec<(Patient, Cure)>,
    /// The targets that show the fault, with their weights.
    pub pose: Vec<(usize, f32)>,
    /// The nodes where the fault is, each with how bad it is there on any scale.
    pub nodes: Vec<(u32, f32)>,
}

/// What a cure is for.
#[derive(Clone, PartialEq)]
pub enum Patient {
    /// An index into the inspection's shapes.
    Shape(usize),
    /// A target of this name that the rig lacks.
    Missing(String),
    EveryTarget,
}

#[derive(Clone)]
pub enum Cure {
    /// Gives the shape its mended name.
    Rename,
    /// Makes the shape anew, from its sound partner or else from the bundled head.
    Replace,
    /// Makes the shape from another, or from one half of that. The first item is its index.
    Copy(usize, Option<Side>),
    Scale(f32),
    /// Holds a ball still. It is `[x, y, z, radius]`, in the scene's space.
    Erase([f32; 4]),
    Smooth([f32; 4]),
    /// Holds a region still.
    Except(FaceRegion),
    Carry(CarriedPart),
    RestAtZero,
}

impl Finding {
    pub fn new(kind: FaultKind, size: Size, message: String, advice: impl Into<String>) -> Self {
        Self {
            kind,
            targets: Vec::new(),
            size,
            message,
            advice: advice.into(),
            cures: Vec::new(),
            pose: Vec::new(),
            nodes: Vec::new(),
        }
    }

    pub fn at(mut self, nodes: impl IntoIterator<Item = (u32, f32)>) -> Self {
        self.nodes.extend(nodes);
        self
    }
}

/// Names for a message, as in "`a`, `b` and `c`".
pub fn quoted_list(names: &[String]) -> String {
    let quoted = |name: &String| format!("`{name}`");
    match names {
        [first @ .., last] if !first.is_empty() => {
            format!(
                "{} and {}",
                first.iter().map(quoted).join(", "),
                quoted(last)
            )
        }
        _ => names.iter().map(quoted).collect(),
    }
}

/// The corners of the triangles that are nearest to some points, to mark a fault that was found in
/// a depth map.
pub fn nodes_near(positions: &[Vec3], triangles: &[[u32; 3]], points: &[Vec3]) -> Vec<(u32, f32)> {
    let tree = TriangleTree::new(positions, triangles.iter().copied());
    let nearest = points.iter().filter_map(|&point| tree.nearest(point));
    let nodes = nearest.flat_map(|found| found.nodes).unique();
    nodes.map(|node| (node, 1.0)).collect()
}
