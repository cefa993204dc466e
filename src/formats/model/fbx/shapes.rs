//! Turns an FBX mesh's blend channels into shapes. A channel's last shape is its full target, and
//! those before it are in-betweens.

use glam::Vec3;

use super::numbers::{checked, vector};
use crate::error::Result;
use crate::limits;
use crate::model::{IndexedDelta, ModelMesh, NamedShape, Shape, ShapeRole, UniqueNames};

/// What an animation needs to know of one of the FBX's blend channels.
pub struct BlendChannel<'a> {
    /// The element's id and the property's name that an animation keys to set the weight.
    pub weight_property: (u32, &'a str),
    /// The channel's mesh and shape, as indices in the model.
    pub mesh: usize,
    pub shape: usize,
    /// The channel's weight at which its last shape is full. It is usually 1.
    pub full_weight: f64,
}

pub fn channels_of(mesh: &ufbx::Mesh) -> impl Iterator<Item = &ufbx::BlendChannel> {
    let deformers = mesh.blend_deformers.iter();
    deformers.flat_map(|deformer| &deformer.channels)
}

/// Adds the shapes of `source` to `mesh`, which will be at `mesh_index` in the model.
pub fn add<'a>(
    source: &'a ufbx::Mesh,
    mesh_index: usize,
    mesh: &mut ModelMesh,
) -> Result<Vec<BlendChannel<'a>>> {
    let mut names = UniqueNames::default();
    let mut channels = Vec::new();
    let mut inbetweens = Vec::new();
    for channel in channels_of(source) {
        let Some((last, earlier)) = channel.keyframes.split_last() else {
            continue;
        };
        let full_weight = if last.target_weight > 0.0 {
            last.target_weight
        } else {
            1.0
        };
        let name = names.claim(without_deformer(&channel.element.name));
        for keyframe in earlier {
            let [at_weight] = checked([keyframe.target_weight / full_weight])?;
            let own_name = names.claim(&format!("{name}_inbetween_{:.0}", 100.0 * at_weight));
            let mut inbetween = NamedShape::new(own_name, shape_of(&keyframe.shape, source)?);
            let of = name.clone();
            inbetween.role = ShapeRole::Inbetween { of, at_weight };
            inbetweens.push(inbetween);
        }

        channels.push(BlendChannel {
            weight_property: weight_property(channel),
            mesh: mesh_index,
            shape: mesh.shapes.len(),
            full_weight,
        });
        let [rest_weight] = checked([channel.weight / full_weight])?;
        mesh.shapes.push(NamedShape {
            alias: Some(channel.element.name.to_string()),
            rest_weight,
            ..NamedShape::new(name, shape_of(&last.shape, source)?)
        });
        limits::TARGETS.check(mesh.shapes.len() + inbetweens.len())?;
    }
    mesh.shapes.append(&mut inbetweens);
    Ok(channels)
}

/// Before FBX 7, a channel's weight is a property of its mesh, which is connected to the channel.
fn weight_property(channel: &ufbx::BlendChannel) -> (u32, &str) {
    const NAME: &str = "DeformPercent";
    for connection in &channel.element.connections_dst {
        if connection.dst_prop == NAME && !connection.src_prop.is_empty() {
            return (connection.src.element_id, &connection.src_prop);
        }
    }
    (channel.element.element_id, NAME)
}

/// Drops the prefix from a name such as Maya's `blendShape1.smile`, so that a shape which is on
/// several meshes has one name.
fn without_deformer(name: &str) -> &str {
    // In `smile.L`, `smile.Left` and `Key.001` the dot is part of the name.
    let is_a_side = |rest: &str| matches!(&*rest.to_lowercase(), "left" | "right");
    let is_a_name = |rest: &str| rest.len() > 1 && rest.parse::<u32>().is_err() && !is_a_side(rest);
    match name.split_once('.') {
        Some((_, rest)) if is_a_name(rest) => rest,
        _ => name,
    }
}

/// The shape gets no normal deltas, since most exporters write none or zeros.
fn shape_of(source: &ufbx::BlendShape, mesh: &ufbx::Mesh) -> Result<Shape> {
    let mut shape = Shape::default();
    let offsets = source.offset_vertices.iter().zip(&source.position_offsets);
    for (position, (&index, offset)) in offsets.enumerate() {
        let [weight] = checked([source.offset_weights.get(position).copied().unwrap_or(1.0)])?;
        let delta = weight * vector(offset)?;
        // Some exporters list every vertex of the body in each shape of the face.
        if delta != Vec3::ZERO && (index as usize) < mesh.num_vertices {
            shape.position_deltas.push(IndexedDelta { index, delta });
        }
    }
    Ok(shape)
}
