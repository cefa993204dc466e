//! Writes the scenes that are measured.

use std::path::PathBuf;

use crate::support::{Folder, files_in, repository};

const CLASSIC_VIEW: &str = "[view]\nshading = 'classic'\nsamples = 1\nsize = [1024, 768]\n";
/// A line under `[play]` that a benchmark may replace.
pub const LINE_TO_EDIT: &str = "# edit";

pub fn ict_folder() -> PathBuf {
    let corpus = std::env::var_os("PLAYER_CORPUS")
        .expect("PLAYER_CORPUS must name a folder with ict/ in it");
    std::path::absolute(corpus).unwrap().join("ict")
}

/// input.toml is ICT-FaceKit in the default look, with every part drawn and every target moving.
/// classic.toml is the same in `classic` shading, and static.toml is that with no targets.
pub fn ict() -> Folder {
    let mut scene = format!("root = {:?}\n", ict_folder());
    scene += "[camera]\neye = [0, 0, 80]\ntarget = [0, 0, 0]\nfov = 30\n";
    for overlay in ["LacrimalFluid", "EyeBlend", "EyeOcclusion", "EyeLashes"] {
        scene += &format!("[material.M_{overlay}]\nopacity = 1\n");
    }
    scene += "[[mesh]]\nfile = 'generic_neutral_mesh.obj'\n";
    let folder = Folder::new();
    folder.write("static.toml", scene.clone() + CLASSIC_VIEW);

    scene += &format!("targets = '*.obj'\n[play]\n{LINE_TO_EDIT}\n");
    let mut period = 1.0;
    for file in files_in(&ict_folder(), "obj") {
        let name = file.file_stem().unwrap().to_string_lossy();
        if !name.contains("neutral") {
            scene += &format!(
                "{name} = {{ wave = 'sine', period = {period:.1}, min = 0.02, max = 0.2 }}\n"
            );
            period += 0.1;
        }
    }
    folder.write("classic.toml", scene.clone() + CLASSIC_VIEW);
    folder.write("input.toml", scene);
    folder
}

/// The bundled head with a line of `[play]`, 100 keys on each of 50 targets, and a take of those
/// targets that lasts ten minutes at 60 frames a second.
pub fn long_shot(line: &str) -> Folder {
    const SECONDS: usize = 600;
    let shapes = files_in(&repository("data/shapes"), "obj");
    let names = Vec::from_iter(
        shapes[..50]
            .iter()
            .map(|file| file.file_stem().unwrap().to_string_lossy()),
    );
    let weight = |step: usize, column: usize| ((step * 37 + column * 11) % 100) as f64 / 500.0;

    let mut scene = format!("extends = 'demo'\n[[track]]\nfile = 'take.csv'\n[play]\n{line}\n");
    for (column, name) in names.iter().enumerate() {
        let key = |index| {
            format!(
                "[{}.{column:02}, {}]",
                index * SECONDS / 100,
                weight(index, column)
            )
        };
        scene += &format!(
            "{name} = {{ keys = [{}] }}\n",
            Vec::from_iter((0..100).map(key)).join(", ")
        );
    }
    let mut take = format!("time,{}\n", names.join(","));
    for frame in 0..=SECONDS * 60 {
        let cells = (0..names.len()).map(|column| weight(frame / 30, column).to_string());
        take += &format!(
            "{:.4},{}\n",
            frame as f64 / 60.0,
            Vec::from_iter(cells).join(",")
        );
    }
    let folder = Folder::new();
    folder.write("input.toml", scene);
    folder.write("take.csv", take);
    folder
}

/// A square of about `vertex_count` vertices, with targets that each raise a quarter of it.
pub fn grid(vertex_count: usize, target_count: usize) -> Folder {
    let folder = Folder::new();
    let side = vertex_count.isqrt();
    folder.write("base.obj", grid_points(side, None) + &grid_faces(side));

    let mut scene =
        format!("{CLASSIC_VIEW}[[mesh]]\nfile = 'base.obj'\ntargets = '*.obj'\n[play]\n");
    for target in 0..target_count {
        folder.write(
            &format!("t{target}.obj"),
            grid_points(side, Some(target % 4)),
        );
        scene += &format!("t{target} = 0.1\n");
    }
    folder.write("input.toml", scene);
    folder
}

fn grid_points(side: usize, raised_quarter: Option<usize>) -> String {
    let count = side * side;
    let mut lines = String::new();
    for index in 0..count {
        let is_raised = raised_quarter == Some(4 * index / count);
        let height = if is_raised { "1.00" } else { "0.00" };
        lines += &format!("v {} {} {height}\n", index % side, index / side);
    }
    lines
}

fn grid_faces(side: usize) -> String {
    let mut lines = String::new();
    for row in 0..side - 1 {
        for column in 0..side - 1 {
            // OBJ counts from 1.
            let below = row * side + column + 1;
            let above = below + side;
            lines += &format!("f {below} {} {} {above}\n", below + 1, above + 1);
        }
    }
    lines
}
