//! The groups that measure `player` against other programs, which run the scripts beside this file.

use std::process::Command;

use crate::desktop::Desktop;
use crate::measure::*;
use crate::scenes::{ict, ict_folder};
use crate::support::{Folder, finished, repository};

/// In the default look three.js multisamples. On a software driver `player` draws one sample and
/// smooths its edges afterwards, which costs less. So there is also a row in which both multisample.
pub fn three_js() {
    let folder = ict();
    folder.run("export --rest -o ict.glb");
    let desktop = Desktop::new(&folder);
    folder.write(
        "samples.toml",
        "extends = 'input.toml'\n[view]\nsamples = 4",
    );
    let classic = [("A classic frame", "classic.toml")];
    let default = [
        ("A default frame", "input.toml"),
        ("The same, with four samples", "samples.toml"),
    ];
    for (look, rows) in [("classic", &classic[..]), ("default", &default)] {
        let mut node = Command::new("node");
        node.arg(repository("benches/speed/three.cjs"))
            .arg(folder.path("ict.glb"))
            .arg(look)
            .env("DISPLAY", &desktop.display);

        let mut ours = vec![Vec::new(); rows.len()];
        let mut theirs = Vec::new();
        for _ in 0..RUNS {
            for (times, (_, scene)) in ours.iter_mut().zip(rows) {
                times.extend(frame_times([folder.path(scene)]));
            }
            let (output, _) = finished(&mut node, 0);
            theirs.push(results_in(&output)[0]);
        }
        let theirs = median(theirs);
        for (times, (what, _)) in ours.into_iter().zip(rows) {
            print_row(what, "ms", median(times), Baseline::new("three.js", theirs));
        }
    }
}

pub fn blender() {
    let folder = ict();
    let desktop = Desktop::new(&folder);
    let mut blender = Command::new("blender");
    blender
        .args("--background --factory-startup --python-exit-code 1 --python".split(' '))
        .arg(repository("benches/speed/blender.py"))
        .arg("--")
        .arg(ict_folder())
        .env("DISPLAY", &desktop.display)
        .current_dir(folder.path(""));
    let runs: Vec<ProcessRun> = (0..RUNS).map(|_| run_process(&blender)).collect();
    let [their_import, plain, with_fxaa, with_samples] =
        [0, 1, 2, 3].map(|result| median(runs.iter().map(|run| results_in(&run.output)[result])));
    let their_peak = median(runs.iter().map(|run| run.cost.peak_megabytes));

    let first = cold_start(&folder);
    print_row(
        "Start to first PNG",
        "ms",
        first.milliseconds,
        Baseline::new("Blender's import", their_import),
    );
    print_row(
        "Peak memory, to the first PNG",
        "MB",
        first.peak_megabytes,
        Baseline::new(
            "Blender, through its import and all three looks",
            their_peak,
        ),
    );

    let default = frame_of_a_sequence(&folder, "input.toml");
    let classic = frame_of_a_sequence(&folder, "classic.toml");
    for baseline in [
        Baseline::new("classic", classic),
        Baseline::new("Workbench with shadows and 5 samples", with_samples),
        Baseline::new("Workbench with shadows and FXAA", with_fxaa),
    ] {
        print_row("A default PNG sequence, per frame", "ms", default, baseline);
    }
    print_row(
        "A classic PNG sequence, per frame",
        "ms",
        classic,
        Baseline::new("plain Workbench", plain),
    );
}

/// Blender's time is that of its importer alone, and ours that of the whole process.
pub fn fbx() {
    const IMPORT: &str = "import bpy, sys, time\n\
    start = time.perf_counter()\n\
    bpy.ops.import_scene.fbx(filepath=sys.argv[-1])\n\
    print('RESULT', 1e3 * (time.perf_counter() - start))";
    let file = ict_folder().with_file_name("avatars/rocketbox.fbx");
    let folder = Folder::new();
    let mut blender = Command::new("blender");
    blender
        .args("--background --factory-startup --python-exit-code 1 --python-expr".split(' '))
        .args([IMPORT, "--"])
        .arg(&file)
        .current_dir(folder.path(""));
    let their_import = median((0..RUNS).map(|_| results_in(&run_process(&blender).output)[0]));
    for shading in ["studio", "classic"] {
        let scene = format!("[[mesh]]\nfile = {file:?}\n[view]\nshading = '{shading}'");
        folder.write("input.toml", scene);
        print_row(
            &format!("Start to first PNG of an FBX, {shading}"),
            "ms",
            cold_start(&folder).milliseconds,
            Baseline::new("Blender's import", their_import),
        );
    }
}
