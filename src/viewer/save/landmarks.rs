//! Saves the landmarks that have been clicked.

use super::scene_file::ensure_scene_file;
use crate::config::edit;
use crate::error::Result;
use crate::platform;
use crate::viewer::marking::Marking;
use crate::viewer::session::Session;

pub fn landmarks(session: &Session, marking: &Marking) -> Result<String> {
    let file = ensure_scene_file(session)?;
    platform::edit_text(&file, |text| {
        edit::save_landmarks(text, &marking.mesh, &marking.vertices)
    })?;
    Ok(format!(
        "saved the landmarks under [borrow] in {}",
        file.display()
    ))
}
