//! Turns an FBX mesh's blend channels into shapes. A channel's last shape is its full target, and
//! those before it are in-betweens.

use glam::Vec3;

use super::names::{ShapeNames, short_name};
use super::numbers::{checked, vector};
use crate::error::Result;
use crate::limits;
use crate::model::{IndexedDelta, ModelMesh, NamedShape, Shape, ShapeRole, UniqueNames};

/// What an animation needs to know of one of the FBX's blend channels.
pub struct BlendChannel<'a> {
    pub source: &'a ufbx::BlendChannel,
    /// The channel's mesh and shape, as indices in the model.
    pub mesh: usize,
    pub shape: usize,
}

pub fn channels_of(mesh: &ufbx::Mesh) -> impl Iterator<Item = &ufbx::BlendChannel> {
    let deformers = mesh.blend_deformers.iter();
    deformers.flat_map(|deformer| &deformer.channels)
}

/// Adds the shapes of `source` to `mesh`, which will be at `mesh_index` in the model.
pub fn add<'a>(
    source: &'a ufbx::Mesh,
    shape_names: &ShapeNames,
    mesh_index: usize,
    mesh: &mut ModelMesh,
) -> Result<Vec<BlendChannel<'a>>> {
    let mut names = UniqueNames::default();
    let mut short_names = UniqueNames::default();
    let mut channels = Vec::new();
    let mut inbetweens = Vec::new();
    for channel in channels_of(source) {
        let Some((last, earlier)) = channel.keyframes.split_last() else {
            continue;
        };
        let full_weight = full_weight(channel);
        let full_name = &*channel.element.name;
        let name = names.claim(shape_names.name(channel));
        let short_name = short_names.claim(short_name(channel));
        let alias = if short_name == name {
            full_name
        } else {
            &short_name
        };
        for keyframe in earlier {
            let [at_weight] = checked([keyframe.target_weight / full_weight])?;
            let suffix = format!("_inbetween_{:.0}", 100.0 * at_weight);
            let own_name = names.claim(&format!("{name}{suffix}"));
            let mut inbetween = NamedShape::new(own_name, shape_of(&keyframe.shape, source)?);
            inbetween.alias = Some(format!("{alias}{suffix}"));
            let of = name.clone();
            inbetween.role = ShapeRole::Inbetween { of, at_weight };
            inbetweens.push(inbetween);
        }

        channels.push(BlendChannel {
            source: channel,
            mesh: mesh_index,
            shape: mesh.shapes.len(),
        });
        let [rest_weight] = checked([channel.weight / full_weight])?;
        mesh.shapes.push(NamedShape {
            alias: Some(alias.to_owned()),
            rest_weight,
            ..NamedShape::new(name, shape_of(&last.shape, source)?)
        });
        limits::TARGETS.check(mesh.shapes.len() + inbetweens.len())?;
    }
    mesh.shapes.append(&mut inbetweens);
    Ok(channels)
}

/// The channel's weight at which its last shape is full. It is usually 1.
pub fn full_weight(channel: &ufbx::BlendChannel) -> f64 {
    let weight = channel.keyframes.last().map(|last| last.target_weight);
    weight.filter(|&weight| weight > 0.0).unwrap_or(1.0)
}

/// The element's id and the property's name that an animation keys to set a channel's weight.
/// Before FBX 7, a channel's weight is a property of its mesh, which is connected to the channel.
pub fn weight_property(channel: &ufbx::BlendChannel) -> (u32, &str) {
    const NAME: &str = "DeformPercent";
    for connection in &channel.element.connections_dst {
        if connection.dst_prop == NAME && !connection.src_prop.is_empty() {
            return (connection.src.element_id, &connection.src_prop);
        }
    }
    (channel.element.element_id, NAME)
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
