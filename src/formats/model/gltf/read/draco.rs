//! `KHR_draco_mesh_compression`: decodes each compressed primitive into its accessors' numbers.

use std::collections::HashMap;

use draco_core::{DecodeLimits, DecoderBuffer, Mesh, MeshDecoder};
use gltf::json::mesh::Primitive;
use serde::Deserialize;

use super::extensions::DRACO;
use crate::error::{Error, Result};
use crate::limits;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Compression {
    pub buffer_view: usize,
    /// Draco's id of each attribute, by glTF's name for it.
    attributes: HashMap<String, u32>,
}

/// The contents of one accessor, with integers not yet normalised.
pub struct Decoded {
    pub count: usize,
    pub numbers: Vec<f32>,
}

impl Compression {
    /// Gives `None` for a primitive that is not compressed.
    pub fn of(primitive: &Primitive) -> Option<Result<Self>> {
        let extension = primitive.extensions.as_ref()?.others.get(DRACO)?;
        Some(Self::deserialize(extension).map_err(damaged))
    }

    /// Gives the contents of the primitive's accessors, by their indices.
    pub fn decode(&self, primitive: &Primitive, bytes: &[u8]) -> Result<HashMap<usize, Decoded>> {
        // A few bytes can stand for millions of points.
        let limits = DecodeLimits::default()
            .with_max_points(limits::VERTICES.max as u64)
            .with_max_faces(limits::FACES.max as u64)
            .with_max_decoded_bytes(limits::PARSER_BYTES.max as u64);
        let mut mesh = Mesh::new();
        let mut buffer = DecoderBuffer::new(bytes).with_limits(limits);
        let outcome = MeshDecoder::new().decode(&mut buffer, &mut mesh);
        outcome.map_err(damaged)?;
        let count = limits::VERTICES.check(mesh.num_points())?;

        let mut decoded = HashMap::new();
        for (semantic, accessor) in &primitive.attributes {
            let Some(&id) = self.attributes.get(&semantic.to_string()) else {
                continue;
            };
            let attribute = mesh
                .attribute_by_unique_id(id)
                .ok_or_else(|| damaged(format!("it has no attribute {id}")))?;
            let width = usize::from(attribute.num_components());
            limits::ELEMENTS.check(count * width)?;
            let numbers = attribute.read_f32s(count, width);
            decoded.insert(accessor.value(), Decoded { count, numbers });
        }
        if let Some(accessor) = primitive.indices {
            let corners = mesh.faces().as_flattened();
            let count = corners.len();
            let numbers = corners.iter().map(|point| point.0 as f32).collect();
            decoded.insert(accessor.value(), Decoded { count, numbers });
        }
        Ok(decoded)
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("its Draco data ({DRACO}) is damaged: {cause}"))
}
