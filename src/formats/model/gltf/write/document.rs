//! A glTF as it is being written: its JSON, and the one buffer that a GLB holds.
//!
//! The JSON is raw, because typed JSON would lose the extensions and properties that it does not know.

use std::io::{self, Write};

use gltf::binary::{Glb, Header};
use serde::Serialize;
use serde_json::{Value, json};

use super::json::{self, entry, items, list};
use crate::formats::model::gltf::conventions::GENERATOR;

/// Every view starts on a multiple of this many bytes.
pub const ALIGNMENT: usize = 4;
/// More than the headers and the padding of a GLB take.
const CONTAINER_BYTES: usize = 32;

pub struct Document {
    pub json: Value,
    /// The bytes of buffer 0. Any other buffer is only a placeholder for compressed views.
    pub binary: Vec<u8>,
}

impl Document {
    pub fn empty() -> Self {
        let generator = format!("{GENERATOR} {}", env!("CARGO_PKG_VERSION"));
        Self {
            json: json!({ "asset": { "version": "2.0", "generator": generator }, "buffers": [{}] }),
            binary: Vec::new(),
        }
    }

    /// The length of one of the top-level lists, such as `nodes`.
    pub fn count(&self, list_name: &str) -> usize {
        items(&self.json[list_name]).len()
    }

    /// Adds an item to a top-level list, and gives its index.
    pub fn push(&mut self, list_name: &str, item: impl Serialize) -> usize {
        let items = list(entry(&mut self.json, list_name));
        items.push(json!(item));
        items.len() - 1
    }

    /// The item must be there.
    pub fn item(&mut self, list_name: &str, index: usize) -> &mut Value {
        &mut self.json[list_name][index]
    }

    /// Adds bytes to the buffer, and gives their offset.
    pub fn add_bytes(&mut self, bytes: &[u8]) -> usize {
        let offset = self.binary.len().next_multiple_of(ALIGNMENT);
        self.binary.resize(offset, 0);
        self.binary.extend(bytes);
        offset
    }

    pub fn add_view(&mut self, bytes: &[u8]) -> usize {
        let offset = self.add_bytes(bytes);
        let view = json!({ "buffer": 0, "byteOffset": offset, "byteLength": bytes.len() });
        self.push("bufferViews", view)
    }

    /// Adds a name to a top-level list such as `extensionsUsed`, unless it is there.
    pub fn declare(&mut self, list_name: &str, name: &str) {
        if !items(&self.json[list_name]).iter().any(|own| own == name) {
            self.push(list_name, name);
        }
    }

    pub fn write_glb(mut self, out: &mut dyn Write) -> io::Result<()> {
        // glTF allows no empty buffer.
        let length = self.binary.len().max(ALIGNMENT);
        self.binary.resize(length, 0);
        json::set(self.item("buffers", 0), "byteLength", length);
        let json = serde_json::to_vec(&self.json)?;
        if json.len() + length + CONTAINER_BYTES > u32::MAX as usize {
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
            bin: Some(self.binary.into()),
        };
        glb.to_writer(out).map_err(io::Error::other)
    }
}
