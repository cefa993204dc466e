//! A glTF's JSON and its bytes: the GLB container, the URIs of buffers, and buffer views.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD as BASE64;
use gltf::json::Root;
use gltf::json::buffer::View;
use serde_json::Value;

use super::draco::{Compression, Decoded};
use super::lookup::{error_in, look_up};
use super::{extensions, ignored, lenient};
use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::model::source::ModelSource;
use crate::limits;

pub struct File {
    pub json: Root,
    /// The JSON as it is written, with all that `json` has no place for.
    pub text: Text,
    /// The decoded contents of Draco-compressed accessors, by accessor index.
    pub decoded: HashMap<usize, Decoded>,
    pub buffers: Vec<Vec<u8>>,
    /// For each buffer view: its bytes, if it is compressed and has been asked for.
    decompressed: Vec<OnceCell<Vec<u8>>>,
    decompressed_bytes: Cell<usize>,
}

impl File {
    pub fn open(source: &ModelSource, bytes: Vec<u8>, warnings: &mut Vec<Error>) -> Result<Self> {
        let (json, mut binary_chunk) = split_glb(bytes)?;
        let text = Text::decode(source.path, json)?;
        let json = lenient::parse(&text, warnings)
            .map_err(|error| error.prefixed("this is not glTF 2.0: "))?;
        warnings.extend(ignored::warning(&json, &text));

        let mut buffers = Vec::new();
        let mut total_bytes = 0;
        for (index, buffer) in json.buffers.iter().enumerate() {
            let bytes = match &buffer.uri {
                Some(uri) => load_uri(source, uri).map_err(error_in("buffers", index))?,
                // Only the first buffer with no URI is the GLB's binary chunk. Any others are empty
                // placeholders for compressed views.
                None => binary_chunk.take().unwrap_or_default(),
            };
            total_bytes = limits::PARSER_BYTES.check(total_bytes + bytes.len())?;
            buffers.push(bytes);
        }
        let mut file = Self {
            decoded: HashMap::new(),
            buffers,
            decompressed: vec![OnceCell::new(); json.buffer_views.len()],
            decompressed_bytes: Cell::new(0),
            json,
            text,
        };
        file.decode_draco()?;
        Ok(file)
    }

    fn decode_draco(&mut self) -> Result<()> {
        let mut decoded = HashMap::new();
        let mut number_count = 0;
        for (index, mesh) in self.json.meshes.iter().enumerate() {
            for primitive in &mesh.primitives {
                let Some(compression) = Compression::of(primitive) else {
                    continue;
                };
                let in_this_mesh = error_in("meshes", index);
                let compression = compression.map_err(in_this_mesh)?;
                let bytes = self.view(compression.buffer_view)?;
                let accessors = compression.decode(primitive, bytes).map_err(in_this_mesh)?;
                for contents in accessors.values() {
                    number_count += contents.numbers.len();
                }
                limits::ELEMENTS.check(number_count)?;
                decoded.extend(accessors);
            }
        }
        // An encoder may merge or split vertices without updating the accessors' counts.
        for (index, accessor) in self.json.accessors.iter_mut().enumerate() {
            if let Some(contents) = decoded.get(&index) {
                accessor.count = contents.count.into();
            }
        }
        self.decoded = decoded;
        Ok(())
    }

    /// One of the extensions of the file as a whole.
    pub fn extension(&self, name: &str) -> Option<&Value> {
        self.json.extensions.as_ref()?.others.get(name)
    }

    /// The bytes of a buffer view, decompressed if need be.
    pub fn view(&self, index: usize) -> Result<&[u8]> {
        let view = look_up(&self.json.buffer_views, "bufferViews", index)?;
        let in_this_view = error_in("bufferViews", index);
        let Some(extension) = meshopt_extension(view) else {
            let offset = view.byte_offset.unwrap_or_default().0;
            let bytes = self.buffer_range(view.buffer.value(), offset, view.byte_length.0);
            return bytes.map_err(in_this_view);
        };
        if let Some(bytes) = self.decompressed[index].get() {
            return Ok(bytes);
        }
        let bytes = self.decompress(extension).map_err(in_this_view)?;
        let total = &self.decompressed_bytes;
        total.set(limits::PARSER_BYTES.check(total.get() + bytes.len())?);
        Ok(self.decompressed[index].get_or_init(|| bytes))
    }

    #[cfg(not(feature = "native"))]
    fn decompress(&self, _: &Value) -> Result<Vec<u8>> {
        use crate::formats::model::source::needs_native;
        Err(needs_native(
            "meshopt compression",
            "export it again without compression",
        ))
    }

    #[cfg(feature = "native")]
    fn decompress(&self, extension: &Value) -> Result<Vec<u8>> {
        let decode = |view: super::meshopt::CompressedView| {
            view.decode(self.buffer_range(view.buffer, view.byte_offset, view.byte_length)?)
        };
        let view = serde::Deserialize::deserialize(extension).map_err(Error::new);
        view.and_then(decode)
            .map_err(|error| error.prefixed("meshopt compression: "))
    }

    fn buffer_range(&self, buffer: usize, offset: u64, length: u64) -> Result<&[u8]> {
        let bytes = look_up(&self.buffers, "buffers", buffer)?;
        let end = offset.saturating_add(length);
        bytes.get(offset as usize..end as usize).ok_or_else(|| {
            let size = bytes.len();
            let message = format!("it ends at byte {end}, but buffers[{buffer}] has {size}");
            Error::new(message).help("the file may be cut short")
        })
    }
}

/// The bytes of a data URI or of a local file. Nothing is ever fetched from a network.
pub fn load_uri(source: &ModelSource, uri: &str) -> Result<Vec<u8>> {
    if uri.starts_with("data:") {
        return decode_data_uri(uri);
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    let name = name.replace('\\', "/");
    if name.contains("://") || name.starts_with("//") {
        let message = format!("`{uri}` is not a local file, and nothing is fetched");
        return Err(Error::new(message).help("download it, and name it in `uri`"));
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

fn meshopt_extension(view: &View) -> Option<&Value> {
    let present = &view.extensions.as_ref()?.others;
    let mut names = extensions::MESHOPT.into_iter();
    names.find_map(|name| present.get(name))
}

/// Gives the JSON and the binary chunk of a GLB. Any other file is all JSON.
fn split_glb(bytes: Vec<u8>) -> Result<(Vec<u8>, Option<Vec<u8>>)> {
    /// The file's header, and that of the JSON chunk.
    const MIN_LENGTH: usize = 20;
    /// The length follows the magic word and the version.
    const LENGTH_OFFSET: usize = 8;

    if !bytes.starts_with(b"glTF") {
        return Ok((bytes, None));
    }
    // The `gltf` crate trusts the length in the header, so that is checked first.
    let Some(&length) = bytes.get(LENGTH_OFFSET..).and_then(<[u8]>::first_chunk) else {
        return Err(Error::new("the file ends within its GLB header").help("it may be cut short"));
    };
    let (declared, actual) = (u32::from_le_bytes(length) as usize, bytes.len());
    if !(MIN_LENGTH..=actual).contains(&declared) {
        let message = format!("the GLB header says {declared} bytes, but the file has {actual}");
        return Err(Error::new(message).help("it may be cut short"));
    }
    let glb = gltf::Glb::from_slice(&bytes[..declared])
        .map_err(|cause| Error::new(format!("this is not a whole GLB of version 2: {cause}")))?;
    Ok((glb.json.into_owned(), glb.bin.map(Cow::into_owned)))
}
