//! Times work and whole processes, and prints the rows of the table.

use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use facs_player::{Overrides, Renderer, Scene};

use crate::support::{Folder, finished};

/// How many times each whole process is run, for a median.
pub const RUNS: usize = 5;

#[derive(Clone, Copy)]
pub struct Baseline {
    pub name: &'static str,
    pub value: f64,
}

impl Baseline {
    pub fn new(name: &'static str, value: f64) -> Self {
        Self { name, value }
    }
}

pub fn print_row(work: &str, unit: &str, measured: f64, baseline: Baseline) {
    let Baseline { name, value } = baseline;
    let ratio = measured / value;
    println!("| {work} | {measured:.2} {unit} | {name}: {value:.2} {unit} | {ratio:.3} |");
}

pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut samples: Vec<f64> = samples.into_iter().collect();
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    1e3 * start.elapsed().as_secs_f64()
}

/// The median milliseconds to pose, draw and read back a frame of each scene.
/// The scenes take turns, so that any drift in the machine's speed hits them all alike.
pub fn frame_times<const N: usize>(paths: [PathBuf; N]) -> [f64; N] {
    /// The first frames after a change of scene also upload it.
    const WARM_UP_FRAMES: u32 = 2;
    const TIMED_FRAMES: u32 = 20;

    let mut renderer = Renderer::new().unwrap();
    let scenes = paths.map(|path| Scene::load(path).unwrap());
    let mut samples = [const { Vec::new() }; N];
    for _ in 0..RUNS {
        for (scene, samples) in scenes.iter().zip(&mut samples) {
            for frame in 0..WARM_UP_FRAMES + TIMED_FRAMES {
                let time = milliseconds(|| draw(&mut renderer, scene, frame));
                if frame >= WARM_UP_FRAMES {
                    samples.push(time);
                }
            }
        }
    }
    samples.map(median)
}

fn draw(renderer: &mut Renderer, scene: &Scene, frame: u32) {
    let pose = scene
        .pose(f64::from(frame) / 30.0, &Overrides::default())
        .unwrap();
    black_box(renderer.render(&pose, [1024, 768]).unwrap());
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub milliseconds: f64,
    pub peak_megabytes: f64,
}

pub struct ProcessRun {
    pub cost: Cost,
    pub output: String,
    /// Standard error.
    pub log: String,
}

/// Runs a command under GNU time.
pub fn run_process(command: &Command) -> ProcessRun {
    let mut timed = Command::new("time");
    timed.args(["-f", "RESULT %M"]);
    timed.arg(command.get_program()).args(command.get_args());
    timed.current_dir(command.get_current_dir().unwrap());
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => timed.env(name, value),
            None => timed.env_remove(name),
        };
    }
    let start = Instant::now();
    let (output, log) = finished(&mut timed, 0);
    let cost = Cost {
        milliseconds: 1e3 * start.elapsed().as_secs_f64(),
        // GNU time counts in units of 1,024 bytes.
        peak_megabytes: results_in(&log)[0] * 1024.0 / 1e6,
    };
    ProcessRun { cost, output, log }
}

/// The medians over several runs of `player` with these arguments.
pub fn typical_cost(folder: &Folder, arguments: &str) -> Cost {
    let costs: Vec<Cost> = (0..RUNS)
        .map(|_| run_process(&folder.command(arguments)).cost)
        .collect();
    Cost {
        milliseconds: median(costs.iter().map(|cost| cost.milliseconds)),
        peak_megabytes: median(costs.iter().map(|cost| cost.peak_megabytes)),
    }
}

pub fn cold_start(folder: &Folder) -> Cost {
    typical_cost(folder, "render -o first.png")
}

/// Milliseconds. Taking a run of one frame from a run of 121 leaves the cost of the frames alone.
pub fn frame_of_a_sequence(folder: &Folder, scene: &str) -> f64 {
    let time_of = |frames: u32| {
        let arguments = format!("render {scene} --to {frames} --fps 1 -o frames/%04d.png");
        typical_cost(folder, &arguments).milliseconds
    };
    (time_of(121) - time_of(1)) / 120.0
}

/// The numbers that follow the word RESULT on a line of a program's output.
pub fn results_in(output: &str) -> Vec<f64> {
    let (_, after_word) = output.split_once("RESULT").expect(output);
    let line = after_word.lines().next().unwrap();
    line.split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect()
}
