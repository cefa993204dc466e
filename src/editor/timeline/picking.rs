//! Finds the take or the keys that the mouse is on, and selects keys.

use std::collections::HashMap;

use egui::{Pos2, Rect, Vec2};

use super::chart::Chart;
use super::takes::Grip;
use crate::curve::EasedKey;
use crate::editor::session::{FrameGrid, KeySet, Line, Session};

/// How near to a key or to the end of a bar a press must be to grab it.
const REACH: f32 = 7.0;

pub fn take_at(chart: &Chart, at: Pos2) -> Option<(usize, Grip)> {
    let mut areas = chart.bars.iter().map(|bar| chart.area_of(bar)).enumerate();
    let (index, area) = areas.find(|(_, area)| area.expand2(Vec2::X).contains(at))?;
    // A short bar keeps a middle to be moved by.
    let reach = REACH.min(area.width() / 4.0);
    let grip = match at.x {
        x if x < area.left() + reach => Grip::Start,
        x if x > area.right() - reach => Grip::End,
        _ => Grip::Middle,
    };
    Some((index, grip))
}

/// Selects the key at a place in the graph, or all the keys of a moment in the strip above it, and
/// returns their time. Keys that are selected already stay so, along with the rest of the selection.
/// With shift, the keys join the selection or leave it.
pub fn grab_keys(at: Pos2, is_shifted: bool, chart: &Chart, session: &mut Session) -> Option<f64> {
    /// Where keys lie on each other, the selected channel's wins by this much.
    const PREFERENCE: f32 = 3.0;
    let is_in_strip = chart.is_tall && chart.strip.contains(at);
    let distance = |place: Pos2| {
        if is_in_strip {
            (place.x - at.x).abs()
        } else {
            place.distance(at)
        }
    };
    let rank = |&(line, _, place): &(Line, EasedKey, Pos2)| {
        distance(place)
            - PREFERENCE * f32::from(!is_in_strip && Some(line.channel) == chart.selected_channel)
    };
    let script = &session.script;
    let near = chart
        .placed_keys(script)
        .filter(|&(_, _, place)| distance(place) < REACH);
    let (hit_line, hit, _) = near.min_by(|a, b| rank(a).total_cmp(&rank(b)))?;
    let grabbed = KeySet::matching(script, |line, key| match is_in_strip {
        true => chart.shows(line) && (key.time - hit.time).abs() < FrameGrid::TOLERANCE,
        false => line.name == hit_line.name && key == hit,
    });

    let old = &session.tools.selected_keys;
    let was_selected = grabbed.keys().all(|(name, key)| old.contains(name, key));
    let selection = KeySet::matching(script, |line, key| match grabbed.contains(line.name, key) {
        true => !(is_shifted && was_selected),
        false => (is_shifted || was_selected) && old.contains(line.name, key),
    });
    if !is_in_strip {
        session.tools.selected_channel = Some(hit_line.channel);
    }
    session.select_keys(selection);
    Some(hit.time)
}

/// Adds the keys in a box to the selection.
pub fn select_in_box(area: Rect, chart: &Chart, session: &mut Session) {
    let script = &session.script;
    let scales =
        HashMap::<_, _>::from_iter(script.lines().map(|line| (line.name, chart.scale_of(line))));
    let selection = KeySet::matching(script, |line, key| {
        let is_inside = area.contains(chart.place_of(key, scales[line.name])) && chart.shows(line);
        is_inside || session.tools.selected_keys.contains(line.name, key)
    });
    session.select_keys(selection);
}
