//! The window, with real keys, a real mouse and real saves.

use glam::DVec3;

use crate::desktop::*;
use crate::support::*;

const CAMERA: FrontCamera = FrontCamera(DVec3::new(0.0, -2.0, 60.0));

fn save_by_rename(folder: &Folder, content: &str) {
    folder.write("input.toml.tmp", content);
    std::fs::rename(folder.path("input.toml.tmp"), folder.path("input.toml")).unwrap();
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn edits_are_followed_and_a_broken_one_leaves_it_playing() {
    let folder = Folder::head("[play]\nhappy = 1\n# sad = 1\n# moves");
    let happy = folder.read("input.toml");
    let desktop = Desktop::play(&folder, "");
    desktop.shows("");

    let sad = happy.replace("happy = 1\n# sad", "# happy = 1\nsad");
    save_by_rename(&folder, &sad);
    desktop.shows("--rest --set sad=1");

    let moving = sad.replace("# moves", "head_yaw = { wave = 'sine', period = 3, min = -30, max = 30 }");
    folder.write("input.toml", &moving);
    eventually("a save in place is loaded", || desktop.log().matches("reloaded").count() >= 2);
    save_by_rename(&folder, &moving.replace("sad = 1", "sda = 1"));
    eventually("the terminal names the line", || desktop.log().contains("input.toml:4:"));
    eventually("the window shows the error", || desktop.screen().get_pixel(14, 30).0 == [96, 20, 24]);
    let face = || image::imageops::crop_imm(&desktop.screen(), 100, 250, 480, 300).to_image();
    let before = face();
    eventually("it keeps playing", || differing(&before, &face()) > 5000);

    std::fs::remove_file(folder.path("input.toml")).unwrap();
    folder.write("input.toml", &happy);
    desktop.shows("--rest --set happy=1");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn changed_and_newly_matching_targets_are_picked_up() {
    let folder = Folder::strip(
        &["a"],
        &format!("[play]\na = 1\nAU12 = 1\n{}", FrontCamera(DVec3::new(0.0, 0.5, 14.0)).section()),
    );
    let desktop = Desktop::play(&folder, "");
    desktop.shows("");
    let far = folder.read("shapes/a.obj").replace(" 1\n", " 3\n");
    for file in ["shapes/a.obj", "shapes/mouthSmile.obj"] {
        folder.write(file, &far);
        desktop.shows("");
    }
    std::fs::remove_dir_all(folder.path("shapes")).unwrap();
    eventually("the loss is reported", || desktop.log().contains("no file matches"));
    folder.write("shapes/a.obj", &far);
    desktop.shows("");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn keys_switch_emotions_and_captures_leave_the_panel_out() {
    let folder = Folder::head("[play]\nhappy = 1");
    let desktop = Desktop::play(&folder, "");
    desktop.input("key 3");
    desktop.shows("--rest --set surprise=1");
    desktop.input("key 0 key w key c");
    desktop.shows("--wireframe");
    desktop.input("key w mousedown 1 mousemove 200 300 mouseup 1 click 4");
    let front = folder.render("");
    desktop.input("key p key f key P");
    eventually("both are saved", || desktop.log().contains("player-0001.png"));
    assert!(differing(&folder.picture("player-0001.ppm"), &front) > 20_000);
    assert!(differing(&folder.picture("player-0001.png"), &front) < 150);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_slider_holds_its_channel_until_undone_or_reset() {
    let folder = Folder::head("");
    let desktop = Desktop::play(&folder, "");
    let drag_sad_to_its_end = "mousemove 880 109 sleep 0.5 mousedown 1 sleep 0.5 mousemove 1000 109 sleep 0.5";
    desktop.input(drag_sad_to_its_end);
    desktop.shows("--set sad=1");
    desktop.input("mouseup 1 sleep 0.5 key ctrl+z");
    desktop.shows("");
    desktop.input("key ctrl+y");
    desktop.shows("--set sad=1");
    desktop.input("key r");
    desktop.shows("");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn dragging_a_mouth_corner_up_saves_a_smile_and_keeps_the_comments() {
    let folder = Folder::demo();
    let before = folder.read("input.toml") + &CAMERA.section() + "# the last word\n";
    folder.write("input.toml", &before);
    let rest = vectors(&folder.path("data/head.obj"), "v");
    let corner = CAMERA.place(rest[most_moved(&rest, &vectors(&folder.path("data/shapes/mouthDimpleLeft.obj"), "v"))]);
    let desktop = Desktop::play(&folder, "data --rest");
    desktop.pin_and_drag(corner, corner + UP_AND_OUT);
    desktop.save_as("wry");
    let terms = saved_terms(&folder, "wry");
    assert!(terms[0].0 == "mouthSmileLeft" && terms[0].1 > 0.3, "{terms:?}");
    assert!(folder.read("input.toml").starts_with(&before));
    desktop.input("key Delete");
    desktop.shows("data --rest --set wry=1");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_sculpted_vertex_becomes_a_listed_target() {
    let camera = FrontCamera(DVec3::new(0.0, 0.5, 14.0));
    let folder = Folder::strip(&["a"], &camera.section());
    let base = folder.read("strip.obj");
    let desktop = Desktop::play(&folder, "");
    desktop.input("key m");
    desktop.pin_and_drag(camera.place(DVec3::new(0.0, 0.97, 0.0)), camera.place(DVec3::new(0.0, 1.97, 0.0)));
    desktop.save_as("peak");
    let mut expected = vectors(&folder.path("strip.obj"), "v");
    expected[5].y += 1.0;
    assert!(worst_error(&folder.points("--set peak=1"), &expected) < 0.005);
    assert_eq!(folder.read("strip.obj"), base);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_scene_with_no_file_is_offered_one() {
    let folder = Folder::new();
    let desktop = Desktop::play(&folder, "--rest --set AU4L=0.5");
    desktop.type_name("stern");
    let has_amber_text =
        || desktop.screen().enumerate_pixels().any(|(x, _, pixel)| x > PICTURE.0 && pixel[0] > 200 && pixel[2] < 70);
    eventually("the offer appears", has_amber_text);
    assert!(!folder.path("input.toml").exists());
    desktop.input("mousemove 730 752 sleep 0.5 click 1");
    eventually("the save", || desktop.log().contains("saved"));
    assert_eq!(saved_terms(&folder, "stern"), [("AU4L".to_owned(), 0.5)]);
}

#[test]
#[ignore = "needs Xvfb"]
fn without_egl_rendering_falls_back_to_a_window() {
    let folder = Folder::head("[view]\nsize = [200, 200]");
    let desktop = Desktop::new(&folder);
    finished(
        folder
            .command("render -o fallback.png")
            .env("DISPLAY", &desktop.display)
            .env("__EGL_VENDOR_LIBRARY_FILENAMES", "/none"),
        0,
    );
    assert_eq!(differing(&folder.picture("fallback.png"), &folder.render("")), 0);
}

/// A field of /proc/PID/status, in kilobytes.
fn resident_memory(desktop: &Desktop) -> i64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", desktop.process_id())).unwrap();
    status.split("VmRSS:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap()
}

/// The software driver keeps GL objects in the process's memory, so one measure covers both.
#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_thousand_reloads_leak_nothing() {
    let folder = Folder::new();
    image::RgbImage::new(256, 256).save(folder.path("skin.png")).unwrap();
    let texture = std::fs::read(folder.path("skin.png")).unwrap();
    let points = |z: u32| (0..3000).map(|index| format!("v {} {} {z}\n", index % 2, index / 2 % 2)).collect::<String>();
    folder.write("a.obj", points(0) + "vt 0 0\nf 1/1 2/1 3/1\n");
    folder.write("b.obj", points(1));
    folder.write("input.toml", "[[mesh]]\nfile = 'a.obj'\ntexture = 'skin.png'\ntargets = 'b.obj'\n[view]\nshading = 'classic'\n[sequence]\ntransition = 0");
    let desktop = Desktop::play(&folder, "");
    desktop.input("key Tab");
    // Each reload replaces a texture and the vertex buffers: over half a megabyte.
    let reload = |times: usize| {
        for _ in 0..times {
            let before = desktop.log().matches("reloaded").count();
            folder.write("skin.png", &texture);
            eventually("a reload", || desktop.log().matches("reloaded").count() > before);
        }
        resident_memory(&desktop)
    };
    let settled = reload(100);
    let growth = reload(1000) - settled;
    assert!(growth < 20_000, "grew by {growth} kB");
}
