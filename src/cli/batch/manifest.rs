//! manifest.csv, the record of a batch. Each picture has a row: its file, its level of each factor,
//! and the final value of every channel.

use std::collections::HashMap;
use std::io;
use std::path::Path;

use super::factors::Level;
use super::stimuli::StimulusSet;
use crate::cli::frame_writer::FrameWriter;
use crate::error::{Error, Result};
use crate::formats::csv_cells::{as_number, as_text};
use crate::formats::media::picture::Still;
use crate::scene::Scene;

pub const FILE_NAME: &str = "manifest.csv";

pub fn encode(
    writer: &FrameWriter,
    scene: &Scene,
    set: &StimulusSet,
    format: Still,
) -> io::Result<Vec<u8>> {
    // A factor that is a channel has that channel's column already.
    let mut listed_factors: Vec<usize> = (0..set.factors.len()).collect();
    listed_factors.retain(|&factor| scene.channels.get(&set.factors[factor].name).is_none());

    let mut table = csv::Writer::from_writer(Vec::new());
    let mut header = vec!["file".to_owned()];
    header.extend(
        listed_factors
            .iter()
            .map(|&factor| set.factors[factor].name.clone()),
    );
    header.extend(scene.channels.keys());
    table.write_record(header.iter().map(|heading| as_text(heading)))?;

    for (stimulus, moment) in set.stimuli.iter().zip(set.moments()) {
        let mut row = vec![as_text(&stimulus.file_name(format))];
        for &factor in &listed_factors {
            row.push(cell_of(
                &set.factors[factor].levels[stimulus.level_indices[factor]],
            ));
        }
        row.extend(writer.pose(moment).values.into_iter().map(as_number));
        table.write_record(row)?;
    }
    table.into_inner().map_err(|cause| cause.into_error())
}

fn cell_of(level: &Level) -> String {
    match level {
        Level::Pose { name, .. } => as_text(name),
        Level::Value { value, .. } | Level::Intensity(value) => value.to_string(),
    }
}

/// Pictures that are kept from an earlier run must be what the new manifest says that they are.
pub fn check_agrees_with_earlier(earlier_path: &Path, manifest: &[u8]) -> Result<()> {
    let earlier = std::fs::read_to_string(earlier_path).unwrap_or_default();
    let earlier_rows: HashMap<&str, &str> = earlier
        .lines()
        .filter_map(|row| row.split_once(','))
        .collect();
    for row in String::from_utf8_lossy(manifest).lines().skip(1) {
        if let Some((file, values)) = row.split_once(',')
            && let Some(&earlier_values) = earlier_rows.get(file)
            && earlier_values != values
        {
            let error =
                Error::new(format!("`{file}` was made with other settings")).in_file(earlier_path);
            return Err(error.help("leave --skip-existing out, or choose another folder"));
        }
    }
    Ok(())
}
