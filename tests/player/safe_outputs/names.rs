//! Names stay text, whatever they hold and wherever they are written.

use base64::Engine;
use serde_json::json;

use crate::stimuli::column;
use crate::support::*;

const NAMES: [&str; 8] = [
    "a\nv 9 9 9",
    "a\rv 9 9 9",
    "a\u{2028}v 9 9 9",
    "joins\\",
    "\u{1b}]0;title\u{7}\u{9b}2J\u{202e}",
    "=1+1,\"x\"\n[[mesh]]",
    "../up",
    "nul",
];

/// A glTF with a triangle for each name. Its mesh, its target and its material have that name, and
/// its red is its index in tenths.
fn write_model(folder: &Folder, names: &[&str]) {
    let corners = [0.0_f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
    let data =
        base64::engine::general_purpose::STANDARD.encode(corners.map(f32::to_le_bytes).concat());
    let (mut nodes, mut meshes, mut materials) = (Vec::new(), Vec::new(), Vec::new());
    for (index, name) in names.iter().enumerate() {
        let primitive = json!({ "attributes": { "POSITION": 0 }, "targets": [{ "POSITION": 0 }], "material": index });
        let color = json!({ "baseColorFactor": [index as f32 / 10.0, 0, 0, 1] });
        nodes.push(json!({ "name": name, "mesh": index }));
        meshes.push(
            json!({ "name": name, "primitives": [primitive], "extras": { "targetNames": [name] } }),
        );
        materials.push(json!({ "name": name, "pbrMetallicRoughness": color }));
    }
    let file = json!({
        "asset": { "version": "2.0" },
        "nodes": nodes, "meshes": meshes, "materials": materials,
        "accessors": [{ "bufferView": 0, "count": 3, "type": "VEC3", "componentType": 5126 }],
        "bufferViews": [{ "buffer": 0, "byteLength": 36 }],
        "buffers": [{ "byteLength": 36, "uri": format!("data:application/octet-stream;base64,{data}") }],
    });
    folder.write("model/a.gltf", file.to_string());
}

#[test]
fn a_name_adds_no_line_to_an_obj_or_its_mtl_and_joins_none() {
    let folder = Folder::new();
    write_model(&folder, &NAMES);
    finished(folder.command("export model").arg("--output=-a #1.obj"), 0);
    let count = |file: &str, keyword: &str| {
        let text = folder.read(file).replace("\\\n", " ");
        let lines = text.split(['\n', '\r', '\u{2028}']);
        lines.filter(|line| line.starts_with(keyword)).count()
    };
    assert_eq!(count("-a #1.obj", "v "), 3 * NAMES.len());
    assert_eq!(count("_a__1.obj.mtl", "v "), 0);
    assert_eq!(count("_a__1.obj.mtl", "Kd "), NAMES.len());

    let (report, warnings) = finished(folder.command("check --json").arg("./-a #1.obj"), 0);
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert_eq!(
        report["meshes"][0]["materials"].as_array().unwrap().len(),
        NAMES.len()
    );
    assert_eq!(warnings, "");
}

#[test]
fn names_come_back_from_json_toml_and_glb_and_command_no_terminal() {
    let folder = Folder::new();
    write_model(&folder, &NAMES);
    let (json, _) = folder.run("check --json model");
    let (report, _) = folder.run("check model");
    let (_, error) = finished(
        &mut folder.command("export model --set ]0;title=1 -o a.csv"),
        1,
    );
    for text in [&json, &report, &error] {
        assert!(
            !text.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}', '\r']),
            "{text:?}"
        );
    }
    assert!(
        !report.lines().any(|line| line.starts_with("v 9")),
        "{report}"
    );

    folder.run("export model -o a.glb");
    folder.run("init model");
    for scene in ["model/a.gltf", "a.glb", "model/input.toml"] {
        assert_eq!(folder.check(scene)["targets"], json!(NAMES), "{scene}");
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn any_name_gives_a_file_in_the_set_and_one_row_of_its_manifest() {
    let folder = Folder::new();
    let long = ["1", "2"].map(|end| "顔".repeat(100) + end);
    write_model(&folder, &[&NAMES[..], &[&long[0], &long[1]]].concat());
    let batch = "batch model --each targets --size 16x16";
    folder.run(&format!("{batch} -o set"));
    let mut files = column(&folder, "set", "file");
    assert_eq!(files.len(), NAMES.len() + 2);
    assert!(files.contains(&"_nul.png".to_owned()));
    files.extend(["manifest.csv", "record.json"].map(String::from));
    files.sort();
    assert_eq!(folder.names("set"), files);
    assert_eq!(folder.run(&format!("{batch} --skip-existing -o set")).1, "");
}

#[test]
#[ignore = "needs OpenGL"]
fn a_sheet_spells_the_letters_that_its_font_lacks() {
    let label = |name| {
        let folder = Folder::new();
        write_model(&folder, &[name]);
        folder.run("batch model --each targets --size 80x16 -o sheet.png");
        image::imageops::crop_imm(&folder.picture("sheet.png"), 0, 16, 80, 14).to_image()
    };
    assert_eq!(label("まばたき"), label("mabataki"));
    assert_ne!(label("まばたき"), label("なきがお"));
}

#[test]
#[ignore = "needs OpenGL"]
fn a_percent_sign_is_text_unless_it_is_the_place_for_a_number() {
    let folder = Folder::strip(&["a"], "[view]\nsize = [8, 8]");
    for (output, written) in [
        ("100%dir/a.png", "100%dir/a.png"),
        ("my%20dog.png", "my%20dog.png"),
        ("take%203d/a.png", "take%203d/a.png"),
        ("50%done/%d.png", "50%done/0.png"),
        ("%03d_at_50%.png", "000_at_50%.png"),
        ("%02dx.png", "00x.png"),
        ("%2d/a.png", "00/a.png"),
    ] {
        folder.run(&format!("render --time 0 -o {output}"));
        assert!(folder.path(written).is_file(), "{output}");
    }
}
