//! Writes the targets' weights, the gaze and the head's angles as a CSV with a row for each frame.

use std::io::{self, Write};

use crate::cli::args::Frames;
use crate::formats::csv_cells::{as_number, as_text};
use crate::motion::{self, Overrides};
use crate::scene::{ChannelId, ChannelKind, Control, Scene};

pub fn write_weights(
    out: &mut dyn Write,
    scene: &Scene,
    overrides: &Overrides,
    frames: Frames,
) -> io::Result<()> {
    let columns = weight_columns(scene, overrides, frames);
    let mut table = csv::Writer::from_writer(out);

    let mut header = vec!["time".to_owned()];
    header.extend(
        columns
            .iter()
            .map(|&channel| as_text(&scene.channels.key(channel))),
    );
    table.write_record(header)?;
    for time in frames.times() {
        let pose = motion::pose(scene, time, overrides);
        let mut row = vec![time.to_string()];
        row.extend(
            columns
                .iter()
                .map(|&channel| as_number(pose.values[channel])),
        );
        table.write_record(row)?;
    }
    table.flush()
}

/// Every target, and then each half of a two-sided target that is ever driven on its own, and each
/// control or channel of identity that is ever other than 0.
fn weight_columns(scene: &Scene, overrides: &Overrides, frames: Frames) -> Vec<ChannelId> {
    let channels = scene.channels.all();
    let mut is_ever_driven = vec![false; channels.len()];
    for time in frames.times() {
        for (channel, &value) in motion::pose(scene, time, overrides)
            .values
            .iter()
            .enumerate()
        {
            is_ever_driven[channel] |= value != 0.0;
        }
    }
    // With both columns of gaze, a table is known to say where the eyes look. Without them, playing
    // it would take shapes such as `eyeLookUp` for a turn of the eyes.
    let has_a_look = scene
        .channels
        .target_ids()
        .any(|target| is_ever_driven[target] && scene.face.readings[target].look().is_some());
    let has_a_control = Control::ALL
        .iter()
        .any(|&control| is_ever_driven[scene.channels.control(control)]);
    for control in [Control::GazeYaw, Control::GazePitch] {
        is_ever_driven[scene.channels.control(control)] = has_a_look || has_a_control;
    }

    let is_a_column = |&channel: &ChannelId| match channels[channel].kind {
        ChannelKind::Target => true,
        kind => kind.is_exported() && is_ever_driven[channel],
    };
    (0..channels.len()).filter(is_a_column).collect()
}
