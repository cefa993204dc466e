//! A course's `input.txt` as a plan.

use super::dress;
use super::plan::{Plan, PlannedMesh};
use crate::error::Result;
use crate::facs::Unit;
use crate::files::{self, Text};
use crate::formats::course::scene::{self, Delta};
use crate::scene::assets::Assets;

pub fn convert(assets: &Assets, text: &Text) -> Result<Plan> {
    let source = scene::read(text)?;
    let folder = text.path.parent().unwrap_or(&text.path);
    let find = |name: &str| {
        assets
            .find_from(folder, name)
            .map_err(|error| text.place_on(name, error))
    };
    let target_name = |delta: &Delta| find(delta.target).map(|file| files::stem(&file));
    let unit = |id: i32| Unit::new(id.try_into().ok()?);
    let mut plan = Plan {
        warnings: source.warnings,
        ..Plan::default()
    };
    for &(file, texture) in &source.meshes {
        let targets = source
            .deltas
            .iter()
            .filter(|delta| delta.base.eq_ignore_ascii_case(file))
            .map(|delta| find(delta.target));
        plan.meshes.push(PlannedMesh {
            texture: texture.map(find).transpose()?,
            targets: targets.collect::<Result<_>>()?,
            ..PlannedMesh::new(find(file)?)
        });
    }
    let targets_of = |id: i32| {
        source
            .deltas
            .iter()
            .filter(|delta| delta.id == id)
            .map(target_name)
            .collect::<Result<Vec<_>>>()
    };
    for (id, unit) in source
        .deltas
        .iter()
        .filter_map(|delta| Some((delta.id, unit(delta.id)?)))
    {
        plan.units.push((unit, targets_of(id)?));
    }
    for (name, ids) in &source.emotions {
        let channels = ids
            .iter()
            .map(|&id| unit(id).map_or_else(|| targets_of(id), |unit| Ok(vec![unit.to_string()])));
        plan.emotions.retain(|(earlier, _)| earlier != name);
        plan.emotions.push((
            name.to_string(),
            channels.collect::<Result<Vec<_>>>()?.concat(),
        ));
    }
    dress::dress(assets, &mut plan, false)?;
    Ok(plan)
}
