//! The bytes of a glTF: its container, its URIs and its buffer views, compressed or not.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::Path;

use base64::Engine;
use gltf::json::Root;
use serde::Deserialize;

use super::{item, within};
use crate::error::{Error, Result};
use crate::files::Text;
use crate::limits;

pub const MESHOPT: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

/// Reads a file that the glTF names, relative to it.
pub type Fetch<'a> = &'a mut dyn FnMut(&str) -> Result<Vec<u8>>;

pub struct File {
    pub json: Root,
    buffers: Vec<Vec<u8>>,
    /// For each buffer view, if it is compressed and has been asked for.
    unpacked: Vec<OnceCell<Vec<u8>>>,
}

impl File {
    pub fn open(path: &Path, bytes: Vec<u8>, fetch: Fetch<'_>) -> Result<Self> {
        let (json, mut binary) = if bytes.starts_with(b"glTF") {
            split_glb(&bytes)?
        } else {
            (bytes, None)
        };
        let json: Root = crate::formats::json::parse_json(&Text::decode(path, json)?)
            .map_err(|error| error.prefixed("this is not glTF 2.0: "))?;
        let buffers = json
            .buffers
            .iter()
            .enumerate()
            .map(|(index, buffer)| match &buffer.uri {
                Some(uri) => load_uri(uri, fetch).map_err(within("buffers", index)),
                // Later ones without a URI only reserve room for compressed views.
                None => Ok(binary.take().unwrap_or_default()),
            });
        Ok(Self {
            buffers: buffers.collect::<Result<_>>()?,
            unpacked: vec![OnceCell::new(); json.buffer_views.len()],
            json,
        })
    }

    pub fn view(&self, index: usize) -> Result<&[u8]> {
        let view = item(&self.json.buffer_views, "bufferViews", index)?;
        let Some(packing) = view
            .extensions
            .as_ref()
            .and_then(|all| MESHOPT.iter().find_map(|name| all.others.get(*name)))
        else {
            let offset = view.byte_offset.unwrap_or_default().0;
            return self
                .range(view.buffer.value(), offset, view.byte_length.0)
                .map_err(within("bufferViews", index));
        };
        if let Some(bytes) = self.unpacked[index].get() {
            return Ok(bytes);
        }
        let unpack = || {
            let packing = Packing::deserialize(packing).map_err(Error::new)?;
            packing.unpack(self.range(packing.buffer, packing.byte_offset, packing.byte_length)?)
        };
        let bytes = unpack()
            .map_err(|error| error.prefixed(format!("bufferViews[{index}]: {}: ", MESHOPT[0])))?;
        Ok(self.unpacked[index].get_or_init(|| bytes))
    }

    fn range(&self, buffer: usize, offset: u64, length: u64) -> Result<&[u8]> {
        let (bytes, end) = (
            item(&self.buffers, "buffers", buffer)?,
            offset.saturating_add(length),
        );
        let too_short = || {
            Error::new(format!(
                "it ends at byte {end}, but buffers[{buffer}] has {}",
                bytes.len()
            ))
            .help("the file may be cut short")
        };
        bytes
            .get(offset as usize..end as usize)
            .ok_or_else(too_short)
    }
}

fn split_glb(bytes: &[u8]) -> Result<(Vec<u8>, Option<Vec<u8>>)> {
    const HEADERS: usize = 20;
    let declared = bytes
        .get(8..)
        .and_then(<[u8]>::first_chunk)
        .map_or(HEADERS, |length| u32::from_le_bytes(*length) as usize);
    let whole = bytes
        .get(..declared)
        .filter(|whole| whole.len() >= HEADERS)
        .ok_or_else(|| {
            Error::new(format!(
                "the GLB header says {declared} bytes, but the file has {}",
                bytes.len()
            ))
            .help("it may be cut short")
        })?;
    let glb = gltf::Glb::from_slice(whole)
        .map_err(|cause| Error::new(format!("this is not a whole GLB of version 2: {cause}")))?;
    Ok((glb.json.into_owned(), glb.bin.map(Cow::into_owned)))
}

/// Data URIs and local files. Nothing is ever fetched from a network.
pub fn load_uri(uri: &str, fetch: Fetch<'_>) -> Result<Vec<u8>> {
    if let Some(data) = uri.strip_prefix("data:") {
        let (_, encoded) = data
            .split_once(";base64,")
            .ok_or_else(|| Error::new("a data URI must be in base64"))?;
        let decoded =
            base64::engine::general_purpose::STANDARD_NO_PAD.decode(encoded.trim_end_matches('='));
        return decoded.map_err(|cause| Error::new(format!("the data URI is damaged: {cause}")));
    }
    let name = percent_encoding::percent_decode_str(uri)
        .decode_utf8_lossy()
        .replace('\\', "/");
    if name.contains("://") || name.starts_with("//") {
        return Err(Error::new(format!(
            "`{uri}` is not a local file, and nothing is fetched"
        ))
        .help("download it, and name it in `uri`"));
    }
    fetch(&name)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Packing {
    buffer: usize,
    #[serde(default)]
    byte_offset: u64,
    byte_length: u64,
    byte_stride: usize,
    count: usize,
    mode: Mode,
    filter: Option<Filter>,
}

#[derive(Deserialize, Clone, Copy)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Deserialize, Clone, Copy)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    None,
    Octahedral,
    Quaternion,
    Exponential,
}

impl Packing {
    fn unpack(&self, packed: &[u8]) -> Result<Vec<u8>> {
        /// The format cannot shrink anything further, so a larger count is a lie.
        const BEST_RATIO: usize = 1024;
        let (count, stride) = (self.count, self.byte_stride);
        if limits::FILE_BYTES.check(count.saturating_mul(stride))? > BEST_RATIO * packed.len() {
            return Err(Error::new(format!(
                "{} bytes cannot hold {count} elements",
                packed.len()
            )));
        }
        // The crate takes the stride from a type.
        macro_rules! attributes {
            ($($words:literal)*) => {
                match stride / 4 {
                    $($words => meshopt::decode_vertex_buffer::<[u32; $words]>(packed, count).map(Vec::into_flattened),)*
                    _ => return Err(Error::new(format!("a stride of {stride} bytes is not supported"))),
                }
            };
        }
        let words = match (self.mode, stride) {
            (Mode::Attributes, _) if stride % 4 == 0 => {
                attributes!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24)
            }
            (Mode::Triangles, 2 | 4) if count % 3 == 0 => {
                meshopt::decode_index_buffer::<u32>(packed, count)
            }
            (Mode::Indices, 2 | 4) => meshopt::decode_index_sequence::<u32>(packed, count),
            _ => {
                return Err(Error::new(format!(
                    "{count} elements of {stride} bytes do not fit the mode"
                )));
            }
        };
        let mut words = words.map_err(|_| Error::new("the compressed data is damaged"))?;
        match (self.filter.unwrap_or(Filter::None), self.mode, stride) {
            (Filter::None, ..) => {}
            (Filter::Octahedral, Mode::Attributes, 4) => {
                meshopt::decode_filter_oct::<i8>(bytemuck::cast_slice_mut(&mut words))
            }
            (Filter::Octahedral, Mode::Attributes, 8) => {
                meshopt::decode_filter_oct::<i16>(bytemuck::cast_slice_mut(&mut words))
            }
            (Filter::Quaternion, Mode::Attributes, 8) => {
                meshopt::decode_filter_quat(bytemuck::cast_slice_mut(&mut words))
            }
            (Filter::Exponential, Mode::Attributes, _) => {
                meshopt::decode_filter_exp::<1>(bytemuck::cast_slice_mut(&mut words))
            }
            _ => return Err(Error::new("the filter does not fit the stride")),
        }
        Ok(words
            .iter()
            .flat_map(|word| word.to_le_bytes().into_iter().take(stride))
            .collect())
    }
}
