//! The steps that give a head what it lacks: divide it, cut it open, and then fill it.

use super::divide::{Cuts, divide_for};
use super::eyeballs::supply_eyes;
use super::lid_cut::EyePatches;
use super::lining::linings;
use super::seam::open_lips;
use super::teeth::teeth;
use crate::borrow::landmarks::Head;
use crate::borrow::source::SourceHead;
use crate::rig::{Eye, Mesh};

/// Makes those of `cuts` that can be made, and returns them. `eyes` are the rig's own.
pub fn cut_open(cuts: Cuts, head: &mut Head, meshes: &mut [Mesh], eyes: &[Eye]) -> Cuts {
    // A cut would tear any shapes that were sculpted without it.
    if !(cuts.lips || cuts.lids) || !meshes[head.skin().mesh].targets.is_empty() {
        return Cuts::default();
    }
    divide_for(cuts, head, meshes);
    head.weld_again(meshes, eyes);
    let lips = cuts.lips && open_lips(head, meshes);
    let patches = cuts.lids.then(|| EyePatches::find(head)).flatten();
    if let Some(patches) = &patches {
        patches.cut_out(head, meshes);
    }
    head.weld_again(meshes, eyes);
    if let Some(patches) = &patches {
        patches.fill_sockets(head);
    }
    Cuts {
        lips,
        lids: patches.is_some(),
    }
}

/// Adds meshes for the eyeballs, the linings and, if the mouth opens, the teeth. Returns the eyes
/// that the rig gains. `eyes` are its own.
pub fn fill(
    source: &SourceHead,
    head: &mut Head,
    meshes: &mut Vec<Mesh>,
    eyes: &[Eye],
    mouth_opens: bool,
) -> Vec<Eye> {
    let own_count = meshes.len();
    let mut new_eyes = Vec::new();
    if eyes.is_empty() {
        new_eyes = supply_eyes(source, head, meshes);
    }
    meshes.extend(linings(head, meshes));
    if mouth_opens {
        meshes.extend(teeth(source, head, meshes));
    }
    if meshes.len() > own_count {
        head.weld_again(meshes, eyes);
        head.fill_sockets(&new_eyes);
    }
    new_eyes
}
