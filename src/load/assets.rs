//! Finds the files that a scene names, and reads each through a cache.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::Vec3;

use super::cache::Cache;
use super::prepared::{PreparedMesh, PreparedModel, decode_texture};
use super::target_check::{self, CheckedTarget, TargetSettings, TargetSource};
use super::{atlas, masks, sound};
use crate::config::Spanned;
use crate::error::{Error, Result};
use crate::files::{self, Files, Recorder, Text};
use crate::formats::model::mtl::{Library, Maps};
use crate::formats::model::{self as model_formats, ModelFormat, ModelSource};
use crate::formats::take::{self as take_formats, TakeSettings};
use crate::limits;
use crate::model::{Axes, MeshSummary, Take};
use crate::rig::{Geometry, NormalMode, Texture};
use crate::shared::Shared;
use crate::speech;

#[derive(Default)]
pub struct Caches {
    models: Cache<(PathBuf, ModelSettings), PreparedModel>,
    targets: Cache<TargetKey, CheckedTarget>,
    takes: Cache<(PathBuf, TakeSettings), Shared<Take>>,
    /// Keyed by the sound and its transcript.
    speeches: Cache<(PathBuf, Option<PathBuf>), Shared<Take>>,
    summaries: Cache<PathBuf, Shared<MeshSummary>>,
    points: Cache<PathBuf, Shared<Vec<Vec3>>>,
    libraries: Cache<PathBuf, Shared<Library>>,
    textures: Cache<PathBuf, Shared<Texture>>,
    /// Keyed by the texture and its mask.
    masked_textures: Cache<(Option<Shared<Texture>>, Shared<Texture>), Shared<Texture>>,
    /// Keyed by the pictures in the atlas.
    atlases: Cache<Vec<Shared<Texture>>, Shared<Texture>>,
}

/// What a `[[mesh]]` section says that changes how its file is read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ModelSettings {
    pub skeleton_file: Option<PathBuf>,
    pub normal_mode: NormalMode,
    /// In place of the file's own.
    pub axes: Option<Axes>,
}

#[derive(PartialEq, Eq, Hash)]
struct TargetKey {
    path: PathBuf,
    source: TargetSource,
    base: Shared<Geometry>,
    settings: TargetSettings,
}

impl Caches {
    pub fn forget_unused(&mut self) {
        self.models.forget_unused();
        self.targets.forget_unused();
        self.takes.forget_unused();
        self.speeches.forget_unused();
        self.summaries.forget_unused();
        self.points.forget_unused();
        self.libraries.forget_unused();
        self.textures.forget_unused();
        self.masked_textures.forget_unused();
        self.atlases.forget_unused();
    }
}

/// The folder that the names in one scene file are found from.
pub struct Root {
    pub file: Arc<Text>,
    pub folder: PathBuf,
}

/// One load's access to files. It is shared between threads.
#[derive(Clone, Copy)]
pub struct Assets<'a> {
    pub files: &'a Recorder<'a>,
    pub caches: &'a Caches,
    pub roots: &'a [Root],
}

/// Finding files.
impl Assets<'_> {
    /// The folder that a name is found from. For a name from no scene file, it is the working folder.
    fn root_of(&self, name: &Spanned<String>) -> &Path {
        let root = self.roots.iter().find(|root| name.place.is_in(&root.file));
        root.map_or(Path::new(""), |root| &root.folder)
    }

    /// A file that the config names.
    pub fn find(&self, name: &Spanned<String>) -> Result<PathBuf> {
        name.check(|text| self.files.find(self.root_of(name), text))
    }

    /// The files that a name or a glob stands for. A glob leaves out those in `excluded`.
    pub fn find_matches(
        &self,
        written: &Spanned<String>,
        excluded: &[PathBuf],
    ) -> Result<Vec<PathBuf>> {
        let root = self.root_of(written);
        // A file's own name may have brackets in it.
        if !files::is_pattern(written) || self.files.find(root, written).is_ok() {
            return Ok(vec![self.find(written)?]);
        }
        let mut paths = written.check(|pattern| files::expand(self.files, root, pattern))?;
        // Names are compared first, because that spares asking the file system about most pairs.
        paths.retain(|path| {
            let mut namesakes = excluded
                .iter()
                .filter(|other| other.file_name() == path.file_name());
            !namesakes.any(|other| self.files.same(other, path))
        });
        if paths.is_empty() {
            let root = Path::new(".").join(root);
            let error = written.error(format!("no file matches `{written}`"));
            return Err(error.help(format!("files are found from `{}`", root.display())));
        }
        Ok(paths)
    }
}

/// Reading files.
impl Assets<'_> {
    /// A model, which is read again if it or any file that it names has changed.
    pub fn model(
        &self,
        format: &ModelFormat,
        path: &Path,
        settings: ModelSettings,
    ) -> Result<PreparedModel> {
        let key = (path.to_owned(), settings.clone());
        self.caches.models.get_or_read(key, self.files, |files| {
            let mut model = format.read(&ModelSource {
                files,
                path,
                skeleton_file: settings.skeleton_file.as_deref(),
            })?;
            model.space.axes = settings.axes.unwrap_or(model.space.axes);
            model.leave_file_space();
            Ok(PreparedModel::new(model, path, settings.normal_mode))
        })
    }

    /// A target file, as its differences from `base`.
    pub fn target(
        &self,
        path: &Path,
        source: TargetSource,
        base: &PreparedMesh,
        settings: TargetSettings,
    ) -> Result<CheckedTarget> {
        let key = TargetKey {
            path: path.to_owned(),
            source: source.clone(),
            base: base.geometry.clone(),
            settings,
        };
        self.caches.targets.get_or_read(key, self.files, |files| {
            target_check::read(files, path, &source, base, settings)
        })
    }

    pub fn take(&self, path: &Path, settings: TakeSettings) -> Result<Shared<Take>> {
        let key = (path.to_owned(), settings);
        self.caches.takes.get_or_read(key, self.files, |files| {
            let mut take = take_formats::read(files, path, settings)?;
            if !take.cues.is_empty() {
                speech::articulate(&mut take);
            }
            Ok(Shared::new(take))
        })
    }

    /// The lip sync for a sound file.
    pub fn speech(&self, path: &Path, transcript: Option<&Path>) -> Result<Shared<Take>> {
        let key = (path.to_owned(), transcript.map(Path::to_owned));
        self.caches.speeches.get_or_read(key, self.files, |files| {
            sound::take_of(files, path, transcript).map(Shared::new)
        })
    }

    pub fn summary(&self, path: &Path) -> Result<Shared<MeshSummary>> {
        let read = |files: &dyn Files| model_formats::summarize(files, path).map(Shared::new);
        self.caches
            .summaries
            .get_or_read(path.to_owned(), self.files, read)
    }

    /// The points of a file that holds one mesh, in the file's own space.
    pub fn points(&self, path: &Path) -> Result<Shared<Vec<Vec3>>> {
        let read = |files: &dyn Files| model_formats::read_points(files, path).map(Shared::new);
        self.caches
            .points
            .get_or_read(path.to_owned(), self.files, read)
    }

    pub fn material_library(&self, path: &Path) -> Result<Shared<Library>> {
        self.caches
            .libraries
            .get_or_read(path.to_owned(), self.files, |files| {
                model_formats::read_material_library(files, path).map(Shared::new)
            })
    }

    /// A texture that the config names.
    pub fn named_texture(&self, name: &Spanned<String>) -> Result<Shared<Texture>> {
        let path = self.find(name)?;
        self.texture(&path).map_err(|error| name.locate(error))
    }

    /// The texture that a material library's maps come to. Losing a map costs only colour, so that
    /// is a warning.
    pub fn texture_of_maps(
        &self,
        library: &Path,
        maps: &Maps,
        warnings: &mut Vec<Error>,
    ) -> Option<Shared<Texture>> {
        let mut texture = None;
        if let Some(name) = &maps.color {
            let path = self.files.find_beside(library, name);
            match path.and_then(|path| self.texture(&path)) {
                Ok(color) => texture = Some(color),
                Err(error) => warnings.push(model_formats::lost_texture_warning(error, library)),
            }
        }
        // Blender names the colour's image again, to say that its alpha counts.
        if let Some(name) = &maps.opacity
            && maps.opacity != maps.color
        {
            let path = self.files.find_beside(library, name);
            match path.and_then(|path| self.masked_texture(&path, texture.as_ref())) {
                Ok(masked) => texture = Some(masked),
                Err(error) => warnings.push(model_formats::lost_texture_warning(error, library)),
            }
        }
        texture
    }

    fn masked_texture(
        &self,
        mask: &Path,
        color: Option<&Shared<Texture>>,
    ) -> Result<Shared<Texture>> {
        let mask = self.texture(mask)?;
        let key = (color.cloned(), mask.clone());
        self.caches
            .masked_textures
            .get_or_read(key, self.files, |_| {
                Ok(Shared::new(masks::masked(
                    color.map(|color| &**color),
                    &mask,
                )))
            })
    }

    pub fn atlas(&self, pictures: Vec<Shared<Texture>>) -> Result<Shared<Texture>> {
        self.caches
            .atlases
            .get_or_read(pictures.clone(), self.files, |_| {
                Ok(Shared::new(atlas::stacked(&pictures)))
            })
    }

    pub fn texture(&self, path: &Path) -> Result<Shared<Texture>> {
        self.caches
            .textures
            .get_or_read(path.to_owned(), self.files, |files| {
                decode_texture(files.read(path, limits::FILE_BYTES)?, path)
            })
    }
}
