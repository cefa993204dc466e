//! From what was typed on the command line to the scene file that it means.

use std::path::{Path, PathBuf};

use super::assets::Assets;
use super::demo;
use super::guess::{self, Plan};
use super::models::ModelFormat;
use crate::config::{Document, FILE_NAME};
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::course;
use crate::limits;

/// A scene as the user asked for it.
#[derive(Debug, Clone, Default)]
pub struct Request {
    /// A scene file, a folder or models; then any tracks.
    pub paths: Vec<PathBuf>,
    /// Animations of a glTF, in place of those that the scene would play.
    pub animations: Vec<String>,
}

/// Where a scene's text came from.
#[derive(Debug, Clone, PartialEq)]
pub enum Origin {
    File(PathBuf),
    /// Worked out from models, as the text of an input.toml for this folder.
    Guessed(PathBuf),
    Demo,
}

pub struct Located {
    pub document: Document,
    pub origin: Origin,
    /// What `root` is relative to.
    pub folder: PathBuf,
    pub warnings: Vec<Error>,
    /// Holds the demo's files for as long as they are being read.
    _scratch: Option<tempfile::TempDir>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Scene,
    Model,
    Track,
}

fn role(path: &Path) -> Role {
    match files::extension(path).as_str() {
        "toml" => Role::Scene,
        "txt" if Text::read(path).is_ok_and(|text| course::scene::is_scene(&text)) => Role::Scene,
        _ if path.is_dir() => Role::Scene,
        _ if ModelFormat::of(path).is_some() || guess::is_morph(path) => Role::Model,
        _ => Role::Track,
    }
}

impl Request {
    fn with_role(&self, wanted: Role) -> Vec<PathBuf> {
        self.paths.iter().filter(|path| role(path) == wanted).cloned().collect()
    }

    pub fn tracks(&self) -> Vec<PathBuf> {
        self.with_role(Role::Track)
    }

    /// The same tracks and animations, on the scene in `file`.
    pub fn with_scene(&self, file: PathBuf) -> Self {
        Self { paths: std::iter::once(file).chain(self.tracks()).collect(), ..self.clone() }
    }

    /// `assets` has no document yet.
    pub(super) fn locate(&self, assets: &Assets) -> Result<Located> {
        if let Some(missing) = self.paths.iter().find(|path| !path.exists()) {
            assets.sources().add(missing);
            let known = files::list(files::folder(missing)).into_iter().map(|entry| files::name(&entry));
            return Err(Error::unknown("file or folder", &files::name(missing), known).in_file(missing));
        }
        let here = Path::new("");
        let course_default: Vec<_> =
            ["test.skel", "test.skin"].into_iter().filter_map(|name| files::find(here, name).ok()).collect();
        match (&self.with_role(Role::Scene)[..], &self.with_role(Role::Model)[..]) {
            ([], []) if let Ok(file) = files::find(here, FILE_NAME) => from_file(assets, &file),
            ([], []) if course_default.is_empty() => from_demo(),
            ([], []) => from_plan(guess::from_models(assets, &course_default, &[])?, here),
            ([], models) => from_plan(guess::from_models(assets, models, &[])?, here),
            ([folder], []) if folder.is_dir() => from_folder(assets, folder),
            ([file], []) => from_file(assets, file),
            _ => {
                Err(Error::new("give one scene: a .toml file, a folder, or model files")
                    .help("track files may follow it"))
            }
        }
    }
}

fn read_text(path: &Path) -> Result<Text> {
    Text::decode(path, files::read(path, limits::CONFIG_BYTES)?)
}

fn from_file(assets: &Assets, path: &Path) -> Result<Located> {
    assets.sources().add(path);
    let (text, folder) = (read_text(path)?, path.parent().unwrap_or(Path::new("")));
    if files::extension(path) == "txt" {
        return from_plan(guess::convert(assets, &text)?, folder);
    }
    Ok(Located {
        document: Document::parse(text)?,
        origin: Origin::File(path.to_owned()),
        folder: folder.to_owned(),
        warnings: Vec::new(),
        _scratch: None,
    })
}

fn from_plan(plan: Plan, folder: &Path) -> Result<Located> {
    let document = Document::parse(Text::new("the scene that `player init` would write", plan.to_toml(folder)))?;
    Ok(Located {
        document,
        origin: Origin::Guessed(folder.to_owned()),
        folder: folder.to_owned(),
        warnings: plan.warnings,
        _scratch: None,
    })
}

fn from_demo() -> Result<Located> {
    let scratch = tempfile::tempdir().map_err(|cause| Error::new(format!("cannot unpack the demo: {cause}")))?;
    demo::write(scratch.path())?;
    let text = Text::new("the built-in demo", read_text(&scratch.path().join(FILE_NAME))?.content);
    Ok(Located {
        document: Document::parse(text)?,
        origin: Origin::Demo,
        folder: scratch.path().to_owned(),
        warnings: Vec::new(),
        _scratch: Some(scratch),
    })
}

fn from_folder(assets: &Assets, folder: &Path) -> Result<Located> {
    assets.sources().folders.insert(folder.to_owned());
    let above =
        if folder.file_name().is_some() { folder.parent().unwrap_or(folder).to_owned() } else { folder.join("..") };
    let beside = || files::find(&above, FILE_NAME).ok().filter(|file| has_root(assets, file, folder));
    let course = || files::find(folder, "input.txt").ok().filter(|file| role(file) == Role::Scene);
    match files::find(folder, FILE_NAME).ok().or_else(beside).or_else(course) {
        Some(file) => from_file(assets, &file),
        None => from_plan(guess::from_folder(assets, folder)?, folder),
    }
}

/// Reads only the `root` line, so that a mistake elsewhere in the file is reported rather than the file passed over.
fn has_root(assets: &Assets, file: &Path, folder: &Path) -> bool {
    assets.sources().add(file);
    let Ok(text) = read_text(file) else { return false };
    let mut roots = text
        .content
        .lines()
        .filter_map(|line| Some(line.parse::<toml::Table>().ok()?.get("root")?.as_str()?.to_owned()));
    roots
        .next()
        .and_then(|root| files::find(files::folder(file), &root).ok())
        .is_some_and(|root| files::same(&root, folder))
}
