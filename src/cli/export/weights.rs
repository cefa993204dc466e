//! Writes the targets' weights, the gaze and the head's angles as a CSV with a row for each frame.

use std::io::{self, Write};

use itertools::chain;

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

    let names = columns.iter().map(|&id| as_text(&scene.channels.key(id)));
    table.write_record(chain(["time".to_owned()], names))?;
    for time in frames.times() {
        let pose = motion::pose(scene, time, overrides);
        let values = columns.iter().map(|&id| as_number(pose.values[id]));
        table.write_record(chain([time.to_string()], values))?;
    }
    table.flush()
}

/// The channels that get a column. Every target has one. A half of a two-sided target, a control of
/// the gaze or the head, or a channel of identity has one only if it is not 0 in some frame.
fn weight_columns(scene: &Scene, overrides: &Overrides, frames: Frames) -> Vec<ChannelId> {
    let channels = scene.channels.all();
    let mut is_ever_driven = vec![false; channels.len()];
    for time in frames.times() {
        let pose = motion::pose(scene, time, overrides);
        for (channel, &value) in pose.values.iter().enumerate() {
            is_ever_driven[channel] |= value != 0.0;
        }
    }
    // A table without both columns of gaze is played back as if shapes such as `eyeLookUp` also
    // turned the eyes, so both are written whenever the gaze could matter.
    let mut targets = scene.channels.target_ids();
    let has_a_look = targets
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
