//! Gives meshes their materials: from a model's material libraries, then from `[material.NAME]`.
//!
//! A missing library, material or texture costs only colour, so it is a warning. It is not even
//! that where the config supplies what is missing.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use crate::config::{Config, Fraction, MaterialSpec, MeshSpec, Spanned};
use crate::error::{Error, Result};
use crate::files::Files;
use crate::formats::model::mtl;
use crate::load::assets::Assets;
use crate::load::prepared::PreparedModel;
use crate::rig::{Material, Rig};
use crate::shared::Shared;

struct Library {
    path: PathBuf,
    contents: Shared<mtl::Library>,
}

/// Looks up the materials of each mesh that has none of its own.
pub fn fill_from_libraries(
    spec: &MeshSpec,
    model_path: &Path,
    config: &Config,
    assets: &Assets,
    model: &mut PreparedModel,
) -> Result<()> {
    let mut lookup = MaterialLookup {
        libraries: Vec::new(),
        has_texture_override: spec.texture.is_some(),
        config,
        assets,
    };
    for written in &model.material_libraries {
        lookup.add_libraries(written, model_path, &mut model.warnings)?;
    }
    for mesh in model
        .meshes
        .iter_mut()
        .filter(|mesh| mesh.materials.is_empty())
    {
        for part in &mesh.geometry.parts {
            let material = match &part.material {
                Some(name) => lookup.find_or_warn(name, &mut model.warnings),
                // Faces that name no material get one that is named after the mesh.
                None => lookup.material_for_unnamed(&mesh.name, &mut model.warnings),
            };
            mesh.materials.push(material);
        }
    }
    Ok(())
}

struct MaterialLookup<'a> {
    libraries: Vec<Library>,
    /// Whether the `[[mesh]]` section replaces all of the model's textures.
    has_texture_override: bool,
    config: &'a Config,
    assets: &'a Assets<'a>,
}

impl MaterialLookup<'_> {
    fn add_libraries(
        &mut self,
        written: &str,
        model_path: &Path,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        let Ok(paths) = self.find_libraries(written, model_path) else {
            if !self.has_texture_override {
                let message =
                    format!("the material file `{written}` is missing, so plain colours are used");
                warnings.push(Error::new(message).in_file(model_path));
            }
            return Ok(());
        };
        for path in paths {
            let contents = self.assets.material_library(&path)?;
            warnings.extend(contents.warnings.iter().cloned());
            self.libraries.push(Library { path, contents });
        }
        Ok(())
    }

    /// `written` is one name, perhaps with spaces in it, or else several names.
    fn find_libraries(&self, written: &str, model_path: &Path) -> Result<Vec<PathBuf>> {
        if let Ok(path) = self.assets.files.find_beside(model_path, written) {
            return Ok(vec![path]);
        }
        written
            .split_whitespace()
            .map(|name| self.assets.files.find_beside(model_path, name))
            .collect()
    }

    /// The first material of this name, with its texture loaded.
    fn find(&self, name: &str, warnings: &mut Vec<Error>) -> Option<Material> {
        for library in &self.libraries {
            let Some(material) = library
                .contents
                .materials
                .iter()
                .find(|material| material.name == name)
            else {
                continue;
            };
            let mut material = material.clone();
            if self.has_texture_override {
                material.texture = None;
            }
            let load = |maps: &_| self.assets.texture_of_maps(&library.path, maps, warnings);
            return Some(material.map_pictures(load));
        }
        None
    }

    /// The material of the mesh's name, or else one that has no name, or else a plain one.
    fn material_for_unnamed(&self, mesh_name: &str, warnings: &mut Vec<Error>) -> Material {
        let found = self
            .find(mesh_name, warnings)
            .or_else(|| self.find("", warnings));
        Material {
            name: mesh_name.to_owned(),
            ..found.unwrap_or_else(|| Material::plain(mesh_name))
        }
    }

    /// As [`Self::find`], with a plain material in place of one that no library has.
    fn find_or_warn(&self, name: &str, warnings: &mut Vec<Error>) -> Material {
        if let Some(material) = self.find(name, warnings) {
            return material;
        }
        let is_in_config = self.config.material.keys().any(|key| key.value == name);
        if let Some(library) = self.libraries.first()
            && !self.has_texture_override
            && !is_in_config
        {
            let message = format!("there is no material `{name}`, so a plain colour is used");
            warnings.push(Error::new(message).in_file(&library.path));
        }
        Material::plain(name)
    }
}

/// Applies each `[material.NAME]` section to every material of that name.
pub fn apply_overrides(config: &Config, assets: &Assets, rig: &mut Rig) -> Result<()> {
    for (name, spec) in &config.material {
        check_material(name, rig)?;
        for material in rig.meshes.iter_mut().flat_map(|mesh| &mut mesh.materials) {
            if material.name == name.value {
                apply_override(spec, assets, material)?;
            }
        }
    }
    Ok(())
}

fn apply_override(spec: &MaterialSpec, assets: &Assets, material: &mut Material) -> Result<()> {
    if let Some(file) = &spec.texture {
        material.replace_texture(&assets.named_texture(file)?);
    }
    if let Some(file) = &spec.normal_map {
        material.normal_map = Some(assets.named_texture(file)?);
    }
    if let Some(strength) = spec.normal_strength {
        material.normal_strength = strength;
    }
    if let Some(file) = &spec.roughness_map {
        material.roughness_map = Some(assets.named_texture(file)?);
        material.roughness = 1.0;
    }
    if let Some(color) = spec.color {
        material.color = Some(color.vec3());
    }
    if let Some(Fraction(roughness)) = spec.roughness {
        material.roughness = roughness;
        if spec.roughness_map.is_none() {
            material.roughness_map = None;
        }
    }
    if let Some(Fraction(opacity)) = spec.opacity {
        material.opacity = opacity;
    }
    if spec.hide {
        material.opacity = 0.0;
    }
    Ok(())
}

/// Takes off the normal maps that are something else, with one warning for each picture.
pub fn drop_false_normal_maps(rig: &mut Rig, warnings: &mut Vec<Error>) {
    let mut names = IndexSet::new();
    for material in rig.meshes.iter_mut().flat_map(|mesh| &mut mesh.materials) {
        let dropped = material
            .normal_map
            .take_if(|map| !map.is_a_tangent_space_map());
        names.extend(dropped.map(|map| map.name.clone()));
    }
    for name in names {
        let message = format!("`{name}` is not a normal map in tangent space, and is not drawn");
        warnings.push(
            Error::new(message).help("bake bump maps into normal maps, which are mostly pale blue"),
        );
    }
}

/// Fails unless the rig has a material of this name.
pub fn check_material(name: &Spanned<String>, rig: &Rig) -> Result<()> {
    let materials = rig.meshes.iter().flat_map(|mesh| &mesh.materials);
    let known_names: IndexSet<&String> = materials.map(|material| &material.name).collect();
    if !known_names.contains(&name.value) {
        return Err(name.unknown("material", known_names));
    }
    Ok(())
}

/// Takes the textures off meshes that have no texture coordinates, with one warning for each mesh.
pub fn drop_unmapped_textures(rig: &mut Rig, warnings: &mut Vec<Error>) {
    for mesh in rig
        .meshes
        .iter_mut()
        .filter(|mesh| mesh.geometry.uvs.is_empty())
    {
        let mut last_dropped = None;
        for material in &mut mesh.materials {
            last_dropped = material.pictures().next().cloned().or(last_dropped);
            *material = material.map_pictures(|_| None);
        }
        if let Some(texture) = last_dropped {
            let message = format!(
                "`{}` has no texture coordinates, so `{}` is not shown",
                mesh.name, texture.name
            );
            warnings.push(Error::new(message).help("export the mesh with its UVs"));
        }
    }
}
