//! Captures that were saved as FBX, as a VRM animation or as a glTF, and play as takes.

use glam::Quat;
use serde_json::{Value, json};

use super::writer::*;
use crate::support::*;

/// With `rig.fbx`, a still face that has a few of ARKit's shapes.
fn folder_with(capture: &Fbx) -> Folder {
    let folder = Folder::new();
    let mut rig = Fbx::new();
    rig.face(ROOT, ["eyeBlinkLeft", "eyeBlinkRight", "jawOpen"]);
    folder.write("rig.fbx", rig.text());
    folder.write("take.fbx", capture.text());
    folder
}

#[track_caller]
fn assert_values(folder: &Folder, arguments: &str, expected: &[(&str, f64)]) {
    let weights = folder.weights(arguments);
    for &(name, value) in expected {
        let found = weights.get(name).map_or(0.0, |column| column[0]);
        assert!(
            (found - value).abs() < 0.01,
            "{arguments}: {name} in {weights:?}"
        );
    }
}

fn blink_with_a_mesh() -> Fbx {
    let mut fbx = Fbx::new();
    let [blink] = fbx.face(ROOT, ["shapes.eyeBlink_L"]);
    let layer = fbx.stack("take", Some([2.0, 3.0]));
    fbx.ramp(layer, blink, 2.0, 3.0);
    fbx
}

#[test]
fn a_capture_with_a_stand_in_head_is_a_take_after_any_scene() {
    let folder = folder_with(&blink_with_a_mesh());
    folder.write("rig.toml", "[[mesh]]\nfile = 'rig.fbx'");
    folder.write(
        "all.toml",
        "[[mesh]]\nfile = 'rig.fbx'\n[[track]]\nfile = 'take.fbx'",
    );
    for (scene, is_a_guess) in [
        ("rig.fbx take.fbx", true),
        ("rig.toml take.fbx", false),
        ("all.toml", false),
    ] {
        let expected = [("eyeBlinkLeft", 0.5), ("eyeBlinkRight", 0.0)];
        assert_values(&folder, &format!("{scene} --time 0.5"), &expected);
        let (report, warnings) = folder.run(&format!("check {scene}"));
        assert!(report.contains("Meshes (1)"), "{report}");
        assert_eq!(
            warnings.contains("plays as a take"),
            is_a_guess,
            "{warnings}"
        );
    }
}

#[test]
fn another_part_of_the_character_stays_a_model() {
    let mut hair = Fbx::new();
    let [sway] = hair.face(ROOT, ["sway"]);
    let layer = hair.stack("wind", None);
    hair.ramp(layer, sway, 0.0, 1.0);
    let folder = folder_with(&hair);
    let mut body = Fbx::new();
    body.square("body", ROOT, "");
    folder.write("body.fbx", body.text());
    folder.write("head.fbx", blink_with_a_mesh().text());
    folder.write("lashes.fbx", blink_with_a_mesh().text());
    for models in [
        "rig.fbx take.fbx",
        "body.fbx head.fbx",
        "head.fbx lashes.fbx",
    ] {
        let (report, _) = folder.run(&format!("check {models}"));
        assert!(report.contains("Meshes (2)"), "{models}: {report}");
    }
}

#[test]
fn a_capture_with_no_mesh_has_its_weights_in_channels_or_in_properties() {
    let mut fbx = Fbx::new();
    let deformer = fbx.deformer("shapes", None);
    let blink = fbx.channel("shapes.eyeBlink_L", deformer);
    let root = fbx.node(
        "root",
        ROOT,
        "Properties70: {\nP: \"JawOpen\", \"Number\", \"\", \"A+U\",0\n}\n",
    );
    let layer = fbx.stack("take", None);
    fbx.ramp(layer, blink, 0.0, 1.0);
    fbx.animate(layer, root, ["JawOpen"; 2], &[(0.0, 0.0), (1.0, 0.8)]);
    let folder = folder_with(&fbx);
    for scene in ["rig.fbx take.fbx", "take.fbx rig.fbx"] {
        let expected = [("eyeBlinkLeft", 0.5), ("jawOpen", 0.4)];
        assert_values(&folder, &format!("{scene} --time 0.5"), &expected);
        assert!(!folder.run(&format!("check {scene}")).1.contains("take.fbx"));
    }
    folder.write("a.toml", "[[mesh]]\nfile = 'take.fbx'");
    folder.fails("check a.toml", &["no mesh", "[[track]]"]);
    folder.write(
        "b.toml",
        "[[mesh]]\nfile = 'rig.fbx'\n[[track]]\nfile = 'rig.fbx'",
    );
    folder.fails("check b.toml", &["no animation"]);
}

#[test]
fn one_of_a_captures_animations_can_be_chosen() {
    let mut fbx = Fbx::new();
    let [jaw] = fbx.face(ROOT, ["jawOpen"]);
    for (name, start, stop) in [("slow", 0.0, 4.0), ("quick", 4.0, 5.0)] {
        let layer = fbx.stack(name, Some([start, stop]));
        fbx.ramp(layer, jaw, start, stop);
    }
    let folder = folder_with(&fbx);
    let scene =
        "[[mesh]]\nfile = 'rig.fbx'\n[[track]]\nfile = 'take.fbx'\nanimation = 'quick'\ngain = 0.5";
    folder.write("a.toml", scene);
    for (scene, jaw) in [
        ("rig.fbx take.fbx", 0.125),
        ("rig.fbx take.fbx --animation quick", 0.5),
        ("a.toml", 0.25),
    ] {
        assert_values(&folder, &format!("{scene} --time 0.5"), &[("jawOpen", jaw)]);
    }
    assert!(
        folder
            .run("check rig.fbx take.fbx")
            .1
            .contains("do not play: quick")
    );
    folder.fails(
        "check rig.fbx take.fbx --animation quik",
        &["did you mean `quick`"],
    );
}

/// Gives the hips, the neck, the head and the eyes. Z is up, and the bones run along their own X.
fn skeleton(fbx: &mut Fbx, namespace: &str, length: f64) -> [usize; 5] {
    fbx.axes = [1, 3, -2];
    let mut bone = |name: &str, parent, side: f64, angles| {
        let offset = format!("{length},0,{}", side * length);
        fbx.bone(&format!("{namespace}{name}"), parent, &offset, angles)
    };
    let hips = bone("Hips", ROOT, 0.0, "0,-90,0");
    let neck = bone("Neck", hips, 0.0, "0,0,0");
    let head = bone("Head", neck, 0.0, "0,0,0");
    [
        hips,
        neck,
        head,
        bone("LeftEye", head, -0.5, "0,0,0"),
        bone("RightEye", head, 0.5, "0,0,0"),
    ]
}

#[test]
fn a_skeletons_neck_head_and_eyes_become_angles() {
    let mut fbx = Fbx::new();
    let [hips, neck, head, left_eye, right_eye] = skeleton(&mut fbx, "", 1.0);
    let layer = fbx.stack("look", None);
    fbx.animate(
        layer,
        hips,
        ["Lcl Translation", "Z"],
        &[(0.0, 0.0), (1.0, 5.0)],
    );
    for (joint, degrees) in [
        (neck, 10.0),
        (head, 20.0),
        (left_eye, -12.0),
        (right_eye, -8.0),
    ] {
        fbx.turn(layer, joint, "X", [0.0, degrees]);
    }
    let expected = [
        ("head_yaw", 30.0),
        ("head_pitch", 0.0),
        ("gaze_yaw", -10.0),
        ("gaze_vergence", 2.0),
    ];
    assert_values(&folder_with(&fbx), "rig.fbx take.fbx --time 1", &expected);
}

#[test]
fn a_group_that_was_saved_in_its_first_frame_turns_the_head_from_the_front() {
    let mut fbx = Fbx::new();
    let group = fbx.bone("grp_transform", ROOT, "0,0,0", "10,0,0");
    let [jaw] = fbx.face(group, ["jawOpen"]);
    let layer = fbx.stack("take", None);
    fbx.ramp(layer, jaw, 0.0, 1.0);
    fbx.turn(layer, group, "X", [10.0, 20.0]);
    assert_values(
        &folder_with(&fbx),
        "rig.fbx take.fbx --time 0.5",
        &[("head_pitch", -15.0)],
    );
}

#[test]
fn joints_play_by_name_on_the_same_skeleton_in_place_of_its_own_animation() {
    let character = |namespace: &str, length: f64, degrees: f64, has_mesh: bool| {
        let mut fbx = Fbx::new();
        let [hips, _, head, ..] = skeleton(&mut fbx, namespace, length);
        let jaw = fbx.bone(
            &format!("{namespace}Jaw"),
            head,
            &format!("0,{length},0"),
            "0,0,0",
        );
        if has_mesh {
            fbx.square("teeth", jaw, "");
        }
        let layer = fbx.stack("chew", Some([0.0, 2.0]));
        fbx.turn(layer, jaw, "Z", [0.0, degrees]);
        fbx.turn(layer, head, "X", [0.0, degrees]);
        fbx.animate(
            layer,
            hips,
            ["Lcl Translation", "X"],
            &[(0.0, length), (1.0, degrees * length)],
        );
        fbx
    };
    let folder = folder_with(&character("mocap:", 100.0, 30.0, false));
    folder.write("idle.fbx", character("", 1.0, 5.0, true).text());
    folder.write("whole.fbx", character("", 1.0, 30.0, true).text());
    let expected = folder.points("whole.fbx --time 1");
    assert!(worst_error(&folder.points("idle.fbx take.fbx --time 1"), &expected) < 1e-4);
}

/// The vertices of a character whose own animation turns its jaw and its head, in a scene with
/// these tracks of a take that turns its hips and its head. The hips rest at 90° about Y, where
/// angles cannot be blended one by one.
fn points_with_takes(tracks: &[&str], arguments: &str) -> Vec<glam::DVec3> {
    let character = |is_the_take: bool| {
        let mut fbx = Fbx::new();
        let [hips, _, head, ..] = skeleton(&mut fbx, "", 1.0);
        let jaw = fbx.bone("Jaw", head, "0,1,0", "0,0,0");
        let layer = fbx.stack("move", Some([0.0, 2.0]));
        if is_the_take {
            fbx.turn(layer, hips, "Y", [-90.0, -130.0]);
            fbx.turn(layer, head, "X", [0.0, 40.0]);
        } else {
            fbx.square("teeth", jaw, "");
            fbx.turn(layer, jaw, "Z", [0.0, 20.0]);
            fbx.turn(layer, head, "X", [0.0, -10.0]);
        }
        fbx
    };
    let folder = folder_with(&character(true));
    folder.write("idle.fbx", character(false).text());
    let mut scene = "[[mesh]]\nfile = 'idle.fbx'\n".to_owned();
    for keys in tracks {
        scene += &format!("[[track]]\nfile = 'take.fbx'\n{keys}\n");
    }
    folder.write("input.toml", scene);
    folder.points(arguments)
}

#[test]
fn a_captures_joints_are_faded_masked_and_calibrated() {
    let whole_at = |time: f64| points_with_takes(&[""], &format!("--time {time}"));
    let own = points_with_takes(&[], "--time 1");
    let cross_fade = [
        "from = 1\nfade = 0.4\nstart = 0.1",
        "from = 1\nfade = 0.4\nstart = 0.7",
    ];
    let cases = [
        (&["from = 1\nstart = 0.75\nfade = 0.5"][..], whole_at(0.5)),
        (&["hold = false\nstart = 3"], whole_at(0.0)),
        (&cross_fade, whole_at(1.0)),
        (&["gains = { Hips = 0.5 }"], whole_at(0.5)),
        (&["mute = true"], own),
    ];
    for (tracks, expected) in cases {
        let points = points_with_takes(tracks, "--time 1");
        assert!(worst_error(&points, &expected) < 1e-3, "{tracks:?}");
    }
    // The take holds the head at rest, and the character's own animation goes on moving the jaw.
    let still_head = points_with_takes(&["only = 'head'\nneutral = [1, 2]"], "--time 1");
    let only_the_jaw = points_with_takes(&[], "--rest --set Jaw_rz=20");
    assert!(worst_error(&still_head, &only_the_jaw) < 1e-3);
}

#[test]
fn an_animation_that_was_exported_with_its_character_is_a_take() {
    let character = |mesh: &str, degrees: f64| {
        let mut fbx = Fbx::new();
        let layer = fbx.stack("curl", Some([0.0, 2.0]));
        let mut bone = ROOT;
        for index in 0..8 {
            bone = fbx.bone(&format!("spine{index}"), bone, "0,1,0", "0,0,0");
            fbx.turn(layer, bone, "Z", [0.0, degrees]);
        }
        fbx.square(mesh, bone, "");
        fbx
    };
    let folder = folder_with(&character("body", 5.0));
    folder.write("still.fbx", character("body", 0.0).text());
    folder.write("coat.fbx", character("coat", 5.0).text());
    let expected = folder.points("take.fbx --time 1");
    let played = folder.points("still.fbx take.fbx --time 1");
    assert!(played.len() == 4 && worst_error(&played, &expected) < 1e-4);
    assert_eq!(folder.points("still.fbx coat.fbx").len(), 8);
}

#[test]
fn a_skeleton_that_faces_the_other_way_is_another_though_only_its_neck_turns() {
    let character = |front: i32, is_a_take: bool| {
        let mut fbx = Fbx::new();
        fbx.axes = [front, 2, 3 * front];
        let mut spine = vec![ROOT];
        for name in ["hips", "spine", "chest", "neck", "head"] {
            spine.push(fbx.bone(name, spine[spine.len() - 1], "0,1,0", "0,0,0"));
        }
        for (name, x) in [("leftArm", front), ("rightArm", -front)] {
            fbx.bone(name, spine[3], &format!("{x},0,0"), "0,0,0");
        }
        if is_a_take {
            let layer = fbx.stack("nod", None);
            fbx.turn(layer, spine[4], "X", [0.0, 20.0]);
        } else {
            fbx.face(spine[5], ["jawOpen"]);
        }
        fbx
    };
    let folder = folder_with(&character(1, true));
    folder.write("turned.fbx", character(-1, false).text());
    assert_values(
        &folder,
        "turned.fbx take.fbx --time 1",
        &[("head_pitch", -20.0)],
    );
}

/// A glTF with one animation. Each curve is a node, a path, and its numbers at 0 s and at 1 s.
fn animation(folder: &Folder, name: &str, mut json: Value, curves: &[(usize, &str, Vec<f32>)]) {
    let mut numbers = vec![0.0, 1.0];
    let accessor = |offset: usize, count: usize, kind: &str| json!({ "bufferView": 0, "byteOffset": 4 * offset, "componentType": 5126, "count": count, "type": kind });
    let mut accessors = vec![accessor(0, 2, "SCALAR")];
    let (mut samplers, mut channels) = (Vec::new(), Vec::new());
    for (node, path, values) in curves {
        channels
            .push(json!({ "sampler": samplers.len(), "target": { "node": node, "path": path } }));
        samplers.push(json!({ "input": 0, "output": accessors.len() }));
        accessors.push(match *path {
            "weights" => accessor(numbers.len(), values.len(), "SCALAR"),
            "rotation" => accessor(numbers.len(), 2, "VEC4"),
            _ => accessor(numbers.len(), 2, "VEC3"),
        });
        numbers.extend(values);
    }
    let bytes = Vec::from_iter(numbers.iter().flat_map(|number: &f32| number.to_le_bytes()));
    json["asset"] = json!({ "version": "2.0" });
    json["buffers"] = json!([{ "uri": "keys.bin", "byteLength": bytes.len() }]);
    json["bufferViews"] = json!([{ "buffer": 0, "byteLength": bytes.len() }]);
    json["accessors"] = json!(accessors);
    json["animations"] = json!([{ "samplers": samplers, "channels": channels }]);
    folder.write("keys.bin", bytes);
    folder.write(name, json.to_string());
}

#[test]
fn a_vrm_animation_gives_expressions_a_gaze_and_the_heads_turn() {
    let folder = folder_with(&Fbx::new());
    let json = json!({
        "extensionsUsed": ["VRMC_vrm_animation"],
        "extensions": { "VRMC_vrm_animation": {
            "humanoid": { "humanBones": { "hips": { "node": 0 }, "head": { "node": 1 } } },
            "expressions": { "preset": { "blinkLeft": { "node": 2 } }, "custom": { "jawOpen": { "node": 3 } } },
            "lookAt": { "node": 4 },
        }},
        "nodes": [{ "children": [1] }, { "name": "atama" }, {}, {}, { "name": "head" }],
        "scenes": [{ "nodes": [0, 2, 4] }],
    });
    let to = |rotation: Quat| [Quat::IDENTITY.to_array(), rotation.to_array()].concat();
    let weight = |to: f32| vec![0.0, 0.0, 0.0, to, 0.0, 0.0];
    let gaze =
        Quat::from_rotation_y(20_f32.to_radians()) * Quat::from_rotation_x(-10_f32.to_radians());
    let curves = [
        (0, "rotation", to(Quat::from_rotation_y(1.0))),
        (
            1,
            "rotation",
            to(Quat::from_rotation_z(15_f32.to_radians())),
        ),
        (2, "translation", weight(2.0)),
        (3, "translation", weight(0.6)),
        (4, "rotation", to(gaze)),
    ];
    animation(&folder, "a.vrma", json, &curves);
    assert_values(
        &folder,
        "rig.fbx a.vrma --time 1",
        &[
            ("eyeBlinkLeft", 1.0),
            ("jawOpen", 0.6),
            ("gaze_yaw", 20.0),
            ("gaze_pitch", 10.0),
            ("head_yaw", 0.0),
            ("head_roll", 15.0),
        ],
    );
    assert!(!folder.run("check rig.fbx a.vrma").1.contains("a.vrma"));
}

#[test]
fn a_gltf_with_only_an_animation_names_its_weights() {
    let folder = folder_with(&Fbx::new());
    let extras = json!({ "targetNames": ["jawOpen", "eyeBlink_R"] });
    for json in [
        json!({ "nodes": [{ "extras": extras }] }),
        json!({ "nodes": [{ "mesh": 0 }], "meshes": [{ "primitives": [], "extras": extras }] }),
    ] {
        animation(
            &folder,
            "a.gltf",
            json,
            &[(0, "weights", vec![0.0, 0.0, 0.4, 1.0])],
        );
        assert_values(
            &folder,
            "rig.fbx a.gltf --time 0.5",
            &[("jawOpen", 0.2), ("eyeBlinkRight", 0.5)],
        );
    }
}
