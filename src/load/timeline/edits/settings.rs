//! Makes a calibration of a track's keys or of `[live]`'s, and says which names have no effect.

use itertools::Itertools;

use super::joints::has_rotation;
use super::names::Selector;
use crate::config::{LiveSpec, Names, NeutralSpec, Spanned, Table, TrackSpec};
use crate::error::{Error, Result};
use crate::facs::FaceRegion;
use crate::scene::{Calibration, ChannelKind, Layer, Piece, Routing, Selection, Setting};

/// A warning names no more channels than this.
const MAX_LISTED: usize = 12;

/// What a take drives before it is edited.
pub struct Unedited<'a> {
    /// The names of its columns, as the file has them.
    pub inputs: &'a [&'a str],
    pub routing: &'a Routing,
    pub joints: &'a Layer,
}

/// A sender's names are not known until it sends, so a name has to mean something by itself. The
/// window writes `neutral` from whatever is sent, so there an unknown name is only a warning.
pub fn live_calibration(
    spec: &LiveSpec,
    selector: &Selector,
    warnings: &mut Vec<Error>,
) -> Result<Calibration> {
    let mut calibration = Calibration {
        gains: settings(&spec.gains, |gain| gain.0, &[], selector)?,
        ..Calibration::default()
    };
    for (name, rest) in &spec.neutral {
        let found = name.check(|name| selector.find(name, &[]));
        calibration.neutral.push(Setting {
            name: name.value.clone(),
            selection: found
                .map_err(|error| warnings.push(error))
                .unwrap_or_default(),
            value: rest.value,
        });
    }
    Ok(calibration)
}

pub fn track_calibration(
    spec: &TrackSpec,
    take: &Unedited,
    selector: &Selector,
    warnings: &mut Vec<Error>,
) -> Result<Calibration> {
    let mut calibration = Calibration::default();
    if let Some(names) = &spec.only {
        if names.names().is_empty() {
            let error = names.error("`only` is empty, so nothing would play");
            return Err(error.help("remove it to play everything, or write `mute = true`"));
        }
        calibration.only = Some(selections(names, take, selector, warnings)?);
    }
    if let Some(names) = &spec.except {
        calibration.except = selections(names, take, selector, warnings)?;
    }
    warnings.extend(unplaced_warning(spec, &calibration, take, selector));

    calibration.gains = settings(&spec.gains, |gain| gain.0, take.inputs, selector)?;
    for (name, gain) in spec.gains.keys().zip(&calibration.gains) {
        if !take.has_input_for(gain, selector) && !take.has_rotation_in(&gain.selection) {
            warnings.push(no_effect_warning(name));
        }
    }
    if let Some(NeutralSpec::Values(table)) = spec.neutral.as_deref() {
        calibration.neutral = settings(table, |&value| value, take.inputs, selector)?;
        for (name, rest) in table.keys().zip(&calibration.neutral) {
            if !take.has_input_for(rest, selector) {
                warnings.push(no_effect_warning(name));
            }
        }
    }
    Ok(calibration)
}

fn settings<T>(
    table: &Table<Spanned<T>>,
    number: impl Fn(&T) -> f64,
    inputs: &[&str],
    selector: &Selector,
) -> Result<Vec<Setting>> {
    let mut settings = Vec::new();
    for (name, written) in table {
        let mut setting = Setting {
            name: name.value.clone(),
            selection: Selection::default(),
            value: number(&written.value),
        };
        if name.is_empty() || !inputs.iter().any(|input| setting.is_named(input)) {
            setting.selection = name.check(|name| selector.find(name, inputs))?;
        }
        settings.push(setting);
    }
    Ok(settings)
}

/// What each name in `only` or `except` stands for. A column stands for the channels that it drives.
fn selections(
    names: &Spanned<Names>,
    take: &Unedited,
    selector: &Selector,
    warnings: &mut Vec<Error>,
) -> Result<Vec<Selection>> {
    let mut selections = Vec::new();
    for name in names.names() {
        let is_a_region = FaceRegion::named(&name).is_some();
        let is_named = |input: &&str| !name.is_empty() && name.eq_ignore_ascii_case(input);
        let mut selection = Selection::default();
        if is_a_region || !take.inputs.iter().any(is_named) {
            selection = name.check(|name| selector.find(name, take.inputs))?;
        }
        for mix in &take.routing.mixes {
            if mix
                .feeds
                .iter()
                .any(|feed| is_named(&take.inputs[feed.source]))
            {
                selection.add(mix.channel);
            }
        }
        if !is_a_region
            && !take.has_curve_in(&selection, selector)
            && !take.has_rotation_in(&selection)
        {
            warnings.push(no_effect_warning(&name));
        }
        selections.push(selection);
    }
    Ok(selections)
}

fn no_effect_warning(name: &Spanned<String>) -> Error {
    name.error(format!(
        "`{name}` has no effect, since this track has no curve of its own for it"
    ))
}

/// Names the targets that a region can neither take nor leave, unless the user has placed them.
fn unplaced_warning(
    spec: &TrackSpec,
    calibration: &Calibration,
    take: &Unedited,
    selector: &Selector,
) -> Option<Error> {
    let is_a_region = |name: &Spanned<String>| FaceRegion::named(name).is_some();
    let mut lists = spec.only.iter().chain(&spec.except);
    let list = lists.find(|list| list.names().iter().any(is_a_region))?;

    let named = calibration.only.iter().flatten().chain(&calibration.except);
    let is_unplaced = |piece: &Piece| {
        selector.channels[piece.part].kind == ChannelKind::Target
            && selector.region_of(piece.part).is_none()
            && !named.clone().any(|selection| selection.has(*piece))
    };
    let targets = take
        .pieces(selector)
        .filter(is_unplaced)
        .map(|piece| piece.part);
    let mut names = targets.unique().map(|target| selector.channels.key(target));
    let mut listed = names.by_ref().take(MAX_LISTED).join(", ");
    match names.count() {
        _ if listed.is_empty() => return None,
        0 => {}
        more => listed += &format!(" and {more} more"),
    }
    let outcome = if spec.only.is_some() {
        "do not play"
    } else {
        "still play"
    };
    let warning = list.error(format!(
        "these shapes belong to no one region of the face, and {outcome}: {listed}"
    ));
    Some(
        warning.help(
            "list them by name in `only` or `except`, or give them units under [action_units]",
        ),
    )
}

impl Unedited<'_> {
    /// All that its columns and its joints' single curves drive.
    fn pieces(&self, selector: &Selector) -> impl Iterator<Item = Piece> {
        let of_columns = self.routing.mixes.iter().map(|mix| mix.channel);
        let of_joints = self.joints.curves.iter().map(|line| line.channel);
        let divider = selector.divider();
        of_columns
            .chain(of_joints)
            .flat_map(move |channel| divider.pieces(channel))
    }

    fn has_curve_in(&self, selection: &Selection, selector: &Selector) -> bool {
        self.pieces(selector).any(|piece| selection.has(piece))
    }

    fn has_input_for(&self, setting: &Setting, selector: &Selector) -> bool {
        self.inputs.iter().any(|input| setting.is_named(input))
            || self.has_curve_in(&setting.selection, selector)
    }

    fn has_rotation_in(&self, selection: &Selection) -> bool {
        let mut rotations = self.joints.rotations.iter();
        rotations.any(|line| has_rotation(selection, line.first_channel))
    }
}
