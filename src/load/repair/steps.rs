//! The order of repairs: names first, then shapes, then weights at rest. The new shapes are cached,
//! so a reload that changes neither the rig nor a repair works none of them out again.

use indexmap::IndexMap;

use super::rename;
use super::reshape::Reshaper;
use crate::borrow::UserLandmarks;
use crate::config::{EVERY_TARGET, RepairSpec, Spanned, Table};
use crate::error::Result;
use crate::limits;
use crate::load::rig::find_target;
use crate::memo::Memo;
use crate::rig::{Mesh, Rig};

#[derive(Default)]
pub struct Repairer {
    /// The repaired meshes, and what they were made from.
    last: Option<(Inputs, Vec<Mesh>)>,
}

#[derive(PartialEq)]
struct Inputs {
    meshes: Vec<Mesh>,
    names: Vec<String>,
    lines: Vec<String>,
    landmarks: UserLandmarks,
}

/// The lines, by the indices of their targets.
type Lines<'a> = IndexMap<usize, (&'a Spanned<String>, &'a RepairSpec)>;

impl Repairer {
    pub fn apply(
        &mut self,
        written: &Table<RepairSpec>,
        landmarks: &UserLandmarks,
        rig: &mut Rig,
    ) -> Result<()> {
        if written.is_empty() {
            return Ok(());
        }
        written.iter().try_for_each(check_keys)?;
        rename::apply(written, rig)?;
        let lines = find_or_add_targets(written, rig)?;
        let inputs = Inputs {
            meshes: rig.meshes.clone(),
            names: rig.targets.keys().cloned().collect(),
            lines: Vec::from_iter(written.iter().map(|(name, line)| line.line(name))),
            landmarks: landmarks.clone(),
        };
        match &self.last {
            Some((last, meshes)) if *last == inputs => rig.meshes = meshes.clone(),
            _ => reshape_all(&lines, landmarks, rig)?,
        }
        self.last = Some((inputs, rig.meshes.clone()));
        rig.forget_measurements();

        let for_all = written.get(&Spanned::from(EVERY_TARGET.to_owned()));
        if let Some(weight) = for_all.and_then(|line| line.rest) {
            rig.targets.values_mut().for_each(|own| *own = weight);
        }
        for (&target, (_, line)) in &lines {
            for copy in rig.with_copies(target) {
                rig.targets[copy] = line.rest.unwrap_or(rig.targets[copy]);
            }
        }
        Ok(())
    }
}

fn check_keys((name, line): (&Spanned<String>, &RepairSpec)) -> Result<()> {
    if name.value == EVERY_TARGET && (line.reshapes() || line.was.is_some()) {
        return Err(name.error("the line for every target takes only `rest` and `accept`"));
    }
    if name.trim().is_empty() {
        return Err(name.error("a target needs a name"));
    }
    if line.source_count() > 1 {
        let error = name.error("a line takes only one of `from`, `mirror` and `borrow`");
        return Err(error.help("give each a line and a name, and add those up with `from`"));
    }
    Ok(())
}

/// New targets come after all the others, so that lists of weights keep their order.
fn find_or_add_targets<'a>(written: &'a Table<RepairSpec>, rig: &mut Rig) -> Result<Lines<'a>> {
    let mut lines = Lines::new();
    for (name, line) in written
        .iter()
        .filter(|(name, _)| name.value != EVERY_TARGET)
    {
        if line.source_count() > 0 && !rig.targets.contains_key(&name.value) {
            if source_names(line).any(|source| source == *name) {
                return Err(name.error(format!(
                    "the rig has no `{name}`, so that cannot be made from itself"
                )));
            }
            rig.target_aliases.shift_remove(&name.value);
            rig.targets.insert(name.value.clone(), 0.0);
        }
        // A line may accept a missing shape or a column, or be empty to cancel an inherited line.
        if !line.reshapes()
            && line.rest.is_none()
            && line.accept.iter().all(|kind| kind.is_of_absence())
        {
            continue;
        }
        let help = "to make a new target, give it `from`, `mirror` or `borrow`";
        let target = find_target(rig, name).map_err(|error| error.help(help))?;
        if let Some((first, _)) = lines.insert(target, (name, line)) {
            return Err(name.error(format!("`{name}` is the same target as `{first}`")));
        }
    }
    limits::TARGETS.check(rig.targets.len())?;
    Ok(lines)
}

/// A line waits for those of the targets that it starts from, wherever they are in the section.
fn reshape_all(lines: &Lines, landmarks: &UserLandmarks, rig: &mut Rig) -> Result<()> {
    let anatomy = Memo::default();
    let mut waiting = lines.clone();
    waiting.retain(|_, (_, line)| line.reshapes());
    while let Some((_, (first_name, _))) = waiting.first() {
        let is_ready = |(&target, (_, line)): (&usize, &(_, &RepairSpec))| {
            let mut sources = source_names(line).filter_map(|name| find_target(rig, &name).ok());
            sources.all(|source| source == target || !waiting.contains_key(&source))
        };
        let Some(ready) = waiting.iter().position(is_ready) else {
            let error = first_name.error("these repairs start from each other, in a circle");
            return Err(error.help("to exchange two shapes, give each the other as `was`"));
        };
        let Some((target, (name, line))) = waiting.shift_remove_index(ready) else {
            break;
        };
        let reshaper = Reshaper {
            rig,
            landmarks,
            anatomy: &anatomy,
        };
        let deltas = reshaper.deltas(target, line)?;
        for (mesh, (target, deltas)) in rig.meshes.iter_mut().zip(deltas) {
            mesh.set_deltas(target, deltas);
            name.check(|_| limits::DELTAS.check(mesh.delta_count()))?;
        }
    }
    Ok(())
}

/// The targets that a line starts from.
fn source_names(line: &RepairSpec) -> impl Iterator<Item = Spanned<String>> {
    let summed = line.from.iter().flat_map(|sources| sources.gains());
    summed.map(|(name, _)| name).chain(line.mirror.clone())
}
