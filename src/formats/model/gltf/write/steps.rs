//! The steps of writing a glTF: joints, images and meshes, and then the GLB container round them.

use std::io::{self, Write};

use gltf::binary::{Glb, Header};
use gltf::json::{self, Root};

use super::writer::{Baked, Writer};
use crate::model::Model;

/// More than the headers and the padding of a GLB take.
const CONTAINER_BYTES: usize = 32;

/// The model's polygons must be triangles. Its normals, and its texture coordinates if it has any,
/// must have the same indices as its points.
pub fn write(out: &mut dyn Write, model: &Model, baked: &Baked) -> io::Result<()> {
    let mut writer = Writer::new(model, baked);
    writer.add_joints();
    for image in &model.images {
        writer.add_image(image);
    }
    for mesh in &model.meshes {
        writer.add_mesh(mesh)?;
    }
    writer.finish_animation();

    let (mut json, binary) = (writer.json, writer.binary);
    json.scene = Some(json.push(json::Scene {
        nodes: writer.roots,
        name: None,
        extensions: None,
        extras: None,
    }));
    json.push(json::Buffer {
        byte_length: binary.len().into(),
        name: None,
        uri: None,
        extensions: None,
        extras: None,
    });
    json.asset.generator = Some(concat!("facs-player ", env!("CARGO_PKG_VERSION")).into());
    write_container(out, &json, binary)
}

fn write_container(out: &mut dyn Write, json: &Root, binary: Vec<u8>) -> io::Result<()> {
    let json = json.to_vec()?;
    if json.len() + binary.len() + CONTAINER_BYTES > u32::MAX as usize {
        return Err(io::Error::other("a GLB holds at most 4 GB"));
    }
    let glb = Glb {
        // `to_writer` works the length out.
        header: Header {
            magic: *b"glTF",
            version: 2,
            length: 0,
        },
        json: json.into(),
        bin: Some(binary.into()),
    };
    glb.to_writer(out).map_err(io::Error::other)
}
