//! What the steps of writing a glTF share: the input, and the JSON and the bytes so far.

use std::collections::HashMap;

use gltf::json::animation::{Channel, Sampler};
use gltf::json::{Accessor, Index, Node, Root};

use crate::model::{Material, Model, Transform};

/// An animation as one sample for each frame.
pub struct Baked {
    /// Each frame's time, in seconds from 0.
    pub times: Vec<f32>,
    /// For each joint and each frame, the joint's transform relative to its parent.
    pub joints: Vec<Vec<Transform>>,
    /// By the name of a shape, its weight in each frame.
    pub weights: HashMap<String, Vec<f32>>,
}

pub struct Writer<'a> {
    pub model: &'a Model,
    pub baked: &'a Baked,
    pub json: Root,
    /// The file's only buffer.
    pub binary: Vec<u8>,
    /// The nodes that have no parent.
    pub roots: Vec<Index<Node>>,
    /// What each of the JSON's materials was made from.
    pub materials: Vec<Material<usize>>,
    /// The parts of the file's only animation. All of its samplers share their times.
    pub channels: Vec<Channel>,
    pub samplers: Vec<Sampler>,
    pub times: Option<Index<Accessor>>,
}

impl<'a> Writer<'a> {
    pub fn new(model: &'a Model, baked: &'a Baked) -> Self {
        Self {
            model,
            baked,
            json: Root::default(),
            binary: Vec::new(),
            roots: Vec::new(),
            materials: Vec::new(),
            channels: Vec::new(),
            samplers: Vec::new(),
            times: None,
        }
    }
}
