//! Writes what the user has made in the window: keys and other edits of the script, an emotion, a
//! sculpted target, landmarks or a screenshot.

use std::path::{Path, PathBuf};

use image::RgbaImage;

use super::reload::Reloads;
use crate::config::{Document, edit};
use crate::editor::{Save, Session};
use crate::error::Result;
use crate::files::{self, Text};
use crate::formats::media::picture::Still;
use crate::load::{Origin, Provenance, Request, Subject, demo};
use crate::platform;

/// A folder of their own keeps new targets out of globs, where they would shift the others' order.
const TARGET_FOLDER: &str = "sculpted";

/// Merges the script's edits into the scene file as it is now, and returns the file's new text.
pub fn script(session: &mut Session, reloads: &Reloads) -> Result<String> {
    let provenance = &session.stage.loaded().provenance;
    let change = session.script.unsaved_change();
    if !session.script.has_a_file() {
        create_scene_file(provenance)?;
    }
    let mut merged = String::new();
    platform::edit_text(&provenance.scene_file, |text| {
        Document::parse(text.clone()).map_err(|error| error.help("mend this, then try again"))?;
        merged = change.made_to(text)?;
        Document::parse(Text::new(&text.path, &merged))?;
        Ok(merged.clone())
    })?;

    // The tracks that the command line gave are in the file now, and must not play twice.
    let request = Request {
        tracks: Vec::new(),
        transcript: None,
        ..request_of_file(provenance)
    };
    if request != provenance.request {
        reloads.continue_with(request);
        let mut message = format!("saved in {}", provenance.scene_file.display());
        for track in &provenance.request.tracks {
            message += &format!("\n{} is now a [[track]] there", files::name(track));
        }
        session.notices.report(Ok(message));
    }
    Ok(merged)
}

/// Returns the message that says what was saved.
pub fn into_scene(save: &Save, session: &Session, reloads: &Reloads) -> Result<String> {
    let provenance = &session.stage.loaded().provenance;
    let file = &provenance.scene_file;
    if !session.script.has_a_file() {
        create_scene_file(provenance)?;
        reloads.continue_with(request_of_file(provenance));
    }
    let saved = match save {
        Save::Emotion { name, amounts } => {
            platform::edit_text(file, |text| edit::save_emotion(text, name, amounts))?;
            format!("`{name}` under [emotions]")
        }
        Save::Landmarks { mesh, vertices } => {
            platform::edit_text(file, |text| edit::save_landmarks(text, mesh, vertices))?;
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
            platform::edit_text(file, |text| {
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

/// Writes the text of a guessed scene, or all of the demo.
fn create_scene_file(provenance: &Provenance) -> Result<()> {
    let text = provenance.text.content.as_bytes();
    match provenance.origin {
        Origin::File(_) => Ok(()),
        Origin::Guessed(_) => {
            platform::write_new(&provenance.scene_file, |out| out.write_all(text))
        }
        Origin::Demo => platform::write_all_new(Path::new(""), &demo::unpack()),
    }
}

fn request_of_file(provenance: &Provenance) -> Request {
    Request {
        subject: Subject::File(provenance.scene_file.clone()),
        ..provenance.request.clone()
    }
}

/// The demo plays from memory, but has just been written into the working folder.
fn root_of(provenance: &Provenance) -> &Path {
    match provenance.origin {
        Origin::Demo => Path::new("data"),
        _ => &provenance.root,
    }
}
