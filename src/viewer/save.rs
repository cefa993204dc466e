//! What the window writes: captures, emotions, sculpted targets, and a scene file where there was none.

use std::path::{Path, PathBuf};

use image::RgbaImage;

use super::session::Session;
use crate::config::{FILE_NAME, edit};
use crate::error::{Error, Result};
use crate::facs::{Region, Side, Unit};
use crate::files;
use crate::formats::media::picture::Still;
use crate::formats::model::obj;
use crate::load::demo;
use crate::motion::{self, NamedValues, Overrides};
use crate::scene::{ChannelKind, Origin, Request, Scene, Subject};

/// The first of `player-0001.EXTENSION`, `player-0002.EXTENSION`, ... that is free.
pub fn numbered(extension: &str) -> PathBuf {
    (1..)
        .map(|number| PathBuf::from(format!("player-{number:04}.{extension}")))
        .find(|path| !path.exists())
        .unwrap_or_default()
}

pub fn capture(picture: &RgbaImage, format: Still) -> Result<String> {
    let path = numbered(if format == Still::Png { "png" } else { "ppm" });
    files::write_new(&path, |out| format.encode(out, picture))?;
    Ok(format!("saved {}", path.display()))
}

/// Where the scene file is, or would be made.
pub fn scene_file(origin: &Origin) -> PathBuf {
    match origin {
        Origin::File(file) => file.clone(),
        Origin::Guessed(folder) => folder.join(FILE_NAME),
        Origin::Demo => FILE_NAME.into(),
    }
}

/// The scene file, made first if the scene has none.
fn ensure_scene_file(session: &Session) -> Result<PathBuf> {
    let file = scene_file(&session.scene.provenance.origin);
    match &session.scene.provenance.origin {
        Origin::File(_) => return Ok(file),
        Origin::Guessed(_) => files::write_new(&file, |out| {
            out.write_all(session.scene.provenance.text.content.as_bytes())
        })?,
        Origin::Demo => demo::write(Path::new(""))?,
    }
    session.reloads.open(Request {
        subject: Subject::File(file.clone()),
        ..session.scene.provenance.request.clone()
    });
    Ok(file)
}

pub fn emotion(session: &Session, name: &str) -> Result<String> {
    let scene = &session.scene;
    let taken = scene
        .channels
        .get(name)
        .map(|channel| scene.channels[channel].kind);
    if taken.is_some_and(|kind| !matches!(kind, ChannelKind::Emotion(_))) {
        return Err(
            Error::new(format!("`{name}` is the name of another channel"))
                .help("choose another name"),
        );
    }
    let terms = terms_for(
        scene,
        &motion::resolve(scene, session.clock.time, &session.overrides()),
    );
    let file = ensure_scene_file(session)?;
    edit::save_emotion(&file, name, &Vec::from_iter(terms))?;
    Ok(format!(
        "saved `{name}` under [emotions] in {}",
        file.display()
    ))
}

/// The fewest terms that give these values from rest: action units, then whatever they leave unexplained.
fn terms_for(scene: &Scene, values: &[f32]) -> NamedValues {
    /// Rounds to nothing in the file.
    const NEGLIGIBLE: f32 = 5e-4;
    let channels = &scene.channels;
    let mut terms = NamedValues::new();
    for unit in Unit::all().filter(|unit| unit.region() != Region::Aim) {
        let [left, right] = Side::BOTH.map(|side| values[channels.unit(unit, Some(side))]);
        let shared = left.min(right);
        let parts = [
            (None, shared),
            (Some(Side::Left), left - shared),
            (Some(Side::Right), right - shared),
        ];
        terms.extend(parts.map(|(side, amount)| (channels.key(channels.unit(unit, side)), amount)));
    }
    // Gaze first, since lids follow it. Targets twice, since the lid rule scales what is added to them.
    let rounds: [fn(ChannelKind) -> bool; 3] = [
        |kind| matches!(kind, ChannelKind::Control(_) | ChannelKind::Joint { .. }),
        |kind| kind == ChannelKind::Target,
        |kind| kind == ChannelKind::Target,
    ];
    for is_in_round in rounds {
        let with_rest = terms.iter().filter_map(|(key, amount)| {
            Some((key.clone(), amount + channels[channels.get(key)?].rest))
        });
        let so_far = motion::resolve(
            scene,
            0.0,
            &Overrides {
                set: with_rest.collect(),
                ..Overrides::rest()
            },
        );
        for id in (0..values.len()).filter(|&id| is_in_round(channels[id].kind)) {
            *terms.entry(channels.key(id)).or_default() += values[id] - so_far[id];
        }
    }
    terms.retain(|_, amount| amount.abs() >= NEGLIGIBLE);
    terms
}

/// Writes the sculpt to a file of its own, lists it in the scene file, and holds the new target at 1.
pub fn target(session: &mut Session, name: &str) -> Result<String> {
    let scene = session.scene.clone();
    let sculpt = session
        .hands
        .now
        .sculpt
        .clone()
        .ok_or_else(|| Error::new("nothing is sculpted yet").help("drag a pin first"))?;
    if scene.channels.get(name).is_some()
        || name.starts_with('.')
        || name.contains(|c: char| !c.is_alphanumeric() && !"_- .".contains(c))
    {
        return Err(Error::new(format!("`{name}` cannot name a new target"))
            .help("use letters and digits, and a name that no channel has"));
    }
    let Some(source) = scene.provenance.mesh_files.get(sculpt.mesh) else {
        return Err(Error::new(
            "the cartoon eyes have no mesh file to add a target to",
        ));
    };
    let mesh_file = &source.written;
    if source.has_own_targets {
        return Err(Error::new(format!(
            "`{}` keeps its targets inside itself, and is never written to",
            mesh_file
        )));
    }
    let file = ensure_scene_file(session)?;
    let root = if scene.provenance.origin == Origin::Demo {
        Path::new("data")
    } else {
        &scene.provenance.root
    };
    // A folder of its own keeps it out of globs, where it would shift the order of the other targets.
    let listed = format!("sculpted/{name}.obj");
    let path = root.join(&listed);
    files::write_new(&path, |out| {
        obj::write(out, [(name, sculpt.surface(&scene))])
    })?;
    edit::add_target(&file, mesh_file, name, &listed)
        .map_err(|error| error.help(format!("the target itself is in `{}`", path.display())))?;
    session.hands.now.sculpt = None;
    session.hands.now.held.insert(name.to_owned(), 1.0);
    Ok(format!(
        "saved {}, and listed it in {}",
        path.display(),
        file.display()
    ))
}
