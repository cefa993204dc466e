//! All of a glTF that the scene does not change comes through.

use super::*;

#[test]
fn a_take_leaves_the_tree_the_skin_the_materials_and_the_notice_as_they_were() {
    let mut file = character();
    file.json["extensions"] = json!({ "VENDOR_physics": { "shape": 3 } });
    file.json["extensionsUsed"] = json!(["KHR_materials_sheen", "VENDOR_physics"]);
    let folder = save(&mut file, "");
    let (glb, _) = Glb::export(&folder, "input.toml take.csv");
    for key in [
        "asset",
        "scenes",
        "skins",
        "meshes",
        "materials",
        "textures",
        "extensions",
        "extensionsUsed",
    ] {
        assert_eq!(glb.json[key], file.json[key], "{key}");
    }
    // The head turns, and a node that a clip keys may not have a matrix.
    file.json["nodes"][3] = json!({ "name": "Head", "translation": [0.0, 0.25, 0.0] });
    assert_eq!(glb.json["nodes"], file.json["nodes"]);
    for (image, name) in glb.list("images").iter().zip(IMAGES) {
        assert_eq!(
            glb.view(&image["bufferView"]),
            std::fs::read(folder.path(name)).unwrap()
        );
    }
    assert_eq!(
        glb.floats(&glb.json["meshes"][0]["primitives"][0]["attributes"]["_HEAT"]),
        [0.5; 6]
    );
    assert_plays_as(&folder, "input.toml take.csv", unchanged);
}

#[test]
fn a_head_with_no_joint_turns_without_a_new_node() {
    let mut file = Square::new();
    file.json["nodes"][0]["translation"] = json!([3, 1, 0]);
    let folder = save(&mut file, "[play]\nhead_yaw = { keys = [[0, 0], [1, 40]] }");
    let (glb, _) = Glb::export(&folder, "");
    assert_eq!(glb.json["nodes"], file.json["nodes"]);
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn an_export_of_an_export_does_not_grow() {
    let folder = save(&mut character(), "");
    folder.run("export input.toml take.csv -o first.glb");
    let (second, warnings) = Glb::export(&folder, "first.glb");
    assert!(
        warnings.contains("replaces the model's own animation `play`"),
        "{warnings}"
    );
    let first = Glb::read(&folder.path("first.glb"));
    assert_eq!(second.names("animations"), ["play", "wave"]);
    assert_eq!(second.binary.len(), first.binary.len());
    assert_plays_as(&folder, "input.toml take.csv", unchanged);
}

#[test]
fn draco_stays_compressed_unless_its_vertices_change() {
    let folder = Folder::new();
    let grid = repository("tests/fixtures/grid-draco.glb");
    folder.write("grid.glb", std::fs::read(&grid).unwrap());
    let scene = "[[mesh]]\nfile = 'grid.glb'\nname = 'grid'\n[play]\nramp = { keys = [[0, 0], [1, 1]] }\nhead_yaw = 30\n";
    folder.write("input.toml", scene);
    let (glb, _) = Glb::export(&folder, "");
    assert_eq!(glb.json["meshes"], Glb::read(&grid).json["meshes"]);
    assert_plays_as(&folder, "", unchanged);

    folder.write("input.toml", format!("{scene}[head]\nstill = ['grid']"));
    let (glb, warnings) = Glb::export(&folder, "");
    assert!(warnings.contains("without its Draco"), "{warnings}");
    assert!(!glb.json.to_string().contains("KHR_draco"));
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn a_second_gltf_keeps_its_skin_its_materials_and_its_notice() {
    let mut other = character();
    other.json["asset"]["copyright"] = json!("2021 Another");
    other.json["nodes"][0]["translation"] = json!([10, 0, 0]);
    other.json["extensionsUsed"] = json!(["KHR_materials_sheen", "KHR_lights_punctual"]);
    other.json["nodes"][1]["extensions"] = json!({ "KHR_lights_punctual": { "light": 0 } });
    let folder = save(&mut character(), "[[mesh]]\nfile = 'b.gltf'");
    folder.write("b.gltf", other.save().read("a.gltf"));

    let (glb, warnings) = Glb::export(&folder, "input.toml take.csv");
    assert!(
        warnings.contains("left out of the export: KHR_lights_punctual"),
        "{warnings}"
    );
    assert!(!glb.json.to_string().contains("KHR_lights"));
    assert_eq!(
        glb.json["asset"]["copyright"],
        "2020 A Studio\n2021 Another"
    );
    assert_eq!(glb.json["skins"][1]["joints"], json!([7, 8, 9]));
    let sheen = &glb.json["materials"][2]["extensions"]["KHR_materials_sheen"]["sheenColorTexture"];
    assert_eq!(sheen["index"], 5);
    assert_eq!(
        glb.image_of(sheen),
        std::fs::read(folder.path("shade.png")).unwrap()
    );
    assert!(glb.has_unique_node_names());
    assert_plays_as(&folder, "input.toml take.csv", unchanged);
}

#[test]
fn an_image_that_is_not_drawn_is_a_source_too() {
    let mut file = character();
    file.json["images"][2]["uri"] = json!("../shade.png");
    let folder = save(&mut file, "");
    folder.write("model/a.gltf", folder.read("a.gltf"));
    let (_, warnings) = Glb::export(&folder, "model/a.gltf");
    assert!(
        warnings.contains("shade.png` is outside the model's folder"),
        "{warnings}"
    );

    folder.write("shade.png", "a private text");
    let (glb, warnings) = Glb::export(&folder, "model/a.gltf");
    assert!(
        warnings.contains("images[2] is not in the export"),
        "{warnings}"
    );
    assert!(!String::from_utf8_lossy(&glb.binary).contains("private"));
}

#[test]
fn odd_json_that_plays_is_exported_too() {
    let cases = [
        ("/meshes/0/extras", json!("a note")),
        (
            "/materials/0",
            json!({ "name": "skin", "pbrMetallicRoughness": { "baseColorFactor": [1.0, 1, 1, 1] }, "extensions": {} }),
        ),
        ("/nodes/4/mesh", json!(0.0)),
        ("/scenes", json!([])),
    ];
    for (pointer, value) in cases {
        let mut file = character();
        *file.json.pointer_mut(pointer).unwrap() = value;
        let folder = save(
            &mut file,
            "extra_targets = ['wide.obj']\n[material.skin]\nopacity = 0.5\n[play]\nwide = 1",
        );
        folder.write("wide.obj", super::changes::wide_face(&folder));
        Glb::export(&folder, "");
        assert_plays_as(&folder, "", unchanged);
    }
}
