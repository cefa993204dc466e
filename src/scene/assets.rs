//! Reads the files that a scene names, through the caches, and notes each one so that it can be watched.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cache::{Cache, Stamp};
use super::{Deltas, Geometry, Shared, Texture};
use crate::config::{At, Document, Normals};
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::model::{Material, Shape};
use crate::formats::obj::{self, FaceHash};
use crate::formats::{mtl, picture};
use crate::limits;

/// What one load looked at, whether it succeeded or not.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Sources {
    pub files: BTreeMap<PathBuf, Option<Stamp>>,
    /// Where a new file could change the scene.
    pub folders: BTreeSet<PathBuf>,
}

impl Sources {
    pub fn add(&mut self, file: &Path) {
        self.files.entry(file.to_owned()).or_insert_with(|| Stamp::of(file));
        self.folders.insert(files::folder(file).to_owned());
        if let Some(linked) = file.is_symlink().then(|| file.canonicalize().ok()).flatten() {
            self.add(&linked);
        }
    }

    /// Whether any file has changed since it was read.
    pub fn is_stale(&self) -> bool {
        self.files.iter().any(|(file, stamp)| Stamp::of(file) != *stamp)
    }

    /// Refuses a path that the scene reads.
    pub fn check_output(&self, output: &Path) -> Result<()> {
        if output.exists() && self.files.keys().any(|file| files::same(file, output)) {
            let error = Error::new(format!("`{}` is one of the files that the scene reads", output.display()));
            return Err(error.help("choose another name for the output"));
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct Caches {
    objs: Cache<(), ObjFile>,
    libraries: Cache<(), Shared<Vec<Material<String>>>>,
    targets: Cache<(Shared<Geometry>, Normals), Shared<Deltas>>,
    textures: Cache<(), Shared<Texture>>,
}

impl Caches {
    pub fn sweep(&mut self) {
        self.objs.sweep();
        self.libraries.sweep();
        self.targets.sweep();
        self.textures.sweep();
    }
}

#[derive(Clone)]
pub struct ObjFile {
    pub geometry: Shared<Geometry>,
    pub libraries: Vec<String>,
    face_hash: FaceHash,
}

/// One load's access to files. Shared between threads.
pub struct Assets<'a> {
    pub document: &'a Document,
    pub root: PathBuf,
    pub caches: &'a Caches,
    pub sources: &'a Mutex<Sources>,
}

impl Assets<'_> {
    pub fn sources(&self) -> MutexGuard<'_, Sources> {
        self.sources.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A file that the scene file names.
    pub fn find(&self, name: &At<String>) -> Result<PathBuf> {
        self.document.with(name, |name| self.find_from(&self.root, name))
    }

    pub fn find_from(&self, folder: &Path, name: &str) -> Result<PathBuf> {
        let found = files::find(folder, name);
        self.sources().add(found.as_ref().unwrap_or(&folder.join(name.replace('\\', "/"))));
        found
    }

    /// A file that a model names. Exporters write paths of their own machine, so the bare name is tried as well.
    pub fn find_beside(&self, model: &Path, name: &str) -> Result<PathBuf> {
        let bare = name.rsplit(['/', '\\']).next().unwrap_or(name);
        self.find_from(files::folder(model), name)
            .or_else(|error| self.find_from(files::folder(model), bare).or(Err(error)))
    }

    pub fn obj(&self, path: &Path) -> Result<ObjFile> {
        self.caches.objs.get(path, (), || {
            let obj::Obj { surface, libraries, face_hash } = obj::read(&Text::read(path)?)?;
            Ok(ObjFile { geometry: Shared::new(Geometry::new(surface)), libraries, face_hash })
        })
    }

    pub fn library(&self, path: &Path) -> Result<Shared<Vec<Material<String>>>> {
        self.caches.libraries.get(path, (), || mtl::read(&Text::read(path)?).map(Shared::new))
    }

    pub fn texture(&self, path: &Path) -> Result<Shared<Texture>> {
        self.caches.textures.get(path, (), || Texture::decode(&files::read(path, limits::FILE_BYTES)?, path))
    }

    pub fn target(&self, path: &Path, base_name: &str, base: &ObjFile, normals: Normals) -> Result<Shared<Deltas>> {
        let geometry = &base.geometry;
        self.caches.targets.get(path, (geometry.clone(), normals), || {
            let target = obj::read_vertices(&Text::read(path)?)?;
            if target.points.len() != geometry.point_count {
                let (name, found, wanted) = (files::name(path), target.points.len(), geometry.point_count);
                let error = Error::new(format!(
                    "target `{name}` has {found} vertices, but its base `{base_name}` has {wanted}"
                ));
                return Err(error
                    .help("a target needs the base's vertices in the same order: export it again, or leave it out"));
            }
            // `vn` lines correspond only if the same faces refer to them.
            let has_own_normals = target.normals.len() == geometry.file_normals.len()
                && (target.face_hash.is_none() || target.face_hash == base.face_hash);
            let turns =
                if has_own_normals { Shape::differences(&geometry.file_normals, &target.normals) } else { Vec::new() };
            let shape = Shape { moves: Shape::differences(&geometry.positions, &target.points), turns };
            Ok(Shared::new(Deltas::new(geometry, &shape, normals)))
        })
    }
}

impl Texture {
    pub fn decode(bytes: &[u8], name: &Path) -> Result<Shared<Self>> {
        let pixels = picture::decode(bytes, name)?;
        Ok(Shared::new(Self { name: files::name(name), has_alpha: picture::has_alpha(&pixels), pixels }))
    }
}
