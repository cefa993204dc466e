//! The steps from a rig to the shapes and parts that it borrows: find the face, supply missing
//! parts, register the source head, transfer its shapes, and recognise the rig's own.

use glam::Vec3;
use rayon::prelude::*;

use super::landmarks::{
    FaceCandidate, Head, MIN_TRIANGLES, MouthRegions, UserLandmarks, find_faces,
};
use super::parts::{self, PartDriver};
use super::recognise::{Motion, Recogniser, TargetMix};
use super::source::{SourceHead, SourceShape};
use super::transfer::{Registration, ShapeTransfer};
use super::welded::WeldedMesh;
use crate::facs::Reading;
use crate::rig::{Deltas, Eye, Mesh, MeshTarget, Rig};
use crate::shared::Shared;

/// The lowest correlation between a candidate face's descriptor and the source's that is accepted.
/// docs/borrow.md has the figures that this limit and the next were chosen from.
const MIN_LIKENESS: f32 = 0.5;
/// The fit is refused if the two skins end up further apart than this, on average.
const MAX_MEAN_DISTANCE: f32 = 0.35;
const MAX_FACE_CANDIDATES: usize = 4;
/// A second face is reported only if its correlation is at least this.
const MIN_OTHER_LIKENESS: f32 = 0.5;
/// From the chin to the hairline, in units of face space.
const FACE_HEIGHT: f32 = 18.0;
/// The length of a unit of face space, on a head of ordinary size.
const MILLIMETRES_PER_UNIT: f32 = 10.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Options {
    pub supplies_parts: bool,
    pub landmarks: UserLandmarks,
    /// The rig's targets that may be recognised by what they do.
    pub unnamed_targets: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Refusal {
    NoHead,
    /// Something like a face was found, but borrowed shapes would mangle it.
    PoorFit,
}

#[derive(Default)]
pub struct Fit {
    /// The rig's own meshes, perhaps cut between the lips, and then any supplied parts.
    pub meshes: Vec<Mesh>,
    /// The eyes that the rig does not have yet.
    pub eyes: Vec<Eye>,
    pub shapes: Vec<BorrowedShape>,
    pub mixes: Vec<TargetMix>,
    /// The face's correlation with the source's, up to 1, or `None` if the user marked the face.
    pub likeness: Option<f32>,
    /// The mean distance between the two skins after registration, scaled to a life-size head.
    pub mean_distance_mm: f32,
    pub has_sealed_eyes: bool,
    pub had_sealed_lips: bool,
    pub has_sealed_lips: bool,
    /// The face that was fitted and another that was not, if the rig has more than one.
    pub two_faces: Option<[FacePlace; 2]>,
}

#[derive(Clone, Copy)]
pub struct FacePlace {
    pub mesh: usize,
    /// The tip of the nose, in the scene's space.
    pub nose: Vec3,
}

pub struct FoundHead {
    pub head: Head,
    /// `None` if the user marked the face.
    pub likeness: Option<f32>,
    /// The face that was taken and all the candidates, unless the user marked the face.
    search: Option<(FaceCandidate, Vec<FaceCandidate>)>,
}

pub struct BorrowedShape {
    pub name: String,
    pub reading: Reading,
    /// The shape's deltas on each mesh, or `None` for a mesh that it does not move.
    pub deltas: Vec<Option<Shared<Deltas>>>,
}

/// A quick test, which spares a cube, or a crowd of cubes, the cost of loading the source head.
pub fn could_be_a_head(meshes: &[Mesh], eyes: &[Eye], landmarks: &UserLandmarks) -> bool {
    let mut counts = meshes.iter().map(|mesh| mesh.geometry.triangles.len());
    if counts.clone().sum::<usize>() < MIN_TRIANGLES {
        return false;
    }
    if !landmarks.vertices.is_empty() || counts.any(|count| count >= MIN_TRIANGLES) {
        return true;
    }
    // Small meshes may still join into one skin.
    let shells = WeldedMesh::new(meshes, eyes).shells;
    shells
        .iter()
        .any(|shell| shell.triangles.len() >= MIN_TRIANGLES)
}

pub fn fit(rig: &Rig, source: &SourceHead, options: &Options) -> Result<Fit, Refusal> {
    let welded = WeldedMesh::new(&rig.meshes, &rig.eyes);
    let FoundHead {
        mut head,
        likeness,
        search,
    } = find_head(&welded, source, &options.landmarks)?;
    let has_sealed_lips = parts::are_lips_sealed(&head);
    let mut fit = Fit {
        meshes: rig.meshes.clone(),
        likeness,
        two_faces: search.and_then(|(chosen, all)| two_faces(&welded, &all, &chosen)),
        has_sealed_eyes: head.has_sealed_eyes(),
        had_sealed_lips: has_sealed_lips,
        has_sealed_lips,
        ..Fit::default()
    };
    if options.supplies_parts {
        supply_parts(rig, source, &mut head, &mut fit);
    }

    let mouth = MouthRegions::new(&head);
    let registration = register(source, &head, &mouth, likeness)?;
    fit.mean_distance_mm = MILLIMETRES_PER_UNIT * registration.mean_distance;

    let transfer = ShapeTransfer::new(source, &head, &mouth, &registration);
    let transfer = transfer.ok_or(Refusal::PoorFit)?;
    let mut recogniser = Recogniser::new(&head, &mouth);
    let borrow = |shape: &SourceShape| {
        let offsets = transfer.apply(shape);
        let on_mesh = |mesh| deltas_on(&head, &fit.meshes, mesh, &offsets);
        let borrowed = BorrowedShape {
            name: shape.name.clone(),
            reading: shape.reading.clone(),
            deltas: (0..fit.meshes.len()).map(on_mesh).collect(),
        };
        (borrowed, recogniser.motion(&offsets))
    };
    let (shapes, motions): (_, Vec<Motion>) = source.shapes.par_iter().map(borrow).unzip();
    fit.shapes = shapes;

    recogniser.learn_actions(&source.shapes, motions);
    let offsets_of = |target| head.offsets_of(&fit.meshes, target);
    fit.mixes = recogniser.recognise(&options.unnamed_targets, offsets_of);

    if fit.meshes.len() > rig.meshes.len()
        && let Some(jaw_open) = source.shapes.iter().find(|shape| shape.name == "jawOpen")
    {
        let driver = PartDriver::new(&head, &mouth, &transfer.jaw, jaw_open, rig.meshes.len());
        extend_targets_to_parts(rig, &head, &driver, &mut fit.meshes);
    }
    Ok(fit)
}

/// A face that the user has marked has no `likeness`, and is accepted however poorly it fits.
pub fn register<'a>(
    source: &'a SourceHead,
    head: &Head,
    mouth: &MouthRegions,
    likeness: Option<f32>,
) -> Result<Registration<'a>, Refusal> {
    let registration = Registration::new(source, head, mouth).ok_or(Refusal::PoorFit)?;
    if likeness.is_some() && registration.mean_distance > MAX_MEAN_DISTANCE {
        return Err(Refusal::PoorFit);
    }
    Ok(registration)
}

/// Takes the face that the user has marked. Without one, it takes the likeliest candidate that has
/// a nose and a mouth.
pub fn find_head(
    welded: &WeldedMesh,
    source: &SourceHead,
    landmarks: &UserLandmarks,
) -> Result<FoundHead, Refusal> {
    if let Some(face) = landmarks.face(welded) {
        return Ok(FoundHead {
            head: Head::detect(welded.clone(), &face, landmarks),
            likeness: None,
            search: None,
        });
    }
    let mut refusal = Refusal::NoHead;
    let faces = find_faces(welded, &source.descriptors);
    for face in faces.iter().take(MAX_FACE_CANDIDATES) {
        if face.likeness < MIN_LIKENESS {
            break;
        }
        let head = Head::detect(welded.clone(), face, landmarks);
        if head.has_nose_and_mouth() {
            return Ok(FoundHead {
                head,
                likeness: Some(face.likeness),
                search: Some((*face, faces.clone())),
            });
        }
        if !head.has_sealed_eyes() {
            refusal = Refusal::PoorFit;
        }
    }
    Err(refusal)
}

/// The places of `chosen` and of the likeliest face apart from it, which is on another shell or far
/// off on the same one.
fn two_faces(
    welded: &WeldedMesh,
    faces: &[FaceCandidate],
    chosen: &FaceCandidate,
) -> Option<[FacePlace; 2]> {
    let is_apart = |face: &&FaceCandidate| {
        face.skin != chosen.skin || face.nose.distance(chosen.nose) > FACE_HEIGHT * chosen.unit
    };
    let is_a_face = |face: &&FaceCandidate| {
        Head::detect(welded.clone(), face, &UserLandmarks::default()).has_nose_and_mouth()
    };
    let likely = faces
        .iter()
        .filter(|face| face.likeness >= MIN_OTHER_LIKENESS);
    let mut apart = likely.filter(is_apart).take(MAX_FACE_CANDIDATES);
    Some([chosen, apart.find(is_a_face)?].map(|face| FacePlace {
        mesh: welded.shells[face.skin].mesh,
        nose: face.nose,
    }))
}

fn supply_parts(rig: &Rig, source: &SourceHead, head: &mut Head, fit: &mut Fit) {
    let meshes = &mut fit.meshes;
    // A cut would tear any shapes that were sculpted without it.
    if fit.has_sealed_lips && meshes[head.skin().mesh].targets.is_empty() {
        fit.has_sealed_lips = !parts::open_lips(head, meshes);
        head.weld_again(meshes, &rig.eyes);
    }
    if rig.eyes.is_empty() {
        fit.eyes = parts::supply_eyes(source, head, meshes);
    }
    meshes.extend(parts::linings(head, meshes));
    if !fit.has_sealed_lips {
        meshes.extend(parts::teeth(source, head, meshes));
    }
    if meshes.len() > rig.meshes.len() {
        head.weld_again(meshes, &rig.eyes);
        head.fill_sockets(&fit.eyes);
    }
}

/// Turns offsets of nodes into deltas of one mesh. Returns `None` if they leave the mesh still.
fn deltas_on(
    head: &Head,
    meshes: &[Mesh],
    mesh: usize,
    offsets: &[Vec3],
) -> Option<Shared<Deltas>> {
    let to_scene = head.to_face.inverse();
    let in_scene = |&node: &u32| to_scene.transform_vector3(offsets[node as usize]);
    let by_vertex = head.welded.node_of[mesh].iter().map(in_scene).collect();
    Deltas::if_any_move(&meshes[mesh].geometry, by_vertex).map(Shared::new)
}

/// Makes each of the rig's own targets move the supplied parts too.
fn extend_targets_to_parts(rig: &Rig, head: &Head, driver: &PartDriver, meshes: &mut [Mesh]) {
    let first_part = rig.meshes.len();
    for target in 0..rig.targets.len() {
        let mut offsets = head.offsets_of(&meshes[..first_part], target);
        driver.fill_in(&mut offsets);
        for part in first_part..meshes.len() {
            if let Some(deltas) = deltas_on(head, meshes, part, &offsets) {
                meshes[part].targets.push(MeshTarget { target, deltas });
            }
        }
    }
}
