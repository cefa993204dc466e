//! Keying in the window: what is held becomes keys in input.toml, where they are dragged and undone.

use crate::desktop::*;
use crate::speech::line;
use crate::support::*;

const SAD: &str = "sad = { keys = [[0, 0], [2, 0.5], [4, 0]] } # her worst moment";

/// Where a weight's key is in the short timeline of a scene that lasts four seconds.
pub fn place(time: f64, value: f64) -> [u32; 2] {
    [13.0 + 658.0 * time / 4.0, 761.0 - 45.0 * value].map(|pixels| pixels.round() as u32)
}

/// The input that scrubs to a time of that scene.
pub fn click_at(time: f64) -> String {
    format!("mousemove {} 693 click 1", place(time, 0.0)[0])
}

/// A window that stands at time 0.
pub fn paused<'a>(folder: &'a Folder, arguments: &str) -> Desktop<'a> {
    let desktop = Desktop::play(folder, arguments);
    desktop.input("key space key Home");
    desktop.shows(arguments);
    desktop
}

fn scene() -> Folder {
    Folder::head(&format!("[play]\n# She is told.\n{SAD}\n# anger = 1\n"))
}

fn hold_surprise(desktop: &Desktop, arguments: &str) {
    desktop.input_and_see_change("mousemove 880 131");
    desktop.input_and_see(
        "mousedown 1 mousemove 1000 131",
        &format!("{arguments} --set surprise=1"),
    );
    desktop.input("mouseup 1");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn i_keys_a_held_slider_and_undo_takes_it_back() {
    let folder = scene();
    let before = folder.read("input.toml");
    let desktop = paused(&folder, "");
    desktop.input_and_see(&click_at(1.0), "--time 1");
    hold_surprise(&desktop, "--time 1");
    let held = desktop.face();
    desktop.input("key i");
    let line = "surprise = { keys = [[1, 1]], ease = \"smooth\" }\n";
    desktop.saves(line);
    assert_eq!(
        folder.read("input.toml"),
        before.replace("# anger", &format!("{line}# anger"))
    );
    // Neither the key nor the reload that follows it moves the face.
    for _ in 0..20 {
        assert!(differing(&desktop.face(), &held) < SAME);
        desktop.input("sleep 0.05");
    }
    assert!(!desktop.log().contains("reloaded"));
    assert!(differing(&desktop.rendered("--time 1"), &held) < SAME);

    desktop.input("key ctrl+z");
    eventually("the file is as it was", || {
        folder.read("input.toml") == before
    });
    desktop.shows("--time 1 --set surprise=1");
    desktop.input_and_see("key ctrl+z", "--time 1");
    desktop.input("key ctrl+y key ctrl+y");
    desktop.saves(line);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_dragged_pin_is_keyed_over_an_emotion_and_speech_as_it_was_held() {
    let camera = FrontCamera([0.0, -2.0, 60.0].into());
    let folder = Folder::head(&format!(
        "[play]\nsad = 0.5\n[[track]]\nfile = {:?}\n{}",
        line(),
        camera.section()
    ));
    let desktop = paused(&folder, "");
    desktop.input_and_see("key --repeat 18 period", "--time 0.6");
    let before = desktop.face();
    let corner = camera.place([2.3, -5.2, 7.3].into());
    desktop.pin_and_drag(corner, corner + UP_AND_OUT);
    eventually("the drag shows", || {
        differing(&desktop.face(), &before) > 10 * SAME
    });
    desktop.input("key Delete key P key i");
    desktop.says("channels at 0.60 s");
    desktop.saves("keys = [[0.6, ");
    assert!(
        differing(
            &folder.picture("player-0001.png"),
            &folder.render("--time 0.6")
        ) < SAME
    );
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn keys_are_dragged_in_time_and_value_alone_or_in_a_box() {
    let folder = scene();
    let desktop = paused(&folder, "");
    desktop.drag(place(2.0, 0.5), place(1.0, 0.5));
    desktop.saves(&SAD.replace("[2,", "[1,"));
    desktop.drag(place(1.0, 0.5), place(3.0, 2.0));
    desktop.saves(&SAD.replace("[2, 0.5]", "[3, 1]"));
    desktop.input_and_see(&click_at(3.0), "--set sad=1");

    desktop.input("key Escape keydown shift");
    desktop.drag([place(2.5, 0.0)[0], 705], [675, 740]);
    desktop.input("keyup shift");
    desktop.drag(place(3.0, 1.0), place(2.0, 1.0));
    desktop.saves("[[0, 0], [2, 1], [3, 0]]");
    desktop.input("key --repeat 3 ctrl+z");
    desktop.saves(SAD);
}

/// Holds the middle key at 1 s, and has another program save the file.
fn save_during_a_drag(desktop: &Desktop, edit: impl FnOnce(String) -> String) {
    desktop.input_and_see(&click_at(1.0), "--time 1");
    let [[from, y], [to, _]] = [2.0, 1.0].map(|time| place(time, 0.5));
    desktop.input_and_see(
        &format!("mousemove {from} {y} mousedown 1 mousemove {to} {y}"),
        "--set sad=0.5",
    );
    desktop
        .folder
        .write("input.toml", edit(desktop.folder.read("input.toml")));
    desktop.says("reloaded");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_save_from_outside_in_the_middle_of_a_drag_is_kept_and_outlives_undo() {
    let folder = scene();
    let edited = |file: String| {
        file.replace("# anger = 1", "anger = 0.4 # typed")
            .replace("[4, 0]", "[4, 0.2]")
    };
    let expected = edited(folder.read("input.toml"));
    let desktop = paused(&folder, "");
    save_during_a_drag(&desktop, edited);
    desktop.shows("--set sad=0.5");
    desktop.input("mouseup 1");
    desktop.saves("[1, 0.5]");
    assert_eq!(
        folder.read("input.toml"),
        expected.replace("[2, 0.5]", "[1, 0.5]")
    );

    let retyped = |file: &str| file.replace("anger = 0.4", "anger = 0.9");
    folder.write("input.toml", retyped(&folder.read("input.toml")));
    desktop.input("key ctrl+z");
    eventually("only the drag is undone", || {
        folder.read("input.toml") == retyped(&expected)
    });
    desktop.shows("--time 1");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_key_that_is_retyped_during_its_drag_stays_as_it_was_typed() {
    let folder = scene();
    let edited = |file: String| file.replace("[2, 0.5]", "[3, 0.3]");
    let expected = edited(folder.read("input.toml"));
    let desktop = paused(&folder, "");
    save_during_a_drag(&desktop, edited);
    desktop.input("mouseup 1");
    desktop.input_and_see(&click_at(3.0), "--set sad=0.3");
    assert_eq!(folder.read("input.toml"), expected);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_model_with_no_scene_file_is_offered_one_for_its_first_key() {
    let folder = Folder::new();
    folder.run(&format!(
        "export {} --rest -o head.glb",
        repository("input.toml").display()
    ));
    folder.write("take.csv", "time,head_yaw\n0,20\n3.9666,-20\n");
    let desktop = paused(&folder, "head.glb take.csv");
    hold_surprise(&desktop, "head.glb take.csv");
    desktop.input("key i");
    desktop.says("keyed surprise");
    assert!(!folder.path("input.toml").exists());
    desktop.accept_offer("saved in input.toml");
    desktop.input_and_see(&click_at(3.0), "input.toml --time 3");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_first_key_of_a_file_that_extends_another_keeps_what_it_inherited() {
    let folder = scene();
    folder.write("take.csv", "time,head_yaw\n0,20\n4,-20\n");
    let parent =
        folder.read("input.toml") + &format!("\n[[track]]\nfile = {:?}\n", folder.path("take.csv"));
    folder.write("shared/parent.toml", &parent);
    folder.write("input.toml", "extends = 'shared/parent.toml'\n");
    let desktop = paused(&folder, "");
    hold_surprise(&desktop, "");
    desktop.input("key i");
    desktop.saves("file = \"take.csv\"");
    let expected = folder.render("shared/parent.toml --time 2 --set surprise=1");
    assert_eq!(differing(&folder.render("--time 2"), &expected), 0);
    assert_eq!(folder.read("shared/parent.toml"), parent);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn an_orbited_view_is_saved_to_the_camera_under_its_channels() {
    let folder = Folder::head("[play]\ncamera_zoom = 1.3\ncamera_yaw = 10");
    let desktop = paused(&folder, "");
    desktop.input(
        "mousedown 1 mousemove 100 340 mouseup 1 click 4 mousedown 3 mousemove 150 300 mouseup 3",
    );
    desktop.input_and_see_change("mousemove 933 38 click 1");
    desktop.input("mousemove 820 190 click 1");
    desktop.saves("[camera]\neye = [");
    desktop.shows("");
    desktop.input("key ctrl+z");
    eventually("it is undone", || {
        !folder.read("input.toml").contains("[camera]")
    });
    desktop.shows("");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn an_emotion_that_is_saved_in_a_word_and_a_blink_has_neither() {
    let folder = Folder::head(&format!(
        "[play]\nAU4 = 0.5\n[eyes]\nblink_interval = 1\n[[track]]\nfile = {:?}\n[[track]]\nfile = '{}'",
        line(),
        "TAKE"
    ));
    folder.write("take.csv", "time,eyeBlinkLeft\n0,1\n2,1\n");
    let take = folder.path("take.csv");
    folder.write(
        "input.toml",
        folder
            .read("input.toml")
            .replace("TAKE", take.to_str().unwrap()),
    );
    let weights = folder.weights("--time 0.6");
    assert!(weights["jawOpen"][0] > 0.02 && weights["eyeBlinkRight"][0] > 0.9);
    let desktop = paused(&folder, "");
    desktop.input_and_see("key --repeat 18 period", "--time 0.6");
    desktop.save_as("stern");
    assert_eq!(saved_terms(&folder, "stern"), [("AU4".to_owned(), 0.5)]);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_read_only_file_is_left_alone_and_the_pose_stays_held() {
    let folder = scene();
    let (path, before) = (folder.path("input.toml"), folder.read("input.toml"));
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    let desktop = paused(&folder, "");
    hold_surprise(&desktop, "");
    desktop.input("key i");
    desktop.says("not saved: this file is read-only");
    desktop.input_and_see(&click_at(2.0), "--time 2 --set surprise=1");
    assert_eq!(folder.read("input.toml"), before);
}
