//! Follows the chain of `extends` keys from a scene file, and merges all the files in it.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::assets::{Assets, Root};
use super::locate::{self, SceneFile};
use super::provenance::Origin;
use super::request::Subject;
use super::request::request_for;
use crate::config::{self, Document, Spanned};
use crate::error::{Error, Result};
use crate::files::{Files, Text};
use crate::limits;

pub struct MergedScene {
    /// The file that was asked for, with the merged config and the warnings of the whole chain.
    pub scene_file: SceneFile,
    /// The root of each file in the chain, starting with the one that was asked for.
    pub roots: Vec<Root>,
    /// Whether the meshes were worked out from a folder or a model, and not listed by the user.
    pub is_guessed: bool,
}

impl MergedScene {
    /// The same scene with another text. Neither may extend a file.
    pub fn with_text(&self, text: Text) -> Result<Self> {
        let scene_file = SceneFile {
            document: Document::parse(text)?,
            origin: self.scene_file.origin.clone(),
            folder: self.scene_file.folder.clone(),
            warnings: self.scene_file.warnings.clone(),
        };
        let root = Root {
            file: scene_file.document.text.clone(),
            folder: self.roots[0].folder.clone(),
        };
        Ok(Self {
            scene_file,
            roots: vec![root],
            is_guessed: self.is_guessed,
        })
    }
}

pub fn follow(subject: &Subject, assets: &Assets) -> Result<MergedScene> {
    let mut files = vec![locate::scene_file(subject, assets)?];
    let mut real_paths = HashSet::new();
    while let Some(child) = files.last()
        && let Some(written) = &child.document.config.extends
    {
        let parent = parent_of(child, written, assets).map_err(|error| written.locate(error))?;
        real_paths.extend(real_path(assets.files, child));
        if real_path(assets.files, &parent).is_some_and(|path| real_paths.contains(&path)) {
            let error = written.error("this leads back to a file that extends it");
            return Err(error.help("a scene cannot extend itself, even through others"));
        }
        written.check(|_| limits::NESTING.check(files.len()))?;
        files.push(parent);
    }

    let mut roots = Vec::new();
    for file in &files {
        roots.push(Root {
            file: file.document.text.clone(),
            folder: root_folder(file, assets)?,
        });
    }
    let with_meshes = files
        .iter()
        .find(|file| !file.document.config.mesh.is_empty());
    let is_guessed = with_meshes.is_some_and(|file| matches!(file.origin, Origin::Guessed(_)));

    let texts: Vec<Arc<Text>> = roots.iter().map(|root| root.file.clone()).collect();
    let mut scene_file = files.remove(0);
    if !files.is_empty() {
        scene_file.document.config = config::merge(&texts)?;
        scene_file
            .warnings
            .extend(files.into_iter().flat_map(|file| file.warnings));
    }
    Ok(MergedScene {
        scene_file,
        roots,
        is_guessed,
    })
}

/// The scene that `child` extends. Its path is relative to the child's folder, not to its `root`.
fn parent_of(child: &SceneFile, written: &Spanned<String>, assets: &Assets) -> Result<SceneFile> {
    if written.value == "demo" {
        return locate::scene_file(&Subject::Demo, assets);
    }
    let path = written.check(|name| assets.files.find(&child.folder, name))?;
    let request = request_for(assets.files, &[without_detours(assets.files, &path)])?;
    if !request.tracks.is_empty() {
        let error = Error::new("this is not a scene, a folder or a model");
        return Err(error.help("a take or a sound goes under [[track]]"));
    }
    locate::scene_file(
        &locate::resolve_folder(assets.files, &request.subject),
        assets,
    )
}

/// Shortens `a/../b` to `b`, unless `a` is a link. A path would otherwise grow at each step of a
/// chain through sibling folders.
fn without_detours(files: &dyn Files, path: &Path) -> PathBuf {
    let mut short = PathBuf::new();
    for component in path.components() {
        if component == Component::ParentDir
            && short.file_name().is_some()
            && !files.is_link(&short)
        {
            short.pop();
        } else {
            short.push(component);
        }
    }
    if short.as_os_str().is_empty() {
        short.push(".");
    }
    short
}

/// `None` for a scene that is not written in a file.
fn real_path(files: &dyn Files, file: &SceneFile) -> Option<PathBuf> {
    match &file.origin {
        Origin::File(path) => files.real_path(path),
        Origin::Guessed(_) | Origin::Demo => None,
    }
}

/// The folder that a scene file's paths are relative to: its `root`, or else its own folder.
fn root_folder(file: &SceneFile, assets: &Assets) -> Result<PathBuf> {
    match &file.document.config.root {
        Some(written) => written.check(|name| assets.files.find(&file.folder, name)),
        None => Ok(file.folder.clone()),
    }
}
