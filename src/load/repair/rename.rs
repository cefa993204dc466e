//! Renames targets. All the lines do so at once, so two targets can exchange their names.

use std::collections::HashMap;

use crate::config::{RepairSpec, Table};
use crate::error::Result;
use crate::load::rig::find_target;
use crate::model::{ShapeRole, UniqueNames};
use crate::rig::Rig;

/// A target keeps its place in the list, and answers to its old name too if that is now free.
pub fn apply(lines: &Table<RepairSpec>, rig: &mut Rig) -> Result<()> {
    let mut new_names = HashMap::new();
    for (name, line) in lines {
        let Some(old_name) = &line.was else {
            continue;
        };
        let target = find_target(rig, old_name)?;
        if let Some(first) =
            new_names.insert(rig.targets.keys()[target].clone(), name.value.clone())
        {
            let error = old_name.error(format!("`{old_name}` is already renamed to `{first}`"));
            return Err(error.help("to make a copy of it, use `from`"));
        }
    }
    for (copy, &original) in (rig.own_target_count..).zip(&rig.copied_targets) {
        let names = rig.targets.keys();
        let (own, original) = (&names[copy], &names[original]);
        // A copy is named `MESH.SHAPE`.
        if let Some(new_name) = new_names.get(original)
            && let Some(mesh) = own.strip_suffix(original)
        {
            let renamed = format!("{mesh}{new_name}");
            new_names.entry(own.clone()).or_insert(renamed);
        }
    }
    for (name, line) in lines {
        let is_taken =
            rig.targets.contains_key(&name.value) && !new_names.contains_key(&name.value);
        if line.was.is_some() && is_taken {
            let error = name.error(format!("the rig already has a target called `{name}`"));
            return Err(error.help("rename that one too, or use `from` to replace its shape"));
        }
    }

    let rename = |name: &mut String| {
        if let Some(new_name) = new_names.get(name) {
            name.clone_from(new_name);
        }
    };
    let mut names = UniqueNames::default();
    let old_targets = std::mem::take(&mut rig.targets);
    for (mut name, rest_weight) in old_targets.clone() {
        rename(&mut name);
        rig.targets.insert(names.claim(&name), rest_weight);
    }
    for (target, (old_name, _)) in old_targets.into_iter().enumerate() {
        if !rig.targets.contains_key(&old_name) {
            rig.target_aliases.insert(old_name, target);
        }
    }
    for role in rig.roles.values_mut() {
        if let ShapeRole::Inbetween { of, .. } = role {
            rename(of);
        }
    }
    for material in rig.meshes.iter_mut().flat_map(|mesh| &mut mesh.materials) {
        for change in &mut material.changes {
            rename(&mut change.expression);
        }
    }
    Ok(())
}
