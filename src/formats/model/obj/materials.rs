//! Gives an OBJ's faces their materials, from the MTL files that its `mtllib` lines name.
//!
//! A missing library, material or texture costs only colour, so it is a warning. It is not even
//! that where the scene supplies what is missing.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::files::Files;
use crate::formats::model::mtl::{self, LibraryMaterial, MapFile};
use crate::formats::model::source::ModelSource;
use crate::formats::model::texture_maps::{ImageTable, TextureMap};
use crate::model::{Group, Material, MeshSummary, Model};

struct Library {
    path: PathBuf,
    materials: Vec<LibraryMaterial>,
}

/// One material for each group of faces. `mtllib_lines` holds what follows each such keyword.
pub fn read(
    source: &ModelSource,
    mtllib_lines: &[String],
    mesh_name: &str,
    groups: &[Group],
    model: &mut Model,
) -> Result<Vec<Material<usize>>> {
    let mut libraries = Vec::new();
    for written in mtllib_lines {
        match find_libraries(source.files, source.path, written) {
            Ok(paths) => {
                libraries.extend(read_libraries(source.files, paths, &mut model.warnings)?)
            }
            Err(_) if source.is_retextured => {}
            Err(_) => {
                let message =
                    format!("the material file `{written}` is missing, so plain colours are used");
                model
                    .warnings
                    .push(Error::new(message).in_file(source.path));
            }
        }
    }

    let mut images = ImageTable::default();
    let mut materials = Vec::new();
    for group in groups {
        // Faces that name no material take the one with the mesh's name, or else one with no name.
        let name = group.material.as_deref().unwrap_or(mesh_name);
        let mut found = find_material(&libraries, name);
        if group.material.is_none() {
            found = found.or_else(|| find_material(&libraries, ""));
        } else if found.is_none()
            && !source.is_retextured
            && let Some(library) = libraries.first()
        {
            let message = format!("there is no material `{name}`, so a plain colour is used");
            let warning = Error::new(message).in_file(&library.path);
            model.undefined_materials.push((name.to_owned(), warning));
        }
        let mut material = Material::plain(name);
        if let Some((path, entry)) = found {
            material = add_images(ModelSource { path, ..*source }, entry, &mut images, model);
            material.name = name.to_owned();
        }
        materials.push(material);
    }
    Ok(materials)
}

/// The materials that a mesh uses and its libraries define, without their images. A library that
/// cannot be found or read is passed over here, as loading the mesh will report it.
pub fn library_materials(
    files: &dyn Files,
    mesh_file: &Path,
    summary: &MeshSummary,
) -> Vec<Material<()>> {
    let mut materials = Vec::new();
    for written in &summary.material_libraries {
        let libraries = find_libraries(files, mesh_file, written)
            .and_then(|paths| read_libraries(files, paths, &mut Vec::new()));
        for entry in libraries
            .iter()
            .flatten()
            .flat_map(|library| &library.materials)
        {
            materials.push(entry.material.map_pictures(|_| Some(())));
        }
    }
    materials.retain(|material| summary.material_names.contains(&material.name));
    materials
}

/// `written` is one name, perhaps with spaces in it, or else several names.
fn find_libraries(files: &dyn Files, mesh_file: &Path, written: &str) -> Result<Vec<PathBuf>> {
    if let Ok(path) = files.find_beside(mesh_file, written) {
        return Ok(vec![path]);
    }
    let names = written.split_whitespace();
    names
        .map(|name| files.find_beside(mesh_file, name))
        .collect()
}

fn read_libraries(
    files: &dyn Files,
    paths: Vec<PathBuf>,
    warnings: &mut Vec<Error>,
) -> Result<Vec<Library>> {
    let mut libraries = Vec::new();
    for path in paths {
        let materials = mtl::read(&files.read_text(&path)?, warnings)?;
        libraries.push(Library { path, materials });
    }
    Ok(libraries)
}

/// The first material of this name, and the path of its library.
fn find_material<'a>(
    libraries: &'a [Library],
    name: &str,
) -> Option<(&'a Path, &'a LibraryMaterial)> {
    libraries.iter().find_map(|library| {
        let entry = library
            .materials
            .iter()
            .find(|entry| entry.material.name == name)?;
        Some((&*library.path, entry))
    })
}

/// `library` is the MTL, from whose folder the images are found.
fn add_images(
    library: ModelSource,
    entry: &LibraryMaterial,
    images: &mut ImageTable,
    model: &mut Model,
) -> Material<usize> {
    let unread = entry.material.map_pictures(|MapFile { name, sampling }| {
        Some(TextureMap::of_file(library, name, *sampling))
    });
    let mut material = images.add(&library, unread, model);
    if material.roughness_map.is_some() {
        material.roughness = entry.roughness_factor;
    }
    material
}
