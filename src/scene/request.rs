//! What the user asked to play, settled once from the paths that were typed or dropped.
//!
//! A reload repeats the settled request. So a scene file that is away for a moment is an error to wait out, and never
//! a reason to play something else.

use std::fmt;
use std::path::{Path, PathBuf};

use super::guess;
use super::models::ModelFormat;
use crate::config::FILE_NAME;
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::course;

#[derive(Debug, Clone, PartialEq)]
pub struct Request {
    pub subject: Subject,
    /// Played on top of the scene's own motion.
    pub tracks: Vec<PathBuf>,
    /// Animations of a model, in place of those that the scene would play.
    pub animations: Vec<String>,
    /// A `.weights` file that sets every target.
    pub pose: Option<PathBuf>,
}

/// Where a scene comes from.
#[derive(Debug, Clone, PartialEq)]
pub enum Subject {
    /// An input.toml, or a course's input.txt.
    File(PathBuf),
    /// Stands for its scene file, as soon as it has one, and until then for the models in it.
    Folder(PathBuf),
    Models(Vec<PathBuf>),
    Demo,
}

/// Paths sorted by what they hold.
struct Sorted {
    /// `None` where there were only tracks.
    subject: Option<Subject>,
    tracks: Vec<PathBuf>,
}

impl Request {
    /// From the command line: a scene file, a folder or models, and any tracks.
    /// With only tracks or nothing, the scene is the working folder's or else the demo.
    pub fn new(paths: &[PathBuf]) -> Result<Self> {
        let Sorted { subject, tracks } = sort(paths)?;
        Ok(Self {
            tracks,
            ..Self::of(subject.unwrap_or_else(default_subject))
        })
    }

    pub fn of(subject: Subject) -> Self {
        Self {
            subject,
            tracks: Vec::new(),
            animations: Vec::new(),
            pose: None,
        }
    }

    /// From a drop on the window. Tracks alone replace this request's; anything else replaces all of it.
    pub fn after_drop(&self, paths: &[PathBuf]) -> Result<Self> {
        let Sorted { subject, tracks } = sort(paths)?;
        let rest = match subject {
            Some(subject) => Self::of(subject),
            None => self.clone(),
        };
        Ok(Self { tracks, ..rest })
    }
}

/// The paths, as they could be typed.
impl fmt::Display for Request {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |path: &PathBuf| path.display().to_string();
        let mut names = match &self.subject {
            Subject::File(path) | Subject::Folder(path) => vec![name(path)],
            Subject::Models(paths) => paths.iter().map(name).collect(),
            Subject::Demo => vec!["the demo".to_owned()],
        };
        names.extend(self.tracks.iter().map(name));
        write!(out, "{}", names.join(", "))
    }
}

fn sort(paths: &[PathBuf]) -> Result<Sorted> {
    let mut subjects = Vec::new();
    let mut models = Vec::new();
    let mut tracks = Vec::new();
    for path in paths.iter().cloned() {
        if !path.exists() {
            let known = files::list(files::folder(&path))
                .into_iter()
                .map(|entry| files::name(&entry));
            return Err(Error::unknown("file or folder", &files::name(&path), known).in_file(&path));
        }
        if path.is_dir() {
            subjects.push(Subject::Folder(path));
        } else if is_scene_file(&path) {
            subjects.push(Subject::File(path));
        } else if ModelFormat::of(&path).is_some() || guess::is_morph(&path) {
            models.push(path);
        } else {
            tracks.push(path);
        }
    }
    if !models.is_empty() {
        subjects.push(Subject::Models(models));
    }
    if subjects.len() > 1 {
        let error = Error::new("give one scene: a .toml file, a folder, or model files");
        return Err(error.help("track files may follow it"));
    }
    Ok(Sorted {
        subject: subjects.pop(),
        tracks,
    })
}

/// A `.txt` can also be a track, so it is told by its content.
pub fn is_scene_file(path: &Path) -> bool {
    match files::extension(path).as_str() {
        "toml" => true,
        "txt" => Text::read(path).is_ok_and(|text| course::scene::is_scene(&text)),
        _ => false,
    }
}

fn default_subject() -> Subject {
    /// What the skeleton course's programs open when they are given nothing.
    const COURSE_MODELS: [&str; 2] = ["test.skel", "test.skin"];
    let here = Path::new("");
    if let Ok(file) = files::find(here, FILE_NAME) {
        return Subject::File(file);
    }
    let models: Vec<_> = COURSE_MODELS
        .into_iter()
        .filter_map(|name| files::find(here, name).ok())
        .collect();
    if models.is_empty() {
        Subject::Demo
    } else {
        Subject::Models(models)
    }
}
