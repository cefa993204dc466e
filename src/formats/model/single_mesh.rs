//! Builds the `Model` of a format that holds only one mesh and one material, such as `.skin`.

use super::source::ModelSource;
use super::texture_maps::{ImageTable, TextureMap};
use crate::files;
use crate::model::{Material, Model, ModelMesh, Sampling, Surface};

/// The mesh is named after its file. `surface` has one group of faces.
pub fn model(source: &ModelSource, surface: Surface, texture_file: Option<&str>) -> Model {
    let name = files::stem(source.path);
    let mut model = Model::default();
    let mut material = Material::plain(surface.groups[0].material.as_ref().unwrap_or(&name));
    if let Some(file) = texture_file {
        let map = TextureMap::of_file(*source, file, Sampling::default());
        material.texture = ImageTable::new(source).add_image(&map, &mut model);
    }
    model.meshes = vec![ModelMesh::new(name, surface, vec![material])];
    model
}
