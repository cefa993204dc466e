//! Works out which targets show which action units.
//!
//! The targets' names give a first guess, `[action_units]` overrides it, and a unit that still has
//! no target falls back on that of a similar unit.

use itertools::Itertools;

use super::{blinks, gaze_links, lids, related_targets, unit_links};
use crate::config::{Config, Spanned};
use crate::error::Result;
use crate::facs::{self, BySide, Reading, Region, Side, Unit, au};
use crate::load::rig::find_target;
use crate::model::Motion;
use crate::rig::Rig;
use crate::scene::{
    Borrowing, Face, Follower, Layer, LayerKind, LidRole, Link, Lips, TargetDrivers, Toon,
};

/// A unit with no target of its own, the similar unit whose targets it then drives, and the gain.
/// These apply in order, so a later one can use what an earlier one supplied.
const FALLBACKS: [(Unit, Unit, f32); 7] = [
    (au::BLINK, au::EYES_CLOSED, 1.0),
    (au::EYES_CLOSED, au::BLINK, 1.0),
    (au::WINK, au::BLINK, 1.0),
    (au::JAW_DROP, au::MOUTH_STRETCH, 0.45),
    (au::MOUTH_STRETCH, au::JAW_DROP, 1.0),
    (au::EYES_UP, au::UPPER_LID_RAISER, 0.6),
    (au::EYES_DOWN, au::BLINK, 0.4),
];

/// The units that move the lids without closing them.
const LID_SHAPING_UNITS: [Unit; 4] = [
    au::UPPER_LID_RAISER,
    au::LID_TIGHTENER,
    au::EYES_UP,
    au::EYES_DOWN,
];

pub fn resolve(
    config: &Config,
    rig: &Rig,
    toon: Option<&Toon>,
    borrowing: &Borrowing,
) -> Result<Face> {
    let readings = rig.readings();
    let followers = related_targets::followers(rig, &readings);
    let redundant_targets = related_targets::redundant_targets(rig, &readings);

    let own_readings = &readings[..rig.first_borrowed_target()];
    let mut links = unit_links::from_names(own_readings);
    blinks::replace_lone_wink(rig, &readings, &mut links);
    // Borrowed gaze shapes that only move the lids count only where eyeballs turn too.
    let gaze_readings = if rig.eyes.is_empty() && !borrowing.shapes_move_the_eyes {
        own_readings
    } else {
        &readings
    };
    gaze_links::complete(rig, gaze_readings, &mut links);
    links.retain(|link| !redundant_targets.contains(&link.target));
    links.retain(|link| !borrowing.links.iter().any(|other| other.unit == link.unit));
    links.extend(&borrowing.links);
    let written_units = apply_written_links(config, rig, &readings, &mut links)?;
    add_fallbacks(rig, &mut links, &written_units);
    add_links_of_followers(&mut links, &followers);

    let mut face = Face {
        drivers: group_by_target(rig, links, &written_units),
        approximated_units: Unit::all()
            .filter(|&unit| unit_links::is_only_approximated(unit, &readings))
            .collect(),
        written_units,
        borrowed_units: borrowing.borrowed_units.clone(),
        arkit_copies: borrowing.arkit_copies.clone(),
        pupil_targets: readings.iter().positions(dilates_a_pupil).collect(),
        need_an_open_jaw: readings
            .iter()
            .positions(Reading::needs_an_open_jaw)
            .collect(),
        shared_blink: blinks::shared_blink(rig, &readings),
        readings,
        followers,
        redundant_targets,
        lid_side_effects: BySide::default(),
        lips: Lips::default(),
        toon_units: toon.map(Toon::units).unwrap_or_default(),
    };
    face.lid_side_effects = BySide::from_fn(|side| lids::side_effects(rig, &face, side));
    Ok(face)
}

/// The face that the targets' names alone give.
pub fn from_names(rig: &Rig) -> Result<Face> {
    resolve(&Config::default(), rig, None, &Borrowing::default())
}

/// A follower that has an animation curve of its own stops following, even where that curve is 0.
pub fn release_driven_followers<'a>(face: &mut Face, layers: impl Iterator<Item = &'a Layer>) {
    for layer in layers.filter(|layer| layer.kind != LayerKind::ModelAnimation) {
        face.followers
            .retain(|follower| !layer.drives(follower.target));
    }
}

fn dilates_a_pupil(reading: &Reading) -> bool {
    reading.name.has("pupil") && reading.name.has("dilat") && !reading.name.is_about(&["min"])
}

/// A unit that drives a leader drives its followers too, unless it has its own link to one.
fn add_links_of_followers(links: &mut Vec<Link>, followers: &[Follower]) {
    for &Follower { target, leader } in followers {
        let links_to = |target| links.iter().filter(move |link| link.target == target);
        let inherited = links_to(leader)
            .filter(|link| !links_to(target).any(|own| own.unit == link.unit))
            .map(|link| Link { target, ..*link })
            .collect_vec();
        links.extend(inherited);
    }
}

/// Replaces the guessed links of each unit under `[action_units]`, and returns those units.
fn apply_written_links(
    config: &Config,
    rig: &Rig,
    readings: &[Reading],
    links: &mut Vec<Link>,
) -> Result<Vec<Unit>> {
    let mut written_links = Vec::new();
    let mut written_units = Vec::new();
    for (key, targets) in &config.action_units {
        let (unit, side) = parse_unit_key(key)?;
        written_units.push(unit);
        // A line for one side leaves the guesses for the other side alone.
        links.retain(|link| link.unit != unit || side.is_some_and(|side| !link.responds_to(side)));
        for (name, gain) in targets.gains() {
            let target = find_target(rig, &name)?;
            written_links.push(Link {
                unit,
                target,
                gain,
                side: side.or(readings[target].side),
            });
        }
    }
    links.extend(written_links);
    Ok(written_units)
}

/// Parses a key such as `AU12L` or `12L`.
pub fn parse_unit_key(key: &Spanned<String>) -> Result<(Unit, Option<Side>)> {
    let parsed =
        Unit::from_channel_name(key).or_else(|| Unit::from_channel_name(&format!("AU{key}")));
    let known = Unit::all().map(|unit| unit.to_string());
    parsed.ok_or_else(|| match facs::unshown_unit_error(key) {
        Some(error) => key.locate(error),
        None => key.unknown("action unit", known),
    })
}

/// A unit that the config lists gets no fallback, even if it lists no targets for it.
fn add_fallbacks(rig: &Rig, links: &mut Vec<Link>, written_units: &[Unit]) {
    for (missing, similar, gain) in FALLBACKS {
        if written_units.contains(&missing) || links.iter().any(|link| link.unit == missing) {
            continue;
        }
        let of_similar = links.iter().filter(|link| link.unit == similar);
        for link in of_similar.copied().collect_vec() {
            // Lids that followed the gaze with such a target would stop the gaze itself.
            if missing.region() == Region::Aim && overrides_gaze(rig, link.target) {
                continue;
            }
            links.push(Link {
                unit: missing,
                gain: gain * link.gain,
                ..link
            });
        }
    }
}

fn overrides_gaze(rig: &Rig, target: usize) -> bool {
    let mut rules = rig
        .expression(target)
        .into_iter()
        .flat_map(|own| &own.overrides);
    rules.any(|rule| rule.motion == Motion::Gaze)
}

fn group_by_target(rig: &Rig, mut links: Vec<Link>, written_units: &[Unit]) -> Vec<TargetDrivers> {
    links.sort_by_key(|link| link.target);
    links
        .chunk_by(|a, b| a.target == b.target)
        .map(|links| TargetDrivers {
            target: links[0].target,
            lid_role: lid_role(links),
            gaze_range: match links {
                [link] if !written_units.contains(&link.unit) => {
                    gaze_links::range_of(rig, link.target)
                }
                _ => None,
            },
            links: links.to_vec(),
        })
        .collect()
}

fn lid_role(links: &[Link]) -> LidRole {
    let has_any = |units: &[Unit]| links.iter().any(|link| units.contains(&link.unit));
    if has_any(&au::CLOSING) {
        LidRole::Closes
    } else if has_any(&LID_SHAPING_UNITS) {
        LidRole::Shapes
    } else {
        LidRole::None
    }
}
