//! An export names each file that it draws on from outside its model's folder.

use image::{Rgb, RgbImage};
use serde_json::json;

use crate::formats::fbx;
use crate::support::*;

const WARNING: &str = "outside the model's folder";
const OBJ: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl skin\nf 1/1 2/1 3/1\n";

/// With a picture and a triangle's buffer in `private`, and the same in `model/maps`.
fn folder_with_files() -> Folder {
    let folder = Folder::new();
    for inner in ["private", "model/maps"] {
        let corners = [0.0_f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
        folder.write(
            &format!("{inner}/x.bin"),
            corners.map(f32::to_le_bytes).concat(),
        );
        let picture = RgbImage::from_pixel(2, 2, Rgb([255, 0, 0]));
        picture
            .save(folder.path(&format!("{inner}/x.png")))
            .unwrap();
    }
    folder
}

fn write_obj(folder: &Folder, texture: &str) {
    folder.write("model/a.obj", format!("mtllib a.mtl\n{OBJ}"));
    folder.write("model/a.mtl", format!("newmtl skin\nmap_Kd {texture}\n"));
}

fn write_gltf(folder: &Folder, buffer: &str, texture: &str) {
    let accessor =
        |kind| json!({ "bufferView": 0, "count": 3, "type": kind, "componentType": 5126 });
    let file = json!({
        "asset": { "version": "2.0" },
        "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "TEXCOORD_0": 1 }, "material": 0 }] }],
        "materials": [{ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }],
        "textures": [{ "source": 0 }],
        "images": [{ "uri": texture }],
        "accessors": [accessor("VEC3"), accessor("VEC2")],
        "bufferViews": [{ "buffer": 0, "byteLength": 36 }],
        "buffers": [{ "byteLength": 36, "uri": buffer }],
    });
    folder.write("model/a.gltf", file.to_string());
}

/// Both kinds of export must warn once of each of these files in `private`, and of no other.
#[track_caller]
fn assert_warns_of(folder: &Folder, scene: &str, names: &[&str]) {
    for output in ["out/a.glb", "out/a.obj"] {
        let (_, warnings) = folder.run(&format!("export {scene} -o {output}"));
        assert_eq!(warnings.matches(WARNING).count(), names.len(), "{warnings}");
        for name in names {
            let named = format!("private/{name}` is {WARNING}");
            assert!(warnings.replace('\\', "/").contains(&named), "{warnings}");
        }
    }
}

#[test]
fn a_texture_or_a_buffer_from_outside_is_named_in_every_format() {
    let folder = folder_with_files();
    let absolute = folder.path("private").display().to_string();
    for (from, is_outside) in [
        ("../private", true),
        ("maps\\..\\..\\private", true),
        (&absolute, true),
        ("maps", false),
        ("../model/maps", false),
    ] {
        let texture = format!("{from}/x.png");
        write_obj(&folder, &texture);
        write_gltf(&folder, &format!("{from}/x.bin"), &texture);
        let square = fbx::edited(&fbx::square(), r"..\..\maps\skin.png", &texture);
        folder.write("model/a.fbx", square);
        let properties = ["x", "y", "z", "s", "t"].map(|name| format!("property float {name}\n"));
        let ply = format!(
            "ply\nformat ascii 1.0\ncomment TextureFile {texture}\nelement vertex 3\n{}\
             element face 1\nproperty list uchar int vertex_indices\nend_header\n\
             0 0 0 0 0\n1 0 0 1 0\n0 1 0 0 1\n3 0 1 2\n",
            properties.concat()
        );
        folder.write("model/a.ply", ply);

        for (model, names) in [
            ("a.obj", &["x.png"][..]),
            ("a.fbx", &["x.png"]),
            ("a.ply", &["x.png"]),
            ("a.gltf", &["x.png", "x.bin"]),
        ] {
            let names = if is_outside { names } else { &[] };
            assert_warns_of(&folder, &format!("model/{model}"), names);
        }
    }
}

#[test]
fn what_a_scene_file_names_needs_no_warning_but_what_its_model_names_does() {
    let folder = folder_with_files();
    write_obj(&folder, "../private/x.png");
    folder.write("input.toml", "[[mesh]]\nfile = 'model/a.obj'\n");
    assert_warns_of(&folder, "", &["x.png"]);
    assert!(!folder.run("export -o a.csv").1.contains(WARNING));

    folder.write(
        "model/input.toml",
        "[[mesh]]\nfile = 'a.obj'\ntexture = '../private/x.png'\n",
    );
    assert_warns_of(&folder, "model", &[]);
}

#[test]
fn a_material_library_is_judged_by_the_folder_of_its_model() {
    let folder = folder_with_files();
    folder.write("input.toml", "[[mesh]]\nfile = 'model/a.obj'\n");
    folder.write("model/a.obj", format!("mtllib library/a.mtl\n{OBJ}"));
    folder.write("model/library/a.mtl", "newmtl skin\nmap_Kd ../maps/x.png\n");
    assert_warns_of(&folder, "", &[]);

    folder.write("model/a.obj", format!("mtllib ../private/b.mtl\n{OBJ}"));
    folder.write("private/b.mtl", "newmtl skin\nmap_Kd x.png\n");
    assert_warns_of(&folder, "", &["b.mtl", "x.png"]);
}

#[test]
#[cfg(unix)]
fn a_link_that_leads_outside_is_named() {
    let folder = folder_with_files();
    let link = |to: &str, name: &str| std::os::unix::fs::symlink(to, folder.path(name)).unwrap();
    link("../private", "model/linked");
    write_obj(&folder, "linked/x.png");
    assert_warns_of(&folder, "model/a.obj", &["x.png"]);

    link("../private/x.png", "model/skin.png");
    write_obj(&folder, "skin.png");
    assert_warns_of(&folder, "model/a.obj", &["x.png"]);

    // The user's own link to the whole folder changes nothing.
    link("model", "shortcut");
    write_obj(&folder, "maps/x.png");
    assert_warns_of(&folder, "shortcut/a.obj", &[]);

    // No model names this target. It is found in the folder.
    folder.write("bare/neutral.obj", OBJ);
    folder.write("private/face.obj", OBJ.replace("v 0 1 0", "v 0 1 0.1"));
    link("../private/face.obj", "bare/smile.obj");
    folder.write("take.csv", "time,smile\n0,1\n");
    folder.write("weights/0.weights", "1\n");
    assert_warns_of(&folder, "bare take.csv", &["face.obj"]);
}
