//! Warns of a head that is not upright, or that faces away. It finds the eyes, the mouth and the
//! chin by where the rig's targets move the mesh.

use glam::Vec3;

use crate::error::Error;
use crate::facs::{Unit, au};
use crate::model::Axis;
use crate::rig::{Mesh, Rig};
use crate::scene::Face;

const EYE_UNITS: [Unit; 4] = [
    au::BLINK,
    au::BROW_LOWERER,
    au::INNER_BROW_RAISER,
    au::OUTER_BROW_RAISER,
];
const MOUTH_UNITS: [Unit; 4] = [
    au::MOUTH_STRETCH,
    au::LIP_CORNER_PULLER,
    au::LIP_CORNER_DEPRESSOR,
    au::LIP_PUCKER,
];
/// A direction counts as along an axis above this cosine.
const ALONG_COSINE: f32 = 0.85;
/// The smallest distance that gives a direction, as a fraction of the head or its moving region.
const MIN_SEPARATION: f32 = 0.15;
/// A rig with fewer vertices is too coarse to be judged.
const MIN_VERTICES: usize = 20;

/// A part of the face, as the mean position, movement and normal of the vertices that its action
/// units move most.
#[derive(Default)]
struct Feature {
    position: Vec3,
    movement: Vec3,
    normal: Vec3,
}

pub fn orientation_warning(rig: &Rig, face: &Face) -> Option<Error> {
    let is_coarse = |mesh: &Mesh| mesh.geometry.point_count < MIN_VERTICES;
    if rig.meshes.iter().all(is_coarse) {
        return None;
    }
    let up = up_from_skeleton(rig)
        .or_else(|| up_from_features(rig, face))
        .or_else(|| up_from_jaw(rig, face))?;
    let axis = axis_along(up)?;
    if axis != "y" {
        let warning = Error::new(format!(
            "this head does not seem to be upright: its crown points along {axis}"
        ));
        return Some(warning.help(format!(
            "if that is its file's up, set `up = \"{axis}\"` in input.toml, or give --up={axis}"
        )));
    }
    let front = axis_along(front_from_features(rig, face)?)?;
    if front == "z" {
        return None;
    }
    let warning = Error::new(format!(
        "this head seems to face along {front}, away from the camera"
    ));
    Some(warning.help(format!(
        "set `forward = \"{front}\"` in input.toml, or give --forward={front}"
    )))
}

/// A file that marks its head joint states its axes too, and a figure whose head joint is well above
/// its middle is standing. Either is surer than a cartoon's shapes, which may move any way.
fn up_from_skeleton(rig: &Rig) -> Option<Vec3> {
    let (skeleton, head) = (&rig.skeleton, rig.head_joint()?);
    let bounds = rig.bounds();
    let rise = skeleton.rest_matrices()[head].w_axis.truncate() - bounds.center();
    let is_standing = rise.y > MIN_SEPARATION * bounds.size().max_element();
    (skeleton.joints[head].role.is_some() || is_standing).then_some(Vec3::Y)
}

/// The eyes are above the mouth.
fn up_from_features(rig: &Rig, face: &Face) -> Option<Vec3> {
    let rise =
        feature(rig, face, &EYE_UNITS)?.position - feature(rig, face, &MOUTH_UNITS)?.position;
    (rise.length() > MIN_SEPARATION * rig.moving_region().size().max_element()).then_some(rise)
}

/// The way that the eyes or the mouth face. Lids that rest inside the head may face any way, so the
/// feature must also lie on that side of the head.
fn front_from_features(rig: &Rig, face: &Face) -> Option<Vec3> {
    let feature = feature(rig, face, &EYE_UNITS).or_else(|| feature(rig, face, &MOUTH_UNITS))?;
    let front = feature.normal.with_y(0.0);
    let offset = feature.position - rig.bounds_with_targets().center();
    (offset.dot(front) >= 0.0).then_some(front)
}

/// The chin lies below the middle of the head and in front of it, and opens down and back. In the
/// sum of those two directions, front and back cancel.
fn up_from_jaw(rig: &Rig, face: &Face) -> Option<Vec3> {
    let jaw = feature(rig, face, &[au::MOUTH_STRETCH])?;
    let head = rig.bounds_with_targets();
    let (offset, opening) = (jaw.position - head.center(), jaw.movement.try_normalize()?);
    // On a whole body the chin is above the middle, so this method does not work.
    let opens_outward =
        offset.dot(opening) > 0.0 && offset.length() > MIN_SEPARATION * head.size().max_element();
    opens_outward.then(|| -(offset.normalize() + opening))
}

/// `None` if the units move no vertices.
fn feature(rig: &Rig, face: &Face, units: &[Unit]) -> Option<Feature> {
    let mut sum = Feature::default();
    let mut count = 0.0;
    for link in units.iter().flat_map(|&unit| face.links(unit)) {
        // The skin is taken to be the mesh on which the target moves the most vertices.
        let moved = rig.deltas_of(link.target);
        let Some(skin) = moved.iter().max_by_key(|moved| moved.deltas.list.len()) else {
            continue;
        };
        let geometry = &rig.meshes[skin.mesh].geometry;
        for vertex in skin.deltas.most_moved_vertices() {
            sum.position += geometry.positions[vertex];
            sum.movement += skin.deltas.move_of(vertex as u32) * link.gain;
            sum.normal += geometry.normals[vertex];
            count += 1.0;
        }
    }
    (count > 0.0).then(|| Feature {
        position: sum.position / count,
        movement: sum.movement / count,
        normal: sum.normal / count,
    })
}

/// The axis as input.toml spells it. `None` for a direction that is along none.
fn axis_along(direction: Vec3) -> Option<&'static str> {
    let direction = direction.try_normalize()?;
    let axis = Axis::nearest_to(direction);
    (direction.dot(axis.direction()) > ALONG_COSINE).then(|| axis.name())
}
