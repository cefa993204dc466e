//! Avatars with bones for the eyes and jaw, and VRM's rules of gaze, binds and drawing order.

use glam::{DQuat, DVec3};
use image::{Rgba, RgbaImage};
use serde_json::{Value, json};

use super::gltf::Square;
use crate::neck::{TURN, turn};
use crate::support::*;

/// A glTF of rectangles that face +Z, each a mesh of its own.
struct Figure {
    file: Square,
    /// Each joint's origin in the scene.
    origins: Vec<[f32; 3]>,
}

impl Figure {
    /// Each joint has a name, a parent and an origin in the scene. They are the first nodes.
    fn new(joints: &[(&str, Option<usize>, [f32; 3])]) -> Self {
        let mut nodes = Vec::new();
        for (index, &(name, parent, origin)) in joints.iter().enumerate() {
            let from = parent.map_or([0.0; 3], |parent| joints[parent].2);
            let translation = [0, 1, 2].map(|axis| origin[axis] - from[axis]);
            let children =
                Vec::from_iter((0..joints.len()).filter(|&child| joints[child].1 == Some(index)));
            nodes.push(json!({ "name": name, "translation": translation, "children": children }));
        }
        let mut file = Square::new();
        file.json["nodes"] = json!(nodes);
        for list in ["meshes", "materials", "skins"] {
            file.json[list] = json!([]);
        }
        let origins = joints.iter().map(|joint| joint.2).collect();
        Self { file, origins }
    }

    fn push(&mut self, list: &str, item: Value) -> usize {
        let list = self.file.json[list].as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    }

    /// Adds a square, and gives its mesh's index. Each target moves all of it.
    fn square(
        &mut self,
        center: [f32; 3],
        half_size: f32,
        joint: Option<usize>,
        targets: &[(&str, [f32; 3])],
    ) -> usize {
        let corners = Square::corners(0.0)
            .map(|corner| [0, 1, 2].map(|axis| center[axis] + half_size * corner[axis]));
        let uvs = Square::corners(0.0).map(|[x, y, _]| [0.5 + x / 2.0, 0.5 - y / 2.0]);
        let attributes =
            json!({ "POSITION": self.file.add(&corners), "TEXCOORD_0": self.file.add(&uvs) });
        let mut primitive = json!({ "attributes": attributes });
        let deltas = Vec::from_iter(
            targets
                .iter()
                .map(|(_, delta)| json!({ "POSITION": self.file.add(&[*delta; 6]) })),
        );
        if !deltas.is_empty() {
            primitive["targets"] = json!(deltas);
        }
        let mut node = json!({});
        if let Some(joint) = joint {
            primitive["attributes"]["JOINTS_0"] = json!(self.file.add(&[[0.0; 4]; 6]));
            primitive["attributes"]["WEIGHTS_0"] = json!(self.file.add(&[[1.0, 0.0, 0.0, 0.0]; 6]));
            let [x, y, z] = self.origins[joint];
            let inverse_bind =
                glam::Mat4::from_translation(-glam::vec3(x, y, z)).to_cols_array_2d();
            let accessor = self.file.add(&inverse_bind);
            self.file.json["accessors"][accessor]["type"] = json!("MAT4");
            self.file.json["accessors"][accessor]["count"] = json!(1);
            node["skin"] = json!(self.push(
                "skins",
                json!({ "joints": [joint], "inverseBindMatrices": accessor })
            ));
        }
        let names = Vec::from_iter(targets.iter().map(|(name, _)| *name));
        let mesh = self.push(
            "meshes",
            json!({ "primitives": [primitive], "extras": { "targetNames": names } }),
        );
        node["mesh"] = json!(mesh);
        self.push("nodes", node);
        mesh
    }

    /// Adds a square with a material of its own.
    fn layer(
        &mut self,
        center: [f32; 3],
        half_size: f32,
        joint: Option<usize>,
        material: Value,
    ) -> &mut Value {
        let mesh = self.square(center, half_size, joint, &[]);
        let material = self.push("materials", material);
        let primitive = &mut self.file.json["meshes"][mesh]["primitives"][0];
        primitive["material"] = json!(material);
        primitive
    }

    fn save_as(mut self, extension_name: &str, extension: Value) -> Folder {
        self.file.json["extensions"] = json!({ extension_name: extension });
        self.file.save()
    }

    fn save(mut self) -> Folder {
        self.file.save()
    }
}

/// The first corner of a square, by the order in which the squares were added.
fn corner(folder: &Folder, square: usize, arguments: &str) -> DVec3 {
    folder.points(arguments)[6 * square]
}

/// Asserts that some settings turn a square of `a.gltf` about a point.
#[track_caller]
fn assert_turns(folder: &Folder, square: usize, settings: &str, pivot: [f32; 3], rotation: DQuat) {
    let pivot = DVec3::from(pivot.map(f64::from));
    let expected = pivot + rotation * (corner(folder, square, "a.gltf --rest") - pivot);
    let actual = corner(folder, square, &format!("a.gltf {settings}"));
    assert!(
        actual.abs_diff_eq(expected, 1e-4),
        "{settings}: {actual} is not {expected}"
    );
}

fn yaw(degrees: f64) -> DQuat {
    DQuat::from_rotation_y(degrees.to_radians())
}

/// Positive is downward, as a jaw opens.
fn nod(degrees: f64) -> DQuat {
    DQuat::from_rotation_x(degrees.to_radians())
}

const LEFT_EYE: [f32; 3] = [0.2, 0.3, 0.0];
const RIGHT_EYE: [f32; 3] = [-0.2, 0.3, 0.0];

/// Flat eyes, well in front of their joints.
fn with_eyes(left: [f32; 3], right: [f32; 3]) -> Figure {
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

fn eye_bones() -> Value {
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

fn movement(folder: &Folder, settings: &str) -> [f64; 3] {
    (corner(folder, 0, &format!("a.gltf {settings}")) - corner(folder, 0, "a.gltf")).to_array()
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

fn mtoon(color: [f64; 4], properties: Value) -> Value {
    json!({
        "name": "toon",
        "pbrMetallicRoughness": { "baseColorFactor": color },
        "extensions": { "VRMC_materials_mtoon": properties },
    })
}

fn opaque(color: [f64; 4]) -> Value {
    mtoon(color, json!({}))
}

fn blended(mut material: Value) -> Value {
    material["alphaMode"] = json!("BLEND");
    material
}

const RED: [f64; 4] = [1.0, 0.0, 0.0, 1.0];
const GREEN: [f64; 4] = [0.0, 1.0, 0.0, 1.0];
const BLUE: [f64; 4] = [0.0, 0.0, 1.0, 1.0];
const WHITE: [f64; 4] = [1.0; 4];

fn middle(folder: &Folder, arguments: &str) -> [u8; 3] {
    folder
        .render(&format!("{arguments} --size 32x32"))
        .get_pixel(16, 16)
        .0
}

/// A figure of two heads' height, whose only shape moves a small mouth upward.
fn mouth_only() -> Folder {
    let mut figure = Figure::new(&[
        ("hips", None, [0.0; 3]),
        ("neck_top", Some(0), [0.0, 1.0, 0.0]),
    ]);
    figure.layer([0.0; 3], 1.0, Some(0), opaque(GREEN));
    figure.layer([0.0, 1.3, 0.0], 0.3, Some(1), opaque(WHITE));
    figure.layer([0.1, 1.45, 0.01], 0.05, Some(1), opaque(BLUE));
    let mouth = figure.square([0.0, 1.1, 0.01], 0.02, Some(1), &[("m", [0.0, 0.01, 0.0])]);
    // More vertices that do not move lie below, so that the shape seems to open a jaw upward.
    for _ in 0..3 {
        let corners = Square::corners(0.0).map(|[x, y, _]| [x * 0.02, 1.02 + y * 0.01, 0.01]);
        let mut primitive = figure.file.json["meshes"][mouth]["primitives"][0].clone();
        primitive["attributes"]["POSITION"] = json!(figure.file.add(&corners));
        primitive["targets"] = json!([{ "POSITION": figure.file.add(&[[0.0; 3]; 6]) }]);
        figure.file.json["meshes"][mouth]["primitives"]
            .as_array_mut()
            .unwrap()
            .push(primitive);
    }
    let aa = json!({ "morphTargetBinds": [{ "node": 5, "index": 0, "weight": 1 }] });
    let humanoid = json!({ "humanBones": { "head": { "node": 1 } } });
    figure.save_as(
        "VRMC_vrm",
        json!({ "humanoid": humanoid, "expressions": { "preset": { "aa": aa } } }),
    )
}

#[test]
fn an_avatar_whose_mouth_opens_upward_is_still_upright() {
    let (_, warnings) = mouth_only().run("check a.gltf");
    assert!(!warnings.contains("upright"), "{warnings}");
}

#[test]
#[ignore = "needs OpenGL"]
fn the_head_is_framed_when_only_the_mouth_has_shapes() {
    let picture = mouth_only().render("a.gltf --size 64x64");
    let count = |color| picture.pixels().filter(|pixel| pixel.0 == color).count();
    assert!(count([0, 0, 255]) > 40 && count([255; 3]) > 64 * 64 / 2);
}

#[test]
#[ignore = "needs OpenGL"]
fn blended_layers_are_drawn_in_their_authors_order() {
    let queue = |offset: i32, writes_depth: bool| json!({ "renderQueueOffsetNumber": offset, "transparentWithZWrite": writes_depth });
    for (in_front, behind, expected) in [
        (queue(-3, false), queue(0, false), [255, 0, 0]),
        (queue(0, false), queue(-3, false), [0, 255, 0]),
        (queue(9, true), queue(-9, false), [0, 255, 0]),
        (queue(-9, false), queue(9, true), [0, 255, 0]),
    ] {
        let mut figure = Figure::new(&[]);
        figure.layer([0.0, 0.0, 0.01], 1.0, None, blended(mtoon(GREEN, in_front)));
        figure.layer([0.0; 3], 1.0, None, blended(mtoon(RED, behind)));
        assert_eq!(middle(&figure.save(), "a.gltf"), expected);
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn version_0_draws_by_unitys_properties_and_not_by_the_fallback() {
    let mut figure = Figure::new(&[]);
    for z in [0.0, -0.01] {
        figure.layer([0.0, 0.0, z], 1.0, None, json!({}));
    }
    let unity = |queue: i32, color: [f64; 4]| {
        json!({
            "shader": "VRM/MToon", "renderQueue": queue,
            "floatProperties": { "_BlendMode": 2, "_CullMode": 0 }, "vectorProperties": { "_Color": color },
        })
    };
    let properties = [unity(3000, [0.2, 0.4, 0.6, 1.0]), unity(2990, RED)];
    let folder = figure.save_as("VRM", json!({ "materialProperties": properties }));
    assert_eq!(middle(&folder, "a.gltf"), [51, 102, 153]);
}

#[test]
#[ignore = "needs OpenGL"]
fn a_faint_layer_hides_nothing_though_its_atlas_is_solid_elsewhere() {
    let mut figure = Figure::new(&[]);
    let from_atlas = |u: f64| {
        json!({
            "alphaMode": "BLEND",
            "extensions": { "KHR_materials_unlit": {} },
            "pbrMetallicRoughness": { "baseColorTexture": {
                "index": 0, "extensions": { "KHR_texture_transform": { "scale": [0.2, 1], "offset": [u, 0] } },
            } },
        })
    };
    // The veil is in front, and yet its centre is the further from the camera.
    figure.layer([0.8, 0.0, 0.001], 1.0, None, from_atlas(0.1));
    figure.layer([0.0; 3], 0.3, None, from_atlas(0.6));
    figure.layer([0.0, 0.0, -0.01], 2.0, None, opaque(WHITE));
    figure.file.json["textures"] = json!([{ "source": 0 }]);
    figure.file.json["images"] = json!([{ "uri": "atlas.png" }]);
    let folder = figure.save();
    let colors = [[255, 0, 0, 51], [0, 255, 0, 255]];
    let atlas = RgbaImage::from_fn(16, 16, |x, _| Rgba(colors[x as usize / 8]));
    atlas.save(folder.path("atlas.png")).unwrap();
    assert_eq!(middle(&folder, "a.gltf"), [51, 204, 0]);
}

#[test]
#[ignore = "needs OpenGL"]
fn only_mtoon_ignores_vertex_colours() {
    let unlit = json!({ "extensions": { "KHR_materials_unlit": {} } });
    for (material, expected) in [(opaque(WHITE), [255; 3]), (unlit, [0, 0, 255])] {
        let mut figure = Figure::new(&[]);
        let colors = figure.file.add(&[[0.0, 0.0, 1.0]; 6]);
        figure.layer([0.0; 3], 1.0, None, material)["attributes"]["COLOR_0"] = json!(colors);
        assert_eq!(middle(&figure.save(), "a.gltf"), expected);
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn a_mesh_that_only_the_wearer_sees_is_not_drawn() {
    let mut figure = Figure::new(&[]);
    figure.layer([0.0, 0.0, 0.1], 1.0, None, opaque(RED));
    figure.layer([0.0; 3], 1.0, None, opaque(GREEN));
    let annotations =
        json!([{ "node": 0, "type": "firstPersonOnly" }, { "node": 1, "type": "thirdPersonOnly" }]);
    let folder = figure.save_as(
        "VRMC_vrm",
        json!({ "firstPerson": { "meshAnnotations": annotations } }),
    );
    assert_eq!(middle(&folder, "a.gltf"), [0, 255, 0]);
}

/// A clear layer over a white square. Both materials have one name, and `flush` makes the first red.
fn with_flush() -> Folder {
    let mut figure = Figure::new(&[]);
    figure.layer(
        [0.0, 0.0, 0.01],
        0.3,
        None,
        blended(opaque([1.0, 1.0, 1.0, 0.0])),
    );
    figure.layer([0.0; 3], 1.0, None, opaque(WHITE));
    let flush =
        json!({ "materialColorBinds": [{ "material": 0, "type": "color", "targetValue": RED }] });
    figure.save_as(
        "VRMC_vrm",
        json!({ "expressions": { "custom": { "flush": flush } } }),
    )
}

#[test]
#[ignore = "needs OpenGL"]
fn a_bind_fades_in_its_own_material_and_an_export_keeps_that() {
    let folder = with_flush();
    assert_eq!(middle(&folder, "a.gltf"), [255; 3]);
    folder.run("export a.gltf --set flush=1 -o b.glb");
    for arguments in ["a.gltf --set flush=1", "b.glb"] {
        let picture = folder.render(&format!("{arguments} --size 32x32"));
        assert_eq!(
            [16, 6].map(|x| picture.get_pixel(x, 16).0),
            [[255, 0, 0], [255; 3]],
            "{arguments}"
        );
    }
}

#[test]
fn a_material_key_that_changes_nothing_is_named() {
    let (_, warnings) =
        Folder::head("[material.eye]\ncolor = [1, 0, 0]\nopacity = 0.5").run("check");
    assert!(
        warnings.contains("`eye` is not changed by `color`,") && warnings.contains("iris"),
        "{warnings}"
    );

    let mut figure = Figure::new(&[]);
    figure.layer([0.0; 3], 1.0, None, opaque(RED));
    figure.layer([0.0; 3], 1.0, None, json!({ "name": "skin" }));
    let folder = figure.save();
    for (section, expected) in [
        ("[material.toon]\nroughness = 0.1", Some("unlit")),
        (
            "[material.skin]\nnormal_strength = 2",
            Some("no normal map"),
        ),
        (
            "[material.skin]\nroughness = 0.1\n[material.toon]\ncolor = [0, 1, 0]",
            None,
        ),
    ] {
        folder.write(
            "scene.toml",
            format!("[[mesh]]\nfile = 'a.gltf'\n{section}"),
        );
        let (_, warnings) = folder.run("check scene.toml");
        assert!(
            expected.map_or(warnings.is_empty(), |cause| warnings.contains(cause)),
            "{warnings}"
        );
    }
}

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
