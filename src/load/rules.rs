//! Resolves the names in `[[conflict]]`, `[[corrective]]` and `[[inbetween]]`.

use std::collections::BTreeMap;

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
    for spec in &config.inbetween {
        add_inbetween(spec, channels, &mut rules.inbetweens)?;
    }
    add_inbetweens_of_models(rig, &mut rules.inbetweens);
    Ok(rules)
}

/// The config's in-betweens for a target take the place of its model's.
fn add_inbetweens_of_models(rig: &Rig, all: &mut Vec<Inbetweens>) {
    let mut by_target = BTreeMap::new();
    for (&shape, role) in &rig.roles {
        if let ShapeRole::Inbetween { of, at_weight } = role
            && let Some(target) = rig.target_named(of)
            && all.iter().all(|written| written.target != target)
        {
            by_target
                .entry(target)
                .or_insert_with(|| Inbetweens::new(target, true))
                .add(shape, *at_weight);
        }
    }
    all.extend(by_target.into_values());
}

fn budget(spec: &ConflictSpec, channels: &Channels, face: &Face) -> Result<Budget> {
    let rival_channels = find_two_or_more(&spec.between, channels)?;
    let mut rivals: Vec<Vec<usize>> = Vec::new();
    for (name, &channel) in spec.between.iter().zip(&rival_channels) {
        let targets = Rules::targets_of(channels, face, channel);
        let shares_a_target = rivals
            .iter()
            .flatten()
            .any(|earlier| targets.contains(earlier));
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
    all: &mut Vec<Inbetweens>,
) -> Result<()> {
    let target = find_target(&spec.target, channels)?;
    let main_target = find_target(&spec.of, channels)?;
    let at_weight = spec
        .at
        .as_ref()
        .map_or(DEFAULT_INBETWEEN_WEIGHT, |at| at.value);

    let index = match all
        .iter()
        .position(|inbetweens| inbetweens.target == main_target)
    {
        Some(index) => index,
        None => {
            all.push(Inbetweens::new(main_target, false));
            all.len() - 1
        }
    };
    let is_on_the_way = target != main_target && at_weight > 0.0 && at_weight < 1.0;
    if !is_on_the_way || !all[index].add(target, at_weight) {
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
