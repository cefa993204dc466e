//! The parts of a rig that a repair keeps or holds still, as a fraction for each vertex.

use glam::Vec3;
use itertools::{Itertools, chain};

use crate::anatomy::{Anatomy, RegionMap};
use crate::config::{Exactly, Spanned};
use crate::error::Result;
use crate::facs::{FaceRegion, Side};
use crate::rig::{Rig, ease};

/// For each mesh and each of its vertices, a fraction from 0 to 1.
pub type Mask = Vec<Vec<f32>>;

/// The motion comes back gradually, and is whole at this many times a ball's radius.
pub const BALL_FALLOFF: f32 = 1.25;

pub fn half(rig: &Rig, side: Side) -> Mask {
    let midline = rig.midline();
    by_position(rig, |point| midline.fraction(side, point.x))
}

pub fn outside_ball(rig: &Rig, ball: &Spanned<Exactly<f32, 4>>) -> Result<Mask> {
    let [x, y, z, radius] = ball.0;
    if radius <= 0.0 {
        return Err(ball.error("a ball is [x, y, z, radius], and its radius must be above 0"));
    }
    let distance = |point: Vec3| point.distance(Vec3::new(x, y, z));
    let outside = |point| ease(radius, BALL_FALLOFF * radius, distance(point));
    let mask = by_position(rig, outside);
    if mask.iter().flatten().all(|&fraction| fraction == 1.0) {
        let error = ball.error("there is no vertex in this ball");
        return Err(error.help("give [x, y, z, radius] in the scene's units, with Y up"));
    }
    Ok(mask)
}

/// Each name is of a region of the face, or else of a mesh or a material. `fitted_anatomy` is
/// called only for a region, and fails unless the rig has a face.
pub fn named_parts<'a>(
    rig: &Rig,
    names: &[Spanned<String>],
    fitted_anatomy: impl FnOnce() -> Result<&'a Anatomy>,
) -> Result<Mask> {
    let region_named = |name: &Spanned<String>| {
        FaceRegion::named(name).filter(|region| RegionMap::REGIONS.contains(region))
    };
    let regions = names.iter().filter_map(region_named).collect_vec();
    let mut mask = by_position(rig, |_| 0.0);
    if !regions.is_empty()
        && let anatomy = fitted_anatomy()?
        && let Some(face) = anatomy.face()
    {
        let map = RegionMap::new(&face.head);
        let share = |point| map.share(&regions, anatomy.to_face.transform_point3(point));
        mask = by_position(rig, share);
    }
    for name in names.iter().filter(|name| region_named(name).is_none()) {
        add_meshes_and_materials(rig, name, &mut mask)?;
    }
    Ok(mask)
}

fn add_meshes_and_materials(rig: &Rig, name: &Spanned<String>, mask: &mut Mask) -> Result<()> {
    let mut is_found = false;
    for (mesh, fractions) in rig.meshes.iter().zip(mask) {
        let point_of = &mesh.geometry.point_of;
        // A point on the border of a material has a copy on each side, and the two must not part.
        let mut has_point = vec![false; point_of.len()];
        for (triangles, material) in mesh.triangles_by_material() {
            if mesh.name == name.value || material.name == name.value {
                is_found = true;
                for &vertex in triangles.as_flattened() {
                    has_point[point_of[vertex as usize] as usize] = true;
                }
            }
        }
        for (fraction, &point) in fractions.iter_mut().zip(point_of) {
            *fraction = fraction.max(has_point[point as usize].into());
        }
    }
    if is_found {
        return Ok(());
    }
    let materials = rig.meshes.iter().flat_map(|mesh| &mesh.materials);
    let known = chain!(
        RegionMap::REGIONS.map(FaceRegion::name),
        rig.meshes.iter().map(|mesh| mesh.name.as_str()),
        materials.map(|material| material.name.as_str()),
    );
    Err(name.unknown("region, mesh or material", known.unique()))
}

fn by_position(rig: &Rig, fraction_at: impl Fn(Vec3) -> f32) -> Mask {
    let meshes = rig.meshes.iter().map(|mesh| &mesh.geometry.positions);
    meshes
        .map(|points| points.iter().copied().map(&fraction_at).collect())
        .collect()
}
