//! Resolves `[toon_eyes]`: the mesh that they are painted on, their colours and their key shapes.

use glam::{Vec2, Vec3, Vec4};

use super::rig::{TOON_HALF_SIZE, check_material, find_mesh};
use crate::config::{Document, Exactly, Table, ToonSpec};
use crate::error::{Error, Result};
use crate::facs::Unit;
use crate::facs::au::*;
use crate::rig::Rig;
use crate::scene::{KeyShape, Toon};

/// The default colours are sRGB.
const DEFAULT_IRIS: Vec3 = Vec3::new(0.13, 0.55, 0.5);
const DEFAULT_INK: Vec3 = Vec3::new(0.1, 0.07, 0.09);
const DEFAULT_BROW: Vec3 = Vec3::new(0.45, 0.24, 0.12);

/// A key shape's name, the action unit that blends towards it, and its four numbers.
type DefaultShape = (&'static str, Option<Unit>, [f32; 4]);

/// See [`Toon::lids`] for what the numbers are.
const DEFAULT_LIDS: [DefaultShape; 12] = [
    ("open", None, [-0.22, -0.04, 0.8, -0.74]),
    ("half", None, [-0.24, -0.08, 0.22, -0.68]),
    ("closed", None, [-0.24, -0.14, -0.52, -0.52]),
    ("wide", Some(UPPER_LID_RAISER), [-0.14, -0.04, 1.04, -0.86]),
    ("smile", Some(CHEEK_RAISER), [-0.52, -0.48, 0.86, -0.4]),
    ("tight", Some(LID_TIGHTENER), [-0.22, -0.04, 0.68, -0.56]),
    ("droop", Some(INNER_BROW_RAISER), [0.04, -0.48, 0.76, -0.74]),
    ("glare", Some(BROW_LOWERER), [-0.48, 0.4, 0.3, -0.7]),
    ("sneer", Some(NOSE_WRINKLER), [-0.2, 0.1, 0.28, -0.24]),
    ("grin", Some(LIP_CORNER_PULLER), [-0.22, -0.04, 0.8, -0.68]),
    ("smug", Some(DIMPLER), [-0.16, -0.04, 0.26, -0.6]),
    ("scared", Some(LIP_STRETCHER), [-0.2, -0.24, 1.0, -1.02]),
];

/// See [`Toon::brows`] for what the numbers are.
const DEFAULT_BROWS: [DefaultShape; 8] = [
    ("rest", None, [1.3, 1.24, 0.24, 0.0]),
    ("inner_up", Some(INNER_BROW_RAISER), [1.86, 0.9, 0.02, 0.0]),
    (
        "outer_up",
        Some(OUTER_BROW_RAISER),
        [1.16, 1.9, 0.66, -0.04],
    ),
    ("down", Some(BROW_LOWERER), [0.56, 1.34, -0.06, 0.16]),
    ("smile", Some(CHEEK_RAISER), [1.48, 1.2, 0.34, 0.0]),
    ("sneer", Some(NOSE_WRINKLER), [0.6, 0.96, 0.18, 0.12]),
    ("smug", Some(DIMPLER), [0.8, 0.88, 0.06, 0.0]),
    ("scared", Some(LIP_STRETCHER), [1.8, 0.9, -0.32, 0.08]),
];

/// `None` if the config has no such section.
pub fn resolve(document: &Document, rig: &Rig) -> Result<Option<Toon>> {
    let Some(spec) = &document.config.toon_eyes else {
        return Ok(None);
    };
    let mesh = painted_mesh(spec, rig).map_err(|error| error.in_file(&document.text.path))?;

    let [left, bottom, right, top] = spec
        .area
        .as_ref()
        .map_or([0.0, 0.0, 1.0, 1.0], |area| area.0);
    // The config's texture coordinates run up from the bottom, and the rig's down from the top.
    let uv_scale = 2.0 * TOON_HALF_SIZE / Vec2::new(right - left, bottom - top);
    let uv_center = Vec2::new(left.midpoint(right), 1.0 - bottom.midpoint(top));
    if let Some(area) = &spec.area
        && !uv_scale.is_finite()
    {
        return Err(area.error("`area` is left, bottom, right and top, and cannot be empty"));
    }

    Ok(Some(Toon {
        mesh,
        material: spec.material.as_ref().map(|name| name.value.clone()),
        is_alone: document.config.mesh.is_empty(),
        uv_scale,
        uv_offset: -uv_scale * uv_center,
        iris: spec.iris.map_or(DEFAULT_IRIS, |color| color.vec3()),
        ink: spec.ink.map_or(DEFAULT_INK, |color| color.vec3()),
        brow: spec.brow.map_or(DEFAULT_BROW, |color| color.vec3()),
        lids: key_shapes(&DEFAULT_LIDS, &spec.lids)?,
        brows: key_shapes(&DEFAULT_BROWS, &spec.brows)?,
    }))
}

/// The mesh to paint the eyes on. It must have UVs, and the `material` if one is given.
fn painted_mesh(spec: &ToonSpec, rig: &Rig) -> Result<usize> {
    let index = match &spec.mesh {
        Some(name) => find_mesh(rig, name)?,
        None if rig.meshes.len() == 1 => 0,
        None => return Err(Error::new("[toon_eyes] needs the `mesh` to draw them on")),
    };
    let mesh = &rig.meshes[index];
    if mesh.geometry.uvs.is_empty() {
        return Err(Error::new(format!(
            "`{}` has no texture coordinates to draw [toon_eyes] by",
            mesh.name
        )));
    }
    if let Some(name) = &spec.material {
        check_material(name, [mesh])?;
    }
    Ok(index)
}

/// The default key shapes, with the config's overrides applied.
fn key_shapes(
    defaults: &[DefaultShape],
    written: &Table<Exactly<f32, 4>>,
) -> Result<Vec<KeyShape>> {
    let mut shapes = Vec::from_iter(defaults.iter().map(|&(name, unit, numbers)| KeyShape {
        name,
        unit,
        numbers: Vec4::from_array(numbers),
    }));
    for (name, Exactly(numbers)) in written {
        let Some(shape) = shapes.iter_mut().find(|shape| shape.name == name.value) else {
            return Err(name.unknown("key shape", defaults.iter().map(|(name, ..)| name)));
        };
        shape.numbers = Vec4::from_array(*numbers);
    }
    Ok(shapes)
}
