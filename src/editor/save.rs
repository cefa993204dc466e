//! Turns the pose into an emotion, or the sculpt into a target, for the shell to save.
//!
//! An emotion is written as action units as far as those explain it, which keeps it short and lets
//! it play on other rigs. Only what is left over is written as gaze, joints and targets.

use super::request::Save;
use super::session::Session;
use crate::deform;
use crate::error::{Error, Result};
use crate::facs::{Region, Side, Unit};
use crate::formats::model::obj::{self, NamedSurface};
use crate::load::Provenance;
use crate::motion::{self, NamedValues, Overrides};
use crate::scene::{ChannelKind, Scene};

/// A smaller amount would be rounded to 0 in the file.
const MIN_AMOUNT: f32 = 5e-4;

pub fn target(session: &Session, name: String) -> Result<Save> {
    let scene = session.stage.scene();
    let provenance = &session.stage.loaded().provenance;
    let Some(sculpt) = &session.posing.current().sculpt else {
        return Err(Error::new("nothing is sculpted yet").help("drag a pin first"));
    };
    // The name has to serve for both a file and a channel.
    let is_allowed = |letter: char| letter.is_alphanumeric() || "_- .".contains(letter);
    let suits_a_file = name.chars().all(is_allowed) && !name.starts_with('.');
    if !suits_a_file || scene.channels.get(&name).is_some() {
        let error = Error::new(format!("`{name}` cannot name a new target"));
        return Err(error.help("use letters and digits, and a name that no channel has"));
    }
    let mesh_file = mesh_file_of(provenance, sculpt.mesh)?.to_owned();
    let mut surface = deform::sculpted_surface(scene, sculpt);
    surface.transform(provenance.to_file_space(sculpt.mesh));
    let mut content = Vec::new();
    let object = NamedSurface {
        name: &name,
        surface,
    };
    obj::write(&mut content, None, [object]).map_err(Error::new)?;
    Ok(Save::Target {
        name,
        mesh_file,
        content,
    })
}

/// The mesh's file as its `[[mesh]]` section spells it.
fn mesh_file_of(provenance: &Provenance, mesh: usize) -> Result<&str> {
    let Some(file) = provenance.mesh_files.get(mesh).map(|file| &file.written) else {
        return Err(Error::new("this mesh has no file to add a target to"));
    };
    if !file.place.is_in(&provenance.text) {
        let error = file.error("this mesh is listed by a scene that this one extends");
        return Err(error.help("play that scene, and sculpt there"));
    }
    Ok(file)
}

pub fn emotion(session: &Session, name: String) -> Result<Save> {
    let scene = session.stage.scene();
    if let Some(channel) = scene.channels.get(&name)
        && !scene.channels.emotion_ids().contains(&channel)
    {
        let error = Error::new(format!("`{name}` is the name of another channel"));
        return Err(error.help("choose another name"));
    }
    let overrides = Overrides {
        expression_only: true,
        ..session.overrides()
    };
    let amounts = amounts_that_give(
        scene,
        &motion::resolve(scene, session.clock.time, &overrides),
    );
    Ok(Save::Emotion { name, amounts })
}

/// The amounts that, added to a face at rest, give every channel its value in `values`.
fn amounts_that_give(scene: &Scene, values: &[f32]) -> NamedValues {
    let mut amounts = unit_amounts(scene, values);
    // Gaze comes before targets, since the lids follow it.
    add_shortfall(scene, values, &mut amounts, |kind| {
        matches!(kind, ChannelKind::Control(_) | ChannelKind::Joint { .. })
    });
    // The eyelid rule scales a lid target's weight, so a second pass gets closer.
    for _ in 0..2 {
        add_shortfall(scene, values, &mut amounts, |kind| {
            kind == ChannelKind::Target
        });
    }
    amounts.retain(|_, amount| amount.abs() >= MIN_AMOUNT);
    amounts
}

/// What both sides of a unit have in common goes on the unit, and the rest on its stronger side.
fn unit_amounts(scene: &Scene, values: &[f32]) -> NamedValues {
    let channels = &scene.channels;
    let mut amounts = NamedValues::new();
    for unit in Unit::all().filter(|unit| unit.region() != Region::Aim) {
        let [left, right] = Side::BOTH.map(|side| channels.unit(unit, Some(side)));
        let common = values[left].min(values[right]);
        amounts.insert(channels.key(channels.unit(unit, None)), common);
        amounts.insert(channels.key(left), values[left] - common);
        amounts.insert(channels.key(right), values[right] - common);
    }
    amounts
}

/// Poses the face with the amounts so far, and adds what each channel of a kind still lacks.
fn add_shortfall(
    scene: &Scene,
    wanted: &[f32],
    amounts: &mut NamedValues,
    is_of_kind: fn(ChannelKind) -> bool,
) {
    let mut overrides = Overrides::rest();
    for (name, amount) in amounts.iter() {
        if let Some(channel) = scene.channels.get(name) {
            let value = scene.channels[channel].rest + amount;
            overrides.set.insert(name.clone(), value);
        }
    }
    let reached = motion::resolve(scene, 0.0, &overrides);
    for (id, channel) in scene.channels.all().iter().enumerate() {
        if is_of_kind(channel.kind) {
            *amounts.entry(scene.channels.key(id)).or_default() += wanted[id] - reached[id];
        }
    }
}
