//! Works out the scene file's text with all that plays written into it: a performance that it
//! inherits, and the tracks on the command line. The window edits that text, so that what it shows
//! is what the file plays by itself.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::assets::{Assets, Root};
use super::demo;
use super::request::Request;
use crate::config::edit::{Draft, Section};
use crate::config::{self, Config};
use crate::error::{Error, Result};
use crate::files::{self, Files, Text};
use crate::formats::media::sound::is_sound_file;

/// `config` is merged from all the files of `assets.roots`, and `own` is the first one's text.
pub fn text(
    own: &Arc<Text>,
    config: &Config,
    request: &Request,
    assets: &Assets,
) -> Result<Arc<Text>> {
    refuse_flags_that_cannot_be_written(request)?;
    let parent = inherited_performance(assets.roots);
    if parent.is_none() && request.tracks.is_empty() {
        return Ok(own.clone());
    }
    let (files, root) = (assets.files.inner, &assets.roots[0].folder);
    let spelt = |path: &Path| path_from(files, root, path);
    let content = Draft::edit(own, |draft| {
        if let Some(parent) = parent {
            draft.copy_performance(&parent.file)?;
            for (index, track) in config.track.iter().enumerate() {
                let section = Section::Track(index);
                draft.set(section, "file", spelt(&assets.find(&track.file)?))?;
                if let Some(transcript) = &track.transcript {
                    draft.set(section, "transcript", spelt(&assets.find(transcript)?))?;
                }
            }
        }
        for path in &request.tracks {
            let section = draft.add_track()?;
            draft.set(section, "file", spelt(path))?;
            if let Some(transcript) = &request.transcript
                && is_sound_file(files, path)
            {
                draft.set(section, "transcript", spelt(transcript))?;
            }
        }
        Ok(())
    })?;
    Ok(Arc::new(Text::new(&own.path, content)))
}

fn refuse_flags_that_cannot_be_written(request: &Request) -> Result<()> {
    let flag = if request.solo {
        "--solo"
    } else if !request.animations.is_empty() && !request.tracks.is_empty() {
        "--animation"
    } else {
        return Ok(());
    };
    let error = Error::new(format!(
        "with {flag}, the window does not play what the scene file says"
    ));
    Err(error.help(format!(
        "to key the scene or edit its takes, play it without {flag}"
    )))
}

/// The file whose performance plays, if that is not the first.
fn inherited_performance(roots: &[Root]) -> Option<&Root> {
    let (own, parents) = roots.split_first()?;
    let parent = parents
        .iter()
        .find(|root| config::has_a_performance(&root.file))?;
    (!config::has_a_performance(&own.file)).then_some(parent)
}

/// A file's path as a scene with this root spells it. It is relative, unless the two share no folder.
fn path_from(files: &dyn Files, root: &Path, file: &Path) -> String {
    let real = |folder: &Path| files.real_path(&Path::new(".").join(folder));
    // The demo is written into the working folder when it is first saved.
    let real_root = match root.strip_prefix(demo::FOLDER) {
        Ok(in_demo) => real(Path::new("")).map(|here| here.join(in_demo)),
        Err(_) => real(root),
    };
    let folders = real_root.zip(real(files::folder(file)));
    let path = match folders.map(|(root, folder)| (relative_path(&root, &folder), folder)) {
        Some((Some(relative), _)) => relative.join(files::name(file)),
        Some((None, absolute)) if file.is_relative() => absolute.join(files::name(file)),
        _ => file.to_owned(),
    };
    path.to_string_lossy().replace('\\', "/")
}

fn relative_path(from: &Path, to: &Path) -> Option<PathBuf> {
    let shared = from
        .ancestors()
        .find(|folder| to.starts_with(folder) && folder.parent().is_some())?;
    let up = from
        .strip_prefix(shared)
        .ok()?
        .iter()
        .map(|_| Component::ParentDir);
    Some(
        up.chain(to.strip_prefix(shared).ok()?.components())
            .collect(),
    )
}
