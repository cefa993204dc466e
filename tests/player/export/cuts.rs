//! A glTF whose sealed lids and lips borrowing has cut open.

use facs_player::{Overrides, Scene};
use glam::Vec3;

use super::*;
use crate::borrow::scan;

/// The attributes are linear in the position, so the right values are known all along each edge.
fn uv_at([x, y, _]: [f32; 3]) -> [f32; 2] {
    [0.5 + x / 20.0, 0.5 - y / 25.0]
}

fn color_at(point: [f32; 3]) -> [f32; 3] {
    let [u, v] = uv_at(point);
    [0.8, 0.5 + 0.2 * u, 0.4 + 0.2 * v]
}

/// The scan as two primitives, on a skin whose weights change from side to side.
fn sealed_head() -> Square {
    let source = scan();
    let points = vectors(&source.path("scan.obj"), "v");
    let quads = faces(&source.read("scan.obj"));
    let mut file = Square::new();
    let mut primitives = Vec::new();
    for half in quads.chunks(quads.len() / 2) {
        let corners = half
            .iter()
            .flat_map(|quad| [0, 1, 2, 0, 2, 3].map(|own| quad[own]));
        let corners = Vec::from_iter(corners.map(|point| points[point].as_vec3().to_array()));
        let uvs = Vec::from_iter(corners.iter().copied().map(uv_at));
        let colors = Vec::from_iter(corners.iter().copied().map(color_at));
        let weights = Vec::from_iter(uvs.iter().map(|&[u, _]| [u, 1.0 - u, 0.0, 0.0]));
        primitives.push(json!({ "attributes": {
            "POSITION": file.add(&corners),
            "TEXCOORD_0": file.add(&uvs),
            "COLOR_0": file.add(&colors),
            "JOINTS_0": file.add(&vec![[0.0, 1.0, 0.0, 0.0]; corners.len()]),
            "WEIGHTS_0": file.add(&weights),
        } }));
    }
    file.json["meshes"] = json!([{ "primitives": primitives }]);
    file.json["nodes"] = json!([{ "mesh": 0, "skin": 0 }, { "children": [2] }, {}]);
    file.json["skins"] = json!([{ "joints": [1, 2] }]);
    file.animate(
        json!({ "node": 2, "path": "translation" }),
        [[0.0; 3], [0.0, 0.0, 9.0]],
    );
    file
}

/// The corners of the skin's triangles, with the eyes shut, the jaw open and a joint moved.
fn posed_corners(folder: &Folder, name: &str) -> Vec<DVec3> {
    let overrides = Overrides::default()
        .set("jawOpen", 1.0)
        .set("eyeBlinkLeft", 1.0);
    let scene = Scene::load(folder.path(name)).unwrap();
    let skin = scene.pose(0.5, &overrides).unwrap().meshes().remove(0);
    let position = |&vertex: &u32| Vec3::from(skin.positions[vertex as usize]).as_dvec3();
    skin.triangles.as_flattened().iter().map(position).collect()
}

#[test]
fn vertices_between_the_files_own_are_interpolated() {
    let folder = sealed_head().save();
    let (glb, _) = Glb::export(&folder, "a.gltf");
    let mut has_divided_an_edge = false;
    for primitive in glb.json["meshes"][0]["primitives"].as_array().unwrap() {
        let [positions, uvs, colors] = ["POSITION", "TEXCOORD_0", "COLOR_0"]
            .map(|name| glb.floats(&primitive["attributes"][name]));
        for (vertex, position) in positions.as_chunks::<3>().0.iter().enumerate() {
            let position = position.map(|number| number as f32);
            let column = position[0] / 0.2;
            has_divided_an_edge |= (column - column.round()).abs() > 0.2;
            let actual = uvs[2 * vertex..][..2]
                .iter()
                .chain(&colors[3 * vertex..][..3]);
            let expected = uv_at(position).into_iter().chain(color_at(position));
            for (actual, expected) in actual.zip(expected) {
                assert!((actual - f64::from(expected)).abs() < 5e-4, "{position:?}");
            }
        }
    }
    assert!(has_divided_an_edge);
    let [exported, source] = ["out.glb", "a.gltf"].map(|name| posed_corners(&folder, name));
    assert!(worst_error(&exported, &source) < 1e-3);
}
