//! Tells which of the model files on a command line are takes.

use std::path::{Path, PathBuf};

use super::file::{Capture, changes, is_capture, moves_a_body};
use crate::facs::{self, Reading};
use crate::files::{self, Files};
use crate::formats::model::shows_a_mesh;

/// Removes the takes from `models`, and gives them. `has_a_scene` says whether a scene file or a
/// folder is given too. A file that cannot be read stays, and loading it then says why.
pub fn take_out_captures(
    files: &dyn Files,
    models: &mut Vec<PathBuf>,
    has_a_scene: bool,
) -> Vec<PathBuf> {
    let mut captures = Vec::new();
    for path in std::mem::take(models) {
        if is_capture(files, &path) && is_a_take(files, &path, models, has_a_scene) {
            captures.push(path);
        } else {
            models.push(path);
        }
    }
    captures
}

fn is_a_take(files: &dyn Files, path: &Path, earlier: &[PathBuf], has_a_scene: bool) -> bool {
    if !has_a_scene && earlier.is_empty() && shows_a_mesh(files, path) {
        return false;
    }
    let Ok(capture) = Capture::read(files, path) else {
        return false;
    };
    if capture.clips.is_empty() {
        return false;
    }
    if capture.mesh_names.is_empty() || has_a_scene {
        return true;
    }
    !earlier.is_empty()
        && (is_the_same_character(files, &capture, earlier)
            || is_for_another_face(files, path, &capture, earlier))
}

/// The characters among some model files. Each is read only when it is asked for.
fn characters(files: &dyn Files, paths: &[PathBuf]) -> impl Iterator<Item = Capture> {
    let characters = paths.iter().filter(move |path| is_capture(files, path));
    characters.filter_map(move |path| Capture::read(files, path).ok())
}

/// An animation is often exported with its character's meshes, which would then be shown twice.
fn is_the_same_character(files: &dyn Files, capture: &Capture, earlier: &[PathBuf]) -> bool {
    capture.clips.iter().any(moves_a_body)
        && characters(files, earlier).any(|other| capture.mesh_names.is_subset(&other.mesh_names))
}

/// Face capture programs save a stand-in head with the weights. But a later file may also be one
/// more part of the same character, such as hair that sways, or the head for a body.
fn is_for_another_face(
    files: &dyn Files,
    path: &Path,
    capture: &Capture,
    earlier: &[PathBuf],
) -> bool {
    let weights = capture.clips.iter().flat_map(|clip| &clip.named_weights);
    let moving = Vec::from_iter(
        weights
            .filter(|(_, keys)| changes(keys))
            .map(|(name, _)| name),
    );
    if moving.is_empty() {
        return false;
    }
    let others = Vec::from_iter(characters(files, earlier));

    // Parts come from one program, in one format, with clips of one length.
    let is_alike = |other: &PathBuf| files::extension(other) == files::extension(path);
    let is_in_step = |other: &Capture| {
        let lengths = |of: &Capture| Vec::from_iter(of.clips.iter().map(|clip| clip.duration));
        lengths(other) == lengths(capture)
    };
    let has_no_face = others.iter().all(|other| other.shape_names.is_empty());
    if earlier.iter().all(is_alike) && (has_no_face || others.iter().any(is_in_step)) {
        return false;
    }
    let is_shared = |name: &&String| others.iter().any(|other| other.shape_names.contains(*name));
    moving.iter().any(is_shared) || facs::read_names(&moving).iter().any(Reading::is_facial)
}
