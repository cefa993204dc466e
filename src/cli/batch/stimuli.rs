//! Makes a stimulus of every combination of a batch's levels, each with a name of its own.

use std::collections::HashSet;

use super::factors::{Factor, Level};
use crate::cli::frame_writer::Moment;
use crate::error::Result;
use crate::limits;
use crate::motion::{NamedValues, Overrides};
use crate::scene::Scene;

pub struct StimulusSet {
    pub factors: Vec<Factor>,
    /// The last factor varies fastest.
    pub stimuli: Vec<Stimulus>,
    /// The moment of the scene that they all show, in seconds.
    time: f64,
}

pub struct Stimulus {
    /// For each factor, an index of its levels.
    pub level_indices: Vec<usize>,
    pub overrides: Overrides,
    /// The part of those that its poses give, which a clip fades in.
    pub expression: NamedValues,
    /// The caption on a sheet.
    pub label: String,
    file_stem: String,
}

impl StimulusSet {
    /// Every stimulus starts from `base`.
    pub fn new(scene: &Scene, factors: Vec<Factor>, base: &Overrides, time: f64) -> Result<Self> {
        let mut count: usize = 1;
        for factor in &factors {
            count = count.saturating_mul(factor.levels.len());
        }
        limits::FRAMES.check(count)?;

        let mut stimuli = Vec::with_capacity(count);
        // In lower case, since some file systems ignore letter case.
        let mut used_stems = HashSet::new();
        for index in 0..count {
            let mut stimulus = Stimulus::new(scene, &factors, combination(&factors, index), base);
            while !used_stems.insert(stimulus.file_stem.to_lowercase()) {
                stimulus.file_stem += &format!("_{index}");
            }
            stimuli.push(stimulus);
        }
        Ok(Self {
            factors,
            stimuli,
            time,
        })
    }

    /// One for each stimulus.
    pub fn moments(&self) -> Vec<Moment<'_>> {
        self.stimuli
            .iter()
            .map(|stimulus| Moment {
                time: self.time,
                overrides: &stimulus.overrides,
            })
            .collect()
    }
}

/// The digits of `index` in a mixed radix, where each factor is one place.
fn combination(factors: &[Factor], mut index: usize) -> Vec<usize> {
    let mut level_indices = vec![0; factors.len()];
    for (place, factor) in factors.iter().enumerate().rev() {
        level_indices[place] = index % factor.levels.len();
        index /= factor.levels.len();
    }
    level_indices
}

impl Stimulus {
    fn new(scene: &Scene, factors: &[Factor], level_indices: Vec<usize>, base: &Overrides) -> Self {
        let mut levels = Vec::new();
        let mut descriptions = Vec::new();
        for (factor, &index) in factors.iter().zip(&level_indices) {
            let level = &factor.levels[index];
            levels.push(level);
            descriptions.push(match level {
                Level::Pose { name, .. } => name.clone(),
                Level::Value { value, .. } | Level::Intensity(value) => {
                    format!("{}={value}", factor.name)
                }
            });
        }
        let expression = expression_of(scene, &levels);
        Self {
            level_indices,
            overrides: overrides_for(scene, &levels, &expression, base),
            expression,
            label: descriptions.join("  "),
            file_stem: safe_file_stem(&descriptions.join("_")),
        }
    }

    pub fn file_name(&self, extension: &str) -> String {
        format!("{}.{extension}", self.file_stem)
    }
}

fn expression_of(scene: &Scene, levels: &[&Level]) -> NamedValues {
    let mut intensity = 1.0;
    let mut expression = NamedValues::new();
    for level in levels {
        match level {
            Level::Pose { weights, .. } => expression.extend(scene.by_name(weights)),
            Level::Intensity(value) => intensity *= value,
            Level::Value { .. } => {}
        }
    }
    for weight in expression.values_mut() {
        *weight *= intensity;
    }
    // A channel that is varied has that value, whatever a pose says.
    for level in levels {
        if let Level::Value { channel, .. } = level {
            expression.shift_remove(&scene.channels.key(*channel));
        }
    }
    expression
}

fn overrides_for(
    scene: &Scene,
    levels: &[&Level],
    expression: &NamedValues,
    base: &Overrides,
) -> Overrides {
    let mut overrides = base.clone();
    overrides.set.extend(expression.clone());
    for level in levels {
        if let Level::Value { channel, value } = level {
            overrides.set.insert(scene.channels.key(*channel), *value);
        }
    }
    overrides
}

/// A name that cannot leave its folder, hide its file, or be taken for an option.
fn safe_file_stem(name: &str) -> String {
    let is_unsafe = |letter: char| !letter.is_alphanumeric() && !"_-.=+".contains(letter);
    let stem = name.replace(is_unsafe, "_");
    if stem.starts_with(char::is_alphanumeric) {
        stem
    } else {
        format!("_{stem}")
    }
}
