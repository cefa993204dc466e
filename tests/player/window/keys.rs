//! Every key of the key table, pressed in the real window.
//!
//! The keys are read from `player --help`, which prints the table itself. So a new key fails here
//! until it has a check.

use std::process::Command;

use image::imageops;

use super::{PIN, SELECTED_PIN};
use crate::desktop::*;
use crate::driver::Driver;
use crate::support::*;

/// The head turns one way for the second frame, and then stays turned the other way.
const SCENE: &str = "
poses = 'POSES/*.weights'
[play]
head_yaw = { keys = [[0, 0], [0.03, 20], [0.04, 20], [0.05, -20], [9999, -20]] }
[sequence]
transition = 0
[emotions]
eighth = '27'
ninth = '18+43'
[view]
shading = 'classic'
samples = 1
";

const CHEEK: &str = "mousemove 400 400 click 1";
const OTHER_CHEEK: &str = "mousemove 290 400 click 1";

fn key_table() -> Vec<String> {
    let help = Folder::new().run("--help").0;
    let table = help.split("Keys in the window:\n").nth(1).unwrap();
    let labels = table
        .lines()
        .filter_map(|line| Some(line.trim().split_once("  ")?.0));
    labels
        .flat_map(|label| label.split(" or "))
        .map(str::to_owned)
        .collect()
}

/// The bundled head with two poses, and after it a skeleton.
fn scene() -> Folder {
    let folder = Folder::head(SCENE);
    let skeleton = "balljoint rod {\n offset 0 0 15\n boxmin -2 -2 -2\n boxmax 2 2 2\n}\n";
    folder.write("rod.skel", skeleton);
    let text = folder
        .read("input.toml")
        .replace("POSES", folder.path("").to_str().unwrap());
    folder.write(
        "input.toml",
        format!("{text}\n[[mesh]]\nfile = {:?}\n", folder.path("rod.skel")),
    );
    folder.write("first.weights", "0.6\n".repeat(12) + &"0\n".repeat(43));
    folder.write("last.weights", "0\n".repeat(25) + &"0.3\n".repeat(30));
    folder
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn every_key_has_its_effect() {
    let keys = key_table();
    assert!(keys.len() > 30, "{keys:?}");
    // Every window starts alike, so these two are drawn once.
    let folder = scene();
    let [playing, paused] = ["--time 1", ""].map(|time| Desktop::new(&folder).rendered(time));
    assert!(differing(&playing, &paused) > 2 * SAME);
    for key in keys {
        println!("{key}");
        let folder = scene();
        let mut desktop = Desktop::play(&folder, "--listen 0");
        desktop.wait_for_face("the scene playing", &playing, || {});
        desktop.input("key space key Home");
        desktop.wait_for_face("its start", &paused, || {});
        check(&key, &mut desktop);
    }
}

/// Each starts in a new window, paused at time 0.
fn check(key: &str, desktop: &mut Desktop) {
    match key {
        "1 to 9" => {
            for (digit, emotion) in (1..).zip(EMOTIONS.into_iter().chain(["eighth", "ninth"])) {
                desktop.input_and_see(&format!("key {digit}"), &format!("--set {emotion}=1"));
            }
        }
        "0" => {
            desktop.input_and_see("key 3", "--set surprise=1");
            desktop.input_and_see("key 0", "");
        }
        "n" => desktop.input_and_see("key n", "--pose first.weights"),
        "N" => desktop.input_and_see("key N", "--pose last.weights"),
        "space" => desktop.input_and_see("key space", "--time 1"),
        "." => desktop.input_and_see("key period", "--time 0.0333"),
        "," => {
            desktop.input_and_see("key period key period", "--time 1");
            desktop.input_and_see("key comma", "--time 0.0333");
        }
        "home" => {
            desktop.input_and_see("key period", "--time 0.0333");
            desktop.input_and_see("key Home", "");
        }
        // The head's 18 extra targets come last.
        "left" => desktop.input_and_see(
            "key --repeat 19 Left key --repeat 20 Up",
            "--set tongueOut=1",
        ),
        "right" => {
            // The skeleton's six channels come before the targets, of which the jaw is the 28th.
            desktop.input_and_see(
                "key --repeat 34 Right key --repeat 10 Up",
                "--set jawOpen=0.5",
            );
        }
        "up" | "down" => {
            // The jaw is the 46th target from the end.
            desktop.input_and_see(
                "key --repeat 46 Left key --repeat 10 Up",
                "--set jawOpen=0.5",
            );
            desktop.input_and_see("key --repeat 4 Down", "--set jawOpen=0.3");
        }
        "m" => {
            // The hair has no targets, so only a pin that sculpts goes on it.
            desktop.input("key m mousemove 342 90 click 1");
            eventually("a pin appears on the hair", || {
                desktop.count_pixels(SELECTED_PIN) > 20
            });
        }
        "delete" => removes_a_pin(desktop, "key Delete"),
        "backspace" => removes_a_pin(desktop, "key BackSpace"),
        "r" => {
            open_jaw(desktop);
            desktop.input_and_see("key r", "");
        }
        "ctrl z" => {
            open_jaw_and_undo(desktop);
        }
        "ctrl y" => {
            open_jaw_and_undo(desktop);
            desktop.input_and_see("key ctrl+y", "--set jawOpen=0.05");
        }
        "ctrl shift z" => {
            open_jaw_and_undo(desktop);
            desktop.input_and_see("key ctrl+shift+z", "--set jawOpen=0.05");
        }
        "ctrl s" => {
            open_jaw(desktop);
            desktop.save_as("ajar");
            assert_eq!(
                saved_terms(desktop.folder, "ajar"),
                [("jawOpen".to_owned(), 0.05)]
            );
        }
        "i" => {
            open_jaw(desktop);
            desktop.input("key i");
            desktop.saves("jawOpen = { keys = [[0, 0.05]]");
        }
        "I" => {
            desktop.input("mousedown 1 mousemove 100 340 mouseup 1 click 4 mousedown 3 mousemove 150 300 mouseup 3");
            desktop.input("key P key I");
            desktop.saves("camera_yaw = { keys = [[0, -28.");
            assert!(
                differing(
                    &desktop.folder.picture("player-0001.png"),
                    &desktop.folder.render("")
                ) < SAME
            );
            desktop.shows("");
        }
        "pageup" | "pagedown" => {
            desktop.input_and_see("key --repeat 3 Next", "--time 1");
            desktop.input_and_see("key Prior", "--time 0.04");
        }
        "ctrl a" | "v" => {
            desktop.input("key ctrl+a key v");
            desktop.saves("[[0, 0, \"step\"], [0.03, 20, \"step\"], ");
        }
        "escape" => {
            desktop.input("key ctrl+a key Escape key ctrl+c");
            desktop.input("key ctrl+v key ctrl+a key v");
            desktop.saves("[[0, 0, \"step\"], ");
            assert!(!desktop.log().contains("pasted"));
        }
        "ctrl c" | "ctrl v" => {
            desktop.input("key ctrl+a key ctrl+c key --repeat 3 period key ctrl+v");
            desktop.saves("[0.05, -20], [0.1, 0], [0.13, 20], ");
        }
        "ctrl x" => {
            desktop.input("key ctrl+a key ctrl+x");
            desktop.saves("[play]\n[sequence]");
            desktop.input("key --repeat 3 period key ctrl+v");
            desktop.saves("head_yaw = { keys = [[0.1, 0], [0.13, 20], ");
        }
        "[" | "]" | "l" => {
            desktop.input_and_see(
                "key period key bracketleft key --repeat 9 period key bracketright",
                "--time 1",
            );
            desktop.input_and_see("key Home", "--time 0.0333");
            desktop.input_and_see("key l key Home", "");
        }
        "a" => {
            let ruler = |desktop: &Desktop| {
                imageops::crop_imm(&desktop.screen(), 8, 688, 668, 11).to_image()
            };
            let fitted = ruler(desktop);
            desktop.input("mousemove 300 740 click 4");
            eventually("the wheel zooms", || ruler(desktop) != fitted);
            desktop.input("key a");
            eventually("it fits again", || ruler(desktop) == fitted);
        }
        "t" => resizes_the_picture(desktop, "key t", 498),
        "T" => resizes_the_picture(desktop, "key T", 768),
        "w" => desktop.input_and_see("key w", "--wireframe"),
        "k" => desktop.input_and_see("key k", "--skeleton"),
        "s" => {
            desktop.folder.write(
                "next.toml",
                desktop
                    .folder
                    .read("input.toml")
                    .replace("'classic'", "'normals'"),
            );
            desktop.input_and_see("key s", "next.toml");
        }
        "c" => {
            let (flag, other) = match Driver::of_this_run() {
                Driver::Software => ("--gpu", "GPU"),
                _ => ("--cpu", "CPU"),
            };
            desktop.input_and_see("key c key 3", &format!("--set surprise=1 {flag}"));
            desktop.says(&format!("blending on the {other}"));
            let log = desktop.whole_log();
            assert!(log.contains(&format!("blended on the {other}")), "{log}");
        }
        "x" => shows_a_conflict(desktop),
        "e" => follows_the_cursor(desktop),
        "R" => {
            desktop.input("key R");
            desktop.says("recording to player-0001.csv");
            desktop.input("key R");
            desktop.says("nothing came in");
        }
        "f" => {
            desktop.input("click --repeat 3 4");
            let front = desktop.rendered("");
            eventually("the wheel zooms", || {
                differing(&desktop.face(), &front) > 20_000
            });
            desktop.input_and_see("key f", "");
        }
        "p" => captures(desktop, "key p", "player-0001.ppm"),
        "P" => captures(desktop, "key P", "player-0001.png"),
        "tab" => {
            let whole = desktop.folder.render("");
            desktop.input("key Tab");
            eventually("the picture fills the window", || {
                differing(&desktop.screen(), &whole) < SAME
            });
        }
        "h" => lists_the_keys(desktop, "key h"),
        "?" => lists_the_keys(desktop, "key question"),
        "q" => {
            desktop.input("key q");
            eventually("it ends well", || {
                desktop.exit_status().is_some_and(|status| status.success())
            });
        }
        _ => panic!("the key `{key}` has no check here: add one"),
    }
}

/// Opens the jaw a little, in one step that can be undone.
fn open_jaw(desktop: &Desktop) {
    desktop.input_and_see("key --repeat 46 Left key Up", "--set jawOpen=0.05");
}

fn open_jaw_and_undo(desktop: &Desktop) {
    open_jaw(desktop);
    desktop.input_and_see("key ctrl+z", "");
}

fn removes_a_pin(desktop: &Desktop, key: &str) {
    let count = |color| {
        desktop
            .face()
            .pixels()
            .filter(|pixel| **pixel == color)
            .count()
    };
    desktop.input(&format!("{CHEEK} {OTHER_CHEEK}"));
    eventually("two pins appear", || {
        count(PIN) > 20 && count(SELECTED_PIN) > 20
    });
    desktop.input(key);
    eventually("only the selected one goes", || {
        count(PIN) > 20 && count(SELECTED_PIN) == 0
    });
}

fn shows_a_conflict(desktop: &Desktop) {
    let fighting = desktop
        .folder
        .read("input.toml")
        .replace("[play]", "[play]\nmouthFunnel = 1\nmouthPucker = 1");
    desktop.folder.write("input.toml", fighting);
    desktop.shows("");
    let blue_pixels = || {
        desktop
            .face()
            .pixels()
            .filter(|pixel| pixel[2] > 150 && pixel[0] < 100)
            .count()
    };
    assert_eq!(blue_pixels(), 0);
    desktop.input("key x");
    eventually("the heat map appears", || blue_pixels() > 100);
}

/// Where the green of the irises is, from left to right.
fn iris_column(desktop: &Desktop) -> f64 {
    let face = desktop.face();
    let is_iris = |[red, green, blue]: [u8; 3]| green > red.saturating_add(15) && green > blue;
    let columns: Vec<_> = face
        .enumerate_pixels()
        .filter(|(_, _, pixel)| is_iris(pixel.0))
        .map(|(x, _, _)| x)
        .collect();
    columns.iter().copied().map(f64::from).sum::<f64>() / columns.len() as f64
}

fn follows_the_cursor(desktop: &Desktop) {
    let straight = iris_column(desktop);
    desktop.input("mousemove 5 300 key e");
    eventually("the eyes look left", || {
        iris_column(desktop) < straight - 3.0
    });
    desktop.input("mousemove 680 300");
    eventually("the eyes look right", || {
        iris_column(desktop) > straight + 3.0
    });
    desktop.input_and_see("key e", "");
}

fn captures(desktop: &Desktop, key: &str, file: &str) {
    desktop.input(key);
    desktop.says(file);
    assert!(differing(&desktop.folder.picture(file), &desktop.folder.render("")) < SAME);
}

fn resizes_the_picture(desktop: &Desktop, key: &str, height: u32) {
    let expected = desktop
        .folder
        .render(&format!("--size {}x{height}", PICTURE.0));
    desktop.input(key);
    eventually("the picture has its new height", || {
        let picture = imageops::crop_imm(&desktop.screen(), 0, 0, PICTURE.0, height).to_image();
        differing(&picture, &expected) < SAME
    });
    desktop.input_and_see(key, "");
}

/// The names of the keys are in the colour of a pin. They are in the panel, and cover nothing.
fn lists_the_keys(desktop: &Desktop, key: &str) {
    let blue_pixels = || {
        let names = imageops::crop_imm(&desktop.screen(), 690, 60, 120, 500).to_image();
        names
            .pixels()
            .filter(|pixel| pixel[2] > 150 && pixel[0] < 60)
            .count()
    };
    assert_eq!(blue_pixels(), 0);
    desktop.input(key);
    eventually("the list appears", || blue_pixels() > 300);
    desktop.shows("");
    desktop.input(key);
    eventually("the list goes", || blue_pixels() == 0);
}

/// Keys 29 and 52 are in the places of an American keyboard's Y and Z.
#[test]
#[ignore = "needs Xvfb and xdotool"]
fn undo_is_ctrl_z_on_german_and_russian_keyboards() {
    for (layouts, place_of_z) in [("de", 29), ("us,ru", 52)] {
        let folder = scene();
        let mut desktop = Desktop::new(&folder);
        finished(
            Command::new("setxkbmap")
                .args([layouts, "-option", "grp:sclk_toggle"])
                .env("DISPLAY", &desktop.display),
            0,
        );
        desktop.start(&mut folder.command("--rest"));
        desktop.shows("");
        open_jaw(&desktop);
        desktop.input_and_see(
            &format!("key Scroll_Lock keydown ctrl key {place_of_z} keyup ctrl"),
            "",
        );
    }
}
