//! The less common parts of the glTF specification.

use base64::Engine;
use glam::DVec3;
use serde_json::{Value, json};

use crate::support::*;

/// A glTF of a square from -1 to 1 that faces +Z, with one target that lifts it by 1.
pub struct Square {
    pub json: Value,
    floats: Vec<f32>,
}

impl Square {
    pub fn new() -> Self {
        let json = json!({ "asset": { "version": "2.0" }, "nodes": [{ "mesh": 0, "name": "a" }], "accessors": [] });
        let mut square = Self {
            json,
            floats: Vec::new(),
        };
        let attributes = json!({ "POSITION": square.add(&Self::corners(0.0)) });
        let targets = json!([{ "POSITION": square.add(&[[0.0, 0.0, 1.0]; 6]) }]);
        square.json["meshes"] =
            json!([{ "primitives": [{ "attributes": attributes, "targets": targets }] }]);
        square
    }

    /// Two triangles.
    pub fn corners(z: f32) -> [[f32; 3]; 6] {
        [
            [-1.0, -1.0],
            [1.0, -1.0],
            [1.0, 1.0],
            [-1.0, -1.0],
            [1.0, 1.0],
            [-1.0, 1.0],
        ]
        .map(|[x, y]| [x, y, z])
    }

    /// Gives the new accessor's index.
    pub fn add<const N: usize>(&mut self, elements: &[[f32; N]]) -> usize {
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"][N - 1];
        let accessors = self.json["accessors"].as_array_mut().unwrap();
        accessors.push(json!({
            "bufferView": 0, "byteOffset": 4 * self.floats.len(),
            "count": elements.len(), "type": kind, "componentType": 5126,
        }));
        self.floats.extend(elements.as_flattened());
        accessors.len() - 1
    }

    pub fn primitive(&mut self) -> &mut Value {
        &mut self.json["meshes"][0]["primitives"][0]
    }

    /// Adds an animation from the first of `values` to the second in one second.
    pub fn animate<const N: usize>(&mut self, target: Value, values: [[f32; N]; 2]) {
        let sampler = json!({ "input": self.add(&[[0.0], [1.0]]), "output": self.add(&values) });
        self.json["animations"] =
            json!([{ "samplers": [sampler], "channels": [{ "sampler": 0, "target": target }] }]);
    }

    /// A folder with the file as `a.gltf`.
    pub fn save(&mut self) -> Folder {
        let bytes: Vec<u8> = self
            .floats
            .iter()
            .flat_map(|float| float.to_le_bytes())
            .collect();
        let encoded = base64::engine::general_purpose::STANDARD.encode(&bytes);
        self.json["bufferViews"] = json!([{ "buffer": 0, "byteLength": bytes.len() }]);
        self.json["buffers"] =
            json!([{ "byteLength": bytes.len(), "uri": format!("data:;base64,{encoded}") }]);
        let folder = Folder::new();
        folder.write("a.gltf", self.json.to_string());
        folder
    }
}

/// The height of the first vertex of each square.
fn heights(folder: &Folder, arguments: &str) -> Vec<f64> {
    folder
        .points(&format!("a.gltf {arguments}"))
        .iter()
        .step_by(6)
        .map(|point| point.z)
        .collect()
}

#[test]
fn what_is_optional_may_be_left_out_and_whole_numbers_may_have_a_point() {
    let mut square = Square::new();
    square.json["scenes"] = json!([{ "nodes": [0.0] }, { "name": "empty" }]);
    square.json["accessors"][0]["count"] = json!(6.0);
    square.animate(json!({ "path": "weights" }), [[0.0], [1.0]]);
    assert_eq!(heights(&square.save(), "--time 0.5"), [0.0]);
}

#[test]
fn a_pointer_animates_weights_and_any_other_is_named() {
    let pointing_at = |pointer: &str| {
        let mut square = Square::new();
        let extensions = json!({ "KHR_animation_pointer": { "pointer": pointer } });
        square.animate(
            json!({ "path": "pointer", "extensions": extensions }),
            [[0.0], [1.0]],
        );
        square.save()
    };
    for pointer in [
        "/nodes/0/weights",
        "/nodes/0/weights/0",
        "/meshes/0/weights",
    ] {
        assert_eq!(
            heights(&pointing_at(pointer), "--time 0.5"),
            [0.5],
            "{pointer}"
        );
    }
    assert!(
        pointing_at("/materials/0/alphaCutoff")
            .run("check a.gltf")
            .1
            .contains("alphaCutoff")
    );
}

#[test]
fn an_extension_that_is_not_honoured_is_named() {
    let mut square = Square::new();
    square.json["extensionsUsed"] = json!(["KHR_materials_sheen", "KHR_texture_transform"]);
    let warnings = square.save().run("check a.gltf").1;
    assert!(
        warnings.contains("KHR_materials_sheen") && !warnings.contains("KHR_texture_transform")
    );
}

#[test]
fn every_instance_is_drawn() {
    let mut square = Square::new();
    let attributes = json!({ "TRANSLATION": square.add(&[[0.0, 0.0, 0.0], [0.0, 0.0, 2.0]]) });
    square.json["nodes"][0]["extensions"] =
        json!({ "EXT_mesh_gpu_instancing": { "attributes": attributes } });
    assert_eq!(heights(&square.save(), ""), [0.0, 2.0]);
}

#[test]
fn names_are_found_on_accessors_and_primitives_and_the_numbers_still_work() {
    let mut on_accessor = Square::new();
    on_accessor.json["accessors"][1]["name"] = json!("jawOpen");
    let mut on_primitive = Square::new();
    on_primitive.primitive()["extras"] = json!({ "targetNames": ["jawOpen"] });
    for folder in [on_accessor.save(), on_primitive.save()] {
        assert_eq!(heights(&folder, "--set AU27=1"), [1.0]);
        assert_eq!(heights(&folder, "--set a_0=1"), [1.0]);
    }
}

#[test]
fn meshes_with_a_target_of_one_name_keep_their_own_weights_until_it_is_set() {
    let mut square = Square::new();
    square.json["meshes"][0]["extras"] = json!({ "targetNames": ["key"] });
    square.json["nodes"] = json!([{ "mesh": 0 }, { "mesh": 0, "weights": [0.25] }]);
    square.animate(json!({ "node": 0, "path": "weights" }), [[0.0], [1.0]]);
    let folder = square.save();
    assert_eq!(heights(&folder, "--time 0.5"), [0.5, 0.25]);
    assert_eq!(heights(&folder, "--time 0.5 --set key=0.5"), [0.5, 0.5]);
    folder.write("one.weights", "1");
    assert_eq!(heights(&folder, "--pose one.weights"), [1.0, 1.0]);
}

#[test]
fn an_export_keeps_shear_mirroring_and_zero_scale() {
    let turned = json!([0.0, 0.0, 0.382_683_4, 0.923_879_5]);
    for scale in [[2.0, 1.0, 1.0], [1.0, -1.0, 1.0], [1.0, 0.0, 1.0], [0.0; 3]] {
        let mut square = Square::new();
        square.json["nodes"] = json!([{ "children": [1], "scale": scale, "rotation": turned }, { "mesh": 0, "rotation": turned }]);
        square.animate(json!({ "node": 0, "path": "scale" }), [scale, [1.0; 3]]);
        let folder = square.save();
        folder.run("export a.gltf -o b.glb");
        for time in [0.0, 0.55] {
            let points = |file: &str| folder.points(&format!("{file} --time {time}"));
            let exported = points("b.glb");
            let is_there =
                |point: &DVec3| exported.iter().any(|other| other.distance(*point) < 1e-5);
            assert!(points("a.gltf").iter().all(is_there), "{scale:?} at {time}");
        }
    }
}

#[test]
fn a_primitive_with_no_normals_is_flat() {
    let mut square = Square::new();
    let mut folded = Square::corners(0.0);
    folded[5][2] = 1.0;
    square.primitive()["attributes"]["POSITION"] = json!(square.add(&folded));
    let folder = square.save();
    folder.points("a.gltf");
    assert_eq!(vectors(&folder.path("out.obj"), "vn")[..3], [DVec3::Z; 3]);
}

#[test]
fn strips_and_fans_are_the_triangles_that_they_stand_for() {
    const STRIP: u32 = 5;
    const FAN: u32 = 6;
    // Each triangle is given from its lowest point, which keeps its winding.
    let triangles = |mode: u32, indices: &[u32]| {
        let mut square = Square::new();
        let accessor = square.add(&Vec::from_iter(
            indices.iter().map(|&index| [f32::from_bits(index)]),
        ));
        square.json["accessors"][accessor]["componentType"] = json!(5125);
        square.primitive()["indices"] = json!(accessor);
        square.primitive()["mode"] = json!(mode);
        let folder = square.save();
        folder.run("export a.gltf -o out.obj");
        let mut triangles = faces(&folder.read("out.obj"));
        for triangle in &mut triangles {
            let lowest = (0..3).min_by_key(|&corner| triangle[corner]).unwrap();
            triangle.rotate_left(lowest);
        }
        triangles
    };
    assert_eq!(triangles(STRIP, &[0, 1, 5, 2]), [[0, 1, 5], [1, 2, 5]]);
    assert_eq!(
        triangles(STRIP, &[0, 1, 2, 2, 3, 3, 3, 4, 5]),
        [[0, 1, 2], [3, 4, 5]]
    );
    assert_eq!(triangles(FAN, &[0, 1, 2, 5]), [[0, 1, 2], [0, 2, 5]]);
}
