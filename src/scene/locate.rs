//! From a request's subject to the text of its scene: a file's, or one that is worked out from models.

use std::path::{Path, PathBuf};

use super::assets::Assets;
use super::demo;
use super::guess::{self, Plan};
use super::request::{Subject, is_scene_file};
use crate::config::{Document, FILE_NAME};
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::limits;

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

/// A folder that has a scene file stands for that file from then on.
pub fn settle(subject: &Subject, assets: &Assets) -> Subject {
    if let Subject::Folder(folder) = subject
        && let Some(file) = scene_file_of(assets, folder)
    {
        return Subject::File(file);
    }
    subject.clone()
}

/// `assets` has no document yet.
pub fn locate(subject: &Subject, assets: &Assets) -> Result<Located> {
    match subject {
        Subject::File(file) => from_file(assets, file),
        Subject::Folder(folder) => from_plan(guess::from_folder(assets, folder)?, folder),
        Subject::Models(models) => {
            for model in models {
                assets.sources().add(model);
            }
            from_plan(guess::from_models(assets, models, &[])?, Path::new(""))
        }
        Subject::Demo => from_demo(),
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
    let document = Document::parse(Text::new(
        "the scene that `player init` would write",
        plan.to_toml(folder),
    ))?;
    Ok(Located {
        document,
        origin: Origin::Guessed(folder.to_owned()),
        folder: folder.to_owned(),
        warnings: plan.warnings,
        _scratch: None,
    })
}

fn from_demo() -> Result<Located> {
    let scratch = tempfile::tempdir()
        .map_err(|cause| Error::new(format!("cannot unpack the demo: {cause}")))?;
    demo::write(scratch.path())?;
    let text = Text::new(
        "the built-in demo",
        read_text(&scratch.path().join(FILE_NAME))?.content,
    );
    Ok(Located {
        document: Document::parse(text)?,
        origin: Origin::Demo,
        folder: scratch.path().to_owned(),
        warnings: Vec::new(),
        _scratch: Some(scratch),
    })
}

fn scene_file_of(assets: &Assets, folder: &Path) -> Option<PathBuf> {
    assets.sources().add_folder(folder);
    if let Ok(file) = files::find(folder, FILE_NAME) {
        return Some(file);
    }
    let above = match folder.parent() {
        Some(parent) if folder.file_name().is_some() => parent.to_owned(),
        _ => folder.join(".."),
    };
    if let Ok(file) = files::find(&above, FILE_NAME)
        && has_root(assets, &file, folder)
    {
        return Some(file);
    }
    files::find(folder, "input.txt")
        .ok()
        .filter(|file| is_scene_file(file))
}

/// Reads only the `root` line, so that a mistake elsewhere in the file is reported rather than the file passed over.
fn has_root(assets: &Assets, file: &Path, folder: &Path) -> bool {
    assets.sources().add(file);
    let Ok(text) = read_text(file) else {
        return false;
    };
    let mut roots = text.content.lines().filter_map(|line| {
        Some(
            line.parse::<toml::Table>()
                .ok()?
                .get("root")?
                .as_str()?
                .to_owned(),
        )
    });
    roots
        .next()
        .and_then(|root| files::find(files::folder(file), &root).ok())
        .is_some_and(|root| files::same(&root, folder))
}
