//! Saves the sculpt as a new target: writes its file, and lists that in the scene file.

use std::path::Path;

use super::scene_file::ensure_scene_file;
use crate::config::edit;
use crate::deform;
use crate::error::{Error, Result};
use crate::formats::model::obj::{self, NamedSurface};
use crate::load::{LoadedScene, Origin, Provenance};
use crate::platform;
use crate::scene::Scene;
use crate::viewer::session::Session;

/// A folder of their own keeps new targets out of globs, where they would shift the others' order.
const FOLDER: &str = "sculpted";

/// The new target is then held at 1, so the face looks as it did.
pub fn target(session: &mut Session, name: &str) -> Result<String> {
    let LoadedScene {
        scene, provenance, ..
    } = &session.loaded;
    let Some(sculpt) = &session.history.current.sculpt else {
        return Err(Error::new("nothing is sculpted yet").help("drag a pin first"));
    };
    check_name(scene, name)?;
    let mesh_file = mesh_file_of(provenance, sculpt.mesh)?;
    let scene_file = ensure_scene_file(session)?;

    let listed = format!("{FOLDER}/{name}.obj");
    let path = root_of(provenance).join(&listed);
    let mut surface = deform::sculpted_surface(scene, sculpt);
    surface.transform(provenance.to_file_space(sculpt.mesh));
    platform::write_new(&path, |out| {
        obj::write(out, None, [NamedSurface { name, surface }])
    })?;
    platform::edit_text(&scene_file, |text| {
        edit::add_target(text, mesh_file, name, &listed)
    })
    .map_err(|error| error.help(format!("the target itself is in `{}`", path.display())))?;

    session.history.current.sculpt = None;
    session.history.current.held.insert(name.to_owned(), 1.0);
    Ok(format!(
        "saved {}, and listed it in {}",
        path.display(),
        scene_file.display()
    ))
}

/// The name has to serve for both a file and a channel.
fn check_name(scene: &Scene, name: &str) -> Result<()> {
    let is_allowed = |letter: char| letter.is_alphanumeric() || "_- .".contains(letter);
    let suits_a_file = name.chars().all(is_allowed) && !name.starts_with('.');
    if !suits_a_file || scene.channels.get(name).is_some() {
        let error = Error::new(format!("`{name}` cannot name a new target"));
        return Err(error.help("use letters and digits, and a name that no channel has"));
    }
    Ok(())
}

/// The mesh's file as its `[[mesh]]` section spells it.
fn mesh_file_of(provenance: &Provenance, mesh: usize) -> Result<&str> {
    let Some(file) = provenance.mesh_files.get(mesh) else {
        return Err(Error::new("this mesh has no file to add a target to"));
    };
    if !file.written.place.is_in(&provenance.text) {
        let error = file
            .written
            .error("this mesh is listed by a scene that this one extends");
        return Err(error.help("play that scene, and sculpt there"));
    }
    Ok(&file.written)
}

/// The demo plays from memory, but has just been written into the working folder.
fn root_of(provenance: &Provenance) -> &Path {
    match provenance.origin {
        Origin::Demo => Path::new("data"),
        _ => &provenance.root,
    }
}
