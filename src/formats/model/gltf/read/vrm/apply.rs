//! Adds an avatar's bones and expressions to the model that its glTF gave.
//!
//! An expression becomes a shape of its own: the sum of the morph targets that it binds. So
//! whatever drives a shape by its name can drive an expression.

use std::collections::BTreeMap;

use glam::{Vec2, Vec3};
use itertools::Itertools;
use serde::de::DeserializeOwned;

use super::avatar::{Avatar, AvatarExpression, MaterialBind, MaterialValue};
use super::{v0, v1};
use crate::error::{Error, Result};
use crate::facs::{FULL_TURN_DEGREES, Side};
use crate::formats::model::gltf::conventions::to_exact_srgb;
use crate::formats::model::gltf::read::lookup::look_up;
use crate::formats::model::gltf::read::materials::MappedMaterial;
use crate::formats::model::gltf::read::reader::Reader;
use crate::limits;
use crate::model::{
    Expression, JointRole, MaterialChange, Motion, NamedShape, Shape, ShapeRole, UniqueNames,
};

/// Does nothing to a glTF that is not a VRM.
pub fn apply(reader: &mut Reader) -> Result<()> {
    let mut avatar = if let Some(extension) = parse::<v1::Extension>(reader, "VRMC_vrm")? {
        extension.avatar()
    } else if let Some(extension) = parse::<v0::Extension>(reader, "VRM")? {
        extension.avatar(&reader.file.json)
    } else {
        return Ok(());
    };
    set_joint_roles(reader, &avatar);

    let mut names = UniqueNames::default();
    let own_shapes = reader.model.meshes.iter().flat_map(|mesh| &mesh.shapes);
    for name in own_shapes.map(|shape| &shape.name).unique() {
        names.claim(name);
    }
    for expression in &avatar.expressions {
        add_expression(reader, expression, &mut names, &mut avatar.ignored)
            .map_err(|error| error.prefixed(format!("expression `{}`: ", expression.name)))?;
    }

    if !avatar.ignored.is_empty() {
        let parts = avatar.ignored.iter().unique().join(", ");
        let message = format!("these parts of the VRM are not shown: {parts}");
        reader.model.warnings.push(Error::new(message));
    }
    reader.model.space.axes = avatar.axes;
    reader.model.credits = Some(avatar.credits);
    Ok(())
}

fn parse<T: DeserializeOwned>(reader: &Reader, name: &str) -> Result<Option<T>> {
    let extension = reader.file.extension(name);
    let parsed = extension.map(serde_path_to_error::deserialize).transpose();
    parsed.map_err(|cause| Error::new(format!("{name}: {cause}")))
}

/// Marks the head and eye joints. A cartoon's eye is flat and can turn only a little, so the gaze
/// is scaled down to the range that the file allows.
fn set_joint_roles(reader: &mut Reader, avatar: &Avatar) {
    let [head, left_eye, right_eye] = avatar.bone_nodes;
    let mut roles = vec![(head, JointRole::Head)];
    if avatar.eye_degrees > 0.0 {
        let gain = (avatar.eye_degrees / FULL_TURN_DEGREES).min(1.0);
        let eye = |side| JointRole::Eye { side, gain };
        roles.extend([(left_eye, eye(Side::Left)), (right_eye, eye(Side::Right))]);
    }
    for (node, role) in roles {
        if let Some(joint) = node.and_then(|node| reader.scene_nodes.get_index_of(&node)) {
            reader.model.joints[joint].role = Some(role);
        }
    }
}

fn add_expression(
    reader: &mut Reader,
    written: &AvatarExpression,
    names: &mut UniqueNames,
    ignored: &mut Vec<&'static str>,
) -> Result<()> {
    let mut material_changes = Vec::new();
    for bind in &written.materials {
        material_changes.push(material_change(bind, reader.materials, ignored)?);
    }
    let mut shapes = summed_shapes(reader, written)?;
    // Only a shape has a channel, so an expression that moves nothing gets an empty one.
    if shapes.is_empty() && !material_changes.is_empty() && !reader.model.meshes.is_empty() {
        shapes.insert(0, Shape::default());
    }
    let role = ShapeRole::Expression(Expression {
        is_binary: written.is_binary,
        motion: motion_of(&written.name),
        overrides: written.overrides.clone(),
        material_changes,
    });
    if let Some(shape) = own_shape_of(reader, written) {
        shape.role = role;
        return Ok(());
    }

    let name = names.claim(&written.name);
    for (mesh, shape) in shapes {
        reader.model.meshes[mesh].shapes.push(NamedShape {
            alias: written.alias.clone(),
            role: role.clone(),
            ..NamedShape::new(name.clone(), shape)
        });
    }
    Ok(())
}

/// The one morph target that an expression plays in full, if the two have the same name.
fn own_shape_of<'a>(
    reader: &'a mut Reader,
    written: &AvatarExpression,
) -> Option<&'a mut NamedShape> {
    let [bind] = &written.morphs[..] else {
        return None;
    };
    let mesh = reader.meshes_of(bind.node).next()?;
    let shape = reader.model.meshes[mesh].shapes.get_mut(bind.index)?;
    (shape.name == written.name && bind.weight == 1.0).then_some(shape)
}

/// The expression's shape on each of the model's meshes that it moves.
fn summed_shapes(
    reader: &mut Reader,
    written: &AvatarExpression,
) -> Result<BTreeMap<usize, Shape>> {
    let mut sums: BTreeMap<usize, Shape> = BTreeMap::new();
    for bind in &written.morphs {
        for mesh in reader.meshes_of(bind.node) {
            let part = &look_up(&reader.model.meshes[mesh].shapes, "targets", bind.index)?.shape;
            let sum = sums.entry(mesh).or_default();
            sum.add(part, bind.weight.clamp(0.0, 1.0));
            reader.count_elements(sum.position_deltas.len())?;
        }
    }
    Ok(sums)
}

fn motion_of(preset: &str) -> Option<Motion> {
    match preset {
        "blink" | "blinkLeft" | "blinkRight" => Some(Motion::Blink),
        "lookUp" | "lookDown" | "lookLeft" | "lookRight" => Some(Motion::Gaze),
        "aa" | "ih" | "ou" | "ee" | "oh" => Some(Motion::Speech),
        _ => None,
    }
}

fn material_change(
    bind: &MaterialBind,
    materials: &[MappedMaterial],
    ignored: &mut Vec<&'static str>,
) -> Result<MaterialChange> {
    let MappedMaterial { material, mapping } = look_up(materials, "materials", bind.material)?;
    let uv_transform = mapping.transform;
    let mut change = MaterialChange {
        material: material.name.clone(),
        ..MaterialChange::default()
    };
    match bind.value {
        MaterialValue::Color(color) => {
            change.color = to_exact_srgb(color.truncate().clamp(Vec3::ZERO, Vec3::ONE))
                - material.color.unwrap_or(Vec3::ONE);
            if color.w != material.opacity {
                ignored.push("expressions' changes to opacity");
            }
        }
        MaterialValue::TextureTransform { scale, offset } => {
            // The mesh's coordinates have been through the material's own transform already.
            let own_scale = Vec2::new(uv_transform.matrix2.x_axis.x, uv_transform.matrix2.y_axis.y);
            let factor = usable_or(scale / own_scale, 1.0);
            change.uv_scale = factor - 1.0;
            change.uv_offset = usable_or(offset - factor * uv_transform.translation, 0.0);
        }
    }
    Ok(change)
}

fn usable_or(vector: Vec2, default: f32) -> Vec2 {
    vector.map(|part| {
        if limits::is_usable(part) {
            part
        } else {
            default
        }
    })
}
