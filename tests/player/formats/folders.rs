//! Course folders as students extend them, and folders whose base has no usual name.

use glam::DVec3;
use serde_json::json;

use super::geometry::{dome, obj};
use crate::support::*;

fn with_meshes(names: &[&str]) -> Folder {
    let folder = Folder::new();
    for (index, name) in names.iter().enumerate() {
        let jaw_move = if index == 0 {
            0.0
        } else {
            0.3 + 0.01 * index as f64
        };
        folder.write(
            &format!("face/{name}.obj"),
            obj(&dome(DVec3::NEG_Y * jaw_move)),
        );
    }
    folder
}

#[test]
fn any_obj_that_a_line_names_is_a_target() {
    let folder = with_meshes(&["head", "smile"]);
    for lines in [
        "MESH head.obj\nBLEND smile.obj 0.5 skin.png",
        "MESH head.obj 2 smile.obj",
        "DELTA smile.obj\nMESH head.obj",
        "MESH head.obj\nDELTA happy head.obj smile.obj and more",
    ] {
        folder.write("face/input.txt", lines);
        assert_eq!(folder.check("face")["targets"], json!(["smile"]), "{lines}");
        assert_eq!(folder.run("check face").1, "", "{lines}");
    }
    folder.write("face/input.txt", "MESH head.obj\nBLEND gone.obj");
    assert!(folder.run("check face").1.contains("input.txt:2"));
}

#[test]
fn ids_that_only_count_are_no_action_units() {
    let folder = with_meshes(&["head", "smile", "squint"]);
    folder.write(
        "face/input.txt",
        "MESH head.obj\nDELTA 1 head.obj smile.obj\nDELTA 2 head.obj squint.obj\nEMOTION grin 1 2",
    );
    assert_eq!(folder.weights("face --rest --set sad=1")["smile"][0], 0.0);
    let grin = folder.weights("face --rest --set grin=1");
    assert_eq!([grin["smile"][0], grin["squint"][0]], [1.0, 1.0]);

    folder.write(
        "face/input.txt",
        "MESH head.obj\nDELTA head.obj smile.obj 1\nDELTA head.obj squint.obj 4\nEMOTION grin 4",
    );
    assert_eq!(folder.weights("face --rest --set sad=1")["smile"][0], 0.0);
    assert_eq!(folder.weights("face --rest --set grin=1")["squint"][0], 1.0);
}

#[test]
fn the_file_that_is_named_as_a_mesh_is_the_base_though_the_others_are_alike() {
    let report = with_meshes(&["Ann_headGEO", "frown", "oooh", "sad"]).check("face");
    assert_eq!(report["targets"], json!(["frown", "oooh", "sad"]));
}

#[test]
fn a_numbered_run_is_one_mesh_with_its_first_frame_as_the_base() {
    let folder = Folder::new();
    for frame in 0..4 {
        let points: Vec<DVec3> = dome(DVec3::ZERO)
            .iter()
            .map(|point| point + DVec3::Z * 0.2 * f64::from(frame))
            .collect();
        folder.write(&format!("face/f_00{frame}.obj"), obj(&points));
    }
    assert_eq!(
        folder.check("face")["targets"],
        json!(["f_001", "f_002", "f_003"])
    );
}
