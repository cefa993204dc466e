//! Reads the files that a scene names, through the caches, and notes each one so that it can be watched.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use image::ImageFormat;

use super::cache::Cache;
use super::models::{Asset, ObjFile};
use super::{Deltas, Geometry, Shared, Sources, Texture};
use crate::config::{At, Document, Normals};
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::model::Material;
use crate::formats::obj::{self, Glance};
use crate::formats::take::Take;
use crate::formats::{mtl, picture};
use crate::limits;

#[derive(Default)]
pub struct Caches {
    pub objs: Cache<(), ObjFile>,
    pub targets: Cache<(Shared<Geometry>, Normals), Shared<Deltas>>,
    /// With the bits of the frame rate.
    pub takes: Cache<Option<u64>, Shared<Take>>,
    /// With the skeleton's file.
    models: Cache<(Option<PathBuf>, Normals), Asset>,
    glances: Cache<(), Shared<Glance>>,
    libraries: Cache<(), Shared<Vec<Material<String>>>>,
    textures: Cache<(), Shared<Texture>>,
}

impl Caches {
    pub fn sweep(&mut self) {
        self.objs.sweep();
        self.targets.sweep();
        self.takes.sweep();
        self.models.sweep();
        self.glances.sweep();
        self.libraries.sweep();
        self.textures.sweep();
    }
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
        self.document
            .with(name, |name| self.find_from(&self.root, name))
    }

    pub fn find_from(&self, folder: &Path, name: &str) -> Result<PathBuf> {
        let written = folder.join(name.replace('\\', "/"));
        // First, so that a file that appears during the search shows as a change.
        self.sources().add_folder(files::folder(&written));
        let found = files::find(folder, name);
        self.sources().add(found.as_ref().unwrap_or(&written));
        found
    }

    /// A file that a model names. Exporters write paths of their own machine, so the bare name is tried as well.
    pub fn find_beside(&self, model: &Path, name: &str) -> Result<PathBuf> {
        let bare = name.rsplit(['/', '\\']).next().unwrap_or(name);
        self.find_from(files::folder(model), name)
            .or_else(|error| self.find_from(files::folder(model), bare).or(Err(error)))
    }

    /// The files that a name or a glob stands for, leaving out `except`.
    pub fn matches(&self, written: &At<String>, except: &[PathBuf]) -> Result<Vec<PathBuf>> {
        if !files::is_pattern(written) || files::find(&self.root, written).is_ok() {
            return Ok(vec![self.find(written)?]);
        }
        let mut watch = |folder: &Path| self.sources().add_folder(folder);
        let mut paths = self.document.with(written, |pattern| {
            files::expand(&self.root, pattern, &mut watch)
        })?;
        paths.retain(|path| {
            !except
                .iter()
                .any(|other| other.file_name() == path.file_name() && files::same(other, path))
        });
        paths.iter().for_each(|path| self.sources().add(path));
        if paths.is_empty() {
            let error = self
                .document
                .error_at(written, format!("no file matches `{}`", **written));
            return Err(error.help(format!(
                "files are found from `{}`",
                Path::new(".").join(&self.root).display()
            )));
        }
        Ok(paths)
    }

    /// A model that is made from several files. `make` must find them through the assets that it is given.
    pub fn cached_model(
        &self,
        path: &Path,
        skeleton: Option<PathBuf>,
        normals: Normals,
        make: impl FnOnce(&Assets) -> Result<Asset>,
    ) -> Result<Asset> {
        self.caches.models.get_with_others(
            path,
            (skeleton, normals),
            &mut |file| self.sources().add(file),
            |read| {
                let inner = Assets {
                    sources: &Mutex::default(),
                    root: self.root.clone(),
                    ..*self
                };
                let asset = make(&inner);
                read.extend(std::mem::take(&mut inner.sources().files));
                asset
            },
        )
    }

    pub fn glance(&self, path: &Path) -> Result<Shared<Glance>> {
        self.sources().add(path);
        self.caches.glances.get(path, (), || {
            obj::glance(&Text::read(path)?).map(Shared::new)
        })
    }

    pub fn library(&self, path: &Path) -> Result<Shared<Vec<Material<String>>>> {
        self.caches
            .libraries
            .get(path, (), || mtl::read(&Text::read(path)?).map(Shared::new))
    }

    fn texture(&self, path: &Path) -> Result<Shared<Texture>> {
        self.caches.textures.get(path, (), || {
            Texture::decode(files::read(path, limits::FILE_BYTES)?, path)
        })
    }

    /// A texture that the scene file names.
    pub fn named_texture(&self, file: &At<String>) -> Result<Shared<Texture>> {
        self.document
            .with(file, |_| self.texture(&self.find(file)?))
    }

    /// A texture that a model names. Losing it costs only colour, so that is a warning.
    pub fn texture_beside(
        &self,
        model: &Path,
        name: &str,
        warnings: &mut Vec<Error>,
    ) -> Option<Shared<Texture>> {
        let texture = self
            .find_beside(model, name)
            .and_then(|path| self.texture(&path));
        texture
            .map_err(|error| warnings.push(error.in_file(model).help("a plain colour is used")))
            .ok()
    }
}

impl Texture {
    pub fn decode(file: Vec<u8>, name: &Path) -> Result<Shared<Self>> {
        let pixels = picture::decode(&file, name)?;
        let is_portable = matches!(
            image::guess_format(&file),
            Ok(ImageFormat::Png | ImageFormat::Jpeg)
        );
        Ok(Shared::new(Self {
            name: files::name(name),
            has_alpha: picture::has_alpha(&pixels),
            pixels,
            file: is_portable.then_some(file),
        }))
    }
}
