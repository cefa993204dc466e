//! A model of any format takes more targets from files.

use glam::DVec3;
use serde_json::json;

use super::fbx;
use super::gltf::Square;
use crate::support::*;

/// Two squares of one mesh, the second 5 to the right. As a VRM 0.x, it has axes of its own.
fn two_squares() -> Folder {
    let mut square = Square::new();
    square.json["nodes"] = json!([{ "mesh": 0 }, { "mesh": 0, "translation": [5, 0, 0] }]);
    square.json["extensions"] = json!({ "VRM": {} });
    square.save()
}

fn obj_of(points: &[DVec3]) -> String {
    let line = |point: &DVec3| format!("v {} {} {}\n", point.x, point.y, point.z);
    points.iter().map(line).collect()
}

fn add_target(folder: &Folder, model: &str, file: &str) {
    let section = format!("[[mesh]]\nfile = '{model}'\ntargets = {{ bump = '{file}' }}");
    folder.write("input.toml", section);
}

#[track_caller]
fn assert_bumps_to(folder: &Folder, expected: &[DVec3]) {
    assert!(worst_error(&folder.points("--rest --set bump=1"), expected) < 1e-5);
}

#[test]
fn an_export_of_the_whole_model_is_reshaped_into_a_target() {
    let folder = two_squares();
    let mut points = folder.points("a.gltf --rest");
    points[1].z += 0.25;
    points[7].y += 0.5;
    folder.write("bump.obj", obj_of(&points));
    add_target(&folder, "a.gltf", "bump.obj");
    assert_bumps_to(&folder, &points);
}

#[test]
fn a_target_of_one_mesh_goes_to_the_nearest_that_fits() {
    let folder = two_squares();
    let mut points = folder.points("a.gltf --rest");
    points[7].y += 0.5;
    folder.write("bump.obj", obj_of(&points[6..]));
    add_target(&folder, "a.gltf", "bump.obj");
    assert_bumps_to(&folder, &points);

    folder.write("bump.obj", obj_of(&points[7..]));
    folder.fails("check", &["bump.obj", "5 vertices", "input.toml:3"]);
}

#[test]
fn a_target_may_be_a_model_itself() {
    let folder = Folder::new();
    folder.write("a.fbx", fbx::square());
    let mut points = folder.points("a.fbx --rest");
    points[0].z += 0.25;
    folder.write(
        "bump.fbx",
        fbx::edited(&fbx::square(), "a: -1,-1,0", "a: -1,-1,0.25"),
    );
    add_target(&folder, "a.fbx", "bump.fbx");
    assert_bumps_to(&folder, &points);
}

#[test]
fn a_model_that_a_folder_of_objs_leaves_out_is_named() {
    let folder = Folder::new();
    folder.write("face/a.fbx", fbx::square());
    folder.write("face/b.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    assert!(folder.run("check face").1.contains("left out: a.fbx"));
}
