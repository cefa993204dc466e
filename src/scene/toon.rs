//! `[toon_eyes]`: the key shapes of the cartoon eyes, and what they are drawn on.

use glam::{Vec2, Vec3, Vec4};

use super::{Geometry, Material, Mesh, Rig, Shared, Skeleton};
use crate::config::{Document, Exactly, Table, ToonSpec};
use crate::error::{Error, Result};
use crate::facs::Unit;
use crate::formats::model::{Binding, Corner, Group, Surface};

/// A name, the unit that blends towards it, and its four numbers, in half-widths of the eye.
type KeyShape = (&'static str, Option<u32>, [f32; 4]);

/// The heights of the inner corner, the outer corner, the upper lid and the lower lid. The first three are a blink's.
const LIDS: [KeyShape; 12] = [
    ("open", None, [-0.22, -0.04, 0.8, -0.74]),
    ("half", None, [-0.24, -0.08, 0.22, -0.68]),
    ("closed", None, [-0.24, -0.14, -0.52, -0.52]),
    ("wide", Some(5), [-0.14, -0.04, 1.04, -0.86]),
    ("smile", Some(6), [-0.52, -0.48, 0.86, -0.4]),
    ("tight", Some(7), [-0.22, -0.04, 0.68, -0.56]),
    ("droop", Some(1), [0.04, -0.48, 0.76, -0.74]),
    ("glare", Some(4), [-0.48, 0.4, 0.3, -0.7]),
    ("sneer", Some(9), [-0.2, 0.1, 0.28, -0.24]),
    ("grin", Some(12), [-0.22, -0.04, 0.8, -0.68]),
    ("smug", Some(14), [-0.16, -0.04, 0.26, -0.6]),
    ("scared", Some(20), [-0.2, -0.24, 1.0, -1.02]),
];

/// The heights of the inner and the outer end, the arch, and the shift inward.
const BROWS: [KeyShape; 8] = [
    ("rest", None, [1.3, 1.24, 0.24, 0.0]),
    ("inner_up", Some(1), [1.86, 0.9, 0.02, 0.0]),
    ("outer_up", Some(2), [1.16, 1.9, 0.66, -0.04]),
    ("down", Some(4), [0.56, 1.34, -0.06, 0.16]),
    ("smile", Some(6), [1.48, 1.2, 0.34, 0.0]),
    ("sneer", Some(9), [0.6, 0.96, 0.18, 0.12]),
    ("smug", Some(14), [0.8, 0.88, 0.06, 0.0]),
    ("scared", Some(20), [1.8, 0.9, -0.32, 0.08]),
];

/// Half of the width and height that the eyes are laid out in. shaders/toon.glsl has the same.
const HALF_SIZE: Vec2 = Vec2::new(3.0, 2.25);

#[derive(Debug)]
pub struct Toon {
    pub mesh: usize,
    pub material: Option<String>,
    /// On a card of their own, without lighting.
    pub is_alone: bool,
    /// From texture coordinates to the layout: a scale, then an offset.
    pub from_uv: [Vec2; 2],
    /// sRGB.
    pub iris: Vec3,
    pub ink: Vec3,
    pub brow: Vec3,
    /// The first is the rest shape; `open`, `half` and `closed` lead the lids.
    pub lids: Vec<(Option<Unit>, Vec4)>,
    pub brows: Vec<(Option<Unit>, Vec4)>,
}

impl Toon {
    /// What the eyes stand on where the scene gives no background. sRGB.
    pub const SKIN: Vec3 = Vec3::new(0.99, 0.85, 0.68);

    /// The card that they are drawn on in a scene with no mesh.
    pub fn card() -> Mesh {
        let uvs = vec![Vec2::Y, Vec2::ONE, Vec2::X, Vec2::ZERO];
        let points = uvs
            .iter()
            .map(|uv| ((2.0 * uv - 1.0) * Vec2::new(1.0, -1.0) * HALF_SIZE).extend(0.0))
            .collect();
        let faces = [[0, 1, 2, 3].map(|point| Corner {
            point,
            normal: None,
            uv: Some(point),
        })]
        .into_iter()
        .collect();
        let geometry = Geometry::new(Surface {
            points,
            uvs,
            faces,
            groups: vec![Group {
                material: None,
                faces: 0..1,
            }],
            ..Surface::default()
        });
        let (name, binding) = (
            "toon_eyes".to_owned(),
            Binding::Rigid(Skeleton::ROOT as u32),
        );
        Mesh {
            materials: vec![Material::plain(&name)],
            name,
            section: 0,
            geometry: Shared::new(geometry),
            targets: Vec::new(),
            binding,
        }
    }

    pub fn new(spec: &ToonSpec, rig: &Rig, document: &Document) -> Result<Self> {
        let is_alone = document.config.mesh.is_empty();
        let mesh = match &spec.mesh {
            Some(name) => rig.mesh_named(document, name)?,
            None if rig.meshes.len() == 1 => 0,
            None => {
                return Err(Error::new("[toon_eyes] needs the `mesh` to draw them on")
                    .in_file(&document.text.path));
            }
        };
        if rig.meshes[mesh].geometry.uvs.is_empty() {
            return Err(Error::new(format!(
                "`{}` has no texture coordinates to draw [toon_eyes] by",
                rig.meshes[mesh].name
            ))
            .in_file(&document.text.path));
        }
        let known = rig.meshes[mesh]
            .materials
            .iter()
            .map(|material| &material.name);
        if let Some(name) = spec
            .material
            .as_ref()
            .filter(|name| !known.clone().any(|known| *known == ***name))
        {
            return Err(document.place(name, Error::unknown("material", name, known)));
        }
        let [left, bottom, right, top] = spec
            .area
            .as_ref()
            .map_or([0.0, 0.0, 1.0, 1.0], |area| area.0);
        // The scene's texture coordinates run down from the top.
        let scale = 2.0 * HALF_SIZE / Vec2::new(right - left, bottom - top);
        if let Some(area) = spec.area.as_ref().filter(|_| !scale.is_finite()) {
            return Err(document.error_at(
                area,
                "`area` is left, bottom, right and top, and cannot be empty",
            ));
        }
        let color = |color: Option<crate::config::Color>, usual: [f32; 3]| {
            color.map_or(usual.into(), |color| color.vec3())
        };
        Ok(Self {
            mesh,
            material: spec.material.as_ref().map(|name| name.value.clone()),
            is_alone,
            from_uv: [
                scale,
                -scale * Vec2::new(left.midpoint(right), 1.0 - bottom.midpoint(top)),
            ],
            iris: color(spec.iris, [0.13, 0.55, 0.5]),
            ink: color(spec.ink, [0.1, 0.07, 0.09]),
            brow: color(spec.brow, [0.45, 0.24, 0.12]),
            lids: key_shapes(&LIDS, &spec.lids, document)?,
            brows: key_shapes(&BROWS, &spec.brows, document)?,
        })
    }

    /// The units that move them.
    pub fn units(&self) -> impl Iterator<Item = Unit> {
        self.lids
            .iter()
            .chain(&self.brows)
            .filter_map(|(unit, _)| *unit)
            .chain(Unit::CLOSING)
    }
}

fn key_shapes(
    usual: &[KeyShape],
    written: &Table<Exactly<f32, 4>>,
    document: &Document,
) -> Result<Vec<(Option<Unit>, Vec4)>> {
    let mut shapes: Vec<_> = usual
        .iter()
        .map(|&(_, unit, numbers)| (unit.map(Unit::known), Vec4::from(numbers)))
        .collect();
    for (name, numbers) in written {
        let known = usual.iter().map(|(known, ..)| *known);
        let index = known
            .clone()
            .position(|known| known == **name)
            .ok_or_else(|| document.place(name, Error::unknown("key shape", name, known)))?;
        shapes[index].1 = numbers.0.into();
    }
    Ok(shapes)
}
