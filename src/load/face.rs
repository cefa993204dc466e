//! Works out which targets show which action units.
//!
//! The targets' names give a first guess, `[action_units]` overrides it, and a unit that still has
//! no target falls back on that of a similar unit.

use std::collections::BTreeMap;

use super::{lids, unit_links};
use crate::config::{Config, Either, Spanned, UnitTargets};
use crate::error::Result;
use crate::facs::{BySide, ShapeName, Side, Unit, au};
use crate::rig::Rig;
use crate::scene::{Face, LidRole, Link, TargetDrivers, Toon};

/// A unit with no target of its own drives those of `source`, times `gain`.
struct Fallback {
    missing: Unit,
    source: Unit,
    gain: f32,
}

/// Fallbacks apply in this order, so a later one can use what an earlier one supplied.
const FALLBACKS: [Fallback; 7] = [
    Fallback {
        missing: au::BLINK,
        source: au::EYES_CLOSED,
        gain: 1.0,
    },
    Fallback {
        missing: au::EYES_CLOSED,
        source: au::BLINK,
        gain: 1.0,
    },
    Fallback {
        missing: au::WINK,
        source: au::BLINK,
        gain: 1.0,
    },
    Fallback {
        missing: au::JAW_DROP,
        source: au::MOUTH_STRETCH,
        gain: 0.45,
    },
    Fallback {
        missing: au::MOUTH_STRETCH,
        source: au::JAW_DROP,
        gain: 1.0,
    },
    Fallback {
        missing: au::EYES_UP,
        source: au::UPPER_LID_RAISER,
        gain: 0.6,
    },
    Fallback {
        missing: au::EYES_DOWN,
        source: au::BLINK,
        gain: 0.4,
    },
];

/// The units that move the lids without closing them.
const LID_SHAPING_UNITS: [Unit; 4] = [
    au::UPPER_LID_RAISER,
    au::LID_TIGHTENER,
    au::EYES_UP,
    au::EYES_DOWN,
];

pub fn resolve(config: &Config, rig: &Rig, toon: Option<&Toon>) -> Result<Face> {
    let names: Vec<ShapeName> = rig
        .targets
        .keys()
        .map(|name| ShapeName::new(name))
        .collect();
    let mut links = unit_links::from_names(&names);
    links.extend(gaze_links(rig, &names));
    let written_units = apply_written_links(config, rig, &names, &mut links)?;
    add_fallbacks(&mut links, &written_units);

    let mut face = Face {
        drivers: group_by_target(links),
        pupil_targets: targets_where(&names, |name| name.has("pupil") && name.has("dilat")),
        need_an_open_jaw: targets_where(&names, ShapeName::needs_an_open_jaw),
        lid_side_effects: BySide::default(),
        toon_units: toon.map(Toon::units).unwrap_or_default(),
    };
    face.lid_side_effects = BySide::from_fn(|side| lids::side_effects(rig, &face, side));
    Ok(face)
}

fn targets_where(names: &[ShapeName], is_wanted: impl Fn(&ShapeName) -> bool) -> Vec<usize> {
    (0..names.len())
        .filter(|&target| is_wanted(&names[target]))
        .collect()
}

/// Links for ARKit's `eyeLook*` shapes. One that moves an eyeball is left out, since the eyeball
/// rotates already.
fn gaze_links(rig: &Rig, names: &[ShapeName]) -> Vec<Link> {
    let has_eyeballs = !rig.eyes.is_empty();
    let mut links = Vec::new();
    for (target, name) in names.iter().enumerate() {
        if let Some(unit) = gaze_unit(name, has_eyeballs)
            && !moves_an_eyeball(rig, target)
        {
            links.push(Link {
                unit,
                target,
                gain: 1.0,
                side: name.side,
            });
        }
    }
    links
}

/// Where eyeballs rotate, these shapes are needed only for the lids to follow up and down.
fn gaze_unit(name: &ShapeName, has_eyeballs: bool) -> Option<Unit> {
    match (name.arkit()?.name, name.side) {
        ("eyeLookUp", _) => Some(au::EYES_UP),
        ("eyeLookDown", _) => Some(au::EYES_DOWN),
        _ if has_eyeballs => None,
        ("eyeLookOut", Some(Side::Left)) | ("eyeLookIn", Some(Side::Right)) => {
            Some(au::EYES_TURN_LEFT)
        }
        ("eyeLookIn", Some(Side::Left)) | ("eyeLookOut", Some(Side::Right)) => {
            Some(au::EYES_TURN_RIGHT)
        }
        _ => None,
    }
}

fn moves_an_eyeball(rig: &Rig, target: usize) -> bool {
    for moved in rig.deltas_of(target) {
        for vertex in moved.deltas.most_moved_vertices() {
            if rig.eye_containing(moved.mesh, vertex).is_some() {
                return true;
            }
        }
    }
    false
}

/// Replaces the guessed links of each unit under `[action_units]`, and returns those units.
fn apply_written_links(
    config: &Config,
    rig: &Rig,
    names: &[ShapeName],
    links: &mut Vec<Link>,
) -> Result<Vec<Unit>> {
    let mut written_links = Vec::new();
    let mut written_units = Vec::new();
    for (key, targets) in &config.action_units {
        let (unit, side) = parse_unit_key(key)?;
        written_units.push(unit);
        // A line for one side leaves the guesses for the other side alone.
        links.retain(|link| link.unit != unit || side.is_some_and(|side| !link.responds_to(side)));
        for (name, gain) in gains_by_name(targets) {
            let target = find_target(rig, &name)?;
            written_links.push(Link {
                unit,
                target,
                gain,
                side: side.or(names[target].side),
            });
        }
    }
    links.extend(written_links);
    Ok(written_units)
}

/// Takes `AU12L`, and also `12L`.
fn parse_unit_key(key: &Spanned<String>) -> Result<(Unit, Option<Side>)> {
    let parsed =
        Unit::from_channel_name(key).or_else(|| Unit::from_channel_name(&format!("AU{key}")));
    let known = Unit::all().map(|unit| unit.to_string());
    parsed.ok_or_else(|| key.unknown("action unit", known))
}

/// A plain name or a list of names means a gain of 1 for each.
fn gains_by_name(targets: &Spanned<UnitTargets>) -> Vec<(Spanned<String>, f32)> {
    match &targets.value {
        Either::Short(names) => names
            .items(&targets.place)
            .into_iter()
            .map(|name| (name, 1.0))
            .collect(),
        Either::Long(gains) => gains.clone().into_iter().collect(),
    }
}

fn find_target(rig: &Rig, name: &Spanned<String>) -> Result<usize> {
    let unprefixed = name.strip_prefix("target:").unwrap_or(name);
    rig.targets
        .get_index_of(unprefixed)
        .ok_or_else(|| name.unknown("target", rig.targets.keys()))
}

/// A unit that the config lists gets no fallback, even if it lists no targets for it.
fn add_fallbacks(links: &mut Vec<Link>, written_units: &[Unit]) {
    for Fallback {
        missing,
        source,
        gain,
    } in FALLBACKS
    {
        if written_units.contains(&missing) || links.iter().any(|link| link.unit == missing) {
            continue;
        }
        let source_links: Vec<Link> = links
            .iter()
            .filter(|link| link.unit == source)
            .copied()
            .collect();
        for link in source_links {
            links.push(Link {
                unit: missing,
                gain: gain * link.gain,
                ..link
            });
        }
    }
}

fn group_by_target(links: Vec<Link>) -> Vec<TargetDrivers> {
    let mut by_target: BTreeMap<usize, Vec<Link>> = BTreeMap::new();
    for link in links {
        by_target.entry(link.target).or_default().push(link);
    }
    by_target
        .into_iter()
        .map(|(target, links)| TargetDrivers {
            target,
            lid_role: lid_role(&links),
            links,
        })
        .collect()
}

fn lid_role(links: &[Link]) -> LidRole {
    if links.iter().any(|link| au::CLOSING.contains(&link.unit)) {
        LidRole::Closes
    } else if links
        .iter()
        .any(|link| LID_SHAPING_UNITS.contains(&link.unit))
    {
        LidRole::Shapes
    } else {
        LidRole::None
    }
}
