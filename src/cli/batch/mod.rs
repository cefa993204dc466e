//! `player batch`

mod sheet;
mod stimuli;

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::args::{SceneArgs, Staged, StyleArgs, number};
use super::output::{ShareArgs, Studio};
use super::{bad_usage, gpu};
use crate::error::{Error, Result};
use crate::files;
use crate::formats::csv_cells::{as_number, as_text};
use crate::formats::media::picture::Still;
use crate::render::Style;
use crate::scene::Scene;
use stimuli::{Factors, Set};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// A folder for the pictures and their manifest.csv, or a picture's name for one labelled sheet
    #[arg(short, long, value_name = "DIR|SHEET")]
    output: PathBuf,
    #[command(flatten)]
    factors: Factors,
    /// The format of the pictures in a folder
    #[arg(long, value_name = "png|ppm|jpg", default_value = "png", value_parser = ["png", "ppm", "jpg"], hide_possible_values = true)]
    format: String,
    /// The moment of the scene, in seconds
    #[arg(long, value_name = "T", default_value = "0", value_parser = number, allow_negative_numbers = true)]
    time: f64,
    #[command(flatten)]
    style: StyleArgs,
    /// Leave the background clear (PNG)
    #[arg(long)]
    transparent: bool,
    #[command(flatten)]
    share: ShareArgs,
}

pub fn run(args: Args) -> Result<()> {
    let sheet_format = Still::of(&args.output);
    let format = sheet_format
        .or(Still::of(
            &Path::new("picture").with_extension(&args.format),
        ))
        .unwrap_or(Still::Png);
    if sheet_format.is_some() && args.share.is_used() {
        bad_usage(Error::new(
            "--shard and --skip-existing need a folder, not a sheet",
        ));
    }
    if args.transparent && format != Still::Png {
        bad_usage(Error::new("--transparent needs PNG"));
    }
    let Staged {
        mut scene,
        overrides,
        mut warnings,
    } = args.scene.load()?;
    args.factors
        .poses
        .iter()
        .for_each(|file| scene.provenance.sources.add(file));
    let set = args.factors.expand(&scene, &overrides)?;
    set.stimuli.iter().for_each(|stimulus| {
        _ = warnings.show(&crate::motion::missing_target_warnings(
            &scene,
            &stimulus.overrides,
        ))
    });
    let mut style = Style {
        transparent: args.transparent,
        ..args.style.style(&scene)
    };
    if sheet_format.is_some() && args.style.size.is_none() {
        style.view.size = sheet::CELL;
    }
    gpu::with_renderer(move |renderer| {
        let mut studio = Studio::new(renderer, &scene, &style);
        let moments: Vec<_> = set
            .stimuli
            .iter()
            .map(|stimulus| (args.time, &stimulus.overrides))
            .collect();
        if sheet_format.is_some() {
            scene.provenance.sources.check_output(&args.output)?;
            let sheet = sheet::draw(&mut studio, &set, &moments, style.view.size)?;
            return files::write(&args.output, |out| format.encode(out, &sheet));
        }
        let names: Vec<_> = set
            .stimuli
            .iter()
            .map(|stimulus| format!("{}.{}", stimulus.name, args.format))
            .collect();
        let manifest = args.output.join("manifest.csv");
        scene.provenance.sources.check_output(&manifest)?;
        let mut table = Vec::new();
        write_manifest(&mut table, &studio, &scene, &set, &names, args.time).map_err(Error::new)?;
        if args.share.skip_existing {
            check_same_settings(&manifest, &table)?;
        }
        studio.write_stills(
            args.share.select(
                &scene,
                moments
                    .into_iter()
                    .zip(names.iter().map(|name| args.output.join(name)))
                    .collect(),
            )?,
            format,
        )?;
        // Every shard writes the same whole manifest.
        files::write(&manifest, |out| out.write_all(&table))
    })
}

/// Pictures that are kept must be what the new manifest says that they are.
fn check_same_settings(manifest: &Path, table: &[u8]) -> Result<()> {
    let (old, new) = (
        std::fs::read_to_string(manifest).unwrap_or_default(),
        String::from_utf8_lossy(table),
    );
    let old: HashMap<_, _> = old.lines().filter_map(|row| row.split_once(',')).collect();
    let mut rows = new.lines().skip(1).filter_map(|row| row.split_once(','));
    match rows.find(|(file, values)| old.get(file).is_some_and(|before| before != values)) {
        Some((file, _)) => Err(Error::new(format!("`{file}` was made with other settings"))
            .in_file(manifest)
            .help("leave --skip-existing out, or choose another folder")),
        None => Ok(()),
    }
}

fn write_manifest(
    out: &mut dyn Write,
    studio: &Studio,
    scene: &Scene,
    set: &Set,
    names: &[String],
    time: f64,
) -> io::Result<()> {
    let channels = 0..scene.channels.all().len();
    // A varied channel has its own column already.
    let factors: Vec<_> = (0..set.factors.len())
        .filter(|&factor| scene.channels.get(&set.factors[factor].name).is_none())
        .collect();
    let mut table = csv::Writer::from_writer(out);
    let headings = factors
        .iter()
        .map(|&factor| set.factors[factor].name.clone())
        .chain(channels.clone().map(|id| scene.channels.key(id)));
    table.write_record(
        std::iter::once("file".to_owned())
            .chain(headings)
            .map(|heading| as_text(&heading)),
    )?;
    for (stimulus, name) in set.stimuli.iter().zip(names) {
        let pose = studio.pose((time, &stimulus.overrides));
        let levels = factors
            .iter()
            .map(|&factor| set.factors[factor].levels[stimulus.levels[factor]].cell());
        table.write_record(
            std::iter::once(as_text(name))
                .chain(levels)
                .chain(channels.clone().map(|id| as_number(pose.values[id]))),
        )?;
    }
    table.flush()
}
