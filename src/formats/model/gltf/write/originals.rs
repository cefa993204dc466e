//! Opens a glTF that an export starts from, and packs its buffers and images into one buffer.

use std::path::Path;

use serde_json::{Value, json};

use super::document::Document;
use super::export::Original;
use super::json::{self, as_index, items};
use super::references::visit_byte_ranges;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::formats::json::parse_json;
use crate::formats::media::picture;
use crate::formats::model::gltf::read::{File, load_uri};
use crate::formats::model::source::ModelSource;
use crate::limits;

/// Gives the document to change, and the file to read its accessors from.
pub fn open(
    original: &Original,
    files: &dyn Files,
    warnings: &mut Vec<Error>,
) -> Result<(Document, File)> {
    let source = ModelSource {
        files,
        path: &original.path,
        skeleton_file: None,
        mesh_name: None,
        is_retextured: false,
    };
    let bytes = files.read(source.path, limits::FILE_BYTES)?;
    if files::fingerprint(&bytes) != original.fingerprint {
        return Err(
            Error::new("this file changed while it was being exported").help("export again")
        );
    }
    // The file's own warnings were given when the scene was loaded.
    let file = File::open(&source, bytes, &mut Vec::new())?;
    let mut document = Document {
        json: Value::Object(parse_json(&file.text)?),
        binary: Vec::new(),
    };
    pack_buffers(&mut document, &file);
    let buffer_bytes = document.binary.len();
    for index in 0..document.count("images") {
        if let Err(reason) = pack_image(&mut document, index, &source) {
            let warning = reason.prefixed(format!("images[{index}] is not in the export: "));
            warnings.push(warning.in_file(source.path));
        }
        limits::PICTURE_FILE_BYTES.check(document.binary.len() - buffer_bytes)?;
    }
    Ok((document, file))
}

fn pack_buffers(document: &mut Document, file: &File) {
    let mut buffers = vec![json!({})];
    // Each buffer's new index, and where in that buffer it starts.
    let mut places = Vec::new();
    let written = items(&document.json["buffers"]).to_vec();
    for (mut buffer, bytes) in written.into_iter().zip(&file.buffers) {
        if bytes.is_empty() {
            places.push((buffers.len(), 0));
            buffers.push(buffer);
            continue;
        }
        if document.binary.is_empty() {
            json::remove(&mut buffer, "uri");
            // One that is marked as only a fallback for compressed views is now more than that.
            json::remove(&mut buffer, "extensions");
            buffers[0] = buffer;
        }
        places.push((0, document.add_bytes(bytes)));
    }
    document.json["buffers"] = buffers.into();
    move_byte_ranges(&mut document.json, &places);
}

/// `places` has, for each buffer, its new index and the offset there at which it now starts.
pub fn move_byte_ranges(json: &mut Value, places: &[(usize, usize)]) {
    visit_byte_ranges(json, &mut |range| {
        let Some(&(buffer, start)) = as_index(&range["buffer"]).and_then(|old| places.get(old))
        else {
            return;
        };
        range["buffer"] = buffer.into();
        if start > 0 {
            let offset = as_index(&range["byteOffset"]).unwrap_or(0);
            range["byteOffset"] = start.saturating_add(offset).into();
        }
    });
}

/// An image that cannot be packed keeps its URI. A file that is no picture is never passed on.
fn pack_image(document: &mut Document, index: usize, source: &ModelSource) -> Result<()> {
    let Some(uri) = document.json["images"][index]["uri"].as_str() else {
        return Ok(());
    };
    let mut bytes = load_uri(source, uri)?;
    if picture::media_type(&bytes).is_none() {
        let name = if uri.starts_with("data:") {
            source.path
        } else {
            Path::new(uri)
        };
        bytes = picture::as_png(&picture::decode(&bytes, name)?)?;
    }
    let view = document.add_view(&bytes);
    let image = document.item("images", index);
    json::remove(image, "uri");
    json::set(image, "bufferView", view);
    json::set(image, "mimeType", picture::media_type(&bytes));
    Ok(())
}
