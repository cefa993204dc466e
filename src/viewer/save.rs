//! Writes what the user has made in the window: an emotion, a sculpted target, landmarks or a
//! screenshot. Each function returns the message that says what it did.

use std::path::{Path, PathBuf};

use image::RgbaImage;

use super::reload::Reloads;
use crate::config::edit;
use crate::editor::{self, Save};
use crate::error::Result;
use crate::formats::media::picture::Still;
use crate::load::{Origin, Provenance, Request, Subject, demo};
use crate::platform;

/// A folder of their own keeps new targets out of globs, where they would shift the others' order.
const TARGET_FOLDER: &str = "sculpted";

pub fn into_scene(save: &Save, provenance: &Provenance, reloads: &Reloads) -> Result<String> {
    let file = ensure_scene_file(provenance, reloads)?;
    let saved = match save {
        Save::Emotion { name, amounts } => {
            platform::edit_text(&file, |text| edit::save_emotion(text, name, amounts))?;
            format!("`{name}` under [emotions]")
        }
        Save::Landmarks { mesh, vertices } => {
            platform::edit_text(&file, |text| edit::save_landmarks(text, mesh, vertices))?;
            "the landmarks under [borrow]".to_owned()
        }
        Save::Target {
            name,
            mesh_file,
            content,
        } => {
            let listed = format!("{TARGET_FOLDER}/{name}.obj");
            let path = root_of(provenance).join(&listed);
            platform::write_new(&path, |out| out.write_all(content))?;
            let help = format!("the target itself is in `{}`", path.display());
            platform::edit_text(&file, |text| {
                edit::add_target(text, mesh_file, name, &listed)
            })
            .map_err(|error| error.help(help))?;
            format!("{}, and listed it", path.display())
        }
    };
    Ok(format!("saved {saved} in {}", file.display()))
}

pub fn screenshot(picture: &RgbaImage, format: Still) -> Result<String> {
    let path = next_numbered_path(format.extension());
    platform::write_new(&path, |out| format.encode(out, picture))?;
    Ok(format!("saved {}", path.display()))
}

/// The first unused name in the working folder of the form `player-0001.EXTENSION`.
pub fn next_numbered_path(extension: &str) -> PathBuf {
    (1_u64..)
        .map(|number| PathBuf::from(format!("player-{number:04}.{extension}")))
        .find(|path| !path.exists())
        .expect("no folder holds every number")
}

/// Returns the scene file's path. For a guessed scene or the demo, it creates and opens one.
fn ensure_scene_file(provenance: &Provenance, reloads: &Reloads) -> Result<PathBuf> {
    let file = editor::scene_file_path(&provenance.origin);
    let text = provenance.text.content.as_bytes();
    match provenance.origin {
        Origin::File(_) => return Ok(file),
        Origin::Guessed(_) => platform::write_new(&file, |out| out.write_all(text))?,
        Origin::Demo => platform::write_all_new(Path::new(""), &demo::unpack())?,
    }
    reloads.open(Request {
        subject: Subject::File(file.clone()),
        ..provenance.request.clone()
    });
    Ok(file)
}

/// The demo plays from memory, but has just been written into the working folder.
fn root_of(provenance: &Provenance) -> &Path {
    match provenance.origin {
        Origin::Demo => Path::new("data"),
        _ => &provenance.root,
    }
}
