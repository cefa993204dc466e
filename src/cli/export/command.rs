//! `player export`: writes the posed meshes, the targets' weights over time, or the animated rig.

use std::path::{Path, PathBuf};

use super::meshes::write_meshes;
use super::outside;
use super::weights::write_weights;
use crate::cli::args::{SceneArgs, TimeArgs};
use crate::cli::exit::bad_usage;
use crate::console;
use crate::console::Warnings;
use crate::deform::Baker;
use crate::error::{Error, Result};
use crate::files;
use crate::formats::model::gltf;
use crate::load::{LoadedScene, Loader};
use crate::motion::{self, Overrides};
use crate::platform::{self, Disk};
use crate::scene::{LayerKind, Scene};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// An .obj of the meshes at --time, a .csv of the targets' weights with a row for each frame,
    /// or a .glb of the rig and its animation
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    time: TimeArgs,
}

pub fn run(args: Args) -> Result<()> {
    let export = match files::extension(&args.output).as_str() {
        "obj" => export_meshes,
        "csv" => export_weights,
        "glb" => export_rig,
        _ => {
            let error = Error::new(format!("cannot export to `{}`", args.output.display()));
            bad_usage(error.help("end the name in .obj, .csv or .glb"))
        }
    };
    let mut loader = Loader::default();
    let mut opened = args.scene.load(&mut loader)?;
    opened.check_outputs(&[&args.output])?;
    export(&args, &opened.loaded, &opened.overrides)?;
    if holds_model_data(&args.output, &opened.loaded.scene) {
        let warnings = outside::warnings(&opened.loaded.provenance, &args.output);
        opened.warnings.show(&warnings);
    }
    let warning = joins_scene_warning(&mut loader, &opened.loaded, &args.output);
    opened.warnings.show(&warning);
    Ok(())
}

fn export_meshes(args: &Args, loaded: &LoadedScene, overrides: &Overrides) -> Result<()> {
    let scene = &loaded.scene;
    check_has_meshes(scene)?;
    let time = args.time.single_frame(&args.output).from;
    let pose = motion::pose(scene, time, overrides);
    write_meshes(&args.output, loaded, &pose)
}

fn export_rig(args: &Args, loaded: &LoadedScene, overrides: &Overrides) -> Result<()> {
    let scene = &loaded.scene;
    check_has_meshes(scene)?;
    let mut frames = args.time.frames(scene.timeline.length())?;
    // An animation ends on its last key, so it needs one at --to.
    frames.count += 1;

    let mut baker = Baker::new(scene);
    for time in frames.times() {
        baker.add_frame(time - frames.from, &motion::pose(scene, time, overrides))?;
    }
    let model = baker.model()?;
    Warnings::default().show(&model.warnings);
    platform::write(&args.output, |out| {
        gltf::write(out, &model, &baker.animation)
    })
}

fn export_weights(args: &Args, loaded: &LoadedScene, overrides: &Overrides) -> Result<()> {
    let scene = &loaded.scene;
    let frames = args.time.frames(scene.timeline.length())?;
    platform::write(&args.output, |out| {
        write_weights(out, scene, overrides, frames)
    })?;
    if frames.from != 0.0 && frames.count > 1 {
        console::note(format!(
            "note: the times in `{}` start at {} s, and it plays from then; \
             to start it at 0, give its [[track]] the line `start = {}`",
            args.output.display(),
            frames.from,
            -frames.from
        ));
    }
    Ok(())
}

/// A table of weights holds nothing from a model's files, unless the model's own animation plays.
fn holds_model_data(output: &Path, scene: &Scene) -> bool {
    let mut layers = scene.timeline.layers();
    files::extension(output) != "csv" || layers.any(|layer| layer.kind == LayerKind::ModelAnimation)
}

fn check_has_meshes(scene: &Scene) -> Result<()> {
    if scene.toon.as_ref().is_some_and(|toon| toon.is_alone) {
        let error = Error::new("cartoon eyes are drawn by a shader, and have no mesh to export");
        return Err(error.help("use `player render`"));
    }
    if scene.rig.meshes.is_empty() {
        let error = Error::new("this scene has no mesh to export");
        return Err(error.help("give a .skin with the .skel"));
    }
    Ok(())
}

/// A warning if the scene will now read the exported file, as it does when a glob matches it. This
/// reloads the scene to find out, which is cheap because only that file is new.
fn joins_scene_warning(loader: &mut Loader, loaded: &LoadedScene, output: &Path) -> Option<Error> {
    if !loaded.provenance.sources.is_stale(&Disk) {
        return None;
    }
    let reloaded = loader.load(&loaded.provenance.request);
    let is_read = loader.sources.includes(&Disk, output);
    let name = output.display();
    let message = match reloaded {
        Ok(_) if !is_read => return None,
        Ok(new) if new.scene.rig.targets.contains_key(&files::stem(output)) => {
            format!("`{name}` will become a target, since the scene searches its folder")
        }
        Ok(_) => {
            format!("`{name}` will become part of the scene, since the scene searches its folder")
        }
        Err(error) if is_read => format!(
            "`{name}` will become a target, and then the scene will not load: {}",
            error.message()
        ),
        Err(error) => format!(
            "with `{name}` in its folder, the scene will not load: {}",
            error.message()
        ),
    };
    Some(Error::new(message).help("if that is not what you want, move it to another folder"))
}
