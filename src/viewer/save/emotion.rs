//! Saves the pose in the window as an emotion.
//!
//! It is written as action units as far as those explain it, which keeps it short and lets it play
//! on other rigs. Only what is left over is written as gaze, joints and targets.

use super::scene_file::ensure_scene_file;
use crate::config::edit;
use crate::error::{Error, Result};
use crate::facs::{Region, Side, Unit};
use crate::motion::{self, NamedValues, Overrides};
use crate::platform;
use crate::scene::{ChannelKind, Scene};
use crate::viewer::session::Session;

/// A smaller amount would be rounded to 0 in the file.
const SMALLEST_AMOUNT: f32 = 5e-4;

pub fn emotion(session: &Session, name: &str) -> Result<String> {
    let scene = &session.scene;
    if let Some(channel) = scene.channels.get(name)
        && !scene.channels.emotion_ids().contains(&channel)
    {
        let error = Error::new(format!("`{name}` is the name of another channel"));
        return Err(error.help("choose another name"));
    }
    let values = motion::resolve(scene, session.clock.time, &session.overrides());
    let file = ensure_scene_file(session)?;
    platform::edit_text(&file, |text| {
        edit::save_emotion(text, name, &amounts_that_give(scene, &values))
    })?;
    Ok(format!(
        "saved `{name}` under [emotions] in {}",
        file.display()
    ))
}

/// What to add to a face at rest for every channel to have its value in `values`.
fn amounts_that_give(scene: &Scene, values: &[f32]) -> NamedValues {
    let mut amounts = unit_amounts(scene, values);
    // Gaze comes before targets, since the lids follow it.
    add_shortfall(scene, values, &mut amounts, |kind| {
        matches!(kind, ChannelKind::Control(_) | ChannelKind::Joint { .. })
    });
    // The eyelid rule scales what is added to a lid's target, so a second round gets closer.
    for _ in 0..2 {
        add_shortfall(scene, values, &mut amounts, |kind| {
            kind == ChannelKind::Target
        });
    }
    amounts.retain(|_, amount| amount.abs() >= SMALLEST_AMOUNT);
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
            overrides
                .set
                .insert(name.clone(), scene.channels[channel].rest + amount);
        }
    }
    let reached = motion::resolve(scene, 0.0, &overrides);
    for (id, channel) in scene.channels.all().iter().enumerate() {
        if is_of_kind(channel.kind) {
            *amounts.entry(scene.channels.key(id)).or_default() += wanted[id] - reached[id];
        }
    }
}
