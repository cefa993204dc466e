//! Joins the sheets, the locks, the bun and the cap into one mesh, and varies the locks' texture.

use glam::Vec3;

use super::guides::{LONG_SIDE, NAPE, SHORT_SIDE, WISPS};
use super::sweep::spine_of;
use super::{bun, cap, sheets};
use crate::math::quasi_random;
use crate::mesh::Mesh;
use crate::sculpt::Sculpt;
use crate::side::Side;

/// The fraction of the texture's width that one lock shows.
const STRIP_WIDTH: f32 = 0.2;
/// The furthest U at which a strip can start and still fit.
const MAX_STRIP_START: f32 = 0.7;
/// The golden section. Its multiples, wrapped to between 0 and 1, spread out evenly.
const STRIP_STRIDE: f32 = 0.382;

#[derive(Default)]
pub struct Hair {
    pub mesh: Mesh,
    /// One for each vertex.
    pub pieces: Vec<Piece>,
    /// For each vertex, the point whose motion it takes. That keeps a stray lock from being squashed.
    pub anchors: Vec<Vec3>,
    lock_count: usize,
}

/// The part of the hairstyle that a vertex belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum Piece {
    Cap,
    /// The sheets, and the locks that lie on them.
    Mass,
    Wisp,
    /// The bun and its band.
    Bun,
}

pub fn build(sculpt: &Sculpt) -> Hair {
    let mut hair = Hair::default();
    hair.add(cap::mesh(sculpt), Piece::Cap);
    for guides in [LONG_SIDE, SHORT_SIDE, NAPE] {
        hair.add(sheets::sheet(sculpt, guides), Piece::Mass);
        for lock in sheets::stray_locks(sculpt, guides) {
            let first = hair.anchors.len();
            let spine = spine_of(&lock);
            hair.add_lock(lock, Piece::Mass);
            hair.anchors[first..].copy_from_slice(&spine);
        }
    }
    for path in WISPS {
        for side in Side::BOTH {
            hair.add_lock(sheets::wisp(sculpt, path).on_side(side), Piece::Wisp);
        }
    }
    for lock in bun::locks(sculpt) {
        hair.add_lock(lock, Piece::Bun);
    }
    hair.add(bun::band(sculpt), Piece::Bun);
    hair
}

impl Hair {
    fn add(&mut self, mesh: Mesh, piece: Piece) {
        self.anchors.extend(&mesh.positions);
        self.mesh.append(mesh);
        self.pieces.resize(self.mesh.positions.len(), piece);
    }

    fn add_lock(&mut self, mut lock: Mesh, piece: Piece) {
        assign_texture_strip(&mut lock, self.lock_count);
        self.lock_count += 1;
        self.add(lock, piece);
    }
}

/// Narrows a lock's UVs to its own strip of the texture, so that no two locks look the same.
fn assign_texture_strip(lock: &mut Mesh, index: usize) {
    let start = MAX_STRIP_START * quasi_random(index, STRIP_STRIDE);
    for uv in &mut lock.uvs {
        uv.x = STRIP_WIDTH * uv.x + start;
    }
}
