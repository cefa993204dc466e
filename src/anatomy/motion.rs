//! How a shape moves the nodes of a welded surface, and measures that compare two such motions.
//!
//! Each measure takes a weight for every node, such as its area, so that it does not depend on how
//! dense the mesh is.

use glam::Vec3;

/// The nodes that move, in increasing order, each with its offset.
#[derive(Clone, Default)]
pub struct Motion(pub Vec<(u32, Vec3)>);

impl Motion {
    /// `offsets` has an item for every node.
    pub fn new(offsets: impl IntoIterator<Item = Vec3>) -> Self {
        let all = (0..).zip(offsets);
        Self(all.filter(|&(_, offset)| offset != Vec3::ZERO).collect())
    }

    /// An offset for every node.
    pub fn dense(&self, node_count: usize) -> Vec<Vec3> {
        let mut offsets = vec![Vec3::ZERO; node_count];
        self.add_to(&mut offsets, 1.0);
        offsets
    }

    /// One node's offset, which is zero if it does not move.
    pub fn offset_of(&self, node: u32) -> Vec3 {
        let found = self.0.binary_search_by_key(&node, |&(own, _)| own);
        found.map_or(Vec3::ZERO, |index| self.0[index].1)
    }

    pub fn add_to(&self, offsets: &mut [Vec3], weight: f32) {
        for &(node, offset) in &self.0 {
            offsets[node as usize] += weight * offset;
        }
    }

    /// Each node that moves, with how far.
    pub fn distances(&self) -> impl Iterator<Item = (u32, f32)> + Clone {
        self.0.iter().map(|&(node, offset)| (node, offset.length()))
    }

    pub fn longest_move(&self) -> f32 {
        self.distances().map(|(_, far)| far).fold(0.0, f32::max)
    }

    pub fn dot(&self, other: &Self, weights: &[f32]) -> f32 {
        let mut others = other.0.iter().peekable();
        let mut sum = 0.0;
        for &(node, offset) in &self.0 {
            while others.next_if(|other| other.0 < node).is_some() {}
            if let Some((_, other)) = others.next_if(|other| other.0 == node) {
                sum += weights[node as usize] * offset.dot(*other);
            }
        }
        sum
    }

    pub fn length(&self, weights: &[f32]) -> f32 {
        self.dot(self, weights).sqrt()
    }

    /// From -1 for opposite motions to 1 for motions that differ only in strength. It is 0 if
    /// either has no length.
    pub fn cosine(&self, other: &Self, weights: &[f32]) -> f32 {
        let lengths = self.length(weights) * other.length(weights);
        self.dot(other, weights) / lengths.max(f32::MIN_POSITIVE)
    }
}
