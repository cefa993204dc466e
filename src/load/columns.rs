//! Names each of a take's columns: from its header, from the config, or by the rig's own order.

use crate::config::{Spanned, TrackSpec};
use crate::error::{Error, Result};
use crate::model::{Column, Take};
use crate::scene::{ChannelId, Channels, Control, Face, IncomingName, Rules};

/// The columns that play, with a name for each.
pub struct NamedColumns<'a> {
    pub columns: Vec<&'a Column>,
    pub names: Vec<IncomingName>,
}

impl<'a> NamedColumns<'a> {
    pub fn new(take: &'a Take, spec: &TrackSpec, channels: &Channels, face: &Face) -> Result<Self> {
        let mut named = Self::without_gestures(take, spec, channels, face)?;
        if spec.gestures {
            named.extend(Self::by_their_own_names(&take.gestures));
        }
        Ok(named)
    }

    fn extend(&mut self, more: Self) {
        self.columns.extend(more.columns);
        self.names.extend(more.names);
    }

    fn without_gestures(
        take: &'a Take,
        spec: &TrackSpec,
        channels: &Channels,
        face: &Face,
    ) -> Result<Self> {
        let is_as_recorded = spec.columns.is_none() && spec.rename.is_empty();
        if is_as_recorded && face.has_visemes() && !take.visemes.is_empty() {
            return Ok(Self::by_their_own_names(&take.visemes));
        }
        let mut named = Self {
            columns: take.columns.iter().collect(),
            names: column_names(take, spec, channels)?,
        };
        rename_columns(take, spec, channels, &mut named.names)?;
        // These go with the gaze, and are dropped if the config drops that.
        if named
            .names
            .iter()
            .any(|incoming| incoming.name == Control::GazeYaw.name())
        {
            named.extend(Self::by_their_own_names(&take.implied_columns));
        }
        Ok(named)
    }

    fn by_their_own_names(columns: &'a [Column]) -> Self {
        Self {
            columns: columns.iter().collect(),
            names: columns.iter().map(own_name).collect(),
        }
    }

    /// Whether this is a table that `player export` wrote for this rig, and that holds weights
    /// which posing would otherwise add a second time: those of the gaze, or of the rules.
    pub fn are_baked(&self, channels: &Channels, rules: &Rules) -> bool {
        let ids: Option<Vec<ChannelId>> = self
            .names
            .iter()
            .map(|incoming| channels.get(&incoming.name))
            .collect();
        let Some(ids) = ids else {
            return false;
        };
        let is_exported = |&id: &ChannelId| channels[id].kind.is_exported();
        let target_count = ids
            .iter()
            .filter(|id| channels.target_ids().contains(id))
            .count();
        let targets = channels.targets_for_list_of(target_count);
        let has_every_target = targets
            .clone()
            .all(|target| ids.get(target) == Some(&target));
        if !has_every_target || !ids.is_sorted() || !ids.iter().all(is_exported) {
            return false;
        }
        let is_ever_on = |target: usize| {
            self.columns[target]
                .keys
                .iter()
                .flatten()
                .any(|key| key.value != 0.0)
        };
        let has_gaze = [Control::GazeYaw, Control::GazePitch]
            .iter()
            .all(|&control| ids.contains(&channels.control(control)));
        (has_gaze && !targets.is_empty())
            || targets
                .into_iter()
                .any(|target| rules.derive(target) && is_ever_on(target))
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
