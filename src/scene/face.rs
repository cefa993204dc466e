//! Which targets show which action units: from `[action_units]`, and otherwise from the targets' names.

use std::collections::BTreeMap;

use super::{Rig, Toon, lids};
use crate::config::{Document, Either};
use crate::error::{Error, Result};
use crate::facs::{Region, ShapeName, Side, Unit};

#[derive(Debug, Default)]
pub struct Face {
    /// One for each target that any unit reaches, in order of target.
    pub shapings: Vec<Shaping>,
    /// Targets that the `pupil` channel drives.
    pub pupils: Vec<usize>,
    /// Targets that make no sense alone.
    pub need_an_open_jaw: Vec<usize>,
    /// For each side: targets that are not about the lids, with the share of the eye that each closes.
    pub lid_side_effects: [Vec<(usize, f32)>; 2],
    /// Units that cartoon eyes show.
    painted: Vec<Unit>,
}

/// How the action units add up to one target's weight.
#[derive(Debug)]
pub struct Shaping {
    pub target: usize,
    pub links: Vec<Link>,
    pub lid: LidRole,
}

#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub unit: Unit,
    pub target: usize,
    pub gain: f32,
    /// The side of the unit that drives all of the target. With none, each side drives its own half.
    pub side: Option<Side>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LidRole {
    None,
    /// Widens, tightens or follows the gaze, and so must give way to a blink.
    Shapes,
    Closes,
}

/// A unit with no target of its own borrows another's: (unit, lender, gain).
const STAND_INS: [(u32, u32, f32); 7] = [
    (45, 43, 1.0),
    (43, 45, 1.0),
    (46, 45, 1.0),
    (26, 27, 0.45),
    (27, 26, 1.0),
    (63, 5, 0.6),
    (64, 45, 0.4),
];

impl Face {
    pub fn new(rig: &Rig, toon: Option<&Toon>, document: &Document) -> Result<Self> {
        let names: Vec<_> = rig
            .targets
            .keys()
            .map(|name| ShapeName::new(name))
            .collect();
        let mut links = Self::guessed_links(&names);
        links.extend(gaze_links(rig, &names));
        let mut written = Vec::new();
        let mut written_units = Vec::new();
        for (key, targets) in &document.config.action_units {
            let unknown = || {
                document.place(
                    key,
                    Error::unknown("action unit", key, Unit::all().map(|unit| unit.to_string())),
                )
            };
            let (unit, side) = Unit::from_channel_name(key)
                .or_else(|| Unit::from_channel_name(&format!("AU{}", **key)))
                .ok_or_else(unknown)?;
            links.retain(|link| {
                link.unit != unit || (side.is_some() && link.side.is_some() && link.side != side)
            });
            written_units.push(unit);
            let gains = match &**targets {
                Either::Short(list) => list
                    .placed(&targets.span)
                    .into_iter()
                    .map(|name| (name, 1.0))
                    .collect(),
                Either::Long(gains) => gains.clone(),
            };
            for (name, gain) in gains {
                let unknown =
                    || document.place(&name, Error::unknown("target", &name, rig.targets.keys()));
                let target = rig
                    .targets
                    .get_index_of(name.strip_prefix("target:").unwrap_or(&name))
                    .ok_or_else(unknown)?;
                written.push(Link {
                    unit,
                    target,
                    gain,
                    side: side.or(names[target].side),
                });
            }
        }
        links.extend(written);
        for (unit, lender, gain) in
            STAND_INS.map(|(unit, lender, gain)| (Unit::known(unit), Unit::known(lender), gain))
        {
            if !written_units.contains(&unit) && !links.iter().any(|link| link.unit == unit) {
                let lent: Vec<_> = links
                    .iter()
                    .filter(|link| link.unit == lender)
                    .copied()
                    .collect();
                links.extend(lent.iter().map(|link| Link {
                    unit,
                    gain: gain * link.gain,
                    ..*link
                }));
            }
        }
        let pupils = (0..names.len())
            .filter(|&target| names[target].has("pupil") && names[target].has("dilat"));
        let painted = toon.into_iter().flat_map(Toon::units).collect();
        let need_an_open_jaw = (0..names.len())
            .filter(|&target| names[target].needs_an_open_jaw())
            .collect();
        let face = Self {
            shapings: by_target(links),
            pupils: pupils.collect(),
            need_an_open_jaw,
            painted,
            ..Self::default()
        };
        Ok(Self {
            lid_side_effects: Side::BOTH.map(|side| lids::side_effects(rig, &face, side)),
            ..face
        })
    }

    /// For each unit, the targets whose names say most surely that they show it.
    pub fn guessed_links(names: &[ShapeName]) -> Vec<Link> {
        let mut candidates = Vec::new();
        for (target, name) in names.iter().enumerate() {
            let link = |unit, gain| Link {
                unit,
                target,
                gain,
                side: name.side,
            };
            candidates.extend(
                name.meanings()
                    .iter()
                    .map(|meaning| (meaning.certainty, link(meaning.unit, meaning.gain))),
            );
        }
        // Some rigs have a two-sided shape as well as its halves.
        let is_half_of = |half: &Link, whole: &Link| {
            half.side.is_some()
                && whole.side.is_none()
                && names[half.target].sideless() == names[whole.target].sideless()
        };
        let is_best = |(certainty, link): &&(_, Link)| {
            let mut rivals = candidates
                .iter()
                .filter(|(_, rival)| rival.unit == link.unit);
            !rivals.any(|(surer, rival)| surer < certainty || is_half_of(rival, link))
        };
        candidates
            .iter()
            .filter(is_best)
            .map(|&(_, link)| link)
            .collect()
    }

    pub fn links(&self, unit: Unit) -> impl Iterator<Item = &Link> {
        self.shapings
            .iter()
            .flat_map(|shaping| &shaping.links)
            .filter(move |link| link.unit == unit)
    }

    pub fn lid_role(&self, target: usize) -> LidRole {
        self.shapings
            .iter()
            .find(|shaping| shaping.target == target)
            .map_or(LidRole::None, |shaping| shaping.lid)
    }

    pub fn shows(&self, unit: Unit) -> bool {
        unit.region() == Region::Aim
            || self.painted.contains(&unit)
            || self.links(unit).next().is_some()
    }

    /// The targets whose halves can be driven apart.
    pub fn two_sided(&self) -> impl Iterator<Item = usize> {
        self.shapings
            .iter()
            .filter(|shaping| shaping.side().is_none())
            .map(|shaping| shaping.target)
    }
}

impl Shaping {
    /// The one side that drives this target, if there is only one.
    pub fn side(&self) -> Option<Side> {
        self.links
            .iter()
            .map(|link| link.side)
            .reduce(|a, b| a.filter(|_| a == b))
            .flatten()
    }
}

/// ARKit's `eyeLook*` shapes. Where eyeballs turn, only the lids' vertical following is left for them to do.
fn gaze_links(rig: &Rig, names: &[ShapeName]) -> Vec<Link> {
    let moves_an_eyeball = |target: usize| {
        rig.deltas_of(target).any(|(mesh, deltas)| {
            let least = 0.5 * deltas.longest_move;
            let moved = deltas
                .list
                .iter()
                .filter(|delta| delta.position.length() > least);
            rig.eyes.iter().any(|eye| {
                eye.mesh == mesh && moved.clone().any(|delta| eye.holds[delta.vertex as usize])
            })
        })
    };
    let link = |(target, name): (usize, &ShapeName)| {
        let unit = match (name.arkit()?.name, name.side) {
            ("eyeLookUp", _) => 63,
            ("eyeLookDown", _) => 64,
            ("eyeLookOut", Some(Side::Left)) | ("eyeLookIn", Some(Side::Right))
                if rig.eyes.is_empty() =>
            {
                61
            }
            ("eyeLookIn", Some(Side::Left)) | ("eyeLookOut", Some(Side::Right))
                if rig.eyes.is_empty() =>
            {
                62
            }
            _ => return None,
        };
        (!moves_an_eyeball(target)).then_some(Link {
            unit: Unit::known(unit),
            target,
            gain: 1.0,
            side: name.side,
        })
    };
    names.iter().enumerate().filter_map(link).collect()
}

fn by_target(links: Vec<Link>) -> Vec<Shaping> {
    let mut grouped: BTreeMap<usize, Vec<Link>> = BTreeMap::new();
    links
        .into_iter()
        .for_each(|link| grouped.entry(link.target).or_default().push(link));
    let shaping = |(target, links): (usize, Vec<Link>)| {
        let has = |numbers: &[u32]| {
            links
                .iter()
                .any(|link| numbers.contains(&link.unit.number()))
        };
        let lid = if has(&Unit::CLOSING.map(Unit::number)) {
            LidRole::Closes
        } else if has(&[5, 7, 63, 64]) {
            LidRole::Shapes
        } else {
            LidRole::None
        };
        Shaping { target, links, lid }
    };
    grouped.into_iter().map(shaping).collect()
}
