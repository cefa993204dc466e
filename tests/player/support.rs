//! A scratch folder to run `player` in, and readers for its output that share no code with it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use glam::DVec3;
use image::RgbImage;

use crate::driver::{Driver, Expected, first_note, without_notes};

pub const EMOTIONS: [&str; 7] = [
    "happy", "sad", "surprise", "fear", "anger", "disgust", "contempt",
];

pub fn repository(path: &str) -> PathBuf {
    // A Windows build that was made on Linux has a path with no drive in it.
    std::path::absolute(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// The files in a folder that have an extension, in order. There must be some.
pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .collect();
    assert!(!paths.is_empty());
    paths.sort();
    paths
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With the bundled head and the shipped input.toml.
    pub fn demo() -> Self {
        let folder = Self::new();
        folder.run("init");
        folder
    }

    /// With the bundled head, and `sections` in place of the shipped motion and view.
    pub fn head(sections: &str) -> Self {
        let shipped = std::fs::read_to_string(repository("input.toml")).unwrap();
        let rig = &shipped[shipped.find("\n[[mesh]]").unwrap()..shipped.find("\n[view]").unwrap()];
        let folder = Self::new();
        folder.write(
            "input.toml",
            format!("root = {:?}\n{sections}\n{rig}", repository("data")),
        );
        folder
    }

    /// With a strip of five columns from x = -2 to 2, and for each name a target that lifts all of
    /// it by 1 in Z.
    pub fn strip(targets: &[&str], sections: &str) -> Self {
        let folder = Self::new();
        let points = |z: i32| {
            (0..10)
                .map(|index| format!("v {} {} {z}\n", index / 2 - 2, index % 2))
                .collect::<String>()
        };
        let faces: String = [1, 3, 5, 7]
            .map(|first| format!("f {first} {} {} {}\n", first + 2, first + 3, first + 1))
            .concat();
        folder.write("strip.obj", points(0) + &faces);
        for name in targets {
            folder.write(&format!("shapes/{name}.obj"), points(1));
        }
        folder.write(
            "input.toml",
            format!("{sections}\n[[mesh]]\nfile = 'strip.obj'\ntargets = ['shapes/*.obj']\n"),
        );
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = std::fs::read_dir(self.path(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// Arguments are split on spaces. There is no display. A command that draws is made to say how.
    pub fn command(&self, arguments: &str) -> Command {
        const NOT_DRAWING: &str =
            "export check init doctor completions schema man help --help --version";
        let (verb, rest) = arguments.split_once(' ').unwrap_or((arguments, ""));
        let arguments = match verb {
            "render" | "batch" => format!("{verb} --verbose {rest}"),
            _ if NOT_DRAWING.split(' ').any(|other| other == verb) => arguments.to_owned(),
            _ => format!("--verbose {arguments}"),
        };
        self.command_of(Command::new(env!("CARGO_BIN_EXE_player")), &arguments)
    }

    /// The same, for another way of starting the player.
    pub fn command_of(&self, mut command: Command, arguments: &str) -> Command {
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env("TMPDIR", self.0.path());
        Driver::of_this_run().give_to(&mut command);
        command
    }

    /// Whatever started the tests may ignore some signals, and the player would then too.
    /// Only GNU's `env` can undo that.
    pub fn heeding_signals(&self, program: &Command) -> Command {
        let option = if cfg!(target_os = "linux") {
            "--default-signal"
        } else {
            ""
        };
        let mut command = self.command_of(Command::new("env"), option);
        command.arg(program.get_program()).args(program.get_args());
        let variables = program.get_envs();
        command.envs(variables.filter_map(|(name, value)| Some((name, value?))));
        command
    }

    /// Must succeed. Gives standard output and standard error.
    pub fn run(&self, arguments: &str) -> (String, String) {
        finished(&mut self.command(arguments), 0)
    }

    /// Must fail as bad input does, with every one of `parts` in its message.
    pub fn fails(&self, arguments: &str, parts: &[&str]) {
        let (_, message) = finished(&mut self.command(arguments), 1);
        assert!(
            parts.iter().all(|part| message.contains(part)),
            "expected {parts:?} in:\n{message}"
        );
    }

    pub fn check(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("check --json {arguments}")).0).unwrap()
    }

    pub fn render(&self, arguments: &str) -> RgbImage {
        self.run(&format!("render {arguments} -o out.png"));
        self.picture("out.png")
    }

    pub fn picture(&self, name: &str) -> RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }

    /// The exported `v` lines.
    pub fn points(&self, arguments: &str) -> Vec<DVec3> {
        self.run(&format!("export {arguments} -o out.obj"));
        vectors(&self.path("out.obj"), "v")
    }

    /// The exported table, by column.
    pub fn weights(&self, arguments: &str) -> HashMap<String, Vec<f64>> {
        self.run(&format!("export {arguments} -o out.csv"));
        let text = self.read("out.csv");
        let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
        let column = |index: usize| {
            rows[1..]
                .iter()
                .map(|row| row[index].parse().unwrap())
                .collect()
        };
        rows[0]
            .iter()
            .enumerate()
            .map(|(index, name)| (name.to_string(), column(index)))
            .collect()
    }
}

/// Runs a command that must exit with `status`, and checks which processor blended for it.
/// Gives standard output and standard error.
pub fn finished(command: &mut Command, status: i32) -> (String, String) {
    let Output {
        status: actual,
        stdout,
        stderr,
    } = command.output().unwrap();
    let [stdout, stderr] =
        [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert_eq!(
        actual.code(),
        Some(status),
        "{command:?}\n{stdout}\n{stderr}"
    );
    // A run that finds all of its pictures there already draws nothing.
    let may_not_draw = status != 0 || command.get_args().any(|flag| flag == "--skip-existing");
    if let Some(expected) = Expected::of(command)
        && (first_note(&stderr).is_some() || !may_not_draw)
    {
        expected.check(&stderr);
    }
    (stdout, without_notes(&stderr))
}

/// Runs ffmpeg in a folder, and gives its standard output.
pub fn ffmpeg(folder: &Folder, arguments: &str) -> Vec<u8> {
    let mut command =
        folder.command_of(Command::new("ffmpeg"), &format!("-v error -y {arguments}"));
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

/// `report` is what `check --json` says of the head that is called `what`.
#[track_caller]
pub fn assert_has_every_emotion(what: &str, report: &serde_json::Value) {
    let emotions = report["emotions"].as_array().unwrap();
    assert!(emotions.len() >= EMOTIONS.len(), "{what}: {emotions:?}");
    for emotion in emotions {
        assert_eq!(
            emotion["missing"],
            serde_json::json!([]),
            "{what}: {emotion}"
        );
    }
}

/// The three numbers of each line of an OBJ that starts with `keyword`.
pub fn vectors(path: &Path, keyword: &str) -> Vec<DVec3> {
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>())
        .filter(|words| words.first() == Some(&keyword));
    lines
        .map(|words| DVec3::from([1, 2, 3].map(|index| words[index].parse().unwrap())))
        .collect()
}

/// The points of each face of an OBJ, counted from 0.
pub fn faces(obj: &str) -> Vec<Vec<usize>> {
    let point = |corner: &str| corner.split('/').next().unwrap().parse::<usize>().unwrap() - 1;
    let lines = obj.lines().filter_map(|line| line.strip_prefix("f "));
    lines
        .map(|line| line.split_whitespace().map(point).collect())
        .collect()
}

/// x₀ + Σ wᵢ·(xᵢ - x₀), straight from the files.
pub fn formula(base: &Path, targets: impl IntoIterator<Item = (PathBuf, f64)>) -> Vec<DVec3> {
    let base = vectors(base, "v");
    let mut sum = base.clone();
    for (target, weight) in targets {
        for ((sum, moved), base) in sum.iter_mut().zip(vectors(&target, "v")).zip(&base) {
            *sum += weight * (moved - *base);
        }
    }
    sum
}

/// The greatest distance between corresponding points, as a share of the bounding diagonal.
pub fn worst_error(actual: &[DVec3], expected: &[DVec3]) -> f64 {
    assert_eq!(actual.len(), expected.len());
    let (min, max) = expected
        .iter()
        .fold((DVec3::MAX, DVec3::MIN), |(min, max), point| {
            (min.min(*point), max.max(*point))
        });
    actual
        .iter()
        .zip(expected)
        .map(|(a, b)| a.distance(*b))
        .fold(0.0, f64::max)
        / min.distance(max)
}

/// How many pixels differ by more than 8 levels.
pub fn differing(a: &RgbImage, b: &RgbImage) -> usize {
    assert_eq!(a.dimensions(), b.dimensions());
    a.pixels()
        .zip(b.pixels())
        .filter(|(a, b)| a.0.iter().zip(b.0).any(|(a, b)| a.abs_diff(b) > 8))
        .count()
}

#[track_caller]
pub fn assert_near(actual: &[f64], expected: &[f64]) {
    assert!(
        actual.len() == expected.len()
            && actual
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() < 1e-4),
        "{actual:?} is not {expected:?}"
    );
}
