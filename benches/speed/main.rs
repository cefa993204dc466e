//! Measures each figure of docs/performance.md beside its baseline, in one run. Start it with scripts/bench.

// The tests' helpers are shared, and not all of them are needed here.
#[allow(dead_code)]
#[path = "../../tests/player/desktop.rs"]
mod desktop;
#[allow(dead_code)]
#[path = "../../tests/player/support.rs"]
mod support;

use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use desktop::Desktop;
use support::{Folder, finished, repository};

const CLASSIC: &str = "[view]\nshading = 'classic'\nsamples = 1\nsize = [1024, 768]\n";

/// Arguments choose groups by name; with none, all run.
fn main() {
    let groups: [(&str, fn()); 6] = [
        ("frame", frame),
        ("three", three),
        ("blender", blender),
        ("scaling", scaling),
        ("window", window),
        ("tools", tools),
    ];
    let chosen: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    println!("| Work | Measured | Baseline | Ratio |\n|---|--:|--:|--:|");
    groups
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|own| own == name))
        .for_each(|(_, run)| run());
}

fn row(work: &str, unit: &str, measured: f64, (against, baseline): (&str, f64)) {
    println!(
        "| {work} | {measured:.2} {unit} | {against}: {baseline:.2} {unit} | {:.3} |",
        measured / baseline
    );
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    1e3 * start.elapsed().as_secs_f64()
}

fn ict_folder() -> PathBuf {
    std::path::absolute(
        std::env::var_os("PLAYER_CORPUS")
            .expect("PLAYER_CORPUS must name a folder with ict/ in it"),
    )
    .unwrap()
    .join("ict")
}

/// ICT-FaceKit with every part drawn and every target moving, and the same mesh with no targets as static.toml.
fn ict() -> Folder {
    let folder = Folder::new();
    let overlays = ["LacrimalFluid", "EyeBlend", "EyeOcclusion", "EyeLashes"]
        .map(|name| format!("[material.M_{name}]\nopacity = 1\n"))
        .concat();
    let camera = "[camera]\neye = [0, 0, 80]\ntarget = [0, 0, 0]\nfov = 30\n";
    let still = format!(
        "root = {:?}\n{CLASSIC}{camera}{overlays}[[mesh]]\nfile = 'generic_neutral_mesh.obj'\n",
        ict_folder()
    );
    let targets = support::files_in(&ict_folder(), "obj")
        .into_iter()
        .map(|file| file.file_stem().unwrap().to_string_lossy().into_owned())
        .filter(|name| !name.contains("neutral"));
    let play: String = targets
        .zip(10..)
        .map(|(file, tenths)| {
            format!(
                "{} = {{ wave = 'sine', period = {tenths}e-1, min = 0.02, max = 0.2 }}\n",
                file
            )
        })
        .collect();
    folder.write("static.toml", &still);
    folder.write(
        "input.toml",
        format!("{still}targets = '*.obj'\n[play]\n# edit\n{play}"),
    );
    folder
}

/// Milliseconds to pose, draw and read back a frame of each scene. They take turns, so that drift hits all alike.
fn frame_times<const N: usize>(scenes: [PathBuf; N]) -> [f64; N] {
    let mut renderer = facs_player::Renderer::new().unwrap();
    let scenes = scenes.map(|path| facs_player::Scene::load(path).unwrap());
    let mut samples = [const { Vec::new() }; N];
    for _round in 0..5 {
        for (scene, samples) in scenes.iter().zip(&mut samples) {
            let mut draw = |frame: u32| {
                renderer
                    .render(
                        &scene
                            .pose(f64::from(frame) / 30.0, &Default::default())
                            .unwrap(),
                        [1024, 768],
                    )
                    .unwrap()
            };
            samples.extend(
                (0..22)
                    .map(|frame| milliseconds(|| draw(frame)))
                    .collect::<Vec<_>>()
                    .drain(2..),
            );
        }
    }
    samples.map(median)
}

fn frame() {
    let folder = ict();
    let [moving, still, studio] = frame_times([
        folder.path("input.toml"),
        folder.path("static.toml"),
        repository("input.toml"),
    ]);
    row("A frame, read back", "ms", moving, ("no targets", still));
    row(
        "A studio frame of the bundled head, 4 samples",
        "ms",
        studio,
        ("30 a second", 1e3 / 30.0),
    );
    let report = folder.check("");
    let [vertices, targets, deltas] =
        ["vertices", "targets", "deltas"].map(|key| report["meshes"][0][key].as_f64().unwrap());
    let dense = ("dense, in a texture", vertices * targets * 32.0 / 1e6);
    row(
        "Deltas on the GPU",
        "MB",
        deltas * size_of::<[i32; 4]>() as f64 / 1e6,
        dense,
    );
    row(
        "Deltas on the CPU",
        "MB",
        deltas * facs_player::bench::DELTA_BYTES as f64 / 1e6,
        dense,
    );
}

/// The numbers on the line of a baseline's output that starts with RESULT.
fn results(output: &str) -> Vec<f64> {
    output
        .split("RESULT")
        .nth(1)
        .expect(output)
        .lines()
        .next()
        .unwrap()
        .split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect()
}

fn three() {
    let folder = ict();
    folder.run("export --rest -o ict.glb");
    let desktop = Desktop::new(&folder);
    let mut node = Command::new("node");
    node.arg(repository("benches/speed/three.cjs"))
        .arg(folder.path("ict.glb"))
        .env("DISPLAY", &desktop.display);
    let turn = |_| {
        (
            frame_times([folder.path("input.toml")])[0],
            results(&finished(&mut node, 0).0)[0],
        )
    };
    let (ours, theirs) = (0..5).map(turn).unzip();
    row(
        "A frame, read back",
        "ms",
        median(ours),
        ("three.js", median(theirs)),
    );
}

/// A whole process: its output, its milliseconds and its peak megabytes.
fn process(command: &Command) -> (String, f64, f64) {
    let mut timed = Command::new("time");
    timed
        .args(["-f", "RESULT %M"])
        .arg(command.get_program())
        .args(command.get_args())
        .current_dir(command.get_current_dir().unwrap());
    timed.envs(
        command
            .get_envs()
            .filter_map(|(name, value)| Some((name, value?))),
    );
    let mut output = Default::default();
    let time = milliseconds(|| output = finished(&mut timed, 0));
    (output.0, time, results(&output.1)[0] / 1e3)
}

fn typical_run(folder: &Folder, arguments: &str) -> (f64, f64) {
    let (times, peaks) = (0..5)
        .map(|_| process(&folder.command(arguments)))
        .map(|(_, time, peak)| (time, peak))
        .unzip();
    (median(times), median(peaks))
}

fn blender() {
    let folder = ict();
    let desktop = Desktop::new(&folder);
    let mut blender = Command::new("blender");
    blender
        .args("--background --factory-startup --python-exit-code 1 --python".split(' '))
        .arg(repository("benches/speed/blender.py"));
    let (output, _, their_peak) = process(
        blender
            .arg("--")
            .arg(ict_folder())
            .env("DISPLAY", &desktop.display)
            .current_dir(folder.path("")),
    );
    let ((first, peak), (many, _)) = (
        typical_run(&folder, "render -o first.png"),
        typical_run(&folder, "render --to 121 --fps 1 -o frames/%04d.png"),
    );
    row(
        "Start to first PNG",
        "ms",
        first,
        ("Blender's import", results(&output)[0]),
    );
    row(
        "A PNG sequence, per frame",
        "ms",
        (many - first) / 120.0,
        ("Blender", results(&output)[1]),
    );
    row("Peak memory", "MB", peak, ("Blender", their_peak));
}

/// A square of about `vertices`, with targets that each raise a quarter of it.
fn grid(vertices: usize, targets: usize) -> Folder {
    let (folder, side) = (Folder::new(), vertices.isqrt());
    let points = |lift: &dyn Fn(usize) -> f32| {
        (0..side * side)
            .map(|index| format!("v {} {} {:.2}\n", index % side, index / side, lift(index)))
            .collect::<String>()
    };
    let faces = (1..side * (side - 1))
        .filter(|index| index % side != 0)
        .map(|index| {
            format!(
                "f {index} {} {} {}\n",
                index + 1,
                index + side + 1,
                index + side
            )
        });
    folder.write("base.obj", points(&|_| 0.0) + &faces.collect::<String>());
    (0..targets).for_each(|target| {
        folder.write(
            &format!("t{target}.obj"),
            points(&|index| f32::from((4 * index / (side * side) + target) % 4 == 0)),
        )
    });
    let play: String = (0..targets)
        .map(|target| format!("t{target} = 0.1\n"))
        .collect();
    folder.write(
        "input.toml",
        format!("{CLASSIC}[[mesh]]\nfile = 'base.obj'\ntargets = '*.obj'\n[play]\n{play}"),
    );
    folder
}

fn scaling() {
    let measure = |vertices, targets| {
        typical_run(&grid(vertices, targets), "render --to 1 -o frames/%04d.ppm")
    };
    let (time, peak) = measure(25_000, 50);
    for (what, (more_time, more_peak)) in [
        ("vertices", measure(250_000, 50)),
        ("targets", measure(25_000, 500)),
    ] {
        row(
            &format!("Ten times the {what}: load and 30 frames"),
            "ms",
            more_time,
            ("25,000 by 50", time),
        );
        row(
            &format!("Ten times the {what}: peak memory"),
            "MB",
            more_peak,
            ("25,000 by 50", peak),
        );
    }
}

fn window() {
    let folder = ict();
    let (text, desktop) = (folder.read("input.toml"), Desktop::play(&folder, ""));
    desktop.input("key Tab key space sleep 5");
    let latencies = (1..=9).map(|edit| {
        let before = desktop.middle_row();
        let latency = milliseconds(|| {
            folder.write(
                "input.toml",
                text.replace("# edit", &format!("head_yaw = {}", 40 * (edit % 2))),
            );
            while desktop.middle_row() == before {
                std::thread::sleep(Duration::from_millis(1));
            }
        });
        std::thread::sleep(Duration::from_secs(1));
        latency
    });
    let latency = median(latencies.collect());
    row(
        "A saved line to the first changed frame",
        "ms",
        latency,
        (
            "a cold start",
            typical_run(&folder, "render -o first.png").0,
        ),
    );

    // Fields 14 and 15 of /proc/PID/stat, in hundredths of a second.
    let used = || {
        std::fs::read_to_string(format!("/proc/{}/stat", desktop.process_id()))
            .unwrap()
            .split(' ')
            .skip(13)
            .take(2)
            .map(|ticks| ticks.parse::<f64>().unwrap())
            .sum::<f64>()
    };
    let percent = |keys: &str| {
        -used() + {
            desktop.input(keys);
            used()
        }
    };
    let (paused, playing) = (percent("sleep 5") / 5.0, percent("key space sleep 5") / 5.0);
    row(
        "Processor use while paused",
        "%",
        paused,
        ("playing", playing),
    );

    let folder =
        Folder::head("[play]\nhead_yaw = { wave = 'triangle', period = 4, min = -30, max = 30 }");
    drop(desktop);
    let desktop = Desktop::play(&folder, "");
    let (start, mut shown, mut frames) = (Instant::now(), Vec::new(), 0.0);
    while start.elapsed() < Duration::from_secs(5) {
        frames += f64::from(std::mem::replace(&mut shown, desktop.middle_row()) != shown);
        std::thread::sleep(Duration::from_millis(4));
    }
    row(
        "A frame of the bundled head in the window",
        "ms",
        5e3 / frames,
        ("30 a second", 1e3 / 30.0),
    );
}

fn tools() {
    let folder = ict();
    let face = facs_player::bench::PinnedFace::load(&folder.path("input.toml"), 10).unwrap();
    let solve = |step: u32| face.solve_pins(step as f32);
    let blend = median(
        (0..50)
            .map(|_| milliseconds(|| face.blend_on_cpu()))
            .collect(),
    );
    row(
        "Setting up and solving 10 pins",
        "ms",
        median((0..500).map(|step| milliseconds(|| solve(step))).collect()),
        ("one CPU blend", blend),
    );
    row(
        "`check`, with conflicts",
        "ms",
        typical_run(&folder, "check").0,
        (
            "start to first PNG",
            typical_run(&folder, "render -o first.png").0,
        ),
    );
}
