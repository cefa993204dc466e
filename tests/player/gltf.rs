//! glTF in and out.

use base64::Engine;
use glam::{DQuat, DVec3};
use serde_json::{Value, json};

use crate::support::*;

/// A triangle with a sparse target, on a node that an animation turns a quarter about Z in one
/// second.
fn triangle() -> Value {
    let half = std::f32::consts::FRAC_1_SQRT_2;
    let floats = [
        &[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0][..],
        &[0.0, 0.0, 2.0],
        &[0.0, 1.0],
        &[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, half, half],
    ]
    .concat();
    let bytes: Vec<u8> = floats
        .iter()
        .flat_map(|float| float.to_le_bytes())
        .chain([2, 0, 1, 2])
        .collect();
    let accessor = |offset: u32, count: u32, kind: &str| json!({ "bufferView": 0, "byteOffset": offset, "count": count, "type": kind, "componentType": 5126 });
    let sparse = json!({ "count": 1, "indices": { "bufferView": 0, "byteOffset": 88, "componentType": 5121 }, "values": { "bufferView": 0, "byteOffset": 36 } });
    let turn = |name: &str, interpolation: &str| json!({ "name": name, "channels": [{ "sampler": 0, "target": { "node": 0, "path": "rotation" } }], "samplers": [{ "input": 2, "output": 3, "interpolation": interpolation }] });
    json!({
        "asset": { "version": "2.0" },
        "nodes": [{ "children": [1], "translation": [5, 0, 0] }, { "mesh": 0, "scale": [2, 2, 2] }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "indices": 4, "targets": [{ "POSITION": 1 }] }], "weights": [0.25], "extras": { "targetNames": ["mouthSmile"] } }],
        "animations": [turn("glide", "LINEAR"), turn("jump", "STEP")],
        "accessors": [
            accessor(0, 3, "VEC3"),
            { "count": 3, "type": "VEC3", "componentType": 5126, "sparse": sparse },
            accessor(48, 2, "SCALAR"),
            accessor(56, 2, "VEC4"),
            { "bufferView": 0, "byteOffset": 89, "count": 3, "type": "SCALAR", "componentType": 5121 },
        ],
        "bufferViews": [{ "buffer": 0, "byteLength": 92 }],
        "buffers": [{ "byteLength": 92, "uri": format!("data:application/octet-stream;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes)) }],
    })
}

#[test]
fn nodes_default_weights_and_named_animations_play() {
    let folder = Folder::new();
    folder.write("a.gltf", triangle().to_string());
    let cases = [
        ("--time 0.25", 22.5, 0.25),
        ("--time 1.25 --set mouthSmile=1", 22.5, 1.0),
        ("--time 0.9 --animation jump", 0.0, 0.25),
        ("--time 0.5 --rest --set happy=0.5", 0.0, 0.75),
    ];
    for (arguments, degrees, weight) in cases {
        let expected = [DVec3::ZERO, DVec3::X, DVec3::new(0.0, 1.0, 2.0 * weight)].map(|point| {
            DVec3::X * 5.0 + DQuat::from_rotation_z(f64::to_radians(degrees)) * point * 2.0
        });
        assert!(
            worst_error(&folder.points(&format!("a.gltf {arguments}")), &expected) < 1e-6,
            "{arguments}"
        );
    }
    folder.fails("check a.gltf --animation glid", &["did you mean `glide`?"]);
}

#[test]
fn damage_is_reported_with_its_path() {
    let cases: [(&str, Value, &[&str]); 8] = [
        (
            "/accessors/0/count",
            json!(300),
            &["accessors[0]", "bufferViews[0] has 92"],
        ),
        (
            "/accessors/0/count",
            json!(4_000_000_000_u32),
            &["meshes[0].primitives[0]", "limit"],
        ),
        (
            "/accessors/4/byteOffset",
            json!(45),
            &["meshes[0].primitives[0]", "there are 3"],
        ),
        (
            "/meshes/0/primitives/0/indices",
            json!(9),
            &["no accessors[9]"],
        ),
        (
            "/bufferViews/0/byteLength",
            json!(500),
            &["bufferViews[0]", "cut short"],
        ),
        (
            "/nodes/0/children",
            json!([1, 1]),
            &["nodes[1] has two parents"],
        ),
        ("/nodes/1/mesh", json!("zero"), &["nodes[1].mesh"]),
        (
            "/buffers/0/uri",
            json!("https://example.invalid/a.bin"),
            &["buffers[0]", "nothing is fetched"],
        ),
    ];
    let folder = Folder::new();
    for (pointer, value, parts) in cases {
        let mut file = triangle();
        *file.pointer_mut(pointer).unwrap() = value;
        folder.write("a.gltf", file.to_string());
        folder.fails("check a.gltf", &[parts, &["a.gltf"]].concat());
    }
    let mut file = triangle();
    file["extensionsRequired"] = json!(["VENDOR_unknown_compression"]);
    folder.write("a.gltf", file.to_string());
    folder.fails("check a.gltf", &["VENDOR_unknown_compression"]);
}

/// Each exported mesh's points. A GLB has a vertex for each side of a seam, after the source's own.
fn meshes(folder: &Folder, arguments: &str) -> Vec<(String, Vec<DVec3>)> {
    let mut points = folder.points(arguments).into_iter();
    let text = folder.read("out.obj");
    let mesh = |text: &str| {
        (
            text.lines().next().unwrap().to_owned(),
            points.by_ref().take(text.matches("\nv ").count()).collect(),
        )
    };
    text.split("o ")
        .filter(|text| text.contains("\nv "))
        .map(mesh)
        .collect()
}

/// Exports a scene, and compares it with what is read back, at some frames.
pub fn assert_round_trip(folder: &Folder, scene: &str) {
    folder.run(&format!("export {scene} --to 3 --fps 10 -o out.glb"));
    for time in [0.0, 1.3, 2.9] {
        let read_back = meshes(folder, &format!("out.glb --time {time}"));
        let source = meshes(folder, &format!("{scene} --time {time}"));
        assert!(!source.is_empty(), "{scene}");
        for (name, points) in source {
            let (_, actual) = read_back.iter().find(|(own, _)| *own == name).unwrap();
            assert!(
                worst_error(&actual[..points.len()], &points) < 1e-4,
                "{scene}: {name} at {time}"
            );
        }
    }
}

#[test]
fn an_export_reads_back_to_the_same_poses() {
    let play = "[play]\nAU23L = 1\nfear = { wave = 'sine', period = 2 }\nhead_yaw = { wave = 'sine', period = 3, max = 40 }\ngaze_pitch = -20\n[eyes]\nblink = true\nsaccades = true";
    let head = Folder::head(play);
    assert_round_trip(&head, "");
    assert_eq!(head.check("out.glb")["eyes"].as_array().unwrap().len(), 2);
    assert_round_trip(
        &crate::skeletons::arm(),
        &repository("examples/arm.toml").to_string_lossy(),
    );

    let whole = std::fs::read(head.path("out.glb")).unwrap();
    head.write("cut.glb", &whole[..whole.len() / 2]);
    head.fails("check cut.glb", &["cut.glb", "cut short"]);
}

#[test]
#[ignore = "needs OpenGL"]
fn an_export_looks_like_its_source() {
    let folder = Folder::demo();
    folder.run("export data -o out.glb");
    // The head's own files are in centimetres, and its export is in metres.
    let [in_centimetres, view] = [70.0, 0.7]
        .map(|distance| format!("[camera]\neye = [0, 0, {distance}]\ntarget = [0, 0, 0]\n"));
    folder.write(
        "glb.toml",
        format!("[[mesh]]\nfile = 'out.glb'\n[view]\nbackground = [0.2, 0.24, 0.3]\n{view}"),
    );
    folder.write("input.toml", folder.read("input.toml") + &in_centimetres);
    assert!(
        differing(
            &folder.render("glb.toml --time 1 --size 300x300"),
            &folder.render("--time 1 --size 300x300")
        ) < 1200
    );
}
