//! A mesh's `targets`: files and globs to deltas.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rayon::prelude::*;

use super::Piece;
use crate::config::{At, Either, MeshSpec, Normals};
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::course::skin;
use crate::formats::model::Shape;
use crate::formats::obj;
use crate::limits;
use crate::scene::assets::Assets;
use crate::scene::{Deltas, Shared};

pub fn load(
    assets: &Assets,
    spec: &MeshSpec,
    base: &Piece,
    bases: &[PathBuf],
) -> Result<Vec<(String, Shared<Deltas>)>> {
    let normals = spec.normals.unwrap_or_default();
    let load = |(name, file): (String, At<PathBuf>)| {
        Ok((
            name,
            assets
                .document
                .with(&file, |file| load_one(assets, file, base, normals))?,
        ))
    };
    // Collected first, so that the error is the first in order and not the first in time.
    let loaded: Vec<_> = Vec::from_iter(target_files(assets, spec, bases)?)
        .into_par_iter()
        .map(load)
        .collect();
    loaded.into_iter().collect()
}

/// An `.obj` or a `.morph`.
pub fn load_one(
    assets: &Assets,
    path: &Path,
    base: &Piece,
    normals: Normals,
) -> Result<Shared<Deltas>> {
    let geometry = &base.geometry;
    assets
        .caches
        .targets
        .get(path, (geometry.clone(), normals), || {
            let (text, points) = (
                Text::read(path)?,
                &geometry.positions[..geometry.point_count],
            );
            let shape = if files::extension(path) == "morph" {
                skin::read_morph(&text, points, &geometry.file_normals)?
            } else {
                from_obj(&text, base)?
            };
            Ok(Shared::new(Deltas::new(geometry, &shape, normals)))
        })
}

fn from_obj(text: &Text, base: &Piece) -> Result<Shape> {
    let (target, geometry) = (obj::read_vertices(text)?, &base.geometry);
    if target.points.len() != geometry.point_count {
        let (name, found, wanted) = (
            files::name(&text.path),
            target.points.len(),
            geometry.point_count,
        );
        let error = Error::new(format!(
            "target `{name}` has {found} vertices, but its base `{}` has {wanted}",
            base.name
        ));
        return Err(
            error.help("a target needs the base's vertices in the same order: export it again, or leave it out")
        );
    }
    // `vn` lines correspond only if the same faces refer to them.
    let has_own_normals = target.normals.len() == geometry.file_normals.len()
        && (target.face_hash.is_none() || target.face_hash == base.face_hash);
    let turns = if has_own_normals {
        Shape::differences(&geometry.file_normals, &target.normals)
    } else {
        Vec::new()
    };
    Ok(Shape {
        moves: Shape::differences(&geometry.positions, &target.points),
        turns,
    })
}

/// Each target's name and file, placed where the scene file asks for it.
fn target_files(
    assets: &Assets,
    spec: &MeshSpec,
    bases: &[PathBuf],
) -> Result<IndexMap<String, At<PathBuf>>> {
    let Some(targets) = &spec.targets else {
        return Ok(IndexMap::new());
    };
    let placed = |value: PathBuf, written: &At<String>| At {
        value,
        span: written.span.clone(),
    };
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
        for path in assets.matches(written, bases)? {
            let first = found
                .entry(files::stem(&path))
                .or_insert_with(|| placed(path.clone(), written));
            if first.value != path && !files::same(first, &path) {
                let message = format!(
                    "`{}` and `{}` would be targets of the same name",
                    first.display(),
                    path.display()
                );
                return Err(assets
                    .document
                    .error_at(written, message)
                    .help("name them in a table: targets = { name = \"file\" }"));
            }
        }
        assets
            .document
            .with(written, |_| limits::TARGETS.check(found.len()))?;
    }
    Ok(found)
}
