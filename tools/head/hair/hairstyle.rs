//! Joins the locks, the bun, the cap and the band into one mesh, and varies the locks' texture.

use super::{bun, cap, locks};
use crate::mesh::Mesh;
use crate::sculpt::Sculpt;

/// The fraction of the texture's width that one lock shows.
const STRIP_WIDTH: f32 = 0.3;
/// The furthest U at which a strip can start and still fit.
const MAX_STRIP_START: f32 = 0.7;
/// The golden section. Its multiples, wrapped to between 0 and 1, spread out evenly.
const STRIP_STRIDE: f32 = 0.382;

/// All of the hair, with the band that holds it.
pub fn mesh(sculpt: &Sculpt) -> Mesh {
    let mut all_locks = locks::scalp_locks(sculpt);
    all_locks.extend(bun::locks(sculpt));

    let mut hair = Mesh::default();
    for (index, mut lock) in all_locks.into_iter().enumerate() {
        assign_texture_strip(&mut lock, index);
        hair.append(lock);
    }
    hair.append(cap::mesh(sculpt));
    hair.append(bun::band(sculpt));
    hair
}

/// Narrows a lock's UVs to its own strip of the texture, so that no two locks look the same.
fn assign_texture_strip(lock: &mut Mesh, index: usize) {
    let start = MAX_STRIP_START * (index as f32 * STRIP_STRIDE).fract();
    for uv in &mut lock.uvs {
        uv.x = STRIP_WIDTH * uv.x + start;
    }
}
