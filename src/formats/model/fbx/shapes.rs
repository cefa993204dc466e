//! Turns an FBX mesh's blend channels into shapes. A channel's last shape is its own, and those
//! before it are in-betweens.

use glam::Vec3;

use super::numbers::{checked, vector};
use crate::error::Result;
use crate::limits;
use crate::model::{IndexedDelta, ModelMesh, NamedShape, Shape, ShapeRole, UniqueNames};

/// Where a blend channel went in the model.
pub struct ChannelPlace {
    pub weight: WeightProperty,
    pub mesh: usize,
    pub shape: usize,
    /// The channel's weight at which its last shape is full. It is usually 1.
    pub full_weight: f64,
}

/// The property that an animation keys to move a channel.
pub struct WeightProperty {
    pub element_id: u32,
    pub name: String,
}

/// `mesh_index` is where `mesh` will be in the model.
pub fn add(
    source: &ufbx::Mesh,
    mesh_index: usize,
    mesh: &mut ModelMesh,
) -> Result<Vec<ChannelPlace>> {
    let mut names = UniqueNames::default();
    let mut places = Vec::new();
    let mut inbetweens = Vec::new();
    for channel in source
        .blend_deformers
        .iter()
        .flat_map(|deformer| deformer.channels.iter())
    {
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
            inbetweens.push(NamedShape {
                role: ShapeRole::Inbetween {
                    of: name.clone(),
                    at_weight,
                },
                ..NamedShape::new(own_name, shape_of(&keyframe.shape, source)?)
            });
        }

        places.push(ChannelPlace {
            weight: weight_property(channel),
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
    Ok(places)
}

/// Before FBX 7, a channel's weight is a property of its mesh, which is connected to the channel.
fn weight_property(channel: &ufbx::BlendChannel) -> WeightProperty {
    const NAME: &str = "DeformPercent";
    for connection in channel.element.connections_dst.iter() {
        if connection.dst_prop == NAME && !connection.src_prop.is_empty() {
            return WeightProperty {
                element_id: connection.src.element_id,
                name: connection.src_prop.to_string(),
            };
        }
    }
    WeightProperty {
        element_id: channel.element.element_id,
        name: NAME.to_owned(),
    }
}

/// Maya writes `blendShape1.smile`. Without the first part, one shape on several meshes has one
/// name.
fn without_deformer(name: &str) -> &str {
    // In `smile.L`, `smile.Left` and `Key.001` the point is part of the name.
    let is_a_side = |rest: &str| matches!(&*rest.to_lowercase(), "left" | "right");
    let is_a_name = |rest: &str| rest.len() > 1 && rest.parse::<u32>().is_err() && !is_a_side(rest);
    match name.split_once('.') {
        Some((_, rest)) if is_a_name(rest) => rest,
        _ => name,
    }
}

/// Normals are left to be worked out, since most exporters write none or zeros.
fn shape_of(source: &ufbx::BlendShape, mesh: &ufbx::Mesh) -> Result<Shape> {
    let mut shape = Shape::default();
    for (position, (&index, offset)) in source
        .offset_vertices
        .iter()
        .zip(source.position_offsets.iter())
        .enumerate()
    {
        let [weight] = checked([source.offset_weights.get(position).copied().unwrap_or(1.0)])?;
        let delta = weight * vector(offset)?;
        // Some exporters list every vertex of the body in each shape of the face.
        if delta != Vec3::ZERO && (index as usize) < mesh.num_vertices {
            shape.position_deltas.push(IndexedDelta { index, delta });
        }
    }
    Ok(shape)
}
