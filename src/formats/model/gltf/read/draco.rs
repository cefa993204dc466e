//! `KHR_draco_mesh_compression`: decodes each compressed primitive into its accessors' numbers.

use std::collections::HashMap;

use draco_core::{DecodeLimits, DecoderBuffer, Mesh, MeshDecoder};
use gltf::json::mesh::Primitive;
use serde::Deserialize;

use crate::error::{Error, Result};
use crate::limits;

pub const NAME: &str = "KHR_draco_mesh_compression";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Compression {
    pub buffer_view: usize,
    /// Draco's id of each attribute, by glTF's name for it.
    attributes: HashMap<String, u32>,
}

/// The contents of one accessor, with whole numbers not yet normalised.
pub struct Decoded {
    pub count: usize,
    pub numbers: Vec<f32>,
}

impl Compression {
    /// `None` for a primitive that is not compressed.
    pub fn of(primitive: &Primitive) -> Result<Option<Self>> {
        let extension = primitive
            .extensions
            .as_ref()
            .and_then(|extensions| extensions.others.get(NAME));
        extension
            .map(Self::deserialize)
            .transpose()
            .map_err(damaged)
    }

    /// Gives the contents of the primitive's accessors, by their indices.
    pub fn decode(&self, primitive: &Primitive, bytes: &[u8]) -> Result<HashMap<usize, Decoded>> {
        // A few bytes can stand for millions of points.
        let limits = DecodeLimits::default()
            .with_max_points(limits::VERTICES.most as u64)
            .with_max_faces(limits::FACES.most as u64)
            .with_max_decoded_bytes(limits::PARSER_BYTES.most as u64);
        let mut mesh = Mesh::new();
        MeshDecoder::new()
            .decode(
                &mut DecoderBuffer::new(bytes).with_limits(limits),
                &mut mesh,
            )
            .map_err(damaged)?;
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
            decoded.insert(
                accessor.value(),
                Decoded {
                    count,
                    numbers: attribute.read_f32s(count, width),
                },
            );
        }
        if let Some(accessor) = primitive.indices {
            let numbers: Vec<f32> = mesh
                .faces()
                .as_flattened()
                .iter()
                .map(|point| point.0 as f32)
                .collect();
            decoded.insert(
                accessor.value(),
                Decoded {
                    count: numbers.len(),
                    numbers,
                },
            );
        }
        Ok(decoded)
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("its Draco data ({NAME}) is damaged: {cause}"))
}
