//! `[[conflict]]`, `[[corrective]]` and `[[inbetween]]`, with their names resolved.

use super::{ChannelId, Channels, Face, Kind};
use crate::config::{At, Document};
use crate::error::{Error, Result};

#[derive(Debug, Default)]
pub struct Rules {
    pub budgets: Vec<Budget>,
    pub correctives: Vec<Corrective>,
    pub passages: Vec<Passage>,
}

/// Rivals whose weights may only add up to so much.
#[derive(Debug)]
pub struct Budget {
    /// Each is the targets that one name stands for.
    pub rivals: Vec<Vec<usize>>,
    pub total: f32,
    pub winner: Option<usize>,
}

#[derive(Debug)]
pub struct Corrective {
    pub target: usize,
    pub drivers: Vec<ChannelId>,
    pub gain: f32,
}

/// A target with the shapes that it passes through.
#[derive(Debug)]
pub struct Passage {
    pub target: usize,
    /// The weight at which each is reached, in order.
    pub stops: Vec<(f32, usize)>,
}

impl Rules {
    pub fn new(channels: &Channels, face: &Face, document: &Document) -> Result<Self> {
        let target = |name: &At<String>| {
            let found = channels
                .get(name)
                .filter(|channel| channels.targets.contains(channel));
            found.ok_or_else(|| {
                document.place(
                    name,
                    Error::unknown(
                        "target",
                        name,
                        channels.all()[channels.targets.clone()]
                            .iter()
                            .map(|target| &target.name),
                    ),
                )
            })
        };
        let several = |names: &At<Vec<At<String>>>| match names.len() {
            2.. => names
                .iter()
                .map(|name| document.with(name, |name| channels.find(name)))
                .collect::<Result<Vec<_>>>(),
            _ => Err(document.error_at(names, "this needs two names or more")),
        };
        let mut rules = Self::default();
        for spec in &document.config.conflict {
            let named = several(&spec.between)?;
            let rivals: Vec<_> = named
                .iter()
                .map(|&channel| targets_of(channels, face, channel))
                .collect();
            for (index, name) in spec.between.iter().enumerate() {
                if rivals[index].is_empty()
                    || rivals[..index]
                        .iter()
                        .flatten()
                        .any(|target| rivals[index].contains(target))
                {
                    return Err(document.error_at(
                        name,
                        format!(
                            "`{}` is not a target, or an action unit with targets of its own",
                            **name
                        ),
                    ));
                }
            }
            let winner = spec.winner.as_ref().map(|winner| {
                let position = named
                    .iter()
                    .position(|&channel| Some(channel) == channels.get(winner));
                position.ok_or_else(|| {
                    document.place(
                        winner,
                        Error::unknown(
                            "rival",
                            winner,
                            spec.between.iter().map(|name| &name.value),
                        ),
                    )
                })
            });
            rules.budgets.push(Budget {
                rivals,
                total: spec.budget.map_or(1.0, |budget| budget.0 as f32),
                winner: winner.transpose()?,
            });
        }
        for spec in &document.config.corrective {
            rules.correctives.push(Corrective {
                target: target(&spec.target)?,
                drivers: several(&spec.drivers)?,
                gain: spec.gain.unwrap_or(1.0),
            });
        }
        for spec in &document.config.inbetween {
            let (stop, main, at) = (
                target(&spec.target)?,
                target(&spec.of)?,
                spec.at.as_ref().map_or(0.5, |at| at.value),
            );
            let index = rules
                .passages
                .iter()
                .position(|passage| passage.target == main)
                .unwrap_or_else(|| {
                    rules.passages.push(Passage {
                        target: main,
                        stops: Vec::new(),
                    });
                    rules.passages.len() - 1
                });
            let stops = &mut rules.passages[index].stops;
            if stop == main || at <= 0.0 || at >= 1.0 || stops.iter().any(|(other, _)| *other == at)
            {
                return Err(document.error_at(
                    &spec.target,
                    "an in-between is another target, at a weight of its own between 0 and 1",
                ));
            }
            stops.insert(stops.partition_point(|(other, _)| *other < at), (at, stop));
        }
        Ok(rules)
    }

    /// Whether a rule already deals with these two targets.
    pub fn cover(&self, channels: &Channels, face: &Face, pair: [usize; 2]) -> bool {
        let in_budget = |budget: &Budget| {
            pair.iter()
                .all(|target| budget.rivals.iter().flatten().any(|rival| rival == target))
        };
        let in_corrective = |corrective: &Corrective| {
            let drives = |target: &usize| {
                corrective
                    .drivers
                    .iter()
                    .any(|&driver| targets_of(channels, face, driver).contains(target))
            };
            pair.contains(&corrective.target) || pair.iter().all(drives)
        };
        let in_passage =
            |passage: &Passage| passage.stops.iter().any(|(_, stop)| pair.contains(stop));
        self.budgets.iter().any(in_budget)
            || self.correctives.iter().any(in_corrective)
            || self.passages.iter().any(in_passage)
    }
}

fn targets_of(channels: &Channels, face: &Face, channel: ChannelId) -> Vec<usize> {
    match channels[channel].kind {
        Kind::Target => vec![channel],
        Kind::Unit(unit, side) => face
            .links(unit)
            .filter(|link| side.is_none() || link.side.is_none() || link.side == side)
            .map(|link| link.target)
            .collect(),
        _ => Vec::new(),
    }
}
