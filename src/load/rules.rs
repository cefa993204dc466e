//! Resolves the names in `[[conflict]]`, `[[corrective]]` and `[[inbetween]]`.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use crate::config::{Config, ConflictSpec, CorrectiveSpec, InbetweenSpec, Positive, Spanned};
use crate::error::Result;
use crate::model::ShapeRole;
use crate::rig::Rig;
use crate::scene::{Budget, ChannelId, Channels, Corrective, Face, Inbetweens, Rules};

const DEFAULT_INBETWEEN_WEIGHT: f32 = 0.5;

pub fn resolve(config: &Config, rig: &Rig, channels: &Channels, face: &Face) -> Result<Rules> {
    let mut rules = Rules::default();
    for spec in &config.conflict {
        rules.budgets.push(budget(spec, channels, face)?);
    }
    for spec in &config.corrective {
        rules.correctives.push(corrective(spec, channels)?);
    }
    let mut written = IndexMap::new();
    for spec in &config.inbetween {
        add_inbetween(spec, channels, &mut written)?;
    }
    // The config's in-betweens for a target take the place of its model's.
    let mut of_models = inbetweens_of_models(rig);
    of_models.retain(|target, _| !written.contains_key(target));
    rules.inbetweens = written
        .into_values()
        .chain(of_models.into_values())
        .collect();
    Ok(rules)
}

fn inbetweens_of_models(rig: &Rig) -> BTreeMap<usize, Inbetweens> {
    let mut by_target = BTreeMap::new();
    for (&shape, role) in &rig.roles {
        if let ShapeRole::Inbetween { of, at_weight } = role
            && let Some(target) = rig.target_named(of)
        {
            by_target
                .entry(target)
                .or_insert_with(|| Inbetweens::new(target, true))
                .add(shape, *at_weight);
        }
    }
    by_target
}

fn budget(spec: &ConflictSpec, channels: &Channels, face: &Face) -> Result<Budget> {
    let rival_channels = find_two_or_more(&spec.between, channels)?;
    let mut rivals: Vec<Vec<usize>> = Vec::new();
    for (name, &channel) in spec.between.iter().zip(&rival_channels) {
        let targets = Rules::targets_of(channels, face, channel);
        let shares_a_target = rivals.concat().iter().any(|other| targets.contains(other));
        if targets.is_empty() || shares_a_target {
            return Err(name.error(format!(
                "`{name}` is not a target, or an action unit with targets of its own"
            )));
        }
        rivals.push(targets);
    }

    let mut winner = None;
    if let Some(name) = &spec.winner {
        winner = rival_channels
            .iter()
            .position(|&channel| Some(channel) == channels.get(name));
        if winner.is_none() {
            return Err(name.unknown("rival", spec.between.iter().map(|rival| &rival.value)));
        }
    }
    let total = spec.budget.map_or(1.0, |Positive(total)| total as f32);
    Ok(Budget {
        rivals,
        total,
        winner,
    })
}

fn corrective(spec: &CorrectiveSpec, channels: &Channels) -> Result<Corrective> {
    Ok(Corrective {
        target: find_target(&spec.target, channels)?,
        drivers: find_two_or_more(&spec.drivers, channels)?,
        gain: spec.gain.unwrap_or(1.0),
    })
}

/// Adds a shape to the in-betweens of its main target.
fn add_inbetween(
    spec: &InbetweenSpec,
    channels: &Channels,
    all: &mut IndexMap<usize, Inbetweens>,
) -> Result<()> {
    let target = find_target(&spec.target, channels)?;
    let main_target = find_target(&spec.of, channels)?;
    let at_weight = spec
        .at
        .as_ref()
        .map_or(DEFAULT_INBETWEEN_WEIGHT, |at| at.value);

    let inbetweens = all
        .entry(main_target)
        .or_insert_with(|| Inbetweens::new(main_target, false));
    let is_on_the_way = target != main_target && at_weight > 0.0 && at_weight < 1.0;
    if !is_on_the_way || !inbetweens.add(target, at_weight) {
        return Err(spec
            .target
            .error("an in-between is another target, at a weight of its own between 0 and 1"));
    }
    Ok(())
}

fn find_target(name: &Spanned<String>, channels: &Channels) -> Result<usize> {
    if let Some(channel) = channels.get(name)
        && channels.target_ids().contains(&channel)
    {
        return Ok(channel);
    }
    let targets = &channels.all()[channels.target_ids()];
    Err(name.unknown("target", targets.iter().map(|target| &target.name)))
}

fn find_two_or_more(
    names: &Spanned<Vec<Spanned<String>>>,
    channels: &Channels,
) -> Result<Vec<ChannelId>> {
    if names.len() < 2 {
        return Err(names.error("this needs two names or more"));
    }
    names
        .iter()
        .map(|name| name.check(|name| channels.find(name)))
        .collect()
}
