//! Makes a model's jaw joint and its targets open the mouth together, and only once.
//!
//! A target that opens the mouth is one of three kinds. It moves the chin and the teeth, and needs
//! nothing. It moves the chin alone, and the teeth that are on the joint must follow. Or it only
//! shapes the lips, as Character Creator's do, and the joint must turn with it.

use itertools::Itertools;

use crate::facs::{Reading, Viseme, au};
use crate::rig::{Deltas, Jaw, JawOpener, Mesh, MeshTarget, Rig};
use crate::shared::Shared;

/// How far a fully open jaw turns. This and the visemes' angles are those of Character Creator's
/// neutral figure, as its Blender add-on (soupday/cc_blender_tools) drives them.
const OPEN_DEGREES: f32 = 30.0;
/// A jaw with no shape to relax the lips stretches them, and so opens less far.
const BARE_OPEN_DEGREES: f32 = 20.0;
/// The target that is added for such a jaw.
const BARE_TARGET: &str = "jawOpen";

/// A target moves the jaw itself if it turns the jaw's vertices further than this.
const MIN_JAW_DEGREES: f32 = 3.0;
/// It opens the mouth itself if it turns the vertices that it moves most further than this.
const MIN_LIP_DEGREES: f32 = 10.0;

/// Call this after borrowing, which may supply or replace the target that opens the mouth.
pub fn connect(mut jaw: Jaw, rig: &mut Rig) {
    let readings = rig.readings();
    let wanted = readings.iter().enumerate().filter_map(|(target, reading)| {
        let degrees = usual_degrees(reading)?;
        Some(JawOpener { target, degrees })
    });
    let wanted = wanted.collect_vec();
    let leaders = wanted
        .iter()
        .filter(|opener| opens_fully(&readings[opener.target]));
    let leaders = leaders.map(|opener| opener.target).collect_vec();

    if leaders.is_empty() {
        if rig.borrowed_target_count == 0 && !rig.targets.contains_key(BARE_TARGET) {
            let (target, _) = rig.targets.insert_full(BARE_TARGET.to_owned(), 0.0);
            jaw.openers.push(JawOpener {
                target,
                degrees: BARE_OPEN_DEGREES,
            });
        }
    } else {
        let certainty = |&target: &usize| {
            readings[target]
                .meanings()
                .first()
                .map(|main| main.certainty)
        };
        let surest = leaders.iter().copied().min_set_by_key(certainty);
        let opens_by_joint = surest
            .iter()
            .all(|&target| only_shapes_the_lips(rig, &jaw, target));
        let left_behind = meshes_left_behind(rig, &jaw, &readings);
        for opener in wanted {
            if readings[opener.target].name.names_a_follower() {
                continue;
            }
            if !only_shapes_the_lips(rig, &jaw, opener.target) {
                bring_along(rig, &mut jaw, opener.target, &left_behind);
            } else if opens_by_joint {
                jaw.openers.push(opener);
            }
        }
    }
    jaw.openers.sort_by(|a, b| a.degrees.total_cmp(&b.degrees));
    rig.jaw = Some(jaw);
}

/// How far the jaw is open in a shape of this name. `None` if the name says nothing of that.
fn usual_degrees(reading: &Reading) -> Option<f32> {
    match reading.viseme() {
        Some(Viseme::Aa) => Some(18.0),
        Some(Viseme::O) => Some(9.6),
        Some(Viseme::E) => Some(5.7),
        Some(Viseme::I | Viseme::Dd | Viseme::Nn | Viseme::Th) => Some(4.5),
        Some(Viseme::Kk) => Some(3.0),
        Some(_) => None,
        None => match reading.meanings().first()?.unit {
            au::MOUTH_STRETCH => Some(OPEN_DEGREES),
            au::JAW_DROP => Some(OPEN_DEGREES / 2.0),
            _ => None,
        },
    }
}

fn opens_fully(reading: &Reading) -> bool {
    reading.viseme().is_none_or(|viseme| viseme == Viseme::Aa)
}

fn only_shapes_the_lips(rig: &Rig, jaw: &Jaw, target: usize) -> bool {
    rig.deltas_of(target).iter().all(|moved| {
        let mesh = &rig.meshes[moved.mesh];
        let of_lips = jaw.fitted_turn(mesh, moved.deltas, moved.deltas.most_moved_vertices());
        !turns_the_jaw(jaw, mesh, moved.deltas) && of_lips < MIN_LIP_DEGREES
    })
}

fn turns_the_jaw(jaw: &Jaw, mesh: &Mesh, deltas: &Deltas) -> bool {
    jaw.fitted_turn(mesh, deltas, jaw.vertices_of(mesh)) > MIN_JAW_DEGREES
}

/// The meshes on the jaw that no target opens. A tongue's own shapes do not count.
fn meshes_left_behind(rig: &Rig, jaw: &Jaw, readings: &[Reading]) -> Vec<usize> {
    let is_left_behind = |mesh: &Mesh| {
        let opens_it = |own: &MeshTarget| {
            !readings[own.target].name.has("tongue") && turns_the_jaw(jaw, mesh, &own.deltas)
        };
        jaw.vertices_of(mesh).next().is_some() && !mesh.targets.iter().any(opens_it)
    };
    rig.meshes.iter().positions(is_left_behind).collect()
}

/// Makes the meshes that a target leaves behind turn as far as it turns the chin. If the chin is on
/// the joint too, turning the joint would open it twice, so those meshes get deltas instead.
fn bring_along(rig: &mut Rig, jaw: &mut Jaw, target: usize, left_behind: &[usize]) {
    let moved = rig.deltas_of(target);
    let Some(skin) = moved.iter().max_by_key(|moved| moved.deltas.list.len()) else {
        return;
    };
    let skin_mesh = &rig.meshes[skin.mesh];
    let moved_meshes = moved.iter().filter(|moved| moved.deltas.longest_move > 0.0);
    let moved_meshes = moved_meshes.map(|moved| moved.mesh).collect_vec();
    let is_on_the_jaw = |mesh: &Mesh| jaw.vertices_of(mesh).next().is_some();
    if rig
        .meshes
        .iter()
        .positions(is_on_the_jaw)
        .all(|mesh| left_behind.contains(&mesh) && !moved_meshes.contains(&mesh))
    {
        let degrees = jaw.fitted_turn(skin_mesh, skin.deltas, skin.deltas.most_moved_vertices());
        jaw.openers.push(JawOpener { target, degrees });
        return;
    }
    let degrees = jaw.fitted_turn(skin_mesh, skin.deltas, jaw.vertices_of(skin_mesh));
    for index in left_behind
        .iter()
        .filter(|mesh| !moved_meshes.contains(mesh))
    {
        let mesh = &mut rig.meshes[*index];
        let moves =
            (0..mesh.geometry.positions.len()).map(|vertex| jaw.move_of(mesh, vertex, degrees));
        if degrees > MIN_JAW_DEGREES
            && let Some(deltas) = Deltas::if_any_move(&mesh.geometry, moves.collect())
        {
            let deltas = Shared::new(deltas);
            match mesh.targets.iter_mut().find(|own| own.target == target) {
                Some(own) => own.deltas = deltas,
                None => mesh.targets.push(MeshTarget { target, deltas }),
            }
        }
    }
}
