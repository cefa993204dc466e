//! Where a vertex lies that was added to a mesh by cutting or dividing it.

use std::ops::{Add, Mul};

/// A place on the line between two vertices.
#[derive(Debug, Clone, Copy)]
pub struct EdgePoint {
    pub ends: [u32; 2],
    /// From 0 at the first end to 1 at the second.
    pub fraction: f32,
}

impl EdgePoint {
    pub fn copy_of(vertex: u32) -> Self {
        Self {
            ends: [vertex; 2],
            fraction: 0.0,
        }
    }

    pub fn nearer_end(self) -> u32 {
        self.ends[usize::from(self.fraction > 0.5)]
    }

    /// Interpolates a value that is given for each vertex.
    pub fn mix<T>(self, by_vertex: &[T]) -> T
    where
        T: Copy + Add<Output = T> + Mul<f32, Output = T>,
    {
        let [from, to] = self.ends.map(|end| by_vertex[end as usize]);
        from * (1.0 - self.fraction) + to * self.fraction
    }
}
