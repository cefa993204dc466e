//! The timeline's view of time, and editing takes in it.

use super::keying::{click_at, paused, place};
use crate::desktop::*;
use crate::support::*;

const RULER_Y: u32 = 693;
const BAR_Y: u32 = 718;

fn ramp() -> Folder {
    Folder::head("[play]\nhead_yaw = { keys = [[0, -40], [4, 40]] }")
}

/// Where the playhead is, in seconds of a timeline that shows four.
pub fn playhead(desktop: &Desktop) -> Option<f64> {
    let screen = desktop.screen();
    let is_white = |x, y| screen.get_pixel(x, y).0.iter().all(|&part| part > 150);
    let x = (8..676).find(|&x| (690..764).all(|y| is_white(x, y)))?;
    Some((f64::from(x) + 0.5 - 13.0) / 658.0 * 4.0)
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn scrubbing_snaps_to_frames_through_a_zoom_and_a_pan() {
    let folder = ramp();
    let desktop = paused(&folder, "");
    // This is 2.012 s.
    desktop.input_and_see(&format!("mousemove 344 {RULER_Y} click 1"), "--time 2");
    // Three notches about 2 s show from 0.976 s to 3.024 s.
    desktop.input_and_see_change(&format!("mousemove 342 {RULER_Y} click --repeat 3 4"));
    desktop.input_and_see(&format!("mousemove 21 {RULER_Y} click 1"), "--time 1");
    desktop.input_and_see(
        &format!("mousemove 500 740 mousedown 3 mousemove 179 740 mouseup 3 mousemove 342 {RULER_Y} click 1"),
        "--time 3",
    );
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_marked_range_loops() {
    let folder = ramp();
    let desktop = paused(&folder, "");
    let [from, to] = [1.0, 1.5].map(|time| place(time, 0.0)[0]);
    desktop.input("keydown shift");
    desktop.drag([from, RULER_Y], [to, RULER_Y]);
    desktop.input("keyup shift key space");
    eventually("it enters the range", || {
        playhead(&desktop).is_some_and(|time| time > 0.9)
    });
    let (mut last_time, mut wrap_count) = (0.0, 0);
    eventually("it goes round three times", || {
        if let Some(time) = playhead(&desktop) {
            assert!((0.98..1.52).contains(&time), "{time}");
            wrap_count += u32::from(time < std::mem::replace(&mut last_time, time));
        }
        wrap_count == 3
    });
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_take_from_the_command_line_is_trimmed_moved_and_split_in_the_file() {
    let folder = Folder::head("[play]\nsad = { keys = [[0, 0], [4, 1]] }");
    // A take's last row lasts for a frame, so this one lasts four seconds.
    folder.write(
        "take.csv",
        "time,head_yaw,jawOpen\n0,-40,0\n3.9666,40,0.99165\n",
    );
    let desktop = paused(&folder, "input.toml take.csv");
    let on_bar = |time| [place(time, 0.0)[0], BAR_Y];
    desktop.drag(on_bar(0.0), on_bar(1.0));
    desktop.saves("take.csv\"\nstart = 1\nfrom = 1\n");
    desktop.says("take.csv is now a [[track]] there");
    // The take must not play twice.
    desktop.input_and_see(&click_at(3.0), "--time 3");
    desktop.drag(on_bar(2.0), on_bar(1.5));
    desktop.saves("start = 0.5\nfrom = 1\n");
    desktop.shows("--time 3");

    desktop.input("mousemove 929 351 click 1");
    desktop.saves("only = [\"mouth\"]");
    desktop.shows("--time 3");
    desktop.input("mousemove 750 435 click 1");
    desktop.saves("start = 3\n");
    let table = folder.weights("--from 2.5 --to 3.5 --fps 4");
    assert_near(&table["jawOpen"], &[0.75, 0.8125, 0.875, 0.9375]);
    assert!(!table.contains_key("head_yaw"));
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_setting_with_which_the_scene_does_not_load_is_taken_back() {
    let folder = Folder::strip(&["a"], "");
    let before = folder.read("input.toml");
    let desktop = Desktop::play(&folder, "");
    desktop.input_and_see_change("mousemove 933 38 click 1");
    desktop.input_and_see_change("mousemove 725 241");
    // A number follows the mouse only on frames between the press and the release.
    eventually("the number changes", || {
        desktop
            .input("mousemove 725 241 mousedown 1 sleep 0.3 mousemove 765 241 sleep 0.3 mouseup 1");
        desktop.input("sleep 1");
        desktop.log().contains("error")
    });
    desktop.says("taken back: this scene has no neck");
    eventually("the file is as it was", || {
        folder.read("input.toml") == before
    });
}
