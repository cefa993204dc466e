//! The steps of reading a glTF: its nodes, then its materials, its meshes and its animations.

use super::checks::error_in;
use super::file::File;
use super::ignored::is_honoured;
use super::reader::Reader;
use super::{animations, materials, meshes, nodes, vrm};
use crate::error::{Error, Result};
use crate::files;
use crate::formats::model::source::ModelSource;
use crate::model::Model;

pub fn read(source: &ModelSource) -> Result<Model> {
    source.read_with(read_model)
}

fn read_model(source: &ModelSource, bytes: Vec<u8>) -> Result<Model> {
    let file = File::open(source, bytes)?;
    check_is_supported(&file)?;
    let mut reader = Reader::new(&file);
    reader.model.warnings = file.warnings.clone();

    let scene_nodes = nodes::add_joints(&mut reader)?;
    let materials = materials::read(source, &mut reader)?;
    let file_stem = files::stem(source.path);
    for node in scene_nodes {
        meshes::add_mesh_of_node(&mut reader, node, &materials, &file_stem)
            .map_err(error_in("nodes", node))?;
    }
    for index in 0..file.json.animations.len() {
        animations::add_clip(&mut reader, index).map_err(error_in("animations", index))?;
    }
    vrm::apply(&mut reader, &materials)?;
    if reader.model.meshes.is_empty() {
        return Err(Error::new("this glTF's scene has no triangles"));
    }
    Ok(reader.model)
}

fn check_is_supported(file: &File) -> Result<()> {
    let version = &file.json.asset.version;
    if !version.starts_with("2.") {
        return Err(Error::new(format!(
            "this is glTF {version}, and only 2.0 is read"
        )));
    }
    for name in &file.json.extensions_required {
        if !is_honoured(name) && !only_changes_the_look(name) {
            let error = Error::new(format!(
                "this file needs {name}, which cannot be decoded here"
            ));
            return Err(error.help("export it again without that extension"));
        }
    }
    Ok(())
}

/// The shapes are right without such an extension, even if the file says that it is required.
fn only_changes_the_look(extension: &str) -> bool {
    ["_texture", "_material", "_lights"]
        .iter()
        .any(|kind| extension.contains(kind))
}
