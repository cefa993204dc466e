//! The steps of reading a glTF: its nodes, then its materials, its meshes and its animations.

use super::file::File;
use super::lookup::error_in;
use super::reader::Reader;
use super::{animations, extensions, materials, meshes, nodes, vrm, vrma};
use crate::error::{Error, Result};
use crate::files;
use crate::formats::model::source::ModelSource;
use crate::model::{Layout, Model};

pub fn read(source: &ModelSource) -> Result<Model> {
    source.read_with(read_model)
}

fn read_model(source: &ModelSource, bytes: Vec<u8>) -> Result<Model> {
    let mut model = Model::default();
    let fingerprint = files::fingerprint(&bytes);
    let mut file = File::open(source, bytes, &mut model.warnings)?;
    let version = &file.json.asset.version;
    if !version.starts_with("2.") {
        let message = format!("this is glTF {version}, and only 2.0 is read");
        return Err(Error::new(message));
    }
    extensions::check_required(&file.json)?;

    // A file with only an animation has nothing to show, and need not list its nodes in a scene.
    if file.json.meshes.is_empty() {
        file.json.scenes.clear();
    }

    let scene_nodes = nodes::add_joints(&file.json, &mut model)?;
    let materials = materials::read(source, &file, &mut model)?;
    let mut reader = Reader::new(&file, &scene_nodes, &materials, model);
    let file_stem = files::stem(source.path);
    for (joint, &node) in scene_nodes.iter().enumerate() {
        meshes::add_meshes(&mut reader, joint, &file_stem).map_err(error_in("nodes", node))?;
    }
    for index in 0..file.json.animations.len() {
        animations::add_clip(&mut reader, index).map_err(error_in("animations", index))?;
    }
    vrm::apply(&mut reader)?;
    vrma::apply(&file, &scene_nodes, &mut reader.model)?;
    if reader.model.meshes.is_empty() && reader.model.clips.is_empty() {
        return Err(Error::new("this glTF's scene has no triangles"));
    }
    let layout = Layout {
        fingerprint,
        axes: reader.model.space.axes,
        ..reader.layout
    };
    Ok(Model {
        layout: Some(layout),
        ..reader.model
    })
}
