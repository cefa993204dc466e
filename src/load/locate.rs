//! From a request's subject to its parsed scene file.
//!
//! A folder or a list of models has no such file, so the text of one is worked out for it. From
//! here on, every scene is loaded in the same way.

use std::path::{Path, PathBuf};

use super::assets::Assets;
use super::demo;
use super::guess::{self, Plan};
use super::provenance::{MeshFile, Origin};
use super::request::Subject;
use super::request::is_scene_file;
use crate::config::{Document, FILE_NAME};
use crate::error::{Error, Result};
use crate::files::{self, Files, Recorder, Text};
use crate::formats::course_scene;
use crate::limits;

pub struct SceneFile {
    pub document: Document,
    pub origin: Origin,
    /// The folder that the file is in, or would be in.
    pub folder: PathBuf,
    pub warnings: Vec<Error>,
}

/// Replaces a folder by its scene file, if it has one.
pub fn resolve_folder(files: &Recorder, subject: &Subject) -> Subject {
    if let Subject::Folder(folder) = subject
        && let Some(file) = find_scene_file(files, folder)
    {
        return Subject::File(file);
    }
    subject.clone()
}

pub fn scene_file(subject: &Subject, assets: &Assets) -> Result<SceneFile> {
    match subject {
        Subject::File(file) => from_file(assets, file),
        Subject::Folder(folder) => {
            from_plan(assets.files, guess::from_folder(assets, folder)?, folder)
        }
        Subject::Models(models) => from_plan(
            assets.files,
            guess::from_models(assets, models, &[])?,
            Path::new(""),
        ),
        Subject::Demo => from_demo(assets.files),
    }
}

/// Where the scene file is, or would be made. If the usual name is taken by another scene, a new
/// file is named after its first model.
pub fn path_to_save_to(files: &dyn Files, origin: &Origin, meshes: &[MeshFile]) -> PathBuf {
    match (origin, meshes.first()) {
        (Origin::File(file), _) => file.clone(),
        (Origin::Guessed(folder), Some(mesh)) if files.exists(&folder.join(FILE_NAME)) => {
            folder.join(format!("{}.toml", files::stem(Path::new(&*mesh.written))))
        }
        (Origin::Guessed(folder), _) => folder.join(FILE_NAME),
        (Origin::Demo, _) => FILE_NAME.into(),
    }
}

fn from_file(assets: &Assets, path: &Path) -> Result<SceneFile> {
    let text = read_text(assets.files, path)?;
    let folder = path.parent().unwrap_or(Path::new(""));
    if course_scene::has_txt_extension(path) {
        return from_plan(
            assets.files,
            guess::from_course_scene(assets, &text)?,
            folder,
        );
    }
    Ok(SceneFile {
        document: Document::parse(text)?,
        origin: Origin::File(path.to_owned()),
        folder: folder.to_owned(),
        warnings: Vec::new(),
    })
}

fn from_plan(files: &dyn Files, plan: Plan, folder: &Path) -> Result<SceneFile> {
    let text = Text::new(
        "the scene that `player init` would write",
        guess::to_toml(files, &plan, folder),
    );
    Ok(SceneFile {
        document: Document::parse(text)?,
        origin: Origin::Guessed(folder.to_owned()),
        folder: folder.to_owned(),
        warnings: plan.warnings,
    })
}

fn from_demo(files: &dyn Files) -> Result<SceneFile> {
    let folder = Path::new(demo::FOLDER);
    let content = read_text(files, &folder.join(FILE_NAME))?.content;
    Ok(SceneFile {
        document: Document::parse(Text::new("the built-in demo", content))?,
        origin: Origin::Demo,
        folder: folder.to_owned(),
        warnings: Vec::new(),
    })
}

fn read_text(files: &dyn Files, path: &Path) -> Result<Text> {
    Text::decode(path, files.read(path, limits::CONFIG_BYTES)?)
}

/// The folder's own input.toml, or one beside the folder that has it as its `root`, or a course's
/// scene file in it.
fn find_scene_file(files: &Recorder, folder: &Path) -> Option<PathBuf> {
    if let Ok(file) = files.find(folder, FILE_NAME) {
        return Some(file);
    }
    // The parent may be a whole home or downloads folder, so it is not watched.
    if let Ok(file) = files.inner.find(&parent_folder(folder), FILE_NAME)
        && has_root(files, &file, folder)
    {
        return Some(file);
    }
    files
        .find(folder, course_scene::FILE_NAME)
        .ok()
        .filter(|file| is_scene_file(files.inner, file))
}

/// Also works for `.` and `..`, whose parent cannot be had by dropping the last component.
fn parent_folder(folder: &Path) -> PathBuf {
    match folder.parent() {
        Some(parent) if folder.file_name().is_some() => parent.to_owned(),
        _ => folder.join(".."),
    }
}

/// Whether a scene file's `root` is this folder. Only that one line is parsed, so that a mistake
/// elsewhere in the file is reported later, rather than the file being passed over.
fn has_root(files: &dyn Files, file: &Path, folder: &Path) -> bool {
    let Ok(text) = read_text(files, file) else {
        return false;
    };
    let Some(written) = text.content.lines().find_map(root_on_line) else {
        return false;
    };
    files
        .find(files::folder(file), &written)
        .is_ok_and(|root| files.same(&root, folder))
}

fn root_on_line(line: &str) -> Option<String> {
    let table: toml::Table = line.parse().ok()?;
    let root = table.get("root")?.as_str()?;
    Some(root.to_owned())
}
