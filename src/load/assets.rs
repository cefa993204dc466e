//! Finds and reads the files that a scene names.
//!
//! What is read goes through a cache. Each file and folder that is looked at is noted in the
//! load's sources, whether it is there or not, so that the window can watch it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use glam::Vec3;

use super::cache::{Cache, Cached, Input, Key};
use super::prepared::{PreparedMesh, PreparedModel, decode_texture};
use super::target_check::{self, CheckedTarget, TargetSettings, TargetSource};
use super::{atlas, masks, sound};
use crate::config::Spanned;
use crate::error::{Error, Result};
use crate::files::{self, Sources, Text};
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
    models: Cache<ModelSettings, PreparedModel>,
    targets: Cache<TargetKey, CheckedTarget>,
    takes: Cache<TakeSettings, Shared<Take>>,
    /// Keyed by the words of the transcript.
    speeches: Cache<Option<String>, Shared<Take>>,
    summaries: Cache<(), Shared<MeshSummary>>,
    points: Cache<(), Shared<Vec<Vec3>>>,
    libraries: Cache<(), Shared<Library>>,
    textures: Cache<(), Shared<Texture>>,
    /// Keyed by the mask's file, and the texture that it is laid into.
    masked_textures: Cache<Option<Shared<Texture>>, Shared<Texture>>,
    /// Keyed by the first picture's file, and all the pictures.
    atlases: Cache<Vec<Shared<Texture>>, Shared<Texture>>,
}

/// What a `[[mesh]]` section says that changes how its file is read.
#[derive(PartialEq, Eq, Hash)]
pub struct ModelSettings {
    pub skeleton_file: Option<PathBuf>,
    pub normal_mode: NormalMode,
    /// In place of the file's own.
    pub axes: Option<Axes>,
}

#[derive(PartialEq, Eq, Hash)]
struct TargetKey {
    base: Shared<Geometry>,
    /// The mesh of a target that is a model. Its points may be in a file other than the target's.
    shaped: Option<Shared<Geometry>>,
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
pub struct Assets<'a> {
    roots: &'a [Root],
    caches: &'a Caches,
    sources: &'a Mutex<Sources>,
}

/// Finding files.
impl<'a> Assets<'a> {
    pub fn new(caches: &'a Caches, sources: &'a Mutex<Sources>) -> Self {
        Self {
            roots: &[],
            caches,
            sources,
        }
    }

    pub fn with_roots(&self, roots: &'a [Root]) -> Self {
        Self { roots, ..*self }
    }

    /// The working folder, for a name that is from no scene file.
    pub fn root_of(&self, name: &Spanned<String>) -> &Path {
        let root = self.roots.iter().find(|root| name.place.is_in(&root.file));
        root.map_or(Path::new(""), |root| &root.folder)
    }

    pub fn sources(&self) -> MutexGuard<'_, Sources> {
        self.sources.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A file that the config names.
    pub fn find(&self, name: &Spanned<String>) -> Result<PathBuf> {
        name.check(|text| self.find_from(self.root_of(name), text))
    }

    pub fn find_from(&self, folder: &Path, name: &str) -> Result<PathBuf> {
        let as_written = folder.join(name.replace('\\', "/"));
        // The folder is noted first, so that a file that appears during the search counts as a
        // change.
        self.sources().add_folder(files::folder(&as_written));
        let found = files::find(folder, name);
        self.sources().add(found.as_ref().unwrap_or(&as_written));
        found
    }

    /// A file that another file names. Exporters write paths of their own machine, so the name is
    /// also tried without its folders.
    pub fn find_beside(&self, referrer: &Path, name: &str) -> Result<PathBuf> {
        let folder = files::folder(referrer);
        let error = match self.find_from(folder, name) {
            Ok(found) => return Ok(found),
            Err(error) => error,
        };
        let bare_name = name.rsplit(['/', '\\']).next().unwrap_or(name);
        self.find_from(folder, bare_name).map_err(|_| error)
    }

    /// The files that a name or a glob stands for. A glob leaves out those in `excluded`.
    pub fn find_matches(
        &self,
        written: &Spanned<String>,
        excluded: &[PathBuf],
    ) -> Result<Vec<PathBuf>> {
        let root = self.root_of(written);
        // A file's own name may have brackets in it.
        if !files::is_pattern(written) || files::find(root, written).is_ok() {
            return Ok(vec![self.find(written)?]);
        }
        let mut note_folder = |folder: &Path| self.sources().add_folder(folder);
        let mut paths = written.check(|pattern| files::expand(root, pattern, &mut note_folder))?;
        paths.retain(|path| !is_among(path, excluded));
        if paths.is_empty() {
            let root = Path::new(".").join(root);
            let error = written.error(format!("no file matches `{written}`"));
            return Err(error.help(format!("files are found from `{}`", root.display())));
        }
        for path in &paths {
            self.sources().add(path);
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
        let key = Key {
            path: path.to_owned(),
            settings,
        };
        if let Some(cached) = self.caches.models.get(&key) {
            self.note_inputs(&cached.inputs);
            return Ok(cached.value);
        }

        // The reader gets sources of its own, to learn which files belong to this model.
        let model_sources = Mutex::new(Sources::default());
        let model_assets = Assets::new(self.caches, &model_sources);
        let mut inputs = vec![Input::as_it_is_now(path)];
        if let Some(skeleton_file) = &key.settings.skeleton_file {
            inputs.push(Input::as_it_is_now(skeleton_file));
        }
        let model = format.read(&ModelSource {
            path,
            skeleton_file: key.settings.skeleton_file.as_deref(),
            find_beside: &|referrer, name| model_assets.find_beside(referrer, name),
        });
        for (path, &stamp) in &model_assets.sources().files {
            inputs.push(Input {
                path: path.clone(),
                stamp,
            });
        }
        // They are noted even after an error, so that mending any of them causes a reload.
        self.note_inputs(&inputs);

        let mut model = model?;
        model.space.axes = key.settings.axes.unwrap_or(model.space.axes);
        model.leave_file_space();
        let value = PreparedModel::new(model, path, key.settings.normal_mode);
        self.caches.models.insert(
            key,
            Cached {
                value: value.clone(),
                inputs,
            },
        );
        Ok(value)
    }

    fn note_inputs(&self, inputs: &[Input]) {
        for input in inputs {
            self.sources().add(&input.path);
        }
    }

    /// A target file, as its differences from `base`.
    pub fn target(
        &self,
        path: &Path,
        source: TargetSource,
        base: &PreparedMesh,
        settings: TargetSettings,
    ) -> Result<CheckedTarget> {
        let shaped = match source {
            TargetSource::Mesh(geometry) => Some(geometry.clone()),
            TargetSource::File | TargetSource::Points(_) => None,
        };
        let key = TargetKey {
            base: base.geometry.clone(),
            shaped,
            settings,
        };
        self.caches.targets.get_or_read(path, key, || {
            target_check::read(path, source, base, settings)
        })
    }

    pub fn take(&self, path: &Path, settings: TakeSettings) -> Result<Shared<Take>> {
        self.sources().add(path);
        self.caches.takes.get_or_read(path, settings, || {
            let mut take = take_formats::read(path, settings)?;
            if !take.cues.is_empty() {
                speech::articulate(&mut take);
            }
            Ok(Shared::new(take))
        })
    }

    /// The take that speaks a sound.
    pub fn speech(&self, path: &Path, transcript: Option<&Path>) -> Result<Shared<Take>> {
        self.sources().add(path);
        let mut words = None;
        if let Some(transcript) = transcript {
            self.sources().add(transcript);
            words = Some(Text::read(transcript)?.content);
        }
        self.caches.speeches.get_or_read(path, words.clone(), || {
            sound::take_of(path, words.as_deref()).map(Shared::new)
        })
    }

    pub fn summary(&self, path: &Path) -> Result<Shared<MeshSummary>> {
        self.sources().add(path);
        self.caches
            .summaries
            .get_or_read(path, (), || model_formats::summarize(path).map(Shared::new))
    }

    /// A loose mesh's points, as its file has them.
    pub fn points(&self, path: &Path) -> Result<Shared<Vec<Vec3>>> {
        self.caches.points.get_or_read(path, (), || {
            model_formats::read_points(path).map(Shared::new)
        })
    }

    pub fn material_library(&self, path: &Path) -> Result<Shared<Library>> {
        self.caches.libraries.get_or_read(path, (), || {
            model_formats::read_material_library(path).map(Shared::new)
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
            let path = self.find_beside(library, name);
            match path.and_then(|path| self.texture(&path)) {
                Ok(color) => texture = Some(color),
                Err(error) => warnings.push(model_formats::lost_texture_warning(error, library)),
            }
        }
        // Blender names the colour's image again, to say that its alpha counts.
        if let Some(name) = &maps.opacity
            && maps.opacity != maps.color
        {
            let path = self.find_beside(library, name);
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
        self.caches
            .masked_textures
            .get_or_read(mask, color.cloned(), || {
                let mask = self.texture(mask)?;
                Ok(Shared::new(masks::masked(
                    color.map(|color| &**color),
                    &mask,
                )))
            })
    }

    pub fn atlas(
        &self,
        first_file: &Path,
        pictures: Vec<Shared<Texture>>,
    ) -> Result<Shared<Texture>> {
        self.caches
            .atlases
            .get_or_read(first_file, pictures.clone(), || {
                Ok(Shared::new(atlas::stacked(&pictures)))
            })
    }

    pub fn texture(&self, path: &Path) -> Result<Shared<Texture>> {
        self.caches.textures.get_or_read(path, (), || {
            decode_texture(files::read(path, limits::FILE_BYTES)?, path)
        })
    }
}

/// Names are compared first, because that spares asking the file system about most pairs.
fn is_among(path: &Path, others: &[PathBuf]) -> bool {
    others
        .iter()
        .any(|other| other.file_name() == path.file_name() && files::same(other, path))
}
