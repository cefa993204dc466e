//! Names each of a take's columns: from its header, from the config, or by the rig's own order.

use crate::config::{Spanned, TrackSpec};
use crate::error::{Error, Result};
use crate::model::{Column, Take};
use crate::scene::{ChannelId, Channels, Control, Face, IncomingName, Rules};

/// The columns that play, with a name for each.
#[derive(Default)]
pub struct NamedColumns<'a> {
    pub columns: Vec<&'a Column>,
    pub names: Vec<IncomingName>,
}

impl<'a> NamedColumns<'a> {
    pub fn new(take: &'a Take, spec: &TrackSpec, channels: &Channels, face: &Face) -> Result<Self> {
        let mut named = Self::default();
        let is_as_recorded = spec.columns.is_none() && spec.rename.is_empty();
        if is_as_recorded && face.has_visemes() && !take.visemes.is_empty() {
            named.add(&take.visemes);
        } else {
            named.columns.extend(&take.columns);
            named.names = column_names(take, spec, channels)?;
            rename_columns(take, spec, channels, &mut named.names)?;
            // Derived columns, such as vergence, are dropped if the config drops the gaze.
            let gaze = Control::GazeYaw.name();
            if named.names.iter().any(|incoming| incoming.name == gaze) {
                named.add(&take.implied_columns);
            }
        }
        if spec.gestures {
            named.add(&take.gestures);
        }
        Ok(named)
    }

    /// Adds columns under their own names.
    fn add(&mut self, columns: &'a [Column]) {
        self.columns.extend(columns);
        self.names.extend(columns.iter().map(own_name));
    }

    /// Whether this is a table that `player export` wrote for this rig, and that holds weights
    /// which posing would otherwise add a second time: those of the gaze, or of the rules.
    pub fn are_baked(&self, channels: &Channels, rules: &Rules) -> bool {
        let ids = self
            .names
            .iter()
            .map(|incoming| channels.get(&incoming.name));
        let Some(ids) = ids.collect::<Option<Vec<ChannelId>>>() else {
            return false;
        };
        let is_exported = |&id: &ChannelId| channels[id].kind.is_exported();
        let is_a_target = |id: &&ChannelId| channels.target_ids().contains(id);
        let mut targets = channels.targets_for_list_of(ids.iter().filter(is_a_target).count());
        let starts_with_every_target = ids.starts_with(&Vec::from_iter(targets.clone()));
        if !starts_with_every_target || !ids.is_sorted() || !ids.iter().all(is_exported) {
            return false;
        }
        let is_ever_on = |target: usize| {
            let mut keys = self.columns[target].keys.iter().flatten();
            keys.any(|key| key.value != 0.0)
        };
        let has_control = |control| ids.contains(&channels.control(control));
        let has_gaze = has_control(Control::GazeYaw) && has_control(Control::GazePitch);
        (has_gaze && !targets.is_empty())
            || targets.any(|target| rules.derive(target) && is_ever_on(target))
    }
}

fn own_name(column: &Column) -> IncomingName {
    IncomingName {
        name: column.name.clone(),
        is_exact: false,
    }
}

/// Each column's name: from the config's `columns`, or else from the header. A table with neither
/// must have one column for each target, in order.
fn column_names(take: &Take, spec: &TrackSpec, channels: &Channels) -> Result<Vec<IncomingName>> {
    let count = take.columns.len();
    if let Some(written) = &spec.columns {
        if written.len() != count {
            let message = format!(
                "`columns` has {} names, but the track has {count} columns",
                written.len()
            );
            return Err(written.error(message));
        }
        return written
            .iter()
            .map(|name| written_name(name, channels))
            .collect();
    }
    if take.has_header {
        return Ok(take.columns.iter().map(own_name).collect());
    }
    let targets = channels.targets_for_list_of(count);
    if count != targets.len() {
        let message = format!(
            "this table has {count} columns and no header, but the scene has {} targets",
            targets.len()
        );
        return Err(Error::new(message)
            .help("add a header, or list the channels as `columns` under [[track]]"));
    }
    Ok(targets
        .map(|target| IncomingName {
            name: channels.key(target),
            is_exact: true,
        })
        .collect())
}

/// Applies the config's `rename`, which matches the header in any letter case.
fn rename_columns(
    take: &Take,
    spec: &TrackSpec,
    channels: &Channels,
    names: &mut [IncomingName],
) -> Result<()> {
    for (old_name, new_name) in &spec.rename {
        let mut is_found = false;
        for (name, column) in names.iter_mut().zip(&take.columns) {
            if column.name.eq_ignore_ascii_case(old_name) {
                *name = written_name(new_name, channels)?;
                is_found = true;
            }
        }
        if !is_found {
            return Err(old_name.unknown("column", take.columns.iter().map(|column| &column.name)));
        }
    }
    Ok(())
}

/// A name that the user gives a column. It must be a channel's, or empty to skip the column.
fn written_name(name: &Spanned<String>, channels: &Channels) -> Result<IncomingName> {
    if !name.is_empty() {
        name.check(|name| channels.find(name))?;
    }
    Ok(IncomingName {
        name: name.value.clone(),
        is_exact: true,
    })
}
