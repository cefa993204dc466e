//! Binds a capture to the scene: chooses its clips, and plays its joints if the skeleton is here.

use std::path::Path;

use super::clips::clip_layer;
use super::same_skeleton;
use crate::config::TrackSpec;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::load::capture::{Capture, is_capture, moves_a_body};
use crate::load::request::{Request, Subject};
use crate::load::rig::PlacedModel;
use crate::model::{Clip, Take};
use crate::rig::Rig;
use crate::scene::{Channels, Layer};

/// The names from `--animation` that are for the models. The others may be for a capture.
pub fn animations_of_models(
    request: &Request,
    files: &dyn Files,
    models: &[PlacedModel],
) -> Vec<String> {
    let mut names = request.animations.clone();
    if request.tracks.iter().any(|path| is_capture(files, path)) {
        names.retain(|name| has_clip(models, name));
    }
    names
}

fn has_clip(models: &[PlacedModel], name: &str) -> bool {
    models
        .iter()
        .flat_map(|model| &model.clips)
        .any(|clip| clip.name == name)
}

/// The clips that a `[[track]]` names, or that `--animation` does for a track on the command line.
pub fn chosen_clips<'a>(
    capture: &'a Capture,
    spec: &TrackSpec,
    request: Option<&Request>,
    models: &[PlacedModel],
) -> Result<Vec<&'a Clip>> {
    let mut clips = Vec::new();
    for name in spec.animation.iter().flat_map(|written| written.names()) {
        clips.push(name.check(|name| capture.clip_named(name))?);
    }
    for name in request.iter().flat_map(|request| &request.animations) {
        match capture.clip_named(name) {
            Ok(clip) => clips.push(clip),
            Err(_) if has_clip(models, name) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(clips)
}

/// Among model files, one with a mesh is only guessed to be a take.
pub fn guess_warning(capture: &Capture, path: &Path, request: &Request) -> Option<Error> {
    let is_a_guess =
        !capture.mesh_names.is_empty() && matches!(request.subject, Subject::Models(_));
    let message = format!(
        "`{}` plays as a take, so its own meshes are not shown",
        files::name(path)
    );
    is_a_guess.then(|| Error::new(message).help("to show it as a model, name it first"))
}

/// The clip as a take, and a layer with those of its joints that play as they are.
pub fn bind(
    capture: &Capture,
    clip: &Clip,
    models: &[PlacedModel],
    rig: &Rig,
    channels: &Channels,
) -> Result<(Take, Layer)> {
    for model in models {
        if let Some(joints) = same_skeleton::retarget(capture, clip, model, rig) {
            let layer = clip_layer(&joints, model, rig, channels);
            return Ok((capture.take_of(clip, false)?, layer));
        }
    }
    let mut take = capture.take_of(clip, true)?;
    let cause = "no model here has this take's skeleton";
    if take.columns.is_empty() {
        if let Some(reason) = take.warnings.first().filter(|_| clip.rotations.is_empty()) {
            return Err(reason.clone());
        }
        let error = Error::new(format!("{cause}, and it moves no blendshape, head or eye"));
        return Err(error.help("play it on the character that it was exported from"));
    }
    if moves_a_body(clip) {
        let message = format!("{cause}, so of its joints only the head and the eyes play");
        take.warnings.push(Error::new(message));
    }
    Ok((take, Layer::default()))
}
