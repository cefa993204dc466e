//! The group that measures the real window, by watching one row of Xvfb's screen.

use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::desktop::Desktop;
use crate::measure::*;
use crate::scenes::{LINE_TO_EDIT, ict};
use crate::support::Folder;

const WATCHING_TIME: Duration = Duration::from_secs(5);

pub fn window() {
    reloading_and_idling();
    frame_time_of_the_bundled_head();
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
    let cold = Baseline::new("a cold start", cold_start(&folder).milliseconds);
    print_row(
        "A saved line to the first changed frame",
        "ms",
        median(latencies),
        cold,
    );

    let paused = processor_percent(&desktop);
    desktop.input("key space");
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

/// Of one core.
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

fn frame_time_of_the_bundled_head() {
    let turning = "[play]\nhead_yaw = { wave = 'triangle', period = 4, min = -30, max = 30 }";
    let folder = Folder::head(turning);
    let desktop = Desktop::play(&folder, "");

    let start = Instant::now();
    let mut last_row = Vec::new();
    let mut frame_count = 0.0;
    while start.elapsed() < WATCHING_TIME {
        let row = desktop.middle_row();
        if row != last_row {
            frame_count += 1.0;
            last_row = row;
        }
        sleep(Duration::from_millis(4));
    }
    let frame_time = 1e3 * WATCHING_TIME.as_secs_f64() / frame_count;
    print_row(
        "A frame of the bundled head in the window",
        "ms",
        frame_time,
        FRAME_AT_30_FPS,
    );
}
