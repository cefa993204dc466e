//! From what was typed on the command line to the scene file that it means.

use std::path::{Path, PathBuf};

use super::{Sources, demo};
use crate::config::{Document, FILE_NAME};
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::limits;

/// A scene as the user asked for it.
#[derive(Debug, Clone, Default)]
pub struct Request {
    pub paths: Vec<PathBuf>,
}

/// Where a scene's text came from.
#[derive(Debug, Clone, PartialEq)]
pub enum Origin {
    File(PathBuf),
    Demo,
}

pub struct Located {
    pub document: Document,
    pub origin: Origin,
    /// What `root` is relative to.
    pub folder: PathBuf,
    /// Holds the demo's files for as long as they are being read.
    _scratch: Option<tempfile::TempDir>,
}

impl Request {
    pub fn locate(&self, sources: &mut Sources) -> Result<Located> {
        match &self.paths[..] {
            [] if Path::new(FILE_NAME).exists() => from_file(Path::new(FILE_NAME), sources),
            [] => from_demo(),
            [folder] if folder.is_dir() => from_folder(folder, sources),
            [file] => from_file(file, sources),
            _ => Err(Error::new("give one scene: a .toml file or a folder")),
        }
    }
}

fn read(path: &Path, sources: &mut Sources) -> Result<Document> {
    sources.add(path);
    Document::parse(Text::decode(path, files::read(path, limits::CONFIG_BYTES)?)?)
}

fn from_file(path: &Path, sources: &mut Sources) -> Result<Located> {
    let folder = path.parent().unwrap_or(Path::new("")).to_owned();
    Ok(Located { document: read(path, sources)?, origin: Origin::File(path.to_owned()), folder, _scratch: None })
}

fn from_demo() -> Result<Located> {
    let scratch = tempfile::tempdir().map_err(|cause| Error::new(format!("cannot unpack the demo: {cause}")))?;
    demo::write(scratch.path())?;
    let mut document = read(&scratch.path().join(FILE_NAME), &mut Sources::default())?;
    document.text.path = "the built-in demo".into();
    Ok(Located { document, origin: Origin::Demo, folder: scratch.path().to_owned(), _scratch: Some(scratch) })
}

fn from_folder(folder: &Path, sources: &mut Sources) -> Result<Located> {
    sources.folders.insert(folder.to_owned());
    if let Ok(own) = files::find(folder, FILE_NAME) {
        return from_file(&own, sources);
    }
    let above =
        if folder.file_name().is_some() { folder.parent().unwrap_or(folder).to_owned() } else { folder.join("..") };
    if let Ok(beside) = files::find(&above, FILE_NAME)
        && has_root(&beside, folder)
    {
        return from_file(&beside, sources);
    }
    Err(Error::new(format!("`{}` has no {FILE_NAME}", folder.display())))
}

/// Reads only the `root` line, so that a mistake elsewhere in the file is reported rather than the file passed over.
fn has_root(file: &Path, folder: &Path) -> bool {
    let Ok(text) = files::read(file, limits::CONFIG_BYTES).and_then(|bytes| Text::decode(file, bytes)) else {
        return false;
    };
    let mut roots = text
        .content
        .lines()
        .filter_map(|line| Some(line.parse::<toml::Table>().ok()?.get("root")?.as_str()?.to_owned()));
    roots
        .next()
        .and_then(|root| files::find(files::folder(file), &root).ok())
        .is_some_and(|root| files::same(&root, folder))
}
