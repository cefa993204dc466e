//! Finds pairs of targets that add up to a mess, and the evidence for it.

use glam::Vec3;
use rayon::prelude::*;

use super::heat::normalised;
use crate::facs::{ShapeName, Unit};
use crate::lists::Lists;
use crate::rig::{Deltas, Geometry};
use crate::scene::{LidRole, Scene};

/// Pairs that score less are not reported. Tuned on three rigs, so that each mouth's known bad pairs are in.
const LEAST_SCORE: f32 = 0.4;
/// How many of the most overlapping pairs have their triangles examined.
const MOST_EXAMINED: usize = 400;

#[derive(Debug, Clone, PartialEq)]
pub struct Conflict {
    pub targets: [usize; 2],
    /// For ranking only.
    pub score: f32,
    /// From 0 to 1: how much they move the same region.
    pub overlap: f32,
    /// There, from -1, they cancel, to 1, they double.
    pub agreement: f32,
    /// Triangles that break with both at 1, and with neither alone.
    pub flipped: usize,
    pub overstretched: usize,
}

/// Worst first.
pub fn conflicts(scene: &Scene) -> Vec<Conflict> {
    let mut found: Vec<_> = candidates(scene)
        .into_par_iter()
        .filter_map(|pair| conflict(scene, pair))
        .collect();
    found.sort_by(|a, b| b.score.total_cmp(&a.score).then(a.targets.cmp(&b.targets)));
    found
}

/// The pairs that overlap most, estimated from each target's larger moves.
fn candidates(scene: &Scene) -> Vec<[usize; 2]> {
    const LARGE: f32 = 0.1;
    let rig = &scene.rig;
    let large = |deltas: &'_ Deltas| {
        deltas
            .list
            .iter()
            .map(|delta| (delta.vertex as usize, delta.position.length()))
            .filter(|(_, length)| *length > LARGE * deltas.longest_move)
            .collect::<Vec<_>>()
    };
    let by_vertex = rig.meshes.iter().map(|mesh| {
        let moves = mesh
            .targets
            .iter()
            .flat_map(|crate::rig::MeshTarget { target, deltas }| {
                large(deltas)
                    .into_iter()
                    .map(|(vertex, length)| (vertex, (*target, length)))
            });
        Lists::grouped(mesh.geometry.positions.len(), moves)
    });
    let by_vertex: Vec<_> = by_vertex.collect();
    let sizes: Vec<f32> = (0..rig.targets.len())
        .map(|target| {
            rig.deltas_of(target)
                .into_iter()
                .flat_map(|moved| large(moved.deltas))
                .map(|(_, length)| length * length)
                .sum()
        })
        .collect();
    let most_overlapping = |mut pairs: Vec<(f32, [usize; 2])>| {
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        pairs.truncate(MOST_EXAMINED);
        pairs
    };
    let partners_of = |a: usize| {
        let mut products = vec![0.0; a];
        for crate::rig::TargetOnMesh { mesh, deltas } in rig.deltas_of(a) {
            for (vertex, length) in large(deltas) {
                by_vertex[mesh][vertex]
                    .iter()
                    .filter(|(b, _)| *b < a)
                    .for_each(|&(b, other)| products[b] += length * other);
            }
        }
        (0..a)
            .filter(|&b| products[b] > 0.0)
            .map(|b| (products[b] / (sizes[a].sqrt() * sizes[b].sqrt()), [b, a]))
            .collect::<Vec<_>>()
    };
    let pairs = (0..rig.targets.len())
        .into_par_iter()
        .map(partners_of)
        .reduce(Vec::new, |a, b| most_overlapping([a, b].concat()));
    most_overlapping(pairs)
        .into_iter()
        .map(|(_, pair)| pair)
        .collect()
}

/// How far a target moves each vertex of a mesh.
fn moves(scene: &Scene, mesh: usize, target: usize) -> Vec<Vec3> {
    let mut moves = vec![Vec3::ZERO; scene.rig.meshes[mesh].geometry.positions.len()];
    let own = scene
        .rig
        .deltas_of(target)
        .into_iter()
        .filter(|moved| moved.mesh == mesh)
        .flat_map(|moved| &moved.deltas.list);
    own.for_each(|delta| moves[delta.vertex as usize] = delta.position);
    moves
}

/// `None` if the two mix well enough, or are meant to be used together.
pub fn conflict(scene: &Scene, targets: [usize; 2]) -> Option<Conflict> {
    if are_partners(scene, targets) {
        return None;
    }
    let (mut sizes, mut shared, mut along, mut damage) = ([0.0; 2], 0.0, 0.0, Damage::default());
    for (index, mesh) in scene
        .rig
        .meshes
        .iter()
        .enumerate()
        .filter(|(_, mesh)| mesh.targets.iter().any(|own| targets.contains(&own.target)))
    {
        let [a, b] = targets.map(|target| moves(scene, index, target));
        for (a, b) in a.iter().zip(&b) {
            sizes = [sizes[0] + a.length_squared(), sizes[1] + b.length_squared()];
            (shared, along) = (shared + a.length() * b.length(), along + a.dot(*b));
        }
        damage.examine(&mesh.geometry, &a, &b);
    }
    let (overlap, agreement) = (shared / (sizes[0].sqrt() * sizes[1].sqrt()), along / shared);
    // Cancelling only wastes both shapes; doubling overshoots, and broken triangles are plain to see.
    let fight = overlap
        * if agreement > 0.0 {
            0.6 * agreement
        } else {
            -0.35 * agreement
        };
    let Damage {
        flipped,
        overstretched,
        examined,
    } = damage;
    let score = fight
        + overlap.sqrt()
            * (8.0 * (flipped + overstretched) as f32 / examined as f32)
                .sqrt()
                .min(1.0);
    (score >= LEAST_SCORE).then_some(Conflict {
        targets,
        score,
        overlap,
        agreement,
        flipped,
        overstretched,
    })
}

/// The halves of one shape, shapes that one emotion or one unit calls for together, and those that are made to go with
/// anything: blinks, looks, and the lips that close over an open jaw.
fn are_partners(scene: &Scene, targets: [usize; 2]) -> bool {
    let [a, b] = targets.map(|target| ShapeName::new(&scene.channels[target].name));
    let shows = |unit: Unit, target: usize| {
        scene
            .face
            .links(unit)
            .any(|link| link.target == target && link.gain > 0.4)
    };
    let together = |units: &[Unit]| {
        targets
            .iter()
            .all(|&target| units.iter().any(|&unit| shows(unit, target)))
    };
    let units_of = |terms: &crate::scene::ChannelWeights| {
        terms
            .iter()
            .filter_map(|part| scene.channels[part.channel].kind.unit())
            .collect::<Vec<_>>()
    };
    let follows_gaze = |name: &ShapeName| {
        name.arkit()
            .is_some_and(|shape| shape.name.starts_with("eyeLook"))
    };
    let is_left_to_the_lid_rule = targets
        .map(|target| scene.face.lid_role(target))
        .contains(&LidRole::Closes)
        || follows_gaze(&a)
        || follows_gaze(&b);
    is_left_to_the_lid_rule
        || (a.side != b.side && a.sideless() == b.sideless())
        || scene.emotions[..crate::facs::EMOTIONS.len()]
            .iter()
            .any(|terms| together(&units_of(terms)))
        || Unit::all().any(|unit| together(&[unit]))
        || targets
            .iter()
            .any(|target| scene.face.need_an_open_jaw.contains(target))
}

#[derive(Default)]
struct Damage {
    flipped: usize,
    overstretched: usize,
    /// Triangles that both targets move.
    examined: usize,
}

impl Damage {
    fn examine(&mut self, geometry: &Geometry, a: &[Vec3], b: &[Vec3]) {
        /// An edge is overstretched at this many times its length at rest, if that is this much more than with either alone.
        const OF_REST: f32 = 2.0;
        const OF_EITHER: f32 = 1.3;
        let is_moved = |moves: &[Vec3], triangle: &[u32; 3]| {
            triangle
                .iter()
                .any(|&vertex| moves[vertex as usize] != Vec3::ZERO)
        };
        for triangle in geometry
            .triangles
            .iter()
            .filter(|triangle| is_moved(a, triangle) && is_moved(b, triangle))
        {
            let [rest, first, second, both] =
                [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)].map(|(of_a, of_b)| {
                    let [p, q, r] = triangle.map(|vertex| {
                        geometry.positions[vertex as usize]
                            + of_a * a[vertex as usize]
                            + of_b * b[vertex as usize]
                    });
                    (
                        (q - p).cross(r - p),
                        Vec3::new(p.distance(q), q.distance(r), r.distance(p)),
                    )
                });
            let alone = first.1.max(second.1);
            let is_overstretched = both.1.cmpgt(OF_REST * rest.1)
                & both.1.cmpgt(OF_EITHER * alone)
                & alone.cmple(OF_REST * rest.1);
            let is_flipped = [rest, first, second]
                .iter()
                .all(|(normal, _)| normal.dot(both.0) < 0.0);
            self.examined += 1;
            self.flipped += usize::from(is_flipped);
            self.overstretched += usize::from(!is_flipped && is_overstretched.any());
        }
    }
}

/// For each vertex of each mesh, from 0 to 1: how much both targets move it.
pub fn contested(scene: &Scene, targets: [usize; 2]) -> Vec<Vec<f32>> {
    let of_mesh = |mesh: usize| {
        let [a, b] = targets.map(|target| moves(scene, mesh, target));
        a.iter()
            .zip(b)
            .map(|(a, b)| a.length().min(b.length()))
            .collect()
    };
    normalised((0..scene.rig.meshes.len()).map(of_mesh).collect())
}
