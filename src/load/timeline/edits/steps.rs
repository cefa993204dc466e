//! Applies `only`, `except`, `neutral`, `gains` and `articulation` to a take.

use super::joints;
use super::names::Selector;
use super::rest::{RestFinder, is_measured};
use super::settings::{Unedited, track_calibration};
use crate::config::TrackSpec;
use crate::curve::Keys;
use crate::error::{Error, Result};
use crate::facs::au;
use crate::model::{Column, Take};
use crate::scene::{Layer, Routing, Scale};
use crate::speech::makes_contact;

/// `routing` says what the `columns` drive. `layer` has the take's joints and lip seal, and no curves
/// for its columns yet.
pub fn apply(
    spec: &TrackSpec,
    take: &Take,
    columns: &[&Column],
    routing: &mut Routing,
    layer: &mut Layer,
    selector: &Selector,
    warnings: &mut Vec<Error>,
) -> Result<()> {
    check_kind_of_take(spec, take)?;
    let inputs = Vec::from_iter(columns.iter().map(|column| column.name.as_str()));
    let unedited = Unedited {
        inputs: &inputs,
        routing,
        joints: layer,
    };
    let calibration = track_calibration(spec, &unedited, selector, warnings)?;
    let finder = match &spec.neutral {
        Some(written) => RestFinder::new(written, layer.duration)?,
        None => None,
    };

    if let Some(finder) = &finder {
        measure_rests(finder, columns, routing, selector);
    }
    if let Some(articulation) = &spec.articulation {
        articulate(articulation.value.0, take, columns, routing);
    }
    let divider = selector.divider();
    calibration.apply(routing, &inputs, divider);
    joints::apply(layer, &calibration, finder.as_ref(), selector);
    // The seal belongs with the unit that presses the lips on p, b and m.
    let mut lips = divider.pieces(selector.channels.unit(au::LIP_PRESSOR, None));
    if lips.all(|piece| calibration.gain_of(piece, &inputs) == 0.0) {
        layer.lip_seal = None;
    }

    let is_empty =
        routing.mixes.is_empty() && layer.curves.is_empty() && layer.rotations.is_empty();
    if let Some(list) = spec.only.as_ref().or(spec.except.as_ref())
        && is_empty
        && take.sound.is_none()
    {
        warnings.push(list.error("this leaves the track nothing to drive"));
    }
    Ok(())
}

fn check_kind_of_take(spec: &TrackSpec, take: &Take) -> Result<()> {
    let is_speech = !take.cues.is_empty();
    if let Some(written) = spec.articulation.as_ref().filter(|_| !is_speech) {
        let error = written.error("`articulation` goes with a sound, or with timed mouth shapes");
        return Err(error.help("for this take, write `gains = { mouth = ... }`"));
    }
    if let Some(written) = spec.neutral.as_ref().filter(|_| is_speech) {
        let error = written.error("`neutral` goes with a captured face, and this track is speech");
        return Err(error.help("remove it: the mouth rests at 0 already"));
    }
    Ok(())
}

fn measure_rests(
    finder: &RestFinder,
    columns: &[&Column],
    routing: &mut Routing,
    selector: &Selector,
) {
    for mix in routing
        .mixes
        .iter_mut()
        .filter(|mix| is_measured(mix.channel, selector))
    {
        for feed in &mut mix.feeds {
            // A column with a bad cell is reported later, if it plays.
            let Column {
                keys: Ok(keys),
                ease,
                ..
            } = columns[feed.source]
            else {
                continue;
            };
            let keys = Keys::new(keys.clone(), *ease);
            let value_at = |time| keys.at(time);
            feed.rest = Some(match feed.scale {
                Scale::Weight { .. } => finder.of_weight(selector.region_of(mix.channel), value_at),
                Scale::Signed { .. } => finder.median(value_at),
            });
        }
    }
}

/// Scales the mouth's movement, and not that of the gestures.
fn articulate(articulation: f64, take: &Take, columns: &[&Column], routing: &mut Routing) {
    for feed in routing.mixes.iter_mut().flat_map(|mix| &mut mix.feeds) {
        let column = columns[feed.source];
        let is_a_gesture = take.gestures.iter().any(|own| own.name == column.name);
        if !is_a_gesture && !makes_contact(column) {
            feed.gain *= articulation;
        }
    }
}
