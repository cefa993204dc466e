//! The Faults tab: a fault is clicked, seen, let go of and repaired.

use super::keying::paused;
use crate::desktop::*;
use crate::html_report::hot_share;
use crate::support::*;

const WEAK_BLINK: &str = "eyeBlinkLeft = { scale = 0.7 }";
const CLICK_FIRST_FAULT: &str = "mousemove 800 89 click 1";

fn scene() -> Folder {
    Folder::head(&format!("[play]\nsad = 1\n[repair]\n{WEAK_BLINK} # mine\n"))
}

/// Whether the list's first row has a title in it, which is white once the list is up to date.
fn lists_a_fault(desktop: &Desktop) -> bool {
    let screen = desktop.screen();
    let mut row = itertools::iproduct!(695..800, 82..96);
    row.any(|(x, y)| screen.get_pixel(x, y)[0] > 200)
}

fn show_the_fault(desktop: &Desktop) {
    desktop.input("mousemove 978 38 click 1");
    eventually("the fault is listed", || lists_a_fault(desktop));
    desktop.input(CLICK_FIRST_FAULT);
    // A heat map leaves the skin grey, and the open part of the eye is hot.
    eventually("the fault is highlighted", || {
        let face = desktop.face();
        let [red, green, blue] = face.get_pixel(PICTURE.0 / 2, 560).0;
        red == green && green == blue && hot_share(&face) > 0.002
    });
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_clicked_fault_shows_until_a_second_click_or_escape() {
    let folder = scene();
    let desktop = paused(&folder, "");
    for letting_go in [CLICK_FIRST_FAULT, "key Escape"] {
        show_the_fault(&desktop);
        desktop.input_and_see(letting_go, "");
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_repair_is_written_and_takes_its_fault_off_the_list_until_it_is_undone() {
    let folder = scene();
    let before = folder.read("input.toml");
    let desktop = paused(&folder, "");
    show_the_fault(&desktop);
    desktop.input("mousemove 720 117 click 1");
    desktop.says("no longer found: blink does not shut");
    eventually("the list is empty", || !lists_a_fault(&desktop));
    desktop.shows("");
    let after = folder.read("input.toml");
    assert!(!after.contains(WEAK_BLINK) && after.contains("} # mine\n"));
    folder.run("check --strict");

    desktop.input("key ctrl+z");
    eventually("the fault is back", || lists_a_fault(&desktop));
    assert_eq!(folder.read("input.toml"), before);
}
