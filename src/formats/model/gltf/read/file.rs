//! A glTF's JSON and its bytes: the GLB container, the URIs of buffers, and buffer views.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD as BASE64;
use gltf::json::Root;
use gltf::json::buffer::View;
use serde::Deserialize;

use super::checks::{MESHOPT_EXTENSIONS, error_in, look_up};
use super::draco::{Compression, Decoded};
use super::{ignored, lenient};
use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::model::source::ModelSource;
use crate::limits;

pub struct File {
    pub json: Root,
    /// What the JSON has that is not used.
    pub warnings: Vec<Error>,
    /// The contents of the accessors that Draco held, by their indices.
    pub decoded: HashMap<usize, Decoded>,
    buffers: Vec<Vec<u8>>,
    /// For each buffer view: its bytes, if it is compressed and has been asked for.
    decompressed: Vec<OnceCell<Vec<u8>>>,
    decompressed_bytes: Cell<usize>,
}

/// The two parts of a GLB. A `.gltf` has only the first.
struct Chunks {
    json: Vec<u8>,
    binary: Option<Vec<u8>>,
}

impl File {
    pub fn open(source: &ModelSource, bytes: Vec<u8>) -> Result<Self> {
        let mut chunks = if bytes.starts_with(b"glTF") {
            split_glb(&bytes)?
        } else {
            Chunks {
                json: bytes,
                binary: None,
            }
        };
        let text = Text::decode(source.path, chunks.json)?;
        let mut warnings = Vec::new();
        let json = lenient::parse(&text, &mut warnings)
            .map_err(|error| error.prefixed("this is not glTF 2.0: "))?;
        warnings.extend(ignored::warning(&json, &text));

        let mut buffers = Vec::new();
        let mut total_bytes = 0;
        for (index, buffer) in json.buffers.iter().enumerate() {
            let bytes = match &buffer.uri {
                Some(uri) => load_uri(source, uri).map_err(error_in("buffers", index))?,
                // Only the first buffer with no URI is the GLB's binary chunk. Any others are empty
                // placeholders for compressed views.
                None => chunks.binary.take().unwrap_or_default(),
            };
            total_bytes = limits::PARSER_BYTES.check(total_bytes + bytes.len())?;
            buffers.push(bytes);
        }
        let mut file = Self {
            decoded: HashMap::new(),
            warnings,
            buffers,
            decompressed: vec![OnceCell::new(); json.buffer_views.len()],
            decompressed_bytes: Cell::new(0),
            json,
        };
        file.decode_draco()?;
        Ok(file)
    }

    fn decode_draco(&mut self) -> Result<()> {
        let mut decoded = HashMap::new();
        let mut number_count = 0;
        for (index, mesh) in self.json.meshes.iter().enumerate() {
            for primitive in &mesh.primitives {
                let in_this_mesh = || error_in("meshes", index);
                let Some(compression) = Compression::of(primitive).map_err(in_this_mesh())? else {
                    continue;
                };
                let bytes = self.view(compression.buffer_view)?;
                let accessors = compression
                    .decode(primitive, bytes)
                    .map_err(in_this_mesh())?;
                for contents in accessors.values() {
                    number_count += contents.numbers.len();
                }
                limits::ELEMENTS.check(number_count)?;
                decoded.extend(accessors);
            }
        }
        // An encoder may merge or split vertices, and leave the old counts standing.
        for (index, accessor) in self.json.accessors.iter_mut().enumerate() {
            if let Some(contents) = decoded.get(&index) {
                accessor.count = contents.count.into();
            }
        }
        self.decoded = decoded;
        Ok(())
    }

    /// The bytes of a buffer view, decompressed if need be.
    pub fn view(&self, index: usize) -> Result<&[u8]> {
        let view = look_up(&self.json.buffer_views, "bufferViews", index)?;
        let Some(extension) = meshopt_extension(view) else {
            let offset = view.byte_offset.unwrap_or_default().0;
            let bytes = self.buffer_range(view.buffer.value(), offset, view.byte_length.0);
            return bytes.map_err(error_in("bufferViews", index));
        };
        if let Some(bytes) = self.decompressed[index].get() {
            return Ok(bytes);
        }
        let bytes = self
            .decompress(extension)
            .map_err(error_in("bufferViews", index))?;
        let total_bytes =
            limits::PARSER_BYTES.check(self.decompressed_bytes.get() + bytes.len())?;
        self.decompressed_bytes.set(total_bytes);
        Ok(self.decompressed[index].get_or_init(|| bytes))
    }

    #[cfg(not(feature = "native"))]
    fn decompress(&self, _: &serde_json::Value) -> Result<Vec<u8>> {
        Err(crate::formats::model::source::needs_native(
            "meshopt compression",
        ))
    }

    #[cfg(feature = "native")]
    fn decompress(&self, extension: &serde_json::Value) -> Result<Vec<u8>> {
        let in_extension = |error: Error| error.prefixed("meshopt compression: ");
        let view = super::compression::CompressedView::deserialize(extension)
            .map_err(|cause| in_extension(Error::new(cause)))?;
        let compressed = self
            .buffer_range(view.buffer, view.byte_offset, view.byte_length)
            .map_err(in_extension)?;
        view.decode(compressed).map_err(in_extension)
    }

    fn buffer_range(&self, buffer: usize, offset: u64, length: u64) -> Result<&[u8]> {
        let bytes = look_up(&self.buffers, "buffers", buffer)?;
        let end = offset.saturating_add(length);
        let Some(range) = bytes.get(offset as usize..end as usize) else {
            let message = format!(
                "it ends at byte {end}, but buffers[{buffer}] has {}",
                bytes.len()
            );
            return Err(Error::new(message).help("the file may be cut short"));
        };
        Ok(range)
    }
}

/// The bytes of a data URI or of a local file. Nothing is ever fetched from a network.
pub fn load_uri(source: &ModelSource, uri: &str) -> Result<Vec<u8>> {
    if uri.starts_with("data:") {
        return decode_data_uri(uri);
    }
    let name = percent_encoding::percent_decode_str(uri)
        .decode_utf8_lossy()
        .replace('\\', "/");
    if name.contains("://") || name.starts_with("//") {
        let error = Error::new(format!(
            "`{uri}` is not a local file, and nothing is fetched"
        ));
        return Err(error.help("download it, and name it in `uri`"));
    }
    source.files.read(&source.find(&name)?, limits::FILE_BYTES)
}

fn decode_data_uri(uri: &str) -> Result<Vec<u8>> {
    let Some((_, encoded)) = uri.split_once(";base64,") else {
        return Err(Error::new("a data URI must be in base64"));
    };
    BASE64
        .decode(encoded.trim_end_matches('='))
        .map_err(|cause| Error::new(format!("the data URI is damaged: {cause}")))
}

fn meshopt_extension(view: &View) -> Option<&serde_json::Value> {
    let extensions = &view.extensions.as_ref()?.others;
    MESHOPT_EXTENSIONS
        .iter()
        .find_map(|&name| extensions.get(name))
}

/// The `gltf` crate trusts the length in the header, so that is checked first.
fn split_glb(bytes: &[u8]) -> Result<Chunks> {
    /// The file's header, and that of the JSON chunk.
    const SHORTEST_LENGTH: usize = 20;
    /// The length follows the magic word and the version.
    const LENGTH_OFFSET: usize = 8;

    let Some(&length) = bytes.get(LENGTH_OFFSET..).and_then(<[u8]>::first_chunk) else {
        return Err(Error::new("the file ends within its GLB header").help("it may be cut short"));
    };
    let declared_length = u32::from_le_bytes(length) as usize;
    if declared_length < SHORTEST_LENGTH || declared_length > bytes.len() {
        let error = Error::new(format!(
            "the GLB header says {declared_length} bytes, but the file has {}",
            bytes.len()
        ));
        return Err(error.help("it may be cut short"));
    }
    let glb = gltf::Glb::from_slice(&bytes[..declared_length])
        .map_err(|cause| Error::new(format!("this is not a whole GLB of version 2: {cause}")))?;
    Ok(Chunks {
        json: glb.json.into_owned(),
        binary: glb.bin.map(Cow::into_owned),
    })
}
