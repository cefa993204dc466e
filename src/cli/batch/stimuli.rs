//! The product of a batch's factors: one named set of overrides for each picture.

use std::collections::HashSet;
use std::path::PathBuf;

use crate::cli::args::{level, number};
use crate::error::{Error, Result};
use crate::facs::{Region, Side, Unit};
use crate::formats::csv_cells::as_text;
use crate::load::read_pose_file;
use crate::motion::Overrides;
use crate::scene::{ChannelId, ChannelWeights, Scene};
use crate::{files, limits};

/// The name that scales whatever `--each` and `--poses` give.
const INTENSITY: &str = "intensity";

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
pub struct Factors {
    /// One picture for each of these, alone on a face at rest; can repeat
    #[arg(long, value_name = "KIND")]
    each: Vec<Each>,
    /// One picture for each .weights file, on a face at rest
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub poses: Vec<PathBuf>,
    /// One picture for each value of a channel, or of `intensity`: NAME=FROM:TO:STEP or NAME=A,B,C; can repeat
    #[arg(long, value_name = "NAME=VALUES", value_parser = variation)]
    vary: Vec<(String, Vec<f32>)>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Each {
    Emotions,
    Aus,
    Targets,
}

pub struct Factor {
    pub name: String,
    pub levels: Vec<Level>,
}

pub enum Level {
    /// With its name.
    Pose(String, ChannelWeights),
    Value(ChannelId, f32),
    Intensity(f32),
}

pub struct Stimulus {
    /// For its file, without the extension.
    pub name: String,
    pub label: String,
    /// For each factor.
    pub levels: Vec<usize>,
    pub overrides: Overrides,
}

pub struct Set {
    pub factors: Vec<Factor>,
    /// The last factor varies fastest.
    pub stimuli: Vec<Stimulus>,
}

impl Level {
    pub fn cell(&self) -> String {
        match self {
            Self::Pose(name, _) => as_text(name),
            Self::Value(_, value) | Self::Intensity(value) => value.to_string(),
        }
    }
}

impl Factors {
    pub fn expand(&self, scene: &Scene, base: &Overrides) -> Result<Set> {
        let factors = self.factors(scene)?;
        if let Some(empty) = factors.iter().find(|factor| factor.levels.is_empty()) {
            return Err(Error::new(format!(
                "this scene has no {} to make a picture of",
                empty.name
            )));
        }
        let count = limits::FRAMES.check(factors.iter().fold(1, |count: usize, factor| {
            count.saturating_mul(factor.levels.len())
        }))?;
        let base = Overrides {
            rest: base.rest || !self.each.is_empty() || !self.poses.is_empty(),
            ..base.clone()
        };
        let mut taken = HashSet::new();
        let stimuli = (0..count).map(|mut index| {
            let mut levels = vec![0; factors.len()];
            for (level, factor) in levels.iter_mut().zip(&factors).rev() {
                (*level, index) = (index % factor.levels.len(), index / factor.levels.len());
            }
            let mut stimulus = stimulus(scene, &factors, levels, &base);
            // Some file systems ignore letter case.
            while !taken.insert(stimulus.name.to_lowercase()) {
                stimulus.name += &format!("_{}", taken.len());
            }
            stimulus
        });
        Ok(Set {
            stimuli: stimuli.collect(),
            factors,
        })
    }

    fn factors(&self, scene: &Scene) -> Result<Vec<Factor>> {
        let channels = &scene.channels;
        let mut factors = Vec::new();
        for each in &self.each {
            let shown =
                Unit::all().filter(|&unit| unit.region() != Region::Aim && scene.face.shows(unit));
            let (name, ids): (_, Vec<_>) = match each {
                Each::Emotions => ("emotion", channels.emotions.clone().collect()),
                Each::Aus => (
                    "au",
                    shown
                        .map(|unit| channels.unit(unit, unit.needs_a_side().then_some(Side::Left)))
                        .collect(),
                ),
                Each::Targets => ("target", channels.targets.clone().collect()),
            };
            factors.push(Factor {
                name: name.into(),
                levels: ids
                    .into_iter()
                    .map(|id| {
                        Level::Pose(
                            channels[id].name.clone(),
                            vec![crate::scene::ChannelWeight::full(id)],
                        )
                    })
                    .collect(),
            });
        }
        if !self.poses.is_empty() {
            let levels = self.poses.iter().map(|file| {
                Ok(Level::Pose(
                    files::stem(file),
                    read_pose_file(channels, file)?,
                ))
            });
            factors.push(Factor {
                name: "pose".into(),
                levels: levels.collect::<Result<_>>()?,
            });
        }
        let has_poses = !factors.is_empty();
        for (name, values) in &self.vary {
            if factors.iter().any(|factor| factor.name == *name) {
                return Err(Error::new(format!("`{name}` is varied twice"))
                    .help("give all its values to one --vary"));
            }
            let is_intensity = name == INTENSITY && has_poses;
            let channel = (!is_intensity)
                .then(|| {
                    channels.find(name).map_err(|error| {
                        error.help("`intensity` scales what --each and --poses give")
                    })
                })
                .transpose()?;
            let levels = values.iter().map(|&value| {
                channel.map_or(Level::Intensity(value), |channel| {
                    Level::Value(channel, value)
                })
            });
            factors.push(Factor {
                name: name.clone(),
                levels: levels.collect(),
            });
        }
        Ok(factors)
    }
}

fn stimulus(scene: &Scene, factors: &[Factor], levels: Vec<usize>, base: &Overrides) -> Stimulus {
    let chosen = || {
        factors
            .iter()
            .zip(&levels)
            .map(|(factor, &level)| (&factor.name, &factor.levels[level]))
    };
    let intensity: f32 = chosen()
        .map(|(_, level)| {
            if let Level::Intensity(value) = level {
                *value
            } else {
                1.0
            }
        })
        .product();
    let mut overrides = base.clone();
    let mut parts = Vec::new();
    for (factor, level) in chosen() {
        parts.push(if let Level::Pose(name, _) = level {
            name.clone()
        } else {
            format!("{factor}={}", level.cell())
        });
        match level {
            Level::Pose(_, terms) => overrides.set.extend(
                scene
                    .by_name(terms)
                    .into_iter()
                    .map(|(name, value)| (name, value * intensity)),
            ),
            Level::Value(channel, value) => overrides
                .set
                .extend([(scene.channels.key(*channel), *value)]),
            Level::Intensity(_) => {}
        }
    }
    let safe = parts
        .join("_")
        .replace(|c: char| !c.is_alphanumeric() && !"_-.=+".contains(c), "_");
    let name = if safe.starts_with(char::is_alphanumeric) {
        safe
    } else {
        format!("_{safe}")
    };
    Stimulus {
        name,
        label: parts.join("  "),
        levels,
        overrides,
    }
}

fn variation(text: &str) -> Result<(String, Vec<f32>), String> {
    let (name, values) = text
        .rsplit_once('=')
        .ok_or("write a name and its values, as in head_yaw=-30,0,30 or intensity=0.2:1:0.2")?;
    let values = match values.split(':').collect::<Vec<_>>()[..] {
        [from, to, step] => {
            let (from, to, step) = (number(from)?, number(to)?, number(step)?);
            let steps = ((to - from) / step + 1e-6).floor();
            if !(0.0..limits::FRAMES.most as f64).contains(&steps) {
                return Err("the step must lead from the first value to the last, in fewer than a million steps".into());
            }
            // Rounded, so that three steps of 0.1 from -0.3 are named 0.
            (0..=steps as usize)
                .map(|index| (((from + index as f64 * step) * 1e9).round() / 1e9) as f32 + 0.0)
                .collect()
        }
        _ => values.split(',').map(level).collect::<Result<_, _>>()?,
    };
    Ok((name.trim().to_owned(), values))
}
