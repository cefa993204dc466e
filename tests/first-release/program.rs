//! A program that uses all of the first release's library. It must compile as it is.

use std::fmt::{Debug, Write};
use std::path::Path;
use std::process::ExitCode;

use facs_player::{Error, Overrides, Picture, Pose, PosedMesh, Renderer, Scene};

const _: fn() -> ExitCode = facs_player::run;

/// Says what the library gives for the input.toml in a folder.
pub fn report(folder: &Path) -> Result<String, Error> {
    let scene: Scene = shareable(Scene::load(folder.join("input.toml"))?);
    let warnings: &[Error] = scene.warnings();
    let channels: Vec<String> = scene.channels();
    let mut text = format!(
        "warnings {}\ntargets {:?}\n",
        warnings.len(),
        &channels[..9]
    );

    let at_rest = Overrides::rest().set("yawn", 0.5);
    for overrides in [Overrides::default(), shareable(printable(at_rest))] {
        let pose: Pose = shareable(scene.pose(1.3, &overrides)?);
        for channel in ["jawOpen", "AU12R", "smug", "gaze_yaw", "no such channel"] {
            let value: Option<f32> = pose.value(channel);
            writeln!(text, "{channel} {:.4}", value.unwrap_or(-1.0)).unwrap();
        }
        for mesh in pose.meshes() {
            text += &describe(printable(mesh));
        }
    }

    let unknown = Overrides::rest().set("no such channel", 1.0);
    let error: Error = printable(scene.pose(0.0, &unknown).err().unwrap());
    assert!(error == error.clone());
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();

    let mut renderer = Renderer::new()?;
    let pose = scene.pose(0.0, &Overrides::rest())?;
    let Picture { size, rgba, .. } = printable(renderer.render(&pose, [8, 6])?);
    let _: ([u32; 2], &Vec<u8>) = (size, &rgba);
    writeln!(text, "picture {size:?} {} {:?}", rgba.len(), &rgba[..4]).unwrap();
    Ok(text)
}

fn describe(mesh: PosedMesh) -> String {
    let name: String = mesh.name;
    let [x, y, z]: [f32; 3] = mesh.positions[0];
    let [_, up, _]: [f32; 3] = mesh.normals[0];
    let triangles: Vec<[u32; 3]> = mesh.triangles;
    format!("{name} {x:.4} {y:.4} {z:.4} {up:.4} {:?}\n", triangles[0])
}

fn shareable<T: Clone + Send + Sync>(value: T) -> T {
    value
}

fn printable<T: Clone + Debug>(value: T) -> T {
    value
}
