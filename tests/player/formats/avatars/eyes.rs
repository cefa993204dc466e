//! Eyes that turn on bones, within the ranges that a VRM gives them.

use serde_json::{Value, json};

use super::{Figure, assert_turns, movement, nod, yaw};

pub(super) const LEFT_EYE: [f32; 3] = [0.2, 0.3, 0.0];
pub(super) const RIGHT_EYE: [f32; 3] = [-0.2, 0.3, 0.0];

/// Flat eyes, well in front of their joints.
pub(super) fn with_eyes(left: [f32; 3], right: [f32; 3]) -> Figure {
    let mut figure = Figure::new(&[
        ("Head", None, [0.0; 3]),
        ("Eye.L", Some(0), left),
        ("Eye.R", Some(0), right),
    ]);
    figure.square([0.4, 0.3, 0.6], 0.1, Some(1), &[]);
    figure.square([-0.4, 0.3, 0.6], 0.1, Some(2), &[]);
    figure
}

#[test]
fn a_flat_eye_turns_about_its_bone_unless_both_bones_are_at_one_point() {
    let folder = with_eyes(LEFT_EYE, RIGHT_EYE).save();
    assert_turns(&folder, 0, "--set gaze_yaw=20", LEFT_EYE, yaw(20.0));
    assert_turns(&folder, 1, "--set gaze_pitch=10", RIGHT_EYE, nod(-10.0));

    let folder = with_eyes([0.0; 3], [0.0; 3]).save();
    assert_turns(&folder, 0, "--set gaze_yaw=20", [0.4, 0.3, 0.6], yaw(20.0));
}

#[test]
fn a_flat_eye_stops_before_it_goes_behind_its_lids() {
    let mut figure = with_eyes(LEFT_EYE, RIGHT_EYE);
    figure.square([0.4, 0.41, 0.62], 0.02, Some(0), &[]);
    let folder = figure.save();
    assert_turns(&folder, 0, "--set gaze_yaw=5", LEFT_EYE, yaw(5.0));
    let slide = movement(&folder, "--set gaze_yaw=30")[0];
    assert!((0.05..0.1).contains(&slide), "{slide}");
}

pub(super) fn eye_bones() -> Value {
    json!({ "humanBones": { "head": { "node": 0 }, "leftEye": { "node": 1 }, "rightEye": { "node": 2 } } })
}

#[test]
fn each_direction_of_an_eye_bone_has_its_own_range() {
    let range = |input: f64, output: f64| json!({ "inputMaxValue": input, "outputScale": output });
    let look_at = json!({
        "rangeMapHorizontalInner": range(30.0, 6.0), "rangeMapHorizontalOuter": range(90.0, 0.0),
        "rangeMapVerticalUp": range(10.0, 3.0), "rangeMapVerticalDown": range(0.0, 12.0),
    });
    let extension = json!({ "humanoid": eye_bones(), "lookAt": look_at });
    let folder = with_eyes(LEFT_EYE, RIGHT_EYE).save_as("VRMC_vrm", extension);
    assert_turns(&folder, 0, "--set gaze_yaw=15", LEFT_EYE, yaw(0.0));
    assert_turns(&folder, 1, "--set gaze_yaw=15", RIGHT_EYE, yaw(3.0));
    assert_turns(&folder, 0, "--set gaze_yaw=-50", LEFT_EYE, yaw(-6.0));
    assert_turns(&folder, 0, "--set gaze_pitch=5", LEFT_EYE, nod(-1.5));
    assert_turns(&folder, 0, "--set gaze_pitch=-1", LEFT_EYE, nod(12.0));
}

#[test]
fn version_0_has_the_same_ranges_under_other_names() {
    let bones = json!([{ "bone": "head", "node": 0 }, { "bone": "leftEye", "node": 2 }, { "bone": "rightEye", "node": 1 }]);
    let first_person = json!({
        "lookAtTypeName": null,
        "lookAtHorizontalInner": { "xRange": 90, "yRange": 5 },
        "lookAtHorizontalOuter": { "xRange": 90, "yRange": 15 },
    });
    let extension = json!({ "humanoid": { "humanBones": bones }, "firstPerson": first_person });
    let folder = with_eyes(LEFT_EYE, RIGHT_EYE).save_as("VRM", extension);
    // The avatar faces -Z, so its left eye is the one at -X.
    assert_turns(&folder, 1, "--set gaze_yaw=30", RIGHT_EYE, yaw(15.0));
    assert_turns(&folder, 0, "--set gaze_yaw=30", LEFT_EYE, yaw(5.0));
}
