//! glTF as web optimisers write it. The files in tests/fixtures/ come from the formats' reference
//! encoders, so that the decoders are not checked against themselves.

use serde_json::json;

use super::materials::{GREEN, RED, halves, textured, with_material};
use crate::support::*;

/// Points at whole x and y from 0 to 4, with a target `ramp` that lifts each by x + 5y.
fn draco_grid() -> Vec<u8> {
    std::fs::read(repository("tests/fixtures/grid-draco.glb")).unwrap()
}

/// A square with a KTX2 texture whose upper half is red and then green.
fn with_ktx2(bytes: &[u8]) -> Folder {
    let mut square = textured(json!({}));
    square.json["textures"] = json!([{ "extensions": { "KHR_texture_basisu": { "source": 0 } } }]);
    square.json["images"] = json!([{ "uri": "skin.ktx2" }]);
    let material = json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } });
    let folder = with_material(square, material);
    folder.write("skin.ktx2", bytes);
    folder
}

fn ktx2(codec: &str) -> Vec<u8> {
    std::fs::read(repository(&format!("tests/fixtures/quarters-{codec}.ktx2"))).unwrap()
}

#[test]
fn targets_stay_with_their_points_through_draco() {
    let folder = Folder::new();
    folder.write("grid.glb", draco_grid());
    let points = folder.points("grid.glb --rest --set ramp=1");
    let mut heights = Vec::new();
    for point in points {
        assert!((point.x + 5.0 * point.y - point.z).abs() < 0.01, "{point}");
        heights.push(point.z.round() as u32);
    }
    heights.sort();
    assert_eq!(heights, Vec::from_iter(0..25));
}

#[test]
fn damaged_draco_is_refused() {
    let mut bytes = draco_grid();
    let start = bytes.windows(5).position(|word| word == b"DRACO").unwrap();
    bytes[start + 11..].fill(0xff);
    let folder = Folder::new();
    folder.write("grid.glb", bytes);
    folder.fails("check grid.glb", &["grid.glb", "Draco", "damaged"]);
}

#[test]
#[ignore = "needs OpenGL"]
fn both_codecs_of_ktx2_are_drawn_and_exported() {
    for codec in ["etc1s", "uastc"] {
        let folder = with_ktx2(&ktx2(codec));
        folder.run("export a.gltf -o b.glb");
        for model in ["a.gltf", "b.glb"] {
            let seen = halves(&folder, model, "");
            let pairs = seen.as_flattened().iter().zip([RED, GREEN].concat());
            let worst = pairs.map(|(a, b)| a.abs_diff(b)).max().unwrap();
            assert!(worst < 12, "{codec} in {model}: {seen:?}");
        }
    }
}

#[test]
fn a_cut_ktx2_costs_only_its_colour() {
    let (_, warnings) = with_ktx2(&ktx2("etc1s")[..200]).run("check a.gltf");
    assert!(
        warnings.contains("skin.ktx2") && warnings.contains("drawn without it"),
        "{warnings}"
    );
}
