//! The group that measures the real window, by watching one row of Xvfb's screen.

use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use glam::UVec2;

use crate::desktop::{Desktop, PICTURE};
use crate::measure::*;
use crate::scenes::{LINE_TO_EDIT, ict, long_shot};
use crate::support::{Folder, finished};

const WATCHING_TIME: Duration = Duration::from_secs(5);
const TURNING: &str = "head_yaw = { wave = 'triangle', period = 4, min = -30, max = 30 }";

pub fn window() {
    reloading_and_idling();
    frame_time_of_the_bundled_head();
}

/// The picture is as large with the timeline as without it, so the window is taller by its height.
/// Three windows take turns to play, so that any drift in the machine's speed hits them all alike.
pub fn timeline() {
    const TURNS: usize = 11;
    let windows =
        [("T", 0), ("a", 104), ("t", 270)].map(|(key, height)| (long_shot(TURNING), key, height));
    let desktops = windows.each_ref().map(|(folder, key, timeline_height)| {
        let size = UVec2::new(1024, PICTURE.1 + timeline_height);
        let mut desktop = Desktop::with_size(folder, size);
        desktop.start(&mut folder.command(&format!("--size {}x{}", size.x, size.y)));
        // The first message has to go before any frame is timed.
        desktop.input(&format!("key {key} key space sleep 5"));
        desktop
    });
    let take_a_turn = |desktop: &Desktop| {
        desktop.input("key Home key space sleep 0.3");
        let time = frame_time(desktop);
        desktop.input("key space sleep 0.5");
        time
    };
    let turns = [(); TURNS].map(|()| desktops.each_ref().map(take_a_turn));
    let [hidden, short, tall] = [0, 1, 2].map(|window| median(turns.map(|turn| turn[window])));
    for (work, time) in [("short", short), ("tall", tall)] {
        let work = format!("A frame with 5,000 keys and a ten-minute take in the {work} timeline");
        print_row(&work, "ms", time, Baseline::new("no timeline", hidden));
    }
}

fn reloading_and_idling() {
    let folder = ict();
    let scene = folder.read("input.toml");
    let desktop = Desktop::play(&folder, "");
    // This hides the panel, pauses, and waits for the first message to go.
    desktop.input("key Tab key space sleep 5");

    let mut latencies = Vec::new();
    for yaw in [40, 0].into_iter().cycle().take(9) {
        let edited = scene.replace(LINE_TO_EDIT, &format!("head_yaw = {yaw}"));
        latencies.push(milliseconds_to_show(&desktop, &edited));
        // The fade has to end before the next edit.
        sleep(Duration::from_secs(1));
    }
    let paused = processor_percent(&desktop);
    folder.write("input.toml", scene.replace(LINE_TO_EDIT, TURNING));
    desktop.input("key space sleep 1");
    print_row(
        "A saved line to the first changed frame",
        "ms",
        median(latencies),
        Baseline::new("a frame in that window", frame_time(&desktop)),
    );
    let playing = Baseline::new("playing", processor_percent(&desktop));
    print_row("Processor use while paused", "%", paused, playing);
}

fn milliseconds_to_show(desktop: &Desktop, scene: &str) -> f64 {
    let before = desktop.middle_row();
    milliseconds(|| {
        desktop.folder.write("input.toml", scene);
        while desktop.middle_row() == before {
            sleep(Duration::from_millis(1));
        }
    })
}

/// The player's use of the processor, where 100 is all of one core.
fn processor_percent(desktop: &Desktop) -> f64 {
    let before = processor_hundredths(desktop.process_id());
    sleep(WATCHING_TIME);
    (processor_hundredths(desktop.process_id()) - before) / WATCHING_TIME.as_secs_f64()
}

/// A process's user and system time so far, which are fields 14 and 15 of its `stat`.
fn processor_hundredths(process_id: u32) -> f64 {
    let stat = std::fs::read_to_string(format!("/proc/{process_id}/stat")).unwrap();
    let fields = stat.split(' ').skip(13).take(2);
    fields.map(|ticks| ticks.parse::<f64>().unwrap()).sum()
}

/// Each release plays its own head, and they take turns.
fn frame_time_of_the_bundled_head() {
    let last_release = std::env::var("LAST_RELEASE").expect("run this with scripts/bench");
    let mut ours = Vec::new();
    let mut theirs = Vec::new();
    for _ in 0..RUNS {
        ours.push(frame_time_of_demo(env!("CARGO_BIN_EXE_player")));
        theirs.push(frame_time_of_demo(&last_release));
    }
    print_row(
        "A frame of the bundled head in the window",
        "ms",
        median(ours),
        Baseline::new("the last release", median(theirs)),
    );
}

fn frame_time_of_demo(player: &str) -> f64 {
    let folder = Folder::new();
    finished(&mut folder.command_of(Command::new(player), "init"), 0);
    let scene = folder.read("input.toml");
    let turning = scene.replacen("\nhappy =", &format!("\n{TURNING}\nhappy ="), 1);
    assert_ne!(turning, scene, "the demo has no `happy` line");
    folder.write("input.toml", turning);
    let mut desktop = Desktop::new(&folder);
    desktop.start(&mut folder.command_of(Command::new(player), ""));
    frame_time(&desktop)
}

/// Milliseconds. Every frame must differ from the one before it.
fn frame_time(desktop: &Desktop) -> f64 {
    let start = Instant::now();
    let mut last_row = desktop.middle_row();
    let mut frame_count = 0.0;
    while start.elapsed() < WATCHING_TIME {
        let row = desktop.middle_row();
        if row != last_row {
            frame_count += 1.0;
            last_row = row;
        }
        sleep(Duration::from_millis(4));
    }
    1e3 * WATCHING_TIME.as_secs_f64() / frame_count
}
