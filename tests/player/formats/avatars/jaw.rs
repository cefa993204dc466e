//! A jaw bone, alone and with the shapes that open the mouth.

use serde_json::json;

use super::{Figure, assert_turns, corner, movement, nod};
use crate::support::*;

const HINGE: [f32; 3] = [0.0, -0.2, 0.0];
const TEETH: usize = 0;
const CHIN: usize = 1;

/// The teeth are on a child of the jaw. `chin_joint` is 0 for the head, or 1 for the jaw.
fn with_jaw(
    name: &str,
    chin_joint: usize,
    of_teeth: &[(&str, [f32; 3])],
    of_chin: &[(&str, [f32; 3])],
) -> Figure {
    let mut figure = Figure::new(&[
        ("Head", None, [0.0; 3]),
        (name, Some(0), HINGE),
        ("Teeth02", Some(1), [0.0, -0.3, 0.6]),
        ("CC_Base_UpperJaw", Some(0), [0.0, -0.1, 0.1]),
    ]);
    figure.square([0.0, -0.3, 0.8], 0.05, Some(2), of_teeth);
    figure.square([0.0, -0.2, 1.0], 0.01, Some(chin_joint), of_chin);
    figure
}

const CORRECTIVES: [(&str, [f32; 3]); 4] = [
    ("Jaw_Open", [0.001, 0.0, 0.0]),
    ("V_Open", [0.001, 0.0, 0.0]),
    ("V_Explosive", [0.001, 0.0, 0.0]),
    ("Mouth_Smile_L", [0.001, 0.0, 0.0]),
];

#[test]
fn a_jaw_bone_turns_with_shapes_that_leave_the_mouth_shut() {
    let folder = with_jaw("CC_Base_JawRoot", 1, &[], &CORRECTIVES).save();
    for (settings, degrees) in [
        ("--set AU27=1", 30.0),
        ("--set Jaw_Open=0.5", 15.0),
        ("--set V_Open=1", 18.0),
        ("--set V_Open=1 --set AU27=1", 30.0),
        ("--set V_Explosive=1 --set AU12=1", 0.0),
        ("--set AU27=1 --set CC_Base_JawRoot_rx=20", 30.0),
    ] {
        assert_turns(&folder, TEETH, settings, HINGE, nod(degrees));
    }
}

#[test]
fn a_jaw_opens_downward_whatever_its_own_axes() {
    for (rotation, scale) in [
        ([0.5, 0.5, 0.5, 0.5], [1, 1, 1]),
        ([0.0, 0.6, 0.0, 0.8], [-1, 1, 1]),
    ] {
        let mut figure = Figure::new(&[]);
        figure.square([0.0, -0.3, 0.8], 0.05, None, &CORRECTIVES);
        // The last node undoes the rotation and the scale, so the square stays where it was.
        let inverse = [-rotation[0], -rotation[1], -rotation[2], rotation[3]];
        figure.file.json["nodes"] = json!([
            { "name": "Head", "scale": scale, "children": [1] },
            { "name": "jaw_jnt", "rotation": rotation, "children": [2] },
            { "mesh": 0, "rotation": inverse, "scale": scale },
        ]);
        let folder = figure.save();
        let drop = movement(&folder, "--set AU27=1")[1];
        assert!((-0.36..-0.34).contains(&drop), "{drop}");
    }
}

#[test]
fn exports_open_the_jaw_as_far_when_they_are_played() {
    let folder = with_jaw("CC_Base_JawRoot", 1, &[], &CORRECTIVES).save();
    let expected = corner(&folder, TEETH, "a.gltf --set AU26=1");
    folder.run("export a.gltf --set AU26=1 --to 1 -o b.glb");
    folder.run("export a.gltf --set AU26=1 --to 1 -o b.csv");
    for arguments in ["b.glb", "a.gltf b.csv"] {
        let points = folder.points(&format!("{arguments} --time 0.5"));
        assert!(
            points.iter().any(|point| point.abs_diff_eq(expected, 1e-4)),
            "{arguments}"
        );
    }
}

#[test]
fn a_models_own_animation_leaves_the_jaw_as_its_file_has_it() {
    let mut figure = with_jaw("Jaw", 1, &[], &CORRECTIVES[..1]);
    figure
        .file
        .animate(json!({ "node": 5, "path": "weights" }), [[1.0], [1.0]]);
    assert_turns(&figure.save(), TEETH, "--time 0.5", HINGE, nod(0.0));
}

#[test]
fn teeth_follow_a_shape_that_drops_the_chin_and_nothing_opens_twice() {
    // This is a turn of 20° for the chin, which lies 1 in front of the hinge.
    let (sine, cosine) = 20_f32.to_radians().sin_cos();
    let open = [("jawOpen", [0.0, -sine, cosine - 1.0])];
    let by_shape = open[0].1.map(f64::from);
    let moves = |folder: &Folder, square| {
        (corner(folder, square, "a.gltf --set AU27=1") - corner(folder, square, "a.gltf"))
            .to_array()
    };
    for chin_joint in [0, 1] {
        let folder = with_jaw("Bip01 MJaw", chin_joint, &open, &open).save();
        assert_near(&moves(&folder, TEETH), &by_shape);
        assert_near(&moves(&folder, CHIN), &by_shape);

        let folder = with_jaw("Bip01 MJaw", chin_joint, &[], &open).save();
        assert_turns(&folder, TEETH, "--set AU27=1", HINGE, nod(20.0));
        assert_near(&moves(&folder, CHIN), &by_shape);
    }
}

#[test]
fn a_jaw_bone_with_no_shape_opens_the_mouth_alone() {
    let folder = with_jaw("lowerJaw", 1, &[], &[]).save();
    assert_turns(&folder, CHIN, "--set AU27=1", HINGE, nod(20.0));
    assert_turns(&folder, CHIN, "--set jawOpen=0.5", HINGE, nod(10.0));
}
