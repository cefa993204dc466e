//! Turns a head that was exported inside out, which would be culled or drawn dark, right side out.
//!
//! This comes after the targets have been read, since they are matched against the faces and normals
//! that the base's file has.

use crate::config::{Config, Shading};
use crate::load::assets::Pools;
use crate::rig::{Mesh, Rig};

/// `turnable` are the indices of the meshes whose formats allow either winding.
pub fn turn_right_side_out(
    config: &Config,
    mut turnable: Vec<usize>,
    pools: &Pools,
    rig: &mut Rig,
) {
    // Classic shading must match programs that draw the file as it is.
    if config.view.shading == Some(Shading::Classic) {
        return;
    }
    // A mouth's lining or a room faces inward on purpose. So the head, which has the most deltas or
    // else the most triangles, tells whether the exporter was at fault.
    let size = |mesh: &Mesh| (mesh.delta_count(), mesh.geometry.triangles.len());
    let Some(head) = (0..rig.meshes.len()).max_by_key(|&mesh| size(&rig.meshes[mesh])) else {
        return;
    };
    if !turnable.contains(&head) || !rig.meshes[head].geometry.is_inside_out() {
        return;
    }
    turnable.retain(|&mesh| mesh == head || rig.meshes[mesh].geometry.is_inside_out());
    for mesh in turnable {
        reverse_winding(&mut rig.meshes[mesh], pools);
    }
}

fn reverse_winding(mesh: &mut Mesh, pools: &Pools) {
    let base = mesh.geometry.clone();
    let turned = pools
        .turned_geometries
        .get_or_make(base.clone(), || base.with_reversed_winding());
    for target in mesh.targets.iter_mut().chain(&mut mesh.identity_shapes) {
        let turn = || target.deltas.with_reversed_winding(&base, &turned);
        target.deltas = pools.turned_deltas.get_or_make(target.deltas.clone(), turn);
    }
    mesh.geometry = turned;
}
