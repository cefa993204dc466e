//! Measures how far each target parts the lips, so that speech can shut them through any
//! expression.
//!
//! The measurement follows two vertices, the middles of the lips' edges, which are found from the
//! target that opens the jaw.

use glam::Vec3;

use crate::facs::{Unit, au};
use crate::rig::{Deltas, Rig, TargetOnMesh};
use crate::scene::{Face, Lips};

/// Speech closes the lips with the first of these units that narrows the gap between them.
const CLOSING_UNITS: [Unit; 3] = [au::CHIN_RAISER, au::LIPS_TOWARD_EACH_OTHER, au::LIP_PRESSOR];

// These are fractions of the gap that the open jaw leaves between the lips.
/// A target that parts the lips further than this is turned down while they are shut.
const MAX_GAP_TO_CLOSE: f32 = 0.3;
/// A unit has to narrow the gap by more than this to be used for closing it.
const MIN_NARROWING: f32 = 0.03;

// These are fractions of the longest move that the open jaw makes.
/// How far behind the front of the lower lip a vertex of the lips may lie.
const LIP_THICKNESS: f32 = 0.3;
/// How far from the midline the middle of a lip may lie.
const NEAR_MIDLINE: f32 = 0.1;
/// A vertex that drops further than this goes with the jaw.
const MIN_DROP: f32 = 0.4;
/// How far below the front of the lower lip a vertex of the lips may lie.
const BELOW_LIP_FRONT: f32 = 0.1;

/// The weight of height relative to depth, in telling the lower lip from a chin that juts out.
const HEIGHT_WEIGHT: f32 = 0.5;

struct LipMiddles {
    mesh: usize,
    upper: u32,
    lower: u32,
}

pub fn measure(rig: &Rig, face: &Face) -> Lips {
    let targets_of = |unit: Unit| face.links(unit).map(|link| link.target);
    let mut lips = Lips {
        gaps: vec![0.0; rig.targets.len()],
        ..Lips::default()
    };
    if let Some(middles) = targets_of(au::MOUTH_STRETCH).find_map(|jaw| find_middles(rig, jaw)) {
        let mesh = &rig.meshes[middles.mesh];
        let height = |vertex: u32| mesh.geometry.positions[vertex as usize].y;
        lips.gap_at_rest = height(middles.upper) - height(middles.lower);
        for own in &mesh.targets {
            lips.gaps[own.target] =
                (own.deltas.move_of(middles.upper) - own.deltas.move_of(middles.lower)).y;
        }
        if let Some(jaw) = &rig.jaw {
            for opener in &jaw.openers {
                let rise = |vertex: u32| jaw.move_of(mesh, vertex as usize, opener.degrees).y;
                lips.gaps[opener.target] += rise(middles.upper) - rise(middles.lower);
            }
        }
    }

    let open_gap: f32 = targets_of(au::MOUTH_STRETCH)
        .map(|jaw| lips.gaps[jaw])
        .sum();
    for &gap in &lips.gaps {
        lips.is_parting.push(gap > MAX_GAP_TO_CLOSE * open_gap);
    }
    for target in au::PARTING.into_iter().flat_map(targets_of) {
        lips.is_parting[target] = true;
    }
    for unit in CLOSING_UNITS {
        let added_gap: f32 = targets_of(unit).map(|target| lips.gaps[target]).sum();
        if added_gap < -MIN_NARROWING * open_gap {
            lips.closing_targets = targets_of(unit).collect();
            break;
        }
    }
    lips
}

/// What a target and the jaw joint that turns with it do to each mesh together. This is empty if no
/// joint turns with the target.
fn deltas_with_jaw_joint(rig: &Rig, target: usize) -> Vec<(usize, Deltas)> {
    let mut found = Vec::new();
    let Some(jaw) = &rig.jaw else {
        return found;
    };
    for opener in jaw.openers.iter().filter(|opener| opener.target == target) {
        for (index, mesh) in rig.meshes.iter().enumerate() {
            let mut moves = mesh.position_deltas(target);
            for (vertex, own) in moves.iter_mut().enumerate() {
                *own += jaw.move_of(mesh, vertex, opener.degrees);
            }
            found.extend(Deltas::if_any_move(&mesh.geometry, moves).map(|deltas| (index, deltas)));
        }
    }
    found
}

fn find_middles(rig: &Rig, jaw_target: usize) -> Option<LipMiddles> {
    // Of the meshes that the jaw moves, the skin reaches furthest forward.
    let front_of = |moved: &TargetOnMesh| rig.meshes[moved.mesh].geometry.bounds.max.z;
    let with_joint = deltas_with_jaw_joint(rig, jaw_target);
    let mut moved_meshes = rig.deltas_of(jaw_target);
    if !with_joint.is_empty() {
        let all = with_joint.iter();
        moved_meshes = all
            .map(|(mesh, deltas)| TargetOnMesh {
                mesh: *mesh,
                deltas,
            })
            .collect();
    }
    let moved_meshes = moved_meshes
        .into_iter()
        .filter(|moved| moved.deltas.longest_move > 0.0);
    let TargetOnMesh { mesh, deltas } =
        moved_meshes.max_by(|a, b| front_of(a).total_cmp(&front_of(b)))?;
    let positions = &rig.meshes[mesh].geometry.positions;
    let opening = deltas.longest_move;
    let midline = rig.midline().center_x();

    let at = |vertex: &u32| -> Vec3 { positions[*vertex as usize] };
    let on_midline = (0..positions.len() as u32)
        .filter(|vertex| (at(vertex).x - midline).abs() < NEAR_MIDLINE * opening);
    let (dropping, staying): (Vec<u32>, Vec<u32>) =
        on_midline.partition(|&vertex| deltas.move_of(vertex).y < -MIN_DROP * opening);

    let forward_and_up = |vertex: &u32| at(vertex).z + HEIGHT_WEIGHT * at(vertex).y;
    let lower_front = at(dropping
        .iter()
        .max_by(|a, b| forward_and_up(a).total_cmp(&forward_and_up(b)))?);
    let is_of_a_lip = |vertex: &&u32| {
        at(vertex).z > lower_front.z - LIP_THICKNESS * opening
            && at(vertex).y >= lower_front.y - BELOW_LIP_FRONT * opening
    };
    let by_height = |a: &&u32, b: &&u32| at(a).y.total_cmp(&at(b).y);
    Some(LipMiddles {
        mesh,
        upper: *staying.iter().filter(is_of_a_lip).min_by(by_height)?,
        lower: *dropping.iter().filter(is_of_a_lip).max_by(by_height)?,
    })
}
