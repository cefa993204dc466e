//! The limit on all of a model's pictures.

use serde_json::json;

use crate::support::*;

const TRIANGLE: &str = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n";
const REFUSAL: [&str; 2] = ["this model's pictures", "the limit is 1073741824"];

/// Writes 0.tga, 1.tga and so on: headers of 8192 by 8192 pixels, with no pixels after them.
fn folder_of_headers(count: usize) -> Folder {
    let folder = Folder::new();
    for index in 0..count {
        let header = [0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 32, 0, 32, 8, 0];
        folder.write(&format!("{index}.tga"), header);
    }
    folder
}

/// Writes a.obj, with a material for each of the MTL bodies.
fn write_obj(folder: &Folder, materials: impl Iterator<Item = String>) {
    let (mut obj, mut mtl) = (TRIANGLE.to_owned(), String::new());
    for (index, body) in materials.enumerate() {
        obj += &format!("usemtl m{index}\nf 1/1 2/1 3/1\n");
        mtl += &format!("newmtl m{index}\n{body}\n");
    }
    folder.write("a.obj", obj);
    folder.write("a.mtl", mtl);
}

#[test]
fn an_obj_may_have_four_huge_pictures_and_not_five() {
    let folder = folder_of_headers(5);
    write_obj(&folder, (0..5).map(|index| format!("map_Kd {index}.tga")));
    folder.fails("check a.obj", &REFUSAL);
    write_obj(
        &folder,
        (0..9).map(|index| format!("map_Kd {}.tga", index % 4)),
    );
    let (_, warnings) = folder.run("check a.obj");
    assert_eq!(warnings.matches("cannot decode").count(), 4, "{warnings}");
}

#[test]
fn a_huge_opacity_map_counts_once_for_each_texture_that_it_masks() {
    let folder = folder_of_headers(1);
    for index in 0..5 {
        let path = folder.path(&format!("{index}.png"));
        image::RgbImage::new(1, 1).save(path).unwrap();
    }
    write_obj(
        &folder,
        (0..5).map(|index| format!("map_Kd {index}.png\nmap_d 0.tga")),
    );
    folder.fails("check a.obj", &REFUSAL);
}

#[test]
fn a_gltf_has_the_same_limit() {
    let folder = folder_of_headers(5);
    let five = |item: fn(usize) -> serde_json::Value| Vec::from_iter((0..5).map(item));
    folder.write("zeros.bin", [0; 36]);
    let gltf = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": five(|index| {
            json!({"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": index})
        })}],
        "materials": five(|index| json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": index}}})),
        "textures": five(|index| json!({"source": index})),
        "images": five(|index| json!({"uri": format!("{index}.tga")})),
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3",
             "min": [0, 0, 0], "max": [0, 0, 0]},
            {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC2"},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"uri": "zeros.bin", "byteLength": 36}],
    });
    folder.write("a.gltf", gltf.to_string());
    folder.fails("check a.gltf", &REFUSAL);
}
