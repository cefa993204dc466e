//! Makes a trial of every combination of the factors' levels, as in a full factorial design.

use itertools::Itertools;

use super::factors::{Effect, Factor, Level};
use super::trials::{Trial, TrialList};
use crate::cli::frame_writer::Moment;
use crate::error::Result;
use crate::limits;
use crate::motion::{NamedValues, Overrides};
use crate::scene::Scene;

/// Every trial starts from `base`. The last factor varies fastest.
pub fn trials(scene: &Scene, mut factors: Vec<Factor>, base: &Moment) -> Result<TrialList> {
    let level_counts = factors.iter().map(|factor| factor.levels.len());
    let count = limits::FRAMES.check(level_counts.fold(1, usize::saturating_mul))?;

    let mut columns = Vec::new();
    for factor in &mut factors {
        if scene.channels.get(&factor.name).is_none() {
            columns.push(factor.name.clone());
            columns.append(&mut factor.extra_columns);
            continue;
        }
        // The manifest has a column for every channel already.
        for level in &mut factor.levels {
            level.cells.clear();
        }
    }
    let levels = factors.iter().map(|factor| &factor.levels);
    let combinations = levels.multi_cartesian_product();
    Ok(TrialList {
        columns,
        trials: Vec::from_iter(combinations.map(|levels| trial(scene, &levels, base))),
        group_size: count / factors[0].levels.len(),
    })
}

/// `levels` has one level of each factor.
fn trial(scene: &Scene, levels: &[&Level], base: &Moment) -> Trial {
    let mut expression = NamedValues::new();
    let mut varied = NamedValues::new();
    let mut intensity = 1.0;
    for level in levels {
        match &level.effect {
            Effect::Pose(weights) => expression.extend(scene.by_name(weights)),
            Effect::Value(channel, value) => {
                varied.extend([(scene.channels.key(*channel), *value)])
            }
            Effect::Intensity(value) => intensity *= value,
        }
    }
    // A channel that is varied has that value, whatever a pose says.
    expression.retain(|name, _| !varied.contains_key(name));
    for weight in expression.values_mut() {
        *weight *= intensity;
    }
    let mut overrides = Overrides::clone(&base.overrides);
    overrides.set.extend(expression.clone());
    overrides.set.extend(varied);

    let labels = || levels.iter().map(|level| &level.label);
    Trial {
        name: labels().join("_"),
        label: labels().join("  "),
        cells: Vec::from_iter(levels.iter().flat_map(|level| level.cells.clone())),
        moment: Moment::new(base.time, overrides),
        expression,
    }
}
