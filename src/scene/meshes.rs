//! `[[mesh]]` and `[material]`: from file names to the meshes of a rig.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rayon::prelude::*;

use super::assets::{Assets, ObjFile};
use super::{Deltas, Material, Mesh, Rig, Shared, Skeleton};
use crate::config::{At, Either, MeshSpec};
use crate::error::{Error, Result};
use crate::formats::model::Binding;
use crate::{files, limits};

/// Loads every `[[mesh]]`, in parallel.
pub fn load(assets: &Assets, warnings: &mut Vec<Error>) -> Result<Rig> {
    let specs = &assets.document.config.mesh;
    let paths = specs.iter().map(|spec| assets.find(&spec.file)).collect::<Result<Vec<_>>>()?;
    let loaded: Vec<_> =
        specs.par_iter().zip(&paths).map(|(spec, path)| load_one(assets, spec, path, &paths)).collect();
    let mut rig = Rig::default();
    for (section, (spec, loaded)) in specs.iter().zip(loaded).enumerate() {
        let Loaded { mut mesh, targets, notes } = loaded.map_err(|error| assets.document.place(&spec.file, error))?;
        if let Some(name) = spec.name.as_ref().filter(|_| rig.meshes.iter().any(|other| other.name == mesh.name)) {
            return Err(assets.document.error_at(name, format!("another mesh is already named `{}`", mesh.name)));
        }
        mesh.name = unused_name(&mesh.name, |name| rig.meshes.iter().any(|other| other.name == name));
        mesh.section = section;
        for (name, deltas) in targets {
            let entry = rig.targets.entry(name);
            mesh.targets.push((entry.index(), deltas));
            entry.or_insert(0.0);
        }
        let delta_count = mesh.targets.iter().map(|(_, deltas)| deltas.0.len()).sum();
        assets.document.with(&spec.file, |_| limits::DELTAS.check(delta_count))?;
        rig.meshes.push(mesh);
        warnings.extend(notes);
    }
    override_materials(assets, &mut rig)?;
    for mesh in rig.meshes.iter_mut().filter(|mesh| mesh.geometry.uvs.is_empty()) {
        if let Some(texture) = mesh.materials.iter_mut().filter_map(|material| material.texture.take()).last() {
            let message = format!("`{}` has no texture coordinates, so `{}` is not shown", mesh.name, texture.name);
            warnings.push(Error::new(message).help("export the mesh with its UVs"));
        }
    }
    Ok(rig)
}

/// `name`, or the first of `name_2`, `name_3`, ... that is free.
pub fn unused_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{name}_{number}"));
    std::iter::once(name.to_owned()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

struct Loaded {
    mesh: Mesh,
    targets: Vec<(String, Shared<Deltas>)>,
    notes: Vec<Error>,
}

fn load_one(assets: &Assets, spec: &MeshSpec, path: &Path, bases: &[PathBuf]) -> Result<Loaded> {
    let name = spec.name.as_ref().map_or_else(|| files::stem(path), |name| name.value.clone());
    let obj = assets.obj(path)?;
    let mut notes = Vec::new();
    let mut materials = obj_materials(assets, spec, path, &obj, &name, &mut notes)?;
    if let Some(file) = &spec.texture {
        let texture = assets.document.with(file, |_| assets.texture(&assets.find(file)?))?;
        materials.iter_mut().for_each(|material| (material.texture, material.color) = (Some(texture.clone()), None));
    }
    let load_target = |(target, file): (String, At<PathBuf>)| {
        let deltas = assets
            .document
            .with(&file, |file| assets.target(file, &files::name(path), &obj, spec.normals.unwrap_or_default()));
        Ok((target, deltas?))
    };
    let targets: Vec<_> = Vec::from_iter(target_files(assets, spec, bases)?).into_par_iter().map(load_target).collect();
    let binding = Binding::Rigid(Skeleton::ROOT as u32);
    let mesh = Mesh { name, section: 0, geometry: obj.geometry.clone(), targets: Vec::new(), materials, binding };
    Ok(Loaded { mesh, targets: targets.into_iter().collect::<Result<_>>()?, notes })
}

/// A missing MTL or texture costs only colour, so it is a warning, and none if the scene gives a texture itself.
fn obj_materials(
    assets: &Assets,
    spec: &MeshSpec,
    path: &Path,
    obj: &ObjFile,
    name: &str,
    notes: &mut Vec<Error>,
) -> Result<Vec<Material>> {
    let mut libraries = Vec::new();
    for line in &obj.libraries {
        // One name with spaces in it, or several names.
        let several = |_| line.split_whitespace().map(|name| assets.find_beside(path, name)).collect();
        match assets.find_beside(path, line).map(|found| vec![found]).or_else(several) {
            Ok(found) => {
                for file in found {
                    libraries.push((assets.library(&file)?, file));
                }
            }
            Err(_) if spec.texture.is_some() => {}
            Err(_) => notes.push(
                Error::new(format!("the material file `{line}` is missing, so plain colours are used")).in_file(path),
            ),
        }
    }
    let mut materials: Vec<Material> = Vec::new();
    for part in &obj.geometry.parts {
        let name = part.material.as_deref().unwrap_or(name);
        let mut known =
            libraries.iter().flat_map(|(library, file)| library.iter().map(move |material| (material, file)));
        let Some((material, library)) = known.find(|(material, _)| material.name == name) else {
            materials.push(Material::plain(name));
            continue;
        };
        let texture = material.texture.as_ref().filter(|_| spec.texture.is_none());
        let texture = texture.map(|file| assets.texture(&assets.find_beside(library, file)?)).transpose();
        materials.push(material.with_texture(texture.unwrap_or_else(|error| {
            notes.push(error.in_file(library).help(format!("material `{name}` gets a plain colour")));
            None
        })));
    }
    Ok(materials)
}

/// Each target's name and file, placed where the scene file asks for it.
fn target_files(assets: &Assets, spec: &MeshSpec, bases: &[PathBuf]) -> Result<IndexMap<String, At<PathBuf>>> {
    let Some(targets) = &spec.targets else { return Ok(IndexMap::new()) };
    let placed = |value: PathBuf, written: &At<String>| At { value, span: written.span.clone() };
    let list = match &**targets {
        Either::Short(list) => list.placed(&targets.span),
        Either::Long(table) => {
            return table
                .iter()
                .map(|(name, file)| Ok((name.value.clone(), placed(assets.find(file)?, file))))
                .collect();
        }
    };
    let mut found = IndexMap::new();
    for written in &list {
        for path in assets.document.with(written, |_| matches(assets, written, bases))? {
            let first = found.entry(files::stem(&path)).or_insert_with(|| placed(path.clone(), written));
            if first.value != path && !files::same(first, &path) {
                let message =
                    format!("`{}` and `{}` would be targets of the same name", first.display(), path.display());
                return Err(assets
                    .document
                    .error_at(written, message)
                    .help("name them in a table: targets = { name = \"file\" }"));
            }
        }
        assets.document.with(written, |_| limits::TARGETS.check(found.len()))?;
    }
    Ok(found)
}

fn matches(assets: &Assets, written: &At<String>, bases: &[PathBuf]) -> Result<Vec<PathBuf>> {
    if !files::is_pattern(written) || files::find(&assets.root, written).is_ok() {
        return Ok(vec![assets.find(written)?]);
    }
    let mut paths =
        files::expand(&assets.root, written, &mut |folder| assets.sources().folders.extend([folder.to_owned()]))?;
    paths.retain(|path| !bases.iter().any(|base| base.file_name() == path.file_name() && files::same(base, path)));
    paths.iter().for_each(|path| assets.sources().add(path));
    if paths.is_empty() {
        let error = Error::new(format!("no target file matches `{}`", **written));
        return Err(error.help(format!("files are found from `{}`", assets.root.join("").display())));
    }
    Ok(paths)
}

fn override_materials(assets: &Assets, rig: &mut Rig) -> Result<()> {
    for (name, spec) in &assets.document.config.material {
        let known: indexmap::IndexSet<_> =
            rig.meshes.iter().flat_map(|mesh| &mesh.materials).map(|material| &material.name).collect();
        if !known.contains(&name.value) {
            return Err(assets.document.place(name, Error::unknown("material", name, known)));
        }
        let texture = spec
            .texture
            .as_ref()
            .map(|file| assets.document.with(file, |_| assets.texture(&assets.find(file)?)))
            .transpose()?;
        for material in
            rig.meshes.iter_mut().flat_map(|mesh| &mut mesh.materials).filter(|material| material.name == **name)
        {
            if texture.is_some() {
                (material.texture, material.color) = (texture.clone(), None);
            }
            material.color = spec.color.map(|color| color.vec3()).or(material.color);
            material.roughness = spec.roughness.map_or(material.roughness, |roughness| roughness.0);
            material.opacity = if spec.hide { 0.0 } else { spec.opacity.map_or(material.opacity, |opacity| opacity.0) };
        }
    }
    Ok(())
}
