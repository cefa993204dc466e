//! What both versions of VRM say of an avatar: its front, its expressions, its gaze and its author.

use glam::DVec3;
use serde_json::{Value, json};

use super::gltf::Square;
use super::materials::{GREEN, RED, halves, textured, with_material};
use crate::support::*;

/// Its three morph targets move the square by 1 along X, Y and Z.
fn avatar(extension_name: &str, extension: Value) -> Square {
    let mut square = Square::new();
    let targets = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
        .map(|delta| json!({ "POSITION": square.add(&[delta; 6]) }));
    square.primitive()["targets"] = json!(targets);
    square.json["extensions"] = json!({ extension_name: extension });
    square
}

fn with_presets(presets: Value) -> Folder {
    avatar("VRMC_vrm", json!({ "expressions": { "preset": presets } })).save()
}

/// A version 1.0 expression that plays one morph target in full.
fn bound_to(target: usize) -> Value {
    json!({ "morphTargetBinds": [{ "node": 0, "index": target, "weight": 1 }] })
}

/// How far some settings move the square's first corner.
fn movement(folder: &Folder, settings: &str) -> [f64; 3] {
    let corner = |settings: &str| folder.points(&format!("a.gltf --rest {settings}"))[0];
    (corner(settings) - corner("")).to_array()
}

#[test]
fn emotions_blinks_and_visemes_play_the_expressions() {
    let folder = with_presets(json!({
        "happy": bound_to(0), "blink": bound_to(1), "aa": bound_to(2),
    }));
    assert_near(&movement(&folder, "--set happy=0.5"), &[0.5, 0.0, 0.0]);
    assert_near(&movement(&folder, "--set AU45=1"), &[0.0, 1.0, 0.0]);

    folder.write("speech.tsv", "0\tD\n2\tX\n");
    let speaking = folder.points("a.gltf speech.tsv --time 1")[0];
    assert!(speaking.z > 0.5, "{speaking}");
}

#[test]
fn an_expression_sums_its_binds() {
    let binds = json!([
        { "node": 0, "index": 0, "weight": 0.5 },
        { "node": 0, "index": 2, "weight": 0.25 },
    ]);
    let expressions = json!({ "custom": { "wry": { "morphTargetBinds": binds } } });
    let folder = avatar("VRMC_vrm", json!({ "expressions": expressions })).save();
    assert_near(&movement(&folder, "--set wry=1"), &[0.5, 0.0, 0.25]);
}

#[test]
fn a_binary_expression_is_off_or_full() {
    let mut happy = bound_to(0);
    happy["isBinary"] = json!(true);
    let folder = with_presets(json!({ "happy": happy }));
    assert_near(&movement(&folder, "--set happy=0.5"), &[0.0; 3]);
    assert_near(&movement(&folder, "--set happy=0.6"), &[1.0, 0.0, 0.0]);
}

#[test]
fn an_override_fades_or_blocks_its_own_kind_of_motion() {
    for (key, kind, expected) in [
        ("overrideBlink", "none", [0.25, 1.0, 1.0]),
        ("overrideBlink", "blend", [0.25, 0.75, 1.0]),
        ("overrideBlink", "block", [0.25, 0.0, 1.0]),
        ("overrideMouth", "blend", [0.25, 1.0, 0.75]),
    ] {
        let mut happy = bound_to(0);
        happy[key] = json!(kind);
        let folder = with_presets(json!({
            "happy": happy, "blink": bound_to(1), "aa": bound_to(2),
        }));
        let settings = "--set happy=0.25 --set AU45=1 --set aa=1";
        assert_near(&movement(&folder, settings), &expected);
    }
}

#[test]
fn gaze_plays_the_look_expressions() {
    let presets = json!({
        "lookLeft": bound_to(0), "lookUp": bound_to(1), "lookRight": bound_to(2),
    });
    let extension =
        json!({ "lookAt": { "type": "expression" }, "expressions": { "preset": presets } });
    let folder = avatar("VRMC_vrm", extension).save();
    for (settings, expected) in [
        ("--set gaze_yaw=15", [true, false, false]),
        ("--set gaze_pitch=15", [false, true, false]),
        ("--set gaze_yaw=-15", [false, false, true]),
    ] {
        let moved = movement(&folder, settings).map(|distance| distance > 0.1);
        assert_eq!(moved, expected, "{settings}");
    }
}

#[test]
fn gaze_turns_the_eye_bones_no_further_than_their_range() {
    let mut happy = json!({ "overrideLookAt": "block" });
    happy["morphTargetBinds"] = json!([{ "node": 0, "index": 1, "weight": 1 }]);
    let extension = json!({
        "humanoid": { "humanBones": { "head": { "node": 2 }, "leftEye": { "node": 0 }, "rightEye": { "node": 1 } } },
        "lookAt": { "type": "bone", "rangeMapHorizontalOuter": { "outputScale": 10 } },
        "expressions": { "preset": { "happy": happy } },
    });
    let mut square = avatar("VRMC_vrm", extension);
    square.json["nodes"] =
        json!([{ "mesh": 0 }, { "translation": [-3, 0, 0] }, { "children": [0, 1] }]);
    let folder = square.save();
    let degrees = |settings: &str| {
        let points = folder.points(&format!("a.gltf --rest {settings}"));
        let across = points[1] - points[0];
        (-across.z).atan2(across.x).to_degrees()
    };
    assert_near(&[degrees("--set gaze_yaw=80")], &[10.0]);
    assert_near(&[degrees("--set gaze_yaw=80 --set happy=0.1")], &[0.0]);
}

#[test]
fn version_0_faces_the_other_way_and_counts_to_100() {
    let group = json!({ "name": "Joy", "presetName": "joy", "binds": [{ "mesh": 0, "index": 2, "weight": 50 }] });
    let extension = json!({ "blendShapeMaster": { "blendShapeGroups": [group] } });
    let folder = avatar("VRM", extension).save();
    assert_near(&movement(&folder, "--set Joy=1"), &[0.0, 0.0, 0.5]);

    // Every export keeps the file's own axes, and a glTF keeps the extension that says what they are.
    folder.run("export a.gltf --rest --set happy=1 -o b.glb");
    let corner = folder.points("b.glb")[0];
    assert!(
        corner.abs_diff_eq(DVec3::new(-1.0, -1.0, 0.5), 1e-5),
        "{corner}"
    );
}

#[test]
fn check_shows_the_author_and_the_licence_and_names_spring_bones() {
    let old = json!({
        "meta": { "author": "A Studio", "licenseName": "CC_BY" },
        "secondaryAnimation": { "boneGroups": [{}] },
    });
    let new = json!({ "meta": { "authors": ["A Studio"], "licenseUrl": "CC BY" } });
    let mut with_springs = avatar("VRMC_vrm", new);
    with_springs.json["extensionsUsed"] = json!(["VRMC_vrm", "VRMC_springBone"]);
    for mut square in [avatar("VRM", old), with_springs] {
        let (report, warnings) = square.save().run("check a.gltf");
        assert!(
            report.contains("A Studio") && report.contains("CC BY"),
            "{report}"
        );
        assert!(warnings.contains("spring bones"), "{warnings}");
    }
}

#[test]
fn a_texture_that_scrolls_is_named() {
    let unity = json!({ "floatProperties": { "_UvAnimScrollY": 0.5 } });
    let old = avatar("VRM", json!({ "materialProperties": [unity] }));
    let new = |speed: f64| {
        let mut square = avatar("VRMC_vrm", json!({}));
        let mtoon = json!({ "uvAnimationRotationSpeedFactor": speed });
        square.json["materials"] = json!([{ "extensions": { "VRMC_materials_mtoon": mtoon } }]);
        square
    };
    for (mut square, scrolls) in [(old, true), (new(-1.0), true), (new(0.0), false)] {
        let (_, warnings) = square.save().run("check a.gltf");
        assert_eq!(warnings.contains("scrolling"), scrolls, "{warnings}");
    }
}

#[test]
fn a_bound_target_rests_at_0_whatever_weight_it_was_saved_with() {
    let presets = json!({ "expressions": { "preset": { "aa": bound_to(0) } } });
    let mut square = avatar("VRMC_vrm", presets);
    square.json["meshes"][0]["weights"] = json!([0.5, 0.5, 0]);
    let corner = square.save().points("a.gltf --set aa=1")[0];
    assert_near(&corner.to_array(), &[0.0, -0.5, 0.0]);
}

#[test]
fn version_0_may_write_minus_1_for_an_index_that_it_lacks() {
    let group = json!({ "presetName": "a", "binds": [{ "mesh": 0, "index": 1, "weight": 100 }] });
    let extension = json!({ "blendShapeMaster": { "blendShapeGroups": [group] } });
    let mut square = avatar("VRM", extension);
    square.primitive()["targets"][1]["TANGENT"] = json!(-1);
    square.json["nodes"][0]["skin"] = json!(-1);
    square.json["materials"] = json!([{ "normalTexture": { "index": -1 } }]);
    assert_near(&movement(&square.save(), "--set aa=1"), &[0.0, 1.0, 0.0]);
}

#[test]
fn a_bind_to_a_target_that_is_not_there_is_refused() {
    with_presets(json!({ "happy": bound_to(7) })).fails("check a.gltf", &["a.gltf", "happy", "7"]);
}

#[test]
#[ignore = "needs OpenGL"]
fn an_expression_slides_a_texture_and_tints_a_material() {
    let custom = json!({
        "slide": { "textureTransformBinds": [{ "material": 0, "offset": [0.5, 0] }] },
        "tint": { "materialColorBinds": [{ "material": 0, "type": "color", "targetValue": [1, 0, 0, 1] }] },
    });
    let mut square = textured(json!({}));
    square.json["extensions"] = json!({ "VRMC_vrm": { "expressions": { "custom": custom } } });
    let material = json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } });
    let folder = with_material(square, material);
    assert_eq!(halves(&folder, "a.gltf", ""), [RED, GREEN]);
    assert_eq!(halves(&folder, "a.gltf", "--set slide=1"), [GREEN, RED]);
    assert_eq!(halves(&folder, "a.gltf", "--set tint=1"), [RED, [0; 3]]);
}

#[test]
#[ignore = "needs OpenGL"]
fn mtoon_is_drawn_flat() {
    let material = json!({
        "pbrMetallicRoughness": { "baseColorFactor": [0, 0, 1, 1] },
        "extensions": { "VRMC_materials_mtoon": {} },
    });
    let picture = with_material(Square::new(), material).render("a.gltf --rest --size 64x64");
    assert_eq!(picture.get_pixel(32, 32).0, [0, 0, 255]);
}
