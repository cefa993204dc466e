//! Turns `--each`, `--poses`, `--morph` and `--vary` into the factors of a batch: the things that
//! vary, each with the list of levels that it takes.

use std::path::PathBuf;

use indexmap::IndexMap;
use itertools::Itertools;

use crate::cli::args::{parse_level, parse_number};
use crate::error::{Error, Result};
use crate::facs::{self, Region, Side, Unit};
use crate::formats::csv_cells::{as_number, as_text};
use crate::load::read_pose_file;
use crate::platform::Disk;
use crate::scene::{ChannelId, ChannelWeight, ChannelWeights, Scene, parse_pose};
use crate::{files, limits};

/// The factor that scales whole poses.
const INTENSITY: &str = "intensity";

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
pub struct FactorArgs {
    /// One picture for each emotion, action unit or target, alone on a face at rest; can repeat
    #[arg(long, value_name = "KIND")]
    each: Vec<Each>,
    /// One picture for each .weights file, on a face at rest
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub poses: Vec<PathBuf>,
    /// N even steps from pose A to pose B, both included, as in happy,anger,11; can repeat
    #[arg(long, value_name = "A,B,N", value_parser = parse_morph)]
    morph: Vec<Morph>,
    /// One picture for each value of a channel, or of `intensity`, which scales the poses:
    /// NAME=FROM:TO:STEP or NAME=A,B,C; can repeat
    #[arg(long, value_name = "NAME=VALUES", value_parser = parse_variation)]
    vary: Vec<(String, Vec<f32>)>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Each {
    Emotions,
    Aus,
    Targets,
}

#[derive(Clone)]
struct Morph {
    ends: [String; 2],
    step_count: usize,
}

pub struct Factor {
    pub name: String,
    /// The factor's columns in the manifest, after the one that has its name.
    pub extra_columns: Vec<String>,
    pub levels: Vec<Level>,
}

pub struct Level {
    /// The level's part of a file name or a caption, such as `sad` or `head_yaw=30`.
    pub label: String,
    /// The level's text in each of its factor's columns.
    pub cells: Vec<String>,
    pub effect: Effect,
}

/// What a level does to the face.
pub enum Effect {
    Pose(ChannelWeights),
    Value(ChannelId, f32),
    /// Scales the poses that the other factors give.
    Intensity(f32),
}

impl Factor {
    fn new(name: &str, levels: impl IntoIterator<Item = Level>) -> Self {
        Self {
            name: name.to_owned(),
            extra_columns: Vec::new(),
            levels: Vec::from_iter(levels),
        }
    }
}

impl Level {
    fn pose(name: String, weights: ChannelWeights) -> Self {
        Self {
            cells: vec![as_text(&name)],
            label: name,
            effect: Effect::Pose(weights),
        }
    }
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
            let mut levels = Vec::new();
            for file in &self.poses {
                let weights = read_pose_file(&Disk, &scene.channels, file)?;
                levels.push(Level::pose(files::stem(file), weights));
            }
            factors.push(Factor::new("pose", levels));
        }
        for (name, values) in &self.vary {
            if factors.iter().any(|factor| factor.name == *name) {
                let error = Error::new(format!("`{name}` is varied twice"));
                return Err(error.help("give all its values to one --vary"));
            }
            factors.push(self.varied_factor(scene, name, values)?);
        }
        if let Some(empty) = factors.iter().find(|factor| factor.levels.is_empty()) {
            let message = format!("this scene has no {} to make a picture of", empty.name);
            return Err(Error::new(message));
        }
        Ok(factors)
    }

    fn morph_factor(&self, scene: &Scene) -> Result<Factor> {
        // Each morph is within the limit, but together they may not be.
        limits::FRAMES.check(self.morph.iter().map(|morph| morph.step_count).sum())?;
        let mut levels = Vec::new();
        for Morph { ends, step_count } in &self.morph {
            let [first, second] = ends;
            let from = parse_pose(&scene.channels, first)?;
            let to = parse_pose(&scene.channels, second)?;
            let digits = step_count.to_string().len();
            for step in 1..=*step_count {
                let fraction = (step - 1) as f32 / (step_count - 1) as f32;
                let name = format!("{first}-{second}_{step:0digits$}");
                let mut level = Level::pose(name, lerp(&from, &to, fraction));
                level.cells.extend([step.to_string(), as_number(fraction)]);
                levels.push(level);
            }
        }
        Ok(Factor {
            extra_columns: vec!["morph_step".into(), "morph_fraction".into()],
            ..Factor::new("morph", levels)
        })
    }

    fn varied_factor(&self, scene: &Scene, name: &str, values: &[f32]) -> Result<Factor> {
        let mut channel = None;
        if name != INTENSITY || !self.has_poses() {
            let help = "`intensity` scales what --each, --poses and --morph give";
            channel = Some(
                scene
                    .channels
                    .find(name)
                    .map_err(|error| error.help(help))?,
            );
        }
        let level = |&value: &f32| Level {
            label: format!("{name}={value}"),
            cells: vec![value.to_string()],
            effect: channel.map_or(Effect::Intensity(value), |id| Effect::Value(id, value)),
        };
        Ok(Factor::new(name, values.iter().map(level)))
    }
}

impl Each {
    fn factor(self, scene: &Scene) -> Factor {
        let (name, channels) = match self {
            Self::Emotions => ("emotion", scene.channels.emotion_ids().collect()),
            Self::Aus => ("au", shown_units(scene)),
            Self::Targets => ("target", scene.channels.target_ids().collect()),
        };
        let level = |channel: ChannelId| {
            let name = scene.channels[channel].name.clone();
            Level::pose(name, vec![ChannelWeight::full(channel)])
        };
        Factor::new(name, channels.into_iter().map(level))
    }
}

fn lerp(from: &[ChannelWeight], to: &[ChannelWeight], fraction: f32) -> ChannelWeights {
    let mut sums = IndexMap::new();
    for (pose, share) in [(from, 1.0 - fraction), (to, fraction)] {
        for entry in pose {
            *sums.entry(entry.channel).or_insert(0.0) += share * entry.weight;
        }
    }
    sums.into_iter()
        .map(|(channel, weight)| ChannelWeight { channel, weight })
        .collect()
}

/// Cuts the factors of `--each` down to the levels that are named, in that order. A factor that has
/// none of the names keeps all of its levels.
fn keep_only(scene: &Scene, names: &[String], factors: &mut [Factor]) -> Result<()> {
    let mut kept: Vec<Vec<Level>> = factors.iter().map(|_| Vec::new()).collect();
    for name in names {
        let spellings = [
            name.clone(),
            format!("emotion:{name}"),
            format!("AU{name}"),
            format!("AU{name}L"),
            format!("{name}L"),
        ];
        let wanted = spellings.map(|spelling| scene.channels.get(&spelling));
        let is_named = |level: &Level| match &level.effect {
            Effect::Pose(weights) => wanted.contains(&Some(weights[0].channel)),
            _ => false,
        };
        let found = factors
            .iter()
            .enumerate()
            .find_map(|(index, factor)| Some((index, factor.levels.iter().position(is_named)?)));
        let Some((factor, level)) = found else {
            let levels = factors.iter().flat_map(|factor| &factor.levels);
            let labels = levels.map(|level| level.label.clone());
            let unknown = || Error::unknown("name for --only", name, labels);
            return Err(facs::unshown_unit_error(name).unwrap_or_else(unknown));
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

/// The channels of the rig's facial action units. A unit that needs a side gets the left one.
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
    if let Some([first, second, count]) = text.split(',').map(str::trim).collect_array()
        && let Ok(step_count) = count.parse()
        && (2..=limits::FRAMES.max).contains(&step_count)
    {
        return Ok(Morph {
            ends: [first.into(), second.into()],
            step_count,
        });
    }
    Err("write two poses and a number of steps from 2 up, as in happy,anger,11".into())
}

fn parse_variation(text: &str) -> Result<(String, Vec<f32>), String> {
    let Some((name, values)) = text.rsplit_once('=') else {
        let help = "write a name and its values, as in head_yaw=-30,0,30 or intensity=0.2:1:0.2";
        return Err(help.into());
    };
    let values = match values.split(':').collect_array() {
        Some([from, to, step]) => {
            range(parse_number(from)?, parse_number(to)?, parse_number(step)?)?
        }
        None => values.split(',').map(parse_level).try_collect()?,
    };
    Ok((name.trim().to_owned(), values))
}

/// Evenly spaced values, with `from` and `to` both included.
fn range(from: f64, to: f64, step: f64) -> Result<Vec<f32>, String> {
    /// A margin, in steps, that keeps rounding from losing the last value.
    const SLACK: f64 = 1e-6;
    let step_count = ((to - from) / step + SLACK).floor();
    if !(0.0..limits::FRAMES.max as f64).contains(&step_count) {
        let help = "the step must lead from the first value to the last, \
                    in fewer than a million steps";
        return Err(help.into());
    }
    let values = (0..=step_count as usize).map(|index| from + index as f64 * step);
    Ok(values.map(without_rounding_error).collect())
}

/// Values go into file names, where three steps of 0.1 from -0.3 must read `0`.
fn without_rounding_error(value: f64) -> f32 {
    let rounded = ((value * 1e9).round() / 1e9) as f32;
    // Adding zero turns -0 into 0.
    rounded + 0.0
}
