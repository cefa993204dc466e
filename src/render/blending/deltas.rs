//! Packs a mesh's deltas for the vertex shader, at 16 bytes each, and groups them by vertex.
//!
//! A delta is four integers. The first three are x, y and z, each with the position's part in its
//! high 20 bits and the normal's in its low 12. The fourth is the target's index.

use std::ops::Range;

use glam::{IVec3, Vec3};

use crate::lists::Lists;
use crate::render::shader_source::{MAX_NORMAL_DELTA, NORMAL_BITS, NORMAL_STEP};
use crate::rig::{Delta, Mesh};

/// The most steps that fit in a position's bits, beside its sign.
const MAX_POSITION_STEPS: i32 = (1 << (31 - NORMAL_BITS)) - 1;
const NORMAL_MASK: IVec3 = IVec3::splat((1 << NORMAL_BITS) - 1);

pub struct PackedDeltas {
    /// The length that a packed position of 1 stands for.
    pub position_step: f32,
    /// A list for each vertex, in the order in which triangles first use the vertices.
    /// A frame then reads the array in one sweep, which is kind to the cache.
    lists: Lists<[i32; 4]>,
    list_of_vertex: Vec<usize>,
}

impl PackedDeltas {
    /// `indices` are those of the mesh's triangles, in the order that they are drawn.
    pub fn new(mesh: &Mesh, indices: &[u32]) -> Self {
        let longest_moves = mesh.targets.iter().map(|it| it.deltas.longest_move);
        let position_step = longest_moves.fold(1e-30, f32::max) / MAX_POSITION_STEPS as f32;
        let list_of_vertex = ranks_by_first_use(indices, mesh.geometry.positions.len());

        let entries = mesh.targets.iter().flat_map(|target| {
            target.deltas.list.iter().map(|delta| {
                let list = list_of_vertex[delta.vertex as usize];
                (list, pack(delta, target.target, position_step))
            })
        });
        Self {
            position_step,
            lists: Lists::grouped(list_of_vertex.len(), entries),
            list_of_vertex,
        }
    }

    pub fn texels(&self) -> &[[i32; 4]] {
        self.lists.items()
    }

    /// Where a vertex's deltas lie among the texels.
    pub fn range(&self, vertex: usize) -> Range<usize> {
        self.lists.range(self.list_of_vertex[vertex])
    }
}

fn pack(delta: &Delta, target: usize, position_step: f32) -> [i32; 4] {
    let limit = Vec3::splat(MAX_NORMAL_DELTA);
    let position = round(delta.position / position_step);
    let normal = round(delta.normal.clamp(-limit, limit) / NORMAL_STEP);
    let axes: IVec3 = (position << NORMAL_BITS) | (normal & NORMAL_MASK);
    axes.extend(target as i32).to_array()
}

/// This is much faster than `Vec3::round`, which calls the maths library on older processors.
fn round(steps: Vec3) -> IVec3 {
    (steps + Vec3::splat(0.5).copysign(steps)).as_ivec3()
}

/// For each vertex, how many others are used before it. Vertices that are never used come last.
fn ranks_by_first_use(indices: &[u32], vertex_count: usize) -> Vec<usize> {
    let mut ranks = vec![None; vertex_count];
    let mut next_rank = 0;
    let used = indices.iter().map(|&vertex| vertex as usize);
    for vertex in used.chain(0..vertex_count) {
        if ranks[vertex].is_none() {
            ranks[vertex] = Some(next_rank);
            next_rank += 1;
        }
    }
    ranks.into_iter().flatten().collect()
}
