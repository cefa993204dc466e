//! `player export`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::args::{Frames, SceneArgs, Staged, TimeArgs};
use super::bad_usage;
use crate::error::{Error, Result};
use crate::formats::csv_cells::{as_number, as_text};
use crate::formats::model::{gltf, obj};
use crate::load::Loader;
use crate::motion::{self, Overrides};
use crate::scene::{ChannelKind, Scene};
use crate::{deform, files};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// A .obj of the meshes at --time, a .csv of the targets' weights with a row for each frame, or a .glb
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    time: TimeArgs,
}

enum Format {
    Obj,
    Csv,
    Glb,
}

pub fn run(args: Args) -> Result<()> {
    let format = match files::extension(&args.output).as_str() {
        "obj" => Format::Obj,
        "csv" => Format::Csv,
        "glb" => Format::Glb,
        _ => bad_usage(
            Error::new(format!("cannot export to `{}`", args.output.display()))
                .help("end the name in .obj, .csv or .glb"),
        ),
    };
    let mut loader = Loader::default();
    let Staged {
        scene,
        overrides,
        mut warnings,
    } = args.scene.load_with(&mut loader)?;
    scene.provenance.sources.check_output(&args.output)?;
    write(&args, format, &scene, &overrides)?;
    warnings.show(&joins_scene_warning(&mut loader, &scene, &args.output));
    Ok(())
}

/// A warning if the scene will read the exported file from now on, as it does in a folder that a glob searches.
/// The scene is loaded again to find out, which costs little, since only the new file is read.
fn joins_scene_warning(loader: &mut Loader, scene: &Scene, output: &Path) -> Option<Error> {
    if !scene.provenance.sources.is_stale() {
        return None;
    }
    let reloaded = loader.load(&scene.provenance.request);
    let name = output.display();
    let is_read = loader.sources.includes(output);
    let warning = match reloaded {
        Ok(_) if !is_read => return None,
        Ok(new) if new.rig.targets.contains_key(&files::stem(output)) => Error::new(format!(
            "`{name}` will become a target, since the scene searches its folder"
        )),
        Ok(_) => Error::new(format!(
            "`{name}` will become part of the scene, since the scene searches its folder"
        )),
        Err(error) if is_read => Error::new(format!(
            "`{name}` will become a target, and then the scene will not load: {}",
            error.message()
        )),
        Err(error) => Error::new(format!(
            "with `{name}` in its folder, the scene will not load: {}",
            error.message()
        )),
    };
    Some(warning.help("if that is not what you want, move it to another folder"))
}

fn write(args: &Args, format: Format, scene: &Scene, overrides: &Overrides) -> Result<()> {
    match format {
        Format::Obj | Format::Glb if scene.toon.as_ref().is_some_and(|toon| toon.is_alone) => Err(
            Error::new("cartoon eyes are drawn by a shader, and have no mesh to export")
                .help("use `player render`"),
        ),
        Format::Obj | Format::Glb if scene.rig.meshes.is_empty() => {
            Err(Error::new("this scene has no mesh to export").help("give a .skin with the .skel"))
        }
        Format::Glb => {
            // One frame more, so that the animation lasts until --to.
            let frames = args.time.frames(scene.length())?;
            let frames = Frames {
                count: frames.count + 1,
                ..frames
            };
            let (model, baked) = deform::bake(
                scene,
                frames
                    .times()
                    .map(|time| (time - frames.from, motion::pose(scene, time, overrides))),
            )?;
            files::write(&args.output, |out| gltf::write(out, &model, &baked))
        }
        Format::Obj => {
            let pose = motion::pose(scene, args.time.moment(&args.output).from, overrides);
            let meshes = scene
                .rig
                .meshes
                .iter()
                .zip(deform::deform_all(scene, &pose));
            files::write(&args.output, |out| {
                obj::write(
                    out,
                    meshes.map(|(mesh, posed)| (mesh.name.as_str(), posed.into_surface(mesh))),
                )
            })
        }
        Format::Csv => {
            let frames = args.time.frames(scene.length())?;
            files::write(&args.output, |out| {
                write_weights(out, scene, overrides, frames)
            })
        }
    }
}

fn write_weights(
    out: &mut dyn Write,
    scene: &Scene,
    overrides: &Overrides,
    frames: Frames,
) -> io::Result<()> {
    let poses = frames
        .times()
        .map(|time| (time, motion::pose(scene, time, overrides)));
    // One side of a two-sided target gets a column only where it is used.
    let channels = scene.channels.all();
    let mut is_column: Vec<bool> = channels
        .iter()
        .map(|channel| channel.kind == ChannelKind::Target)
        .collect();
    for (_, pose) in poses.clone() {
        (0..channels.len()).for_each(|id| {
            is_column[id] |=
                matches!(channels[id].kind, ChannelKind::Half { .. }) && pose.values[id] != 0.0
        });
    }
    let columns = (0..channels.len()).filter(|&id| is_column[id]);
    let mut table = csv::Writer::from_writer(out);
    table.write_record(
        std::iter::once("time".to_owned())
            .chain(columns.clone().map(|id| as_text(&channels[id].name))),
    )?;
    for (time, pose) in poses {
        table.write_record(
            std::iter::once(time.to_string())
                .chain(columns.clone().map(|id| as_number(pose.values[id]))),
        )?;
    }
    table.flush()
}
