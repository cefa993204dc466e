//! Ctrl-C, `kill` and a closed terminal.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use crate::desktop::{Process, eventually};
use crate::stimuli::shell;
use crate::support::*;

const SIGHUP: i32 = 1;
const SIGINT: i32 = 2;
const SIGTERM: i32 = 15;

/// A command in a process group of its own, as a terminal runs it.
struct Job(Process);

impl Job {
    /// Returns once the player has begun a file in `out`.
    fn start(folder: &Folder, mut command: Command) -> Self {
        std::fs::create_dir_all(folder.path("out")).unwrap();
        command.process_group(0).stderr(Stdio::null());
        let job = Self(Process(command.spawn().unwrap()));
        eventually("a draft appears", || !folder.names("out").is_empty());
        job
    }

    /// As a terminal does.
    fn signal_group(&self, signal: i32) {
        kill(&format!("-{signal} -- -{}", self.0.0.id()));
    }

    fn signal_player(&self, signal: i32) {
        kill(&format!("-{signal} {}", self.0.0.id()));
    }

    fn end(mut self) -> ExitStatus {
        eventually("the job ends", || self.0.0.try_wait().unwrap().is_some());
        self.0.0.wait().unwrap()
    }
}

fn kill(arguments: &str) {
    finished(Command::new("kill").args(arguments.split(' ')), 0);
}

fn moving_strip() -> Folder {
    let folder = Folder::strip(&["jawOpen"], "[view]\nsize = [32, 32]");
    folder.write("take.csv", "time,jawOpen\n0,0\n600,1\n");
    std::fs::copy(repository("examples/speech.ogg"), folder.path("line.ogg")).unwrap();
    folder
}

/// Each render is stopped at another moment, by another signal.
fn interrupt_renders(count: usize) {
    let folder = moving_strip();
    let names_before = [folder.names(""), vec!["out".to_owned()]].concat();
    for run in 0..count {
        let output = ["take.csv -o out/a.mp4", "take.csv -o out/a.gif"][run % 2];
        let sound = if run % 4 == 0 { "line.ogg" } else { "" };
        let signal = [SIGINT, SIGTERM, SIGINT, SIGHUP, SIGINT][run % 5];
        let render = folder.command(&format!("render --to 100 --fps 50 {sound} {output}"));
        let job = Job::start(&folder, folder.heeding_signals(&render));
        std::thread::sleep(Duration::from_millis(run as u64 * 37 % 300));
        if run % 3 == 0 {
            job.signal_player(signal);
        } else {
            job.signal_group(signal);
        }
        assert_eq!(job.end().signal(), Some(signal), "run {run}");
        let mut left = [folder.names(""), folder.names("out")].concat();
        left.retain(|name| !names_before.contains(name));
        assert_eq!(left, [""; 0], "run {run}");
    }
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn an_interrupted_render_dies_of_its_signal_and_leaves_nothing() {
    interrupt_renders(12);
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn slow_none_of_300_interrupted_renders_crashes() {
    interrupt_renders(300);
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn ctrl_c_ends_a_shells_loop() {
    let folder = moving_strip();
    let render = "player render take.csv -o out/$name.mp4 || true";
    let script = format!("for name in a b; do {render}; touch went-on; done");
    let job = Job::start(&folder, folder.heeding_signals(&shell(&folder, &script)));
    job.signal_group(SIGINT);
    assert_eq!(job.end().signal(), Some(SIGINT));
    assert!(!folder.path("went-on").exists());
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn a_signal_that_is_ignored_does_not_stop_a_render() {
    // A script ignores Ctrl-C for whatever it starts in the background.
    for (start, signal) in [("exec nohup", SIGHUP), ("trap '' INT; exec", SIGINT)] {
        let folder = moving_strip();
        let script = format!("{start} player render take.csv --to 100 -o out/a.mp4");
        let job = Job::start(&folder, shell(&folder, &script));
        // ffmpeg takes a moment to start, and only then heeds Ctrl-C.
        std::thread::sleep(Duration::from_millis(400));
        assert!(folder.names("out")[0].starts_with(".player-"));
        job.signal_group(signal);
        assert!(job.end().success(), "{start}");
        let frames = ffmpeg(&folder, "-i out/a.mp4 -s 1x1 -pix_fmt gray -f rawvideo -");
        assert_eq!(frames.len(), 100 * 30);
    }
}
