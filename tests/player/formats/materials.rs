//! What glTF's and MTL's materials can say, checked on the pixels.

use image::{Rgba, RgbaImage};
use serde_json::{Value, json};

use super::gltf::Square;
use crate::support::*;

const WHITE: [u8; 3] = [255; 3];
/// Classic shading gives a surface that faces the camera 0.6 of its colour.
pub const RED: [u8; 3] = [153, 0, 0];
pub const GREEN: [u8; 3] = [0, 153, 0];

/// The colours in the left and the right half of a model's square.
pub fn halves(folder: &Folder, model: &str, arguments: &str) -> [[u8; 3]; 2] {
    let view = "[view]\nshading = 'classic'\nbackground = [1, 1, 1]\n[camera]\neye = [0, 0, 6]\ntarget = [0, 0, 0]";
    folder.write("scene.toml", format!("[[mesh]]\nfile = '{model}'\n{view}"));
    let picture = folder.render(&format!("scene.toml --size 128x128 {arguments}"));
    [40, 88].map(|x| picture.get_pixel(x, 40).0)
}

pub fn write_halves(folder: &Folder, name: &str, colors: [[u8; 4]; 2]) {
    RgbaImage::from_fn(16, 16, |x, _| Rgba(colors[x as usize / 8]))
        .save(folder.path(name))
        .unwrap();
}

pub fn with_material(mut square: Square, material: Value) -> Folder {
    square.primitive()["material"] = json!(0);
    square.json["materials"] = json!([material]);
    let folder = square.save();
    write_halves(&folder, "skin.png", [[255, 0, 0, 255], [0, 255, 0, 255]]);
    folder
}

/// Its texture coordinates run from 1 to 2, one whole picture beyond the edge.
pub fn textured(sampler: Value) -> Square {
    let mut square = Square::new();
    let uvs = Square::corners(0.0).map(|[x, y, _]| [1.5 + x / 2.0, 0.5 - y / 2.0]);
    square.primitive()["attributes"]["TEXCOORD_0"] = json!(square.add(&uvs));
    square.json["samplers"] = json!([sampler]);
    square.json["textures"] = json!([{ "source": 0, "sampler": 0 }]);
    square.json["images"] = json!([{ "uri": "skin.png" }]);
    square
}

#[test]
#[ignore = "needs OpenGL"]
fn every_wrap_mode_is_drawn_and_exported() {
    for (mode, expected) in [
        (10497, [RED, GREEN]),
        (33648, [GREEN, RED]),
        (33071, [GREEN, GREEN]),
    ] {
        let material = json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } });
        let folder = with_material(textured(json!({ "wrapS": mode })), material);
        folder.run("export a.gltf -o b.glb");
        for model in ["a.gltf", "b.glb"] {
            assert_eq!(halves(&folder, model, ""), expected, "{mode} in {model}");
        }
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn the_extensions_of_materials_give_their_colours() {
    let older =
        json!({ "KHR_materials_pbrSpecularGlossiness": { "diffuseTexture": { "index": 0 } } });
    let folder = with_material(textured(json!({})), json!({ "extensions": older }));
    assert_eq!(halves(&folder, "a.gltf", ""), [RED, GREEN]);

    let glass = json!({ "KHR_materials_transmission": { "transmissionFactor": 1 } });
    assert_eq!(
        halves(
            &with_material(Square::new(), json!({ "extensions": glass })),
            "a.gltf",
            ""
        ),
        [WHITE; 2]
    );

    let grey = json!({ "baseColorFactor": [0.216, 0.216, 0.216, 1] });
    let unlit =
        json!({ "pbrMetallicRoughness": grey, "extensions": { "KHR_materials_unlit": {} } });
    let picture = with_material(Square::new(), unlit).render("a.gltf --size 32x32");
    assert_eq!(picture.get_pixel(16, 16).0, [128; 3]);
}

#[test]
#[ignore = "needs OpenGL"]
fn vertex_alpha_counts_in_each_mode_but_opaque() {
    for (mode, expected) in [("OPAQUE", RED), ("MASK", WHITE), ("BLEND", [235, 204, 204])] {
        let mut square = Square::new();
        square.primitive()["attributes"]["COLOR_0"] = json!(square.add(&[[1.0, 0.0, 0.0, 0.2]; 6]));
        assert_eq!(
            halves(
                &with_material(square, json!({ "alphaMode": mode })),
                "a.gltf",
                ""
            ),
            [expected; 2],
            "{mode}"
        );
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn a_faint_card_does_not_hide_one_behind_it_in_the_same_primitive() {
    let mut square = Square::new();
    let positions = square.add(&[Square::corners(0.1), Square::corners(0.0)].concat());
    let colors = square.add(&[[[1.0, 0.0, 0.0, 0.2]; 6], [[0.0, 0.0, 1.0, 1.0]; 6]].concat());
    *square.primitive() = json!({ "attributes": { "POSITION": positions, "COLOR_0": colors } });
    assert_eq!(
        halves(
            &with_material(square, json!({ "alphaMode": "BLEND" })),
            "a.gltf",
            ""
        ),
        [[31, 0, 122]; 2]
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn a_mesh_that_an_animation_mirrors_is_still_seen() {
    let mut square = Square::new();
    square.animate(
        json!({ "node": 0, "path": "scale" }),
        [[1.0; 3], [-1.0, 1.0, 1.0]],
    );
    assert_eq!(halves(&square.save(), "a.gltf", "--time 1"), [[153; 3]; 2]);
}

pub fn quad_with_mtl(mtl: &str) -> Folder {
    let folder = Folder::new();
    let name = mtl.lines().next().unwrap().trim_start_matches("newmtl");
    let corners = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1";
    folder.write(
        "a.obj",
        format!("mtllib a.mtl\n{corners}\nusemtl{name}\nf 1/1 2/2 3/3 4/4\n"),
    );
    folder.write("a.mtl", mtl);
    write_halves(&folder, "skin.png", [[255, 0, 0, 255], [0, 255, 0, 255]]);
    write_halves(&folder, "mask.png", [[0, 0, 0, 255], [255; 4]]);
    folder
}

#[test]
#[ignore = "needs OpenGL"]
fn mtl_options_are_drawn_and_come_with_an_exported_obj() {
    for (mtl, expected) in [
        ("newmtl m\nmap_Kd skin.png\nmap_d mask.png", [WHITE, GREEN]),
        ("newmtl m\nmap_Kd -o 0.5 0 0 skin.png", [GREEN, RED]),
        ("newmtl m\nmap_Kd -s 0.4 1 1 skin.png", [RED, RED]),
        ("newmtl m\nmap_Kd -clamp on -o 1 skin.png", [GREEN, GREEN]),
        ("newmtl m\nTr 1.000000\nmap_Kd skin.png", [RED, GREEN]),
        ("newmtl \nKd 1 0 0", [RED, RED]),
    ] {
        let folder = quad_with_mtl(mtl);
        folder.run("export a.obj -o elsewhere/b.obj");
        folder.run("export a.obj -o b.glb");
        for model in ["a.obj", "elsewhere/b.obj", "b.glb"] {
            assert_eq!(halves(&folder, model, ""), expected, "{mtl} in {model}");
        }
    }
}

#[test]
fn the_parts_of_an_mtl_that_are_not_drawn_are_named() {
    let warnings = quad_with_mtl("newmtl m\nmap_Kd -mm 0 2 skin.png\ndisp skin.png\nbump mask.png")
        .run("check a.obj")
        .1;
    assert!(warnings.contains("-mm, disp"), "{warnings}");
    assert!(
        warnings.contains("`mask.png` is not a normal map"),
        "{warnings}"
    );
}

#[test]
fn an_export_leaves_the_scenes_own_mtl_alone() {
    let folder = quad_with_mtl("newmtl m\nKd 1 0 0");
    folder.write("b.obj", folder.read("a.obj"));
    folder.run("export b.obj -o a.obj");
    assert_eq!(folder.read("a.mtl"), "newmtl m\nKd 1 0 0");
    assert!(folder.read("a.obj").starts_with("mtllib a_2.mtl"));
}
