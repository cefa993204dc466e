//! Turns `--each`, `--poses`, `--morph` and `--vary` into the factors of a batch.

use std::path::PathBuf;

use indexmap::IndexMap;

use crate::cli::args::{parse_level, parse_number};
use crate::error::{Error, Result};
use crate::facs::{Region, Side, Unit};
use crate::load::read_pose_file;
use crate::platform::Disk;
use crate::scene::{ChannelId, ChannelWeight, ChannelWeights, Scene, parse_pose};
use crate::{files, limits};

/// The factor that scales whole poses.
const INTENSITY: &str = "intensity";

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
pub struct FactorArgs {
    /// One picture for each of these, alone on a face at rest; can repeat
    #[arg(long, value_name = "KIND")]
    each: Vec<Each>,
    /// One picture for each .weights file, on a face at rest
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub poses: Vec<PathBuf>,
    /// N even steps from pose A to pose B, ends included; can repeat
    #[arg(long, value_name = "A,B,N", value_parser = parse_morph)]
    morph: Vec<Morph>,
    /// One picture for each value of a channel, or of `intensity`: NAME=FROM:TO:STEP or
    /// NAME=A,B,C; can repeat
    #[arg(long, value_name = "NAME=VALUES", value_parser = parse_variation)]
    vary: Vec<Variation>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Each {
    Emotions,
    Aus,
    Targets,
}

#[derive(Clone)]
struct Variation {
    name: String,
    values: Vec<f32>,
}

#[derive(Clone)]
struct Morph {
    ends: [String; 2],
    step_count: usize,
}

pub struct Factor {
    pub name: String,
    pub levels: Vec<Level>,
}

pub enum Level {
    Pose {
        name: String,
        weights: ChannelWeights,
        /// Where it lies, if it is a step of a morph.
        step: Option<MorphStep>,
    },
    Value {
        channel: ChannelId,
        value: f32,
    },
    Intensity(f32),
}

#[derive(Clone, Copy)]
pub struct MorphStep {
    /// From 1.
    pub number: usize,
    /// From 0 at the first pose to 1 at the second.
    pub fraction: f32,
}

impl FactorArgs {
    /// Whether any factor's levels are whole poses.
    pub fn has_poses(&self) -> bool {
        !self.each.is_empty() || !self.poses.is_empty() || !self.morph.is_empty()
    }

    /// `only` limits the levels of `--each`.
    pub fn factors(&self, scene: &Scene, only: &[String]) -> Result<Vec<Factor>> {
        let mut factors: Vec<Factor> = self.each.iter().map(|each| each.factor(scene)).collect();
        keep_only(scene, only, &mut factors)?;
        if !self.morph.is_empty() {
            factors.push(self.morph_factor(scene)?);
        }
        if !self.poses.is_empty() {
            factors.push(self.pose_files_factor(scene)?);
        }
        for variation in &self.vary {
            if factors.iter().any(|factor| factor.name == variation.name) {
                let error = Error::new(format!("`{}` is varied twice", variation.name));
                return Err(error.help("give all its values to one --vary"));
            }
            factors.push(self.varied_factor(scene, variation)?);
        }
        if let Some(empty) = factors.iter().find(|factor| factor.levels.is_empty()) {
            return Err(Error::new(format!(
                "this scene has no {} to make a picture of",
                empty.name
            )));
        }
        Ok(factors)
    }

    fn morph_factor(&self, scene: &Scene) -> Result<Factor> {
        // Each is within the limit, but together they may not be.
        limits::FRAMES.check(self.morph.iter().map(|morph| morph.step_count).sum())?;
        let mut levels = Vec::new();
        for Morph {
            ends: [first, second],
            step_count,
        } in &self.morph
        {
            let ends = [
                parse_pose(&scene.channels, first)?,
                parse_pose(&scene.channels, second)?,
            ];
            let digits = step_count.to_string().len();
            for number in 1..=*step_count {
                let fraction = (number - 1) as f32 / (step_count - 1) as f32;
                levels.push(Level::Pose {
                    name: format!("{first}-{second}_{number:0digits$}"),
                    weights: between(&ends, fraction),
                    step: Some(MorphStep { number, fraction }),
                });
            }
        }
        Ok(Factor {
            name: "morph".into(),
            levels,
        })
    }

    fn pose_files_factor(&self, scene: &Scene) -> Result<Factor> {
        let mut levels = Vec::new();
        for file in &self.poses {
            levels.push(Level::Pose {
                name: files::stem(file),
                weights: read_pose_file(&Disk, &scene.channels, file)?,
                step: None,
            });
        }
        Ok(Factor {
            name: "pose".into(),
            levels,
        })
    }

    fn varied_factor(&self, scene: &Scene, variation: &Variation) -> Result<Factor> {
        let Variation { name, values } = variation;
        let levels = if name == INTENSITY && self.has_poses() {
            values.iter().copied().map(Level::Intensity).collect()
        } else {
            let channel = scene.channels.find(name).map_err(|error| {
                error.help("`intensity` scales what --each, --poses and --morph give")
            })?;
            values
                .iter()
                .map(|&value| Level::Value { channel, value })
                .collect()
        };
        Ok(Factor {
            name: name.clone(),
            levels,
        })
    }
}

impl Each {
    fn factor(self, scene: &Scene) -> Factor {
        let (name, channels): (&str, Vec<ChannelId>) = match self {
            Self::Emotions => ("emotion", scene.channels.emotion_ids().collect()),
            Self::Aus => ("au", shown_units(scene)),
            Self::Targets => ("target", scene.channels.target_ids().collect()),
        };
        let mut levels = Vec::new();
        for channel in channels {
            levels.push(Level::Pose {
                name: scene.channels[channel].name.clone(),
                weights: vec![ChannelWeight::full(channel)],
                step: None,
            });
        }
        Factor {
            name: name.into(),
            levels,
        }
    }
}

fn between(ends: &[ChannelWeights; 2], fraction: f32) -> ChannelWeights {
    let mut sums = IndexMap::new();
    for (end, share) in ends.iter().zip([1.0 - fraction, fraction]) {
        for entry in end {
            *sums.entry(entry.channel).or_insert(0.0) += share * entry.weight;
        }
    }
    let weights = sums.into_iter();
    weights
        .map(|(channel, weight)| ChannelWeight { channel, weight })
        .collect()
}

/// A factor that has none of the names keeps all of its levels.
fn keep_only(scene: &Scene, names: &[String], factors: &mut [Factor]) -> Result<()> {
    let mut kept: Vec<Vec<Level>> = factors.iter().map(|_| Vec::new()).collect();
    for name in names {
        let wanted = [
            name.clone(),
            format!("emotion:{name}"),
            format!("AU{name}"),
            format!("AU{name}L"),
            format!("{name}L"),
        ];
        let wanted = wanted.map(|spelling| scene.channels.get(&spelling));
        let is_named = |level: &Level| match level {
            Level::Pose { weights, .. } => wanted.contains(&Some(weights[0].channel)),
            _ => false,
        };
        let found = factors
            .iter()
            .enumerate()
            .find_map(|(index, factor)| Some((index, factor.levels.iter().position(is_named)?)));
        let Some((factor, level)) = found else {
            let levels = factors.iter().flat_map(|factor| &factor.levels);
            return Err(Error::unknown(
                "name for --only",
                name,
                levels.map(Level::text),
            ));
        };
        kept[factor].push(factors[factor].levels.remove(level));
    }
    for (factor, levels) in factors.iter_mut().zip(kept) {
        if !levels.is_empty() {
            factor.levels = levels;
        }
    }
    Ok(())
}

impl Level {
    pub fn text(&self) -> String {
        match self {
            Self::Pose { name, .. } => name.clone(),
            Self::Value { value, .. } | Self::Intensity(value) => value.to_string(),
        }
    }
}

/// The channels of the facial action units that the rig has. A one-sided unit is on the left.
fn shown_units(scene: &Scene) -> Vec<ChannelId> {
    let mut channels = Vec::new();
    for unit in Unit::all() {
        if unit.region() != Region::Aim && scene.face.shows(unit) {
            let side = unit.needs_a_side().then_some(Side::Left);
            channels.push(scene.channels.unit(unit, side));
        }
    }
    channels
}

fn parse_morph(text: &str) -> Result<Morph, String> {
    if let [first, second, count] = text.split(',').map(str::trim).collect::<Vec<_>>()[..]
        && let Ok(step_count) = count.parse()
        && (2..=limits::FRAMES.most).contains(&step_count)
    {
        return Ok(Morph {
            ends: [first.into(), second.into()],
            step_count,
        });
    }
    Err("write two poses and a number of steps from 2 up, as in happy,anger,11".into())
}

fn parse_variation(text: &str) -> Result<Variation, String> {
    let Some((name, values)) = text.rsplit_once('=') else {
        let help = "write a name and its values, as in head_yaw=-30,0,30 or intensity=0.2:1:0.2";
        return Err(help.into());
    };
    let range_parts: Vec<&str> = values.split(':').collect();
    let values = match range_parts[..] {
        [from, to, step] => range(parse_number(from)?, parse_number(to)?, parse_number(step)?)?,
        _ => values
            .split(',')
            .map(parse_level)
            .collect::<Result<_, _>>()?,
    };
    Ok(Variation {
        name: name.trim().to_owned(),
        values,
    })
}

/// Evenly spaced values, with `from` and `to` both included.
fn range(from: f64, to: f64, step: f64) -> Result<Vec<f32>, String> {
    /// A margin, in steps, that keeps rounding from losing the last value.
    const SLACK: f64 = 1e-6;
    let step_count = ((to - from) / step + SLACK).floor();
    if !(0.0..limits::FRAMES.most as f64).contains(&step_count) {
        let help = "the step must lead from the first value to the last, \
                    in fewer than a million steps";
        return Err(help.into());
    }
    Ok((0..=step_count as usize)
        .map(|index| without_rounding_error(from + index as f64 * step))
        .collect())
}

/// Values go into file names, where three steps of 0.1 from -0.3 must read `0`.
fn without_rounding_error(value: f64) -> f32 {
    let rounded = ((value * 1e9).round() / 1e9) as f32;
    // Adding zero turns -0 into 0.
    rounded + 0.0
}
