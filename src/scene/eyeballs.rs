//! `[[eye]]`: finds an eyeball's vertices and its centre, and gives it a joint of its own.

use glam::{DMat4, DVec4, Vec3};

use super::{Aimed, Bounds, Mesh, Rig};
use crate::config::{At, Document, Exactly, EyeSpec};
use crate::error::{Error, Result};
use crate::facs::Side;
use crate::formats::model::{Binding, Influence};

#[derive(Debug, Clone, PartialEq)]
pub struct Eye {
    pub side: Side,
    pub mesh: usize,
    /// For each vertex of that mesh.
    pub holds: Vec<bool>,
    pub center: Vec3,
    pub iris: Option<Iris>,
}

/// Painted by the shader, facing +Z.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Iris {
    /// sRGB.
    pub color: Vec3,
    /// Angular radius.
    pub degrees: f32,
}

impl Iris {
    pub const USUAL: Self = Self {
        color: Vec3::new(0.3, 0.42, 0.5),
        degrees: 30.0,
    };
}

pub fn add(rig: &mut Rig, document: &Document, spec: &At<EyeSpec>) -> Result<()> {
    let index = rig.mesh_named(document, &spec.mesh)?;
    let holds = selection(&rig.meshes[index], document, spec)?;
    let overlaps =
        |other: &Eye| other.mesh == index && other.holds.iter().zip(&holds).any(|(a, b)| a & b);
    if rig.eyes.iter().any(overlaps) {
        let error = document.error_at(
            &spec.mesh,
            "another [[eye]] already turns some of these vertices",
        );
        return Err(
            error.help("where both eyes are in one mesh, give each its `materials` or `vertices`")
        );
    }
    let center = spec.pivot.map_or_else(
        || center_of(&rig.meshes[index], &holds),
        |pivot| pivot.vec3(),
    );
    let degrees = spec
        .iris_size
        .map_or(Iris::USUAL.degrees, |size| size.0.min(90.0) as f32);
    let iris = spec.iris.map(|color| Iris {
        color: color.vec3(),
        degrees,
    });
    attach(
        rig,
        Eye {
            side: spec.side,
            mesh: index,
            holds,
            center,
            iris,
        },
    );
    Ok(())
}

fn selection(mesh: &Mesh, document: &Document, spec: &At<EyeSpec>) -> Result<Vec<bool>> {
    let geometry = &mesh.geometry;
    let mut points = vec![spec.materials.is_none(); geometry.point_count];
    for name in spec
        .materials
        .iter()
        .flat_map(|names| names.placed(&names.span))
    {
        let known = mesh.materials.iter().map(|material| &material.name);
        if !known.clone().any(|known| *known == *name) {
            return Err(document.place(&name, Error::unknown("material", &name, known)));
        }
        for (part, _) in geometry
            .parts
            .iter()
            .zip(known)
            .filter(|(_, known)| **known == *name)
        {
            for &vertex in geometry.triangles[part.triangles.clone()].as_flattened() {
                points[geometry.point_of[vertex as usize] as usize] = true;
            }
        }
    }
    if let Some(
        range @ At {
            value: Exactly([first, last]),
            ..
        },
    ) = &spec.vertices
    {
        if first > last || *last as usize >= points.len() {
            let message = format!(
                "`{}` has vertices 0 to {}, not {first} to {last}",
                mesh.name,
                points.len() - 1
            );
            return Err(document.error_at(range, message));
        }
        (0..)
            .zip(&mut points)
            .for_each(|(point, is_held)| *is_held &= (*first..=*last).contains(&point));
    }
    if !points.contains(&true) {
        return Err(document
            .error_at(spec, "this eye has no vertices")
            .help("check its `materials` and `vertices`"));
    }
    Ok(geometry
        .point_of
        .iter()
        .map(|&point| points[point as usize])
        .collect())
}

/// Moves the eye's vertices to a new bone, under the one that carried them.
fn attach(rig: &mut Rig, eye: Eye) {
    let binding = &mut rig.meshes[eye.mesh].binding;
    let first = eye.holds.iter().position(|&is_held| is_held).unwrap_or(0);
    let bone = rig
        .skeleton
        .branch(binding.main_bone(first), format!("eye_{}", eye.side.name()));
    *binding = if eye.holds.contains(&false) {
        let influences = |(vertex, &is_held): (usize, &bool)| {
            let others = binding.influences(vertex).filter(move |_| !is_held);
            others.chain(is_held.then_some(Influence { bone, weight: 1.0 }))
        };
        Binding::Skinned(eye.holds.iter().enumerate().map(influences).collect())
    } else {
        Binding::Rigid(bone)
    };
    rig.skeleton.aim(
        rig.skeleton.bones[bone as usize].joint,
        Aimed::Eye(eye.side),
        eye.center,
    );
    rig.eyes.push(eye);
}

fn center_of(mesh: &Mesh, holds: &[bool]) -> Vec3 {
    let points = mesh.geometry.positions[..mesh.geometry.point_count]
        .iter()
        .zip(holds);
    sphere_center(
        &points
            .filter_map(|(point, &is_held)| is_held.then_some(*point))
            .collect::<Vec<_>>(),
    )
}

/// Linear least squares on |p|² = 2 c·p + k, refitted without the worst points: the cornea bulges and the iris is
/// sunk, and both are densely meshed.
pub fn sphere_center(points: &[Vec3]) -> Vec3 {
    const REFITS: usize = 12;
    let bounds: Bounds = points.iter().copied().collect();
    let local = |point: &Vec3| ((*point - bounds.center()) / bounds.diagonal()).as_dvec3();
    let mut points: Vec<_> = points.iter().map(local).collect();
    let mut kept = points.len();
    let mut best = glam::DVec3::ZERO;
    for _ in 0..REFITS {
        let (mut normal, mut right) = (DMat4::ZERO, DVec4::ZERO);
        for point in &points[..kept] {
            let row = (2.0 * *point).extend(1.0);
            normal += DMat4::from_cols(row * row.x, row * row.y, row * row.z, row);
            right += row * point.length_squared();
        }
        let solution = normal.inverse() * right;
        // A flat eye fits no sphere.
        if !solution.is_finite() || solution.truncate().length() > 2.0 {
            break;
        }
        best = solution.truncate();
        let radius = (solution.w + best.length_squared()).sqrt();
        points.sort_by(|a, b| {
            (a.distance(best) - radius)
                .abs()
                .total_cmp(&(b.distance(best) - radius).abs())
        });
        kept = (points.len() * 2 / 3).max(points.len().min(32));
    }
    bounds.center() + best.as_vec3() * bounds.diagonal()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_centre_of_half_an_eyeball_ignores_the_cornea() {
        let center = Vec3::new(3.0, 160.0, 8.0);
        let point = |index: u32| {
            let (z, angle) = (index as f32 / 400.0, index as f32 * 2.4);
            let bulge = 1.0 + (z - 0.85).max(0.0);
            center + (glam::Vec2::from_angle(angle) * (1.0 - z * z).sqrt()).extend(z) * 1.2 * bulge
        };
        assert!(sphere_center(&(0..400).map(point).collect::<Vec<_>>()).distance(center) < 1e-3);
        assert_eq!(sphere_center(&[center]), center);
    }
}
