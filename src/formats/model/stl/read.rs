//! Tells a text STL from a binary one, and makes a `Model` of either.

use std::path::Path;

use super::welder::Welder;
use super::{binary, text};
use crate::error::{Error, Result};
use crate::files::{Files, Text};
use crate::formats::model::single_mesh;
use crate::formats::model::source::ModelSource;
use crate::limits;
use crate::model::{Model, Surface};

/// This takes in a binary file's header, its count and its first few triangles.
const OPENING_BYTES: usize = 256;

pub struct Stl {
    /// It has one group of faces, and no normals.
    pub surface: Surface,
    pub warnings: Vec<Error>,
}

pub fn read_model(source: &ModelSource) -> Result<Model> {
    let Stl { surface, warnings } = read(source.files, source.path)?;
    let mut model = single_mesh::model(source, surface, None);
    let in_this_file = |warning: Error| warning.in_file(source.path);
    model
        .warnings
        .extend(warnings.into_iter().map(in_this_file));
    Ok(model)
}

pub fn read(files: &dyn Files, path: &Path) -> Result<Stl> {
    let bytes = files.read(path, limits::FILE_BYTES)?;
    parse(path, bytes).map_err(|error| error.in_file(path))
}

fn parse(path: &Path, bytes: Vec<u8>) -> Result<Stl> {
    let mut welder = Welder::default();
    let warnings = if opens_as_text(path, &bytes) {
        text::read(&Text::decode(path, bytes)?, &mut welder)?
    } else {
        binary::read(&bytes, &mut welder)?
    };
    let surface = welder.into_surface();
    if surface.faces.is_empty() {
        let error = Error::new("this STL has no triangle with three different corners");
        return Err(error.help("select the mesh, and export it again"));
    }
    Ok(Stl { surface, warnings })
}

/// The word `solid` tells nothing, since many binary headers start with it too. But the last byte of
/// a binary file's count is always a control character, which text does not have.
fn opens_as_text(path: &Path, bytes: &[u8]) -> bool {
    let opening = &bytes[..bytes.len().min(OPENING_BYTES)];
    let is_binary = |letter: char| letter.is_ascii_control() && !letter.is_whitespace();
    !binary::has_its_declared_length(bytes)
        && Text::decode(path, opening.to_vec()).is_ok_and(|text| !text.content.contains(is_binary))
}
