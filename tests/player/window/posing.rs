//! The mouse: sliders, pins, sculpting, and saving what they make.

use glam::{DVec2, DVec3};
use image::imageops;

use crate::desktop::*;
use crate::formats::fbx;
use crate::support::*;

const CAMERA: FrontCamera = FrontCamera(DVec3::new(0.0, -2.0, 60.0));

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_drag_orbits_and_captures_leave_the_panel_out() {
    let folder = Folder::head("[play]\nhappy = 1");
    let desktop = Desktop::play(&folder, "");
    desktop.input("mousedown 1 mousemove 200 300 mouseup 1 click 4");
    let front = folder.render("");
    desktop.input("key p key f key P");
    eventually("both are saved", || {
        desktop.log().contains("player-0001.png")
    });
    assert!(differing(&folder.picture("player-0001.ppm"), &front) > 20_000);
    assert!(differing(&folder.picture("player-0001.png"), &front) < SAME);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_slider_holds_its_channel_until_undone_or_reset() {
    let folder = Folder::head("");
    let desktop = Desktop::play(&folder, "");
    desktop.shows("");
    desktop.input_and_see_change("mousemove 880 109");
    // The press and the drag come within one frame.
    desktop.input_and_see("mousedown 1 mousemove 1000 109", "--set sad=1");
    desktop.input_and_see_change("mouseup 1");
    desktop.input("key ctrl+z");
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
    let corner = CAMERA.place(
        rest[most_moved(
            &rest,
            &vectors(&folder.path("data/shapes/mouthDimpleLeft.obj"), "v"),
        )],
    );
    let desktop = Desktop::play(&folder, "data --rest");
    desktop.pin_and_drag(corner, corner + UP_AND_OUT);
    desktop.save_as("wry");
    let terms = saved_terms(&folder, "wry");
    assert!(
        terms[0].0 == "mouthSmileLeft" && terms[0].1 > 0.3,
        "{terms:?}"
    );
    let after = folder.read("input.toml");
    let old_lines = after.lines().filter(|line| !line.starts_with("wry ="));
    assert!(old_lines.eq(before.lines()), "{after}");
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
    desktop.pin_and_drag(
        camera.place(DVec3::new(0.0, 0.97, 0.0)),
        camera.place(DVec3::new(0.0, 1.97, 0.0)),
    );
    desktop.save_as("peak");
    let mut expected = vectors(&folder.path("strip.obj"), "v");
    expected[5].y += 1.0;
    assert!(worst_error(&folder.points("--set peak=1"), &expected) < 0.005);
    assert_eq!(folder.read("strip.obj"), base);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_sculpt_is_saved_on_a_model_with_its_own_unit_and_a_new_export_is_followed() {
    let camera = FrontCamera(DVec3::new(0.0, 0.0, 4.0));
    let folder = Folder::new();
    let in_half_metres = fbx::edited(&fbx::square(), r#""Number", "",100"#, r#""Number", "",50"#);
    folder.write("a.fbx", &in_half_metres);
    folder.write(
        "input.toml",
        camera.section() + "[[mesh]]\nfile = 'a.fbx'\n",
    );
    let mut expected = folder.points("--rest");
    let desktop = Desktop::play(&folder, "--rest");
    desktop.input("key m");
    desktop.pin_and_drag(
        camera.place(DVec3::new(0.49, 0.49, 0.0)),
        camera.place(DVec3::new(0.74, 0.49, 0.0)),
    );
    desktop.save_as("peak");
    expected[2].x += 0.5;
    assert!(worst_error(&folder.points("--rest --set peak=1"), &expected) < 0.005);

    desktop.input("key Delete key r");
    desktop.shows("--rest");
    let before = desktop.face();
    folder.write(
        "a.fbx",
        fbx::edited(&in_half_metres, "a: -1,-1,0", "a: -1,0,0"),
    );
    assert!(differing(&before, &desktop.rendered("--rest")) > 10 * SAME);
    desktop.shows("--rest");
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_scene_with_no_file_is_offered_one() {
    let folder = Folder::new();
    let desktop = Desktop::play(&folder, "--rest --set AU4L=0.5");
    desktop.type_name("stern");
    eventually("the offer appears", || desktop.panel_has_amber_text());
    assert!(!folder.path("input.toml").exists());
    desktop.accept_offer("saved");
    assert_eq!(saved_terms(&folder, "stern"), [("AU4L".to_owned(), 0.5)]);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_click_between_parted_lips_pins_a_lip() {
    let folder = Folder::head(&format!("[play]\nAU12 = 1\nAU25 = 1\n{}", CAMERA.section()));
    let desktop = Desktop::play(&folder, "");
    desktop.shows("");
    let marked = folder.read("input.toml")
        + "[view]\nshading = 'classic'\n[material.teeth]\ncolor = [1, 0, 1]\n";
    folder.write("teeth.toml", marked);
    let teeth = desktop.rendered("teeth.toml");
    let middle = PICTURE.0 / 2 + 8;
    let rows: Vec<_> = (0..teeth.height())
        .filter(|&y| matches!(teeth.get_pixel(middle, y).0, [1..=255, 0, 1..=255]))
        .collect();
    let on_a_tooth = DVec2::new(middle.into(), rows[rows.len() / 4].into());

    // The upper teeth never move, so a drag has an effect only if the pin has gone to the lip.
    desktop.input(&format!(
        "mousemove {} {} click 1",
        on_a_tooth.x, on_a_tooth.y
    ));
    eventually("a pin appears", || {
        desktop.count_pixels(super::SELECTED_PIN) > 20
    });
    let face = desktop.face();
    let pin: Vec<_> = face
        .enumerate_pixels()
        .filter(|(_, _, pixel)| **pixel == super::SELECTED_PIN)
        .collect();
    let pin = pin
        .iter()
        .map(|&(x, y, _)| DVec2::new(x.into(), y.into()))
        .sum::<DVec2>()
        / pin.len() as f64;
    assert!(
        pin.distance(on_a_tooth) < 15.0,
        "{pin} is far from {on_a_tooth}"
    );
    let DVec2 { x, y } = pin.round();
    desktop.input(&format!(
        "mousemove {x} {y} mousedown 1 mousemove {x} {} mouseup 1",
        y - 8.0
    ));
    desktop.save_as("sneer");
    let terms = saved_terms(&folder, "sneer");
    assert!(
        terms
            .iter()
            .any(|(name, weight)| name.contains("Upper") && *weight > 0.2),
        "{terms:?}"
    );
}

/// How many rows of the plot, below its legend, a curve passes through.
fn rows_with_a_curve(desktop: &Desktop) -> usize {
    let plot = imageops::crop_imm(&desktop.screen(), 10, 710, 660, 52).to_image();
    let is_coloured = |pixel: &image::Rgb<u8>| pixel[2] > pixel[0].saturating_add(30);
    plot.rows()
        .filter(|row| row.clone().any(is_coloured))
        .count()
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_plot_leaves_out_a_curve_that_set_has_replaced() {
    let folder = Folder::strip(&["a"], "[play]\na = { wave = 'sine', period = 2 }");
    let waving = Desktop::play(&folder, "");
    eventually("the wave is plotted", || rows_with_a_curve(&waving) > 30);
    drop(waving);
    let level = Desktop::play(&folder, "--set a=0.5");
    eventually("a level line is plotted", || {
        (1..=4).contains(&rows_with_a_curve(&level))
    });
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn five_clicks_save_landmarks_and_the_head_borrows() {
    let folder = Folder::new();
    let skin = repository("data/head.obj");
    folder.write(
        "input.toml",
        format!("[[mesh]]\nfile = {skin:?}\n{}", CAMERA.section()),
    );
    let desktop = Desktop::play(&folder, "--set AU12=1");
    desktop.input_and_see_change("mousemove 905 40 click 1");
    desktop.input_and_see_change("mousemove 735 192 click 1");
    let places = [
        [0.0, -2.8, 9.8],
        [1.4, -0.4, 7.2],
        [5.4, 0.1, 6.3],
        [2.3, -5.2, 7.3],
        [0.0, -8.3, 7.6],
    ];
    for (index, place) in places.into_iter().enumerate() {
        let DVec2 { x, y } = CAMERA.place(place.into()).round();
        desktop.input(&format!("mousemove {x} {y} click 1"));
        desktop.says(
            [
                "2 of 5",
                "3 of 5",
                "4 of 5",
                "5 of 5",
                "saved the landmarks",
            ][index],
        );
    }
    let report = folder.check("");
    assert!(folder.read("input.toml").contains("nose_tip = "));
    assert!(report["borrow"]["fit"]["likeness"].is_null());
    assert_eq!(crate::borrow::unit(&report, 12)["source"], "borrowed");
}
