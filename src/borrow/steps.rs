//! The steps from a rig to the shapes and parts that it borrows.

use glam::Vec3;
use indexmap::IndexMap;
use rayon::prelude::*;

use super::carry::{Carrier, Registration};
use super::donor::Donor;
use super::figure::Figure;
use super::parts::{self, Follower};
use super::recognise::{Action, Candidate, Mix, Motion, Probes};
use super::survey::{Exposure, FEWEST_TRIANGLES, Head, MarkedNodes, Marks, find_faces};
use crate::facs::{Arkit, Reading};
use crate::rig::{Deltas, Eye, Mesh, MeshTarget, Rig};
use crate::shared::Shared;

/// Of a relief to the bundled head's. docs/borrow.md has the figures that this and the next were
/// chosen from.
const MIN_LIKENESS: f32 = 0.5;
const LARGEST_MEAN_DISTANCE: f32 = 0.35;
const MAX_SIGHTINGS: usize = 4;
/// In a unit of face space, on a head of ordinary size.
const MILLIMETRES_PER_UNIT: f32 = 10.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Options {
    pub supplies_parts: bool,
    pub marks: Marks,
    /// The rig's targets that may be recognised by what they do.
    pub unnamed_targets: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Refusal {
    NoHead,
    /// Something like a face was found, but shapes would mangle it.
    PoorFit,
}

pub struct Fit {
    /// The rig's own, perhaps cut between the lips, and then any supplied parts.
    pub meshes: Vec<Mesh>,
    /// Those that the rig does not have yet.
    pub eyes: Vec<Eye>,
    pub shapes: Vec<BorrowedShape>,
    pub mixes: Vec<Mix>,
    /// From 0 to 1. `None` where the user has marked the face.
    pub likeness: Option<f32>,
    /// Between the two skins, in millimetres on a head of ordinary size.
    pub mean_distance: f32,
    pub has_sealed_eyes: bool,
    pub had_sealed_lips: bool,
    pub has_sealed_lips: bool,
}

pub struct BorrowedShape {
    pub name: String,
    pub reading: Reading,
    /// For each mesh, if the shape moves it.
    pub deltas: Vec<Option<Shared<Deltas>>>,
}

/// A quick test, which spares a cube the cost of loading the donor.
pub fn could_be_a_head(rig: &Rig) -> bool {
    let triangles = rig.meshes.iter().map(|mesh| mesh.geometry.triangles.len());
    triangles.sum::<usize>() >= FEWEST_TRIANGLES
}

pub fn fit(rig: &Rig, donor: &Donor, options: &Options) -> Result<Fit, Refusal> {
    let figure = Figure::new(&rig.meshes, &rig.eyes);
    let marks = MarkedNodes::new(&options.marks, &figure);
    let (mut head, likeness) = match marks.sighting(&figure) {
        Some(sighting) => (Head::survey(figure, &sighting, &marks), None),
        None => {
            let (head, likeness) = find_head(&figure, donor, &marks)?;
            (head, Some(likeness))
        }
    };

    let had_sealed_lips = parts::are_lips_sealed(&head);
    let mut whole = Whole {
        meshes: rig.meshes.clone(),
        eyes: Vec::new(),
        has_sealed_lips: had_sealed_lips,
    };
    if options.supplies_parts {
        supply_parts(rig, donor, &mut head, &mut whole);
    }
    let Whole {
        mut meshes,
        eyes,
        has_sealed_lips,
    } = whole;

    let exposure = Exposure::new(&head);
    let registration = Registration::new(donor, &head, &exposure).ok_or(Refusal::PoorFit)?;
    if likeness.is_some() && registration.mean_distance > LARGEST_MEAN_DISTANCE {
        return Err(Refusal::PoorFit);
    }
    let carrier = Carrier::new(donor, &head, &exposure, &registration).ok_or(Refusal::PoorFit)?;
    let probes = Probes::new(&head, |node| exposure.inwardness(node) == 0.0);
    let (shapes, motions) = carry_all(donor, &head, &meshes, &carrier, &probes);

    let actions = actions(&shapes, motions);
    let candidate =
        |&target: &usize| probes.candidate(&actions, target, &head.moves_of(&meshes, target));
    let candidates: Vec<Candidate> = options.unnamed_targets.par_iter().map(candidate).collect();
    let mixes = probes.recognise(&actions, &candidates);
    if let Some(jaw_open) = donor.shape_named("jawOpen") {
        let follower = Follower::new(&head, &exposure, &carrier.jaw, jaw_open, rig.meshes.len());
        extend_own_shapes(rig, &head, &follower, &mut meshes);
    }
    Ok(Fit {
        meshes,
        eyes,
        shapes,
        mixes,
        likeness,
        mean_distance: MILLIMETRES_PER_UNIT * registration.mean_distance,
        has_sealed_eyes: head.has_sealed_eyes(),
        had_sealed_lips,
        has_sealed_lips,
    })
}

/// A rig's meshes with any parts that it lacked.
struct Whole {
    meshes: Vec<Mesh>,
    /// The new ones.
    eyes: Vec<Eye>,
    has_sealed_lips: bool,
}

fn supply_parts(rig: &Rig, donor: &Donor, head: &mut Head, whole: &mut Whole) {
    let meshes = &mut whole.meshes;
    // A cut would tear the shapes that were sculpted without it.
    if whole.has_sealed_lips && meshes[head.skin().mesh].targets.is_empty() {
        whole.has_sealed_lips = !parts::open_lips(head, meshes);
        head.rebuild(meshes, &rig.eyes);
    }
    if rig.eyes.is_empty() {
        whole.eyes = parts::supply_eyes(donor, head, meshes);
    }
    meshes.extend(parts::linings(head, meshes));
    if !whole.has_sealed_lips {
        meshes.extend(parts::teeth(donor, head, meshes));
    }
    if meshes.len() > rig.meshes.len() {
        head.rebuild(meshes, &rig.eyes);
        head.take_in_eyeballs(&whole.eyes);
    }
}

/// The first sighting that bears a closer look, and its likeness.
fn find_head(figure: &Figure, donor: &Donor, marks: &MarkedNodes) -> Result<(Head, f32), Refusal> {
    let mut refusal = Refusal::NoHead;
    for sighting in find_faces(figure, &donor.reliefs)
        .iter()
        .take(MAX_SIGHTINGS)
    {
        if sighting.likeness < MIN_LIKENESS {
            break;
        }
        let head = Head::survey(figure.clone(), sighting, marks);
        if head.has_features() {
            return Ok((head, sighting.likeness));
        }
        if !head.has_sealed_eyes() {
            refusal = Refusal::PoorFit;
        }
    }
    Err(refusal)
}

fn carry_all(
    donor: &Donor,
    head: &Head,
    meshes: &[Mesh],
    carrier: &Carrier,
    probes: &Probes,
) -> (Vec<BorrowedShape>, Vec<Motion>) {
    let carried = donor.shapes.par_iter().map(|shape| {
        let moves = carrier.carry(shape);
        let borrowed = BorrowedShape {
            name: shape.name.clone(),
            reading: shape.reading.clone(),
            deltas: (0..meshes.len())
                .map(|mesh| deltas_on(head, meshes, mesh, &moves))
                .collect(),
        };
        (borrowed, probes.motion(&moves))
    });
    carried.unzip()
}

/// `None` if the moves leave the mesh still.
fn deltas_on(head: &Head, meshes: &[Mesh], mesh: usize, moves: &[Vec3]) -> Option<Shared<Deltas>> {
    let to_scene = head.to_face.inverse();
    let nodes = head.figure.node_of[mesh].iter();
    let by_vertex: Vec<Vec3> = nodes
        .map(|&node| to_scene.transform_vector3(moves[node as usize]))
        .collect();
    Deltas::if_any_move(&meshes[mesh].geometry, by_vertex).map(Shared::new)
}

/// ARKit's shapes, with each left and right as one.
fn actions(shapes: &[BorrowedShape], motions: Vec<Motion>) -> Vec<Action> {
    let mut actions: IndexMap<String, Action> = IndexMap::new();
    for (index, (shape, motion)) in shapes.iter().zip(motions).enumerate() {
        let reading = &shape.reading;
        let key = match reading.arkit_shapes()[..] {
            [Arkit::JawSideways | Arkit::MouthSideways] => shape.name.clone(),
            // Alone, this is mostly an open jaw.
            [Arkit::TongueOut] => continue,
            [] if reading.look().is_none() => continue,
            _ => reading.name.sideless(),
        };
        if let Some(action) = actions.get_mut(&key) {
            action.shapes.push(index);
            action.motion.add(&motion, 1.0);
        } else {
            let shapes = vec![index];
            actions.insert(key, Action { shapes, motion });
        }
    }
    actions.into_values().collect()
}

/// Gives the supplied parts their share of each of the rig's own targets.
fn extend_own_shapes(rig: &Rig, head: &Head, follower: &Follower, meshes: &mut [Mesh]) {
    let parts = rig.meshes.len()..meshes.len();
    if parts.is_empty() {
        return;
    }
    for target in 0..rig.targets.len() {
        let mut moves = head.moves_of(&meshes[..parts.start], target);
        follower.follow(&mut moves);
        for part in parts.clone() {
            if let Some(deltas) = deltas_on(head, meshes, part, &moves) {
                meshes[part].targets.push(MeshTarget { target, deltas });
            }
        }
    }
}
