//! manifest.csv, the record of a batch. Each picture has a row: its file, its level of each factor,
//! and the final value of every channel. It is also a conditions file for PsychoPy.

use std::collections::{HashMap, HashSet};
use std::io;
use std::path::Path;

use super::factors::{Factor, Level};
use super::stimuli::StimulusSet;
use crate::cli::frame_writer::FrameWriter;
use crate::error::{Error, Result};
use crate::formats::csv_cells::{as_number, as_text};
use crate::scene::Scene;

pub const FILE_NAME: &str = "manifest.csv";

/// How the columns are named.
#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Columns {
    /// As Python names, which PsychoPy needs: jawOpen_left
    Python,
    /// As the channels are spelt: jawOpen.left
    Original,
}

pub fn encode(
    writer: &FrameWriter,
    scene: &Scene,
    set: &StimulusSet,
    extension: &str,
    frame_count: Option<usize>,
    columns: Columns,
) -> io::Result<Vec<u8>> {
    // A factor that is a channel has that channel's column already.
    let mut listed_factors: Vec<usize> = (0..set.factors.len()).collect();
    listed_factors.retain(|&factor| scene.channels.get(&set.factors[factor].name).is_none());

    let mut table = csv::Writer::from_writer(Vec::new());
    let mut header = vec!["file".to_owned()];
    for &factor in &listed_factors {
        let Factor { name, levels } = &set.factors[factor];
        header.push(name.clone());
        if let Level::Pose { step: Some(_), .. } = levels[0] {
            header.extend(["morph_step".into(), "morph_fraction".into()]);
        }
    }
    header.extend(frame_count.map(|_| "frame_count".into()));
    header.extend(scene.channels.keys());
    let mut used_names = HashSet::new();
    table.write_record(header.iter().map(|heading| match columns {
        Columns::Python => variable_name(heading, &mut used_names),
        Columns::Original => as_text(heading),
    }))?;

    for (stimulus, moment) in set.stimuli.iter().zip(set.moments()) {
        let mut row = vec![as_text(&stimulus.file_name(extension))];
        for &factor in &listed_factors {
            row.extend(cells_of(
                &set.factors[factor].levels[stimulus.level_indices[factor]],
            ));
        }
        row.extend(frame_count.map(|count| count.to_string()));
        row.extend(writer.pose(moment).values.into_iter().map(as_number));
        table.write_record(row)?;
    }
    table.into_inner().map_err(|cause| cause.into_error())
}

fn cells_of(level: &Level) -> Vec<String> {
    match level {
        Level::Pose {
            name,
            step: Some(step),
            ..
        } => vec![
            as_text(name),
            step.number.to_string(),
            as_number(step.fraction),
        ],
        Level::Pose { name, .. } => vec![as_text(name)],
        _ => vec![level.text()],
    }
}

/// PsychoPy makes a Python variable of each column, and refuses a file if it cannot.
fn variable_name(heading: &str, used: &mut HashSet<String>) -> String {
    const KEYWORDS: &str = "False None True and as assert async await break class continue def del elif else \
        except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";
    let mut name = heading.replace(|letter: char| !letter.is_alphanumeric(), "_");
    if !name.starts_with(char::is_alphabetic) || KEYWORDS.split(' ').any(|keyword| keyword == name)
    {
        name = format!("channel_{name}");
    }
    while !used.insert(name.clone()) {
        name.push('_');
    }
    name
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
