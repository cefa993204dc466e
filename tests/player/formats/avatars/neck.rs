//! A turn of the head that an avatar's neck shares.

use glam::{DQuat, DVec3};
use serde_json::{Value, json};

use super::Figure;
use crate::neck::{TURN, turn};
use crate::support::*;

/// A square on the head and one on a clavicle, which hangs from the neck as a biped's does.
fn necked(neck_name: &str, humanoid: Option<Value>) -> Folder {
    let mut figure = Figure::new(&[
        ("spine", None, [0.0; 3]),
        (neck_name, Some(0), [0.0, 1.0, 0.0]),
        ("head", Some(1), [0.0, 2.0, 0.0]),
        ("L Clavicle", Some(1), [0.5, 1.0, 0.0]),
    ]);
    figure.square([0.0, 2.5, 0.0], 0.5, Some(2), &[]);
    figure.square([1.0, 1.0, 0.0], 0.2, Some(3), &[]);
    let folder = match humanoid {
        Some(bones) => figure.save_as("VRMC_vrm", json!({ "humanoid": { "humanBones": bones } })),
        None => figure.save(),
    };
    let scene = "[[mesh]]\nfile = 'a.gltf'\n[head]\nneck_share = 0.4";
    folder.write("input.toml", scene);
    folder
}

#[test]
fn an_avatars_own_neck_shares_the_turn_and_leaves_the_shoulders() {
    let roles = json!({ "neck": { "node": 1 }, "head": { "node": 2 } });
    for folder in [necked("NeckTwist01", None), necked("Bone.7", Some(roles))] {
        let mut expected = folder.points("input.toml");
        let pivot = DVec3::Y + DQuat::IDENTITY.slerp(turn(), 0.4) * DVec3::Y;
        for point in &mut expected[..6] {
            *point = pivot + turn() * (*point - 2.0 * DVec3::Y);
        }
        let turned = format!("input.toml {TURN}");
        assert!(worst_error(&folder.points(&turned), &expected) < 1e-5);
        crate::gltf::assert_round_trip(&folder, &turned);

        // A head joint that has a pose of its own faces as it does with no share.
        let [shared, alone] = ["input.toml", "a.gltf"].map(|scene| {
            let points = folder.points(&format!("{scene} {TURN} --set head_rx=35"));
            Vec::from_iter(points[..6].iter().map(|point| point - points[0]))
        });
        assert!(worst_error(&shared, &alone) < 1e-5);
    }
    let parts = ["input.toml:4", "`head` has no neck joint"];
    necked("Bone.7", None).fails("check input.toml", &parts);
}

#[test]
fn a_model_that_has_no_skeleton_gets_a_neck_and_keeps_its_animation() {
    let mut figure = Figure::new(&[]);
    figure.square([0.0, 2.0, 0.0], 2.0, None, &[]);
    let times = figure.file.add(&[[0.0], [2.0]]);
    let moves = figure.file.add(&[[0.0; 3], [0.0, 0.0, 2.0]]);
    figure.file.json["animations"] = json!([{
        "channels": [{ "sampler": 0, "target": { "node": 0, "path": "translation" } }],
        "samplers": [{ "input": times, "output": moves }],
    }]);
    let folder = figure.save();
    let scene = "[[mesh]]\nfile = 'a.gltf'\n[head]\nneck = [1, 3]\nneck_share = 0.5";
    folder.write("input.toml", scene);
    let rest = folder.points("input.toml");
    let [moved, turned] =
        ["--time 1", TURN].map(|pose| folder.points(&format!("input.toml {pose}")));
    for (index, point) in rest.into_iter().enumerate() {
        let is_of_the_head = point.y > 3.0;
        assert_eq!(moved[index].z, f64::from(is_of_the_head));
        assert_eq!(turned[index] != point, is_of_the_head);
    }
}
