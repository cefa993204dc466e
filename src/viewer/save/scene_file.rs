//! Finds the scene file to save into, and makes one for a scene that was guessed or is the demo.

use std::path::{Path, PathBuf};

use crate::config::FILE_NAME;
use crate::error::Result;
use crate::load::{Origin, Request, Subject, demo};
use crate::platform;
use crate::viewer::session::Session;

/// Where the scene file is, or would be made.
pub fn scene_file_path(origin: &Origin) -> PathBuf {
    match origin {
        Origin::File(file) => file.clone(),
        Origin::Guessed(folder) => folder.join(FILE_NAME),
        Origin::Demo => FILE_NAME.into(),
    }
}

/// Gives the scene file's path. If it has to be made first, the window then follows that file.
pub fn ensure_scene_file(session: &Session) -> Result<PathBuf> {
    let provenance = &session.loaded.provenance;
    let file = scene_file_path(&provenance.origin);
    match provenance.origin {
        Origin::File(_) => return Ok(file),
        Origin::Guessed(_) => platform::write_new(&file, |out| {
            out.write_all(provenance.text.content.as_bytes())
        })?,
        Origin::Demo => platform::write_all_new(Path::new(""), &demo::unpack())?,
    }
    session.reloads.open(Request {
        subject: Subject::File(file.clone()),
        ..provenance.request.clone()
    });
    Ok(file)
}
