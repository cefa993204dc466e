//! Scenes that are loaded from bytes. `scripts/test` runs these with the default features off.

use facs_player::{Overrides, Scene};

/// A triangle with one target, `jawOpen`, which lowers its first corner by 2.
fn triangle_glb() -> Vec<u8> {
    let corners = [0., 0., 0., 1., 0., 0., 0., 1., 0.];
    let deltas = [0., -2., 0., 0., 0., 0., 0., 0., 0.];
    let numbers: Vec<f32> = [corners, deltas].concat();
    let binary: Vec<u8> = numbers.into_iter().flat_map(f32::to_le_bytes).collect();
    let accessor = |offset: u32| {
        serde_json::json!({
            "bufferView": 0, "byteOffset": offset, "componentType": 5126, "count": 3, "type": "VEC3",
        })
    };
    let mut json = serde_json::to_vec(&serde_json::json!({
        "asset": { "version": "2.0" },
        "nodes": [{ "mesh": 0 }],
        "meshes": [{
            "primitives": [{ "attributes": { "POSITION": 0 }, "targets": [{ "POSITION": 1 }] }],
            "extras": { "targetNames": ["jawOpen"] },
        }],
        "accessors": [accessor(0), accessor(36)],
        "bufferViews": [{ "buffer": 0, "byteLength": binary.len() }],
        "buffers": [{ "byteLength": binary.len() }],
    }))
    .unwrap();
    json.resize(json.len().next_multiple_of(4), b' ');

    let length = |bytes: usize| (bytes as u32).to_le_bytes();
    let header = [*b"glTF", length(2), length(28 + json.len() + binary.len())];
    let json_chunk = [&length(json.len())[..], b"JSON", &json].concat();
    let binary_chunk = [&length(binary.len())[..], b"BIN\0", &binary].concat();
    [header.concat(), json_chunk, binary_chunk].concat()
}

fn first_mesh(scene: &Scene, time: f64, overrides: &Overrides) -> Vec<[f32; 3]> {
    scene
        .pose(time, overrides)
        .unwrap()
        .meshes()
        .remove(0)
        .positions
}

#[test]
fn the_demo_opens_its_jaw() {
    let scene = Scene::demo().unwrap();
    assert_eq!(scene.warnings(), []);
    let rest = first_mesh(&scene, 0.0, &Overrides::rest());
    let open = first_mesh(&scene, 0.0, &Overrides::rest().set("AU27", 1.0));
    let lowered = rest
        .iter()
        .zip(&open)
        .filter(|(rest, open)| open[1] < rest[1]);
    let fraction = lowered.count() as f32 / rest.len() as f32;
    assert!((0.05..0.6).contains(&fraction), "{fraction}");
}

#[test]
fn a_glb_is_posed() {
    let scene = Scene::from_memory("face.glb", [("face.glb", triangle_glb())]).unwrap();
    let posed = first_mesh(&scene, 0.0, &Overrides::rest().set("jawOpen", 0.25));
    assert_eq!(posed, [[0., -0.5, 0.], [1., 0., 0.], [0., 1., 0.]]);
}

#[test]
fn a_scene_file_finds_its_model_and_its_take_in_memory() {
    let toml = "[[mesh]]\nfile = 'Models\\face.glb'\n[[track]]\nfile = '../take.csv'\n";
    let files = [
        ("shot/input.toml", toml.into()),
        ("shot/models/face.glb", triangle_glb()),
        ("take.csv", "time,jawOpen\n0,0\n2,1\n".into()),
    ];
    let scene = Scene::from_memory("shot", files).unwrap();
    assert_eq!(
        first_mesh(&scene, 1.0, &Overrides::default())[0],
        [0., -1., 0.]
    );
}

#[test]
fn a_file_that_is_only_on_the_disk_is_not_found() {
    let head = concat!(env!("CARGO_MANIFEST_DIR"), "/data/head.obj");
    assert!(std::path::Path::new(head).exists());
    let files = [("input.toml", format!("[[mesh]]\nfile = '{head}'\n"))];
    let error = Scene::from_memory("input.toml", files).err().unwrap();
    assert!(error.to_string().contains("was looked for in"), "{error}");
}

#[cfg(not(feature = "native"))]
#[test]
fn a_format_that_needs_c_says_how_to_convert_it() {
    let error = Scene::from_memory("a.fbx", [("a.fbx", "; FBX 7.4.0")])
        .err()
        .unwrap();
    assert!(error.to_string().contains("player export"), "{error}");
}
