//! The default `studio` look, held against one small picture for each thing that it does.
//!
//! When the look is meant to change, look at the new pictures, and copy them over those in
//! tests/references. Each has a twin with four samples, as a GPU draws it.

use std::path::Path;

use crate::driver::Driver;
use crate::support::*;

/// Drivers place the samples of an edge a little differently.
const MAX_DIFFERING_PIXELS: usize = 60;

#[track_caller]
fn assert_matches(name: &str, sections: &str, arguments: &str) {
    let actual = Folder::head(sections).render(&format!("{arguments} --size 200x200"));
    let name = match Driver::of_this_run() {
        Driver::Software => name.to_owned(),
        _ => format!("{name}-4-samples"),
    };
    let saved = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"));
    actual.save(&saved).unwrap();
    let reference = image::open(repository(&format!("tests/references/{name}.png")));
    let count = differing(&actual, &reference.unwrap().into_rgb8());
    assert!(
        count <= MAX_DIFFERING_PIXELS,
        "{count} pixels differ; the new picture is {}",
        saved.display()
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn skin_hair_and_cloth_at_rest() {
    assert_matches("rest", "", "");
}

#[test]
#[ignore = "needs OpenGL"]
fn the_inside_of_an_open_mouth() {
    let camera = "[camera]\neye = [0, -4, 32]\ntarget = [0, -4, 0]";
    assert_matches("mouth", camera, "--set happy=1 --set AU27=0.7");
}

#[test]
#[ignore = "needs OpenGL"]
fn irises_and_highlights_in_turned_eyes() {
    let camera = "[camera]\neye = [0, 2, 32]\ntarget = [0, 2, 0]";
    assert_matches("eyes", camera, "--set AU5=1 --set gaze_yaw=20");
}

#[test]
#[ignore = "needs OpenGL"]
fn occlusion_that_turns_with_the_head() {
    assert_matches("turned", "", "--set head_yaw=50 --set head_pitch=15");
}

#[test]
#[ignore = "needs OpenGL"]
fn a_light_of_the_scenes_own() {
    let light = "[[light]]\ndirection = [-1, 0.3, 0.5]\ncolor = [1, 0.6, 0.3]";
    assert_matches("light", light, "");
}

#[test]
#[ignore = "needs OpenGL"]
fn a_material_that_lets_light_through() {
    assert_matches("opacity", "[material.hair]\nopacity = 0.4", "");
}

#[test]
#[ignore = "needs OpenGL"]
fn another_person_with_wrinkles() {
    let camera = "[camera]\neye = [0, 0, 45]\ntarget = [0, 0, 0]";
    assert_matches(
        "person",
        camera,
        "--set identity=4 --set age=1 --set disgust=1",
    );
}
