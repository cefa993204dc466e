//! VRM's expressions: their binds, ranges and overrides.

use serde_json::{Value, json};

use super::eyes::{LEFT_EYE, RIGHT_EYE, eye_bones, with_eyes};
use super::{Figure, assert_turns, movement, nod};
use crate::support::*;

/// An expression that plays the morph targets of node 0 in full.
fn binding(targets: &[usize]) -> Value {
    let binds = targets
        .iter()
        .map(|index| json!({ "node": 0, "index": index, "weight": 1 }));
    json!({ "morphTargetBinds": Vec::from_iter(binds) })
}

/// One square, whose three morph targets move it by 1 along X, Y and Z.
fn with_expressions(names: [&str; 3], extension: Value) -> Folder {
    let mut figure = Figure::new(&[]);
    let deltas = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    figure.square(
        [0.0; 3],
        1.0,
        None,
        &[0, 1, 2].map(|index| (names[index], deltas[index])),
    );
    figure.save_as("VRMC_vrm", extension)
}

fn with_presets(presets: Value) -> Folder {
    with_expressions(
        ["m0", "m1", "m2"],
        json!({ "expressions": { "preset": presets } }),
    )
}

#[test]
fn look_expressions_keep_to_their_ranges_and_play_alone() {
    let extension = json!({
        "expressions": { "preset": { "lookLeft": binding(&[0]), "lookDown": binding(&[1]) } },
        "lookAt": {
            "type": "expression",
            "rangeMapHorizontalOuter": { "inputMaxValue": 80, "outputScale": 10 },
            "rangeMapVerticalDown": { "inputMaxValue": 20, "outputScale": 0.6 },
        },
    });
    let folder = with_expressions(["m0", "m1", "eyeLookDownLeft"], extension);
    assert_near(&movement(&folder, "--set gaze_pitch=-10"), &[0.0, 0.3, 0.0]);
    assert_near(&movement(&folder, "--set gaze_pitch=-40"), &[0.0, 0.6, 0.0]);
    assert_near(&movement(&folder, "--set gaze_yaw=4"), &[0.5, 0.0, 0.0]);
    assert_near(&movement(&folder, "--set gaze_yaw=25"), &[1.0, 0.0, 0.0]);
    assert_near(&movement(&folder, "--set lookDown=1"), &[0.0, 1.0, 0.0]);
}

#[test]
fn an_expression_stays_between_0_and_1_and_a_morph_target_does_not() {
    let folder = with_presets(json!({ "aa": binding(&[0]) }));
    assert_near(&movement(&folder, "--set aa=3"), &[1.0, 0.0, 0.0]);
    assert_near(&movement(&folder, "--set aa=-1"), &[0.0; 3]);
    assert_near(&movement(&folder, "--set m0=3"), &[3.0, 0.0, 0.0]);
}

#[test]
fn blinks_that_share_a_bind_shut_the_eyes_once() {
    for presets in [
        json!({ "blink": binding(&[1]), "blinkLeft": binding(&[1]), "blinkRight": binding(&[1]) }),
        json!({ "blinkLeft": binding(&[1]), "blinkRight": binding(&[1]) }),
        json!({ "blink": binding(&[1]), "blinkLeft": binding(&[0, 1]), "blinkRight": binding(&[1, 2]) }),
        json!({ "blink": binding(&[1]), "blinkLeft": binding(&[0]), "blinkRight": {} }),
    ] {
        let folder = with_presets(presets);
        assert_near(&movement(&folder, "--set AU45=1"), &[0.0, 1.0, 0.0]);
        assert_near(&movement(&folder, "--set AU45=0.4"), &[0.0, 0.4, 0.0]);
    }
    let apart =
        json!({ "blink": binding(&[1]), "blinkLeft": binding(&[0]), "blinkRight": binding(&[2]) });
    assert_near(
        &movement(&with_presets(apart), "--set AU45=1"),
        &[1.0, 0.0, 1.0],
    );
}

#[test]
fn an_override_reaches_a_blink_that_plays_a_plain_shape() {
    let mut happy = binding(&[0]);
    happy["overrideBlink"] = json!("block");
    let extension = json!({ "expressions": { "preset": { "happy": happy } } });
    let folder = with_expressions(["m0", "eyeBlinkLeft", "eyeBlinkRight"], extension);
    assert_near(&movement(&folder, "--set AU45=1"), &[0.0, 1.0, 1.0]);
    assert_near(
        &movement(&folder, "--set AU45=1 --set happy=0.5"),
        &[0.5, 0.0, 0.0],
    );
}

#[test]
fn a_blink_that_blocks_the_gaze_does_not_stop_the_eyes_looking_down() {
    let mut figure = with_eyes(LEFT_EYE, RIGHT_EYE);
    figure.square([0.0, 0.5, 0.7], 0.1, None, &[("lid", [0.0, -0.2, 0.0])]);
    let blink = json!({ "morphTargetBinds": [{ "node": 5, "index": 0, "weight": 1 }], "overrideLookAt": "block" });
    let extension =
        json!({ "humanoid": eye_bones(), "expressions": { "preset": { "blink": blink } } });
    let folder = figure.save_as("VRMC_vrm", extension);
    assert_turns(&folder, 0, "--set gaze_pitch=-30", LEFT_EYE, nod(10.0));
}

#[test]
fn version_0_knows_a_preset_by_its_name_and_skips_a_stale_bind() {
    let binds =
        json!([{ "mesh": 0, "index": 0, "weight": 100 }, { "mesh": 0, "index": 9, "weight": 100 }]);
    let group = json!({ "name": "Joy", "presetName": "unknown", "binds": binds });
    let mut figure = Figure::new(&[]);
    figure.square([0.0; 3], 1.0, None, &[("m0", [0.0, 1.0, 0.0])]);
    let folder = figure.save_as(
        "VRM",
        json!({ "blendShapeMaster": { "blendShapeGroups": [group] } }),
    );
    for name in ["happy", "Joy"] {
        assert_near(
            &movement(&folder, &format!("--set {name}=1")),
            &[0.0, 1.0, 0.0],
        );
    }
    assert!(folder.run("check a.gltf").1.contains("not there"));
}
