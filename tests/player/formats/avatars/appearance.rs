//! How an avatar is framed and drawn: MToon, the order of layers, and material binds.

use image::{Rgba, RgbaImage};
use serde_json::{Value, json};

use super::Figure;
use crate::formats::gltf::Square;
use crate::support::*;

fn mtoon(color: [f64; 4], properties: Value) -> Value {
    json!({
        "name": "toon",
        "pbrMetallicRoughness": { "baseColorFactor": color },
        "extensions": { "VRMC_materials_mtoon": properties },
    })
}

fn opaque(color: [f64; 4]) -> Value {
    mtoon(color, json!({}))
}

fn blended(mut material: Value) -> Value {
    material["alphaMode"] = json!("BLEND");
    material
}

const RED: [f64; 4] = [1.0, 0.0, 0.0, 1.0];
const GREEN: [f64; 4] = [0.0, 1.0, 0.0, 1.0];
const BLUE: [f64; 4] = [0.0, 0.0, 1.0, 1.0];
const WHITE: [f64; 4] = [1.0; 4];

fn middle(folder: &Folder, arguments: &str) -> [u8; 3] {
    folder
        .render(&format!("{arguments} --size 32x32"))
        .get_pixel(16, 16)
        .0
}

/// A figure of two heads' height, whose only shape moves a small mouth upward.
fn mouth_only() -> Folder {
    let mut figure = Figure::new(&[
        ("hips", None, [0.0; 3]),
        ("neck_top", Some(0), [0.0, 1.0, 0.0]),
    ]);
    figure.layer([0.0; 3], 1.0, Some(0), opaque(GREEN));
    figure.layer([0.0, 1.3, 0.0], 0.3, Some(1), opaque(WHITE));
    figure.layer([0.1, 1.45, 0.01], 0.05, Some(1), opaque(BLUE));
    let mouth = figure.square([0.0, 1.1, 0.01], 0.02, Some(1), &[("m", [0.0, 0.01, 0.0])]);
    // More vertices that do not move lie below, so that the shape seems to open a jaw upward.
    for _ in 0..3 {
        let corners = Square::corners(0.0).map(|[x, y, _]| [x * 0.02, 1.02 + y * 0.01, 0.01]);
        let mut primitive = figure.file.json["meshes"][mouth]["primitives"][0].clone();
        primitive["attributes"]["POSITION"] = json!(figure.file.add(&corners));
        primitive["targets"] = json!([{ "POSITION": figure.file.add(&[[0.0; 3]; 6]) }]);
        figure.file.json["meshes"][mouth]["primitives"]
            .as_array_mut()
            .unwrap()
            .push(primitive);
    }
    let aa = json!({ "morphTargetBinds": [{ "node": 5, "index": 0, "weight": 1 }] });
    let humanoid = json!({ "humanBones": { "head": { "node": 1 } } });
    figure.save_as(
        "VRMC_vrm",
        json!({ "humanoid": humanoid, "expressions": { "preset": { "aa": aa } } }),
    )
}

#[test]
fn an_avatar_whose_mouth_opens_upward_is_still_upright() {
    let (_, warnings) = mouth_only().run("check a.gltf");
    assert!(!warnings.contains("upright"), "{warnings}");
}

#[test]
#[ignore = "needs OpenGL"]
fn the_head_is_framed_when_only_the_mouth_has_shapes() {
    let picture = mouth_only().render("a.gltf --size 64x64");
    let count = |color| picture.pixels().filter(|pixel| pixel.0 == color).count();
    assert!(count([0, 0, 255]) > 40 && count([255; 3]) > 64 * 64 / 2);
}

#[test]
#[ignore = "needs OpenGL"]
fn blended_layers_are_drawn_in_their_authors_order() {
    let queue = |offset: i32, writes_depth: bool| json!({ "renderQueueOffsetNumber": offset, "transparentWithZWrite": writes_depth });
    for (in_front, behind, expected) in [
        (queue(-3, false), queue(0, false), [255, 0, 0]),
        (queue(0, false), queue(-3, false), [0, 255, 0]),
        (queue(9, true), queue(-9, false), [0, 255, 0]),
        (queue(-9, false), queue(9, true), [0, 255, 0]),
    ] {
        let mut figure = Figure::new(&[]);
        figure.layer([0.0, 0.0, 0.01], 1.0, None, blended(mtoon(GREEN, in_front)));
        figure.layer([0.0; 3], 1.0, None, blended(mtoon(RED, behind)));
        assert_eq!(middle(&figure.save(), "a.gltf"), expected);
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn version_0_draws_by_unitys_properties_and_not_by_the_fallback() {
    let mut figure = Figure::new(&[]);
    for z in [0.0, -0.01] {
        figure.layer([0.0, 0.0, z], 1.0, None, json!({}));
    }
    let unity = |queue: i32, color: [f64; 4]| {
        json!({
            "shader": "VRM/MToon", "renderQueue": queue,
            "floatProperties": { "_BlendMode": 2, "_CullMode": 0 }, "vectorProperties": { "_Color": color },
        })
    };
    let properties = [unity(3000, [0.2, 0.4, 0.6, 1.0]), unity(2990, RED)];
    let folder = figure.save_as("VRM", json!({ "materialProperties": properties }));
    assert_eq!(middle(&folder, "a.gltf"), [51, 102, 153]);
}

#[test]
#[ignore = "needs OpenGL"]
fn a_faint_layer_hides_nothing_though_its_atlas_is_solid_elsewhere() {
    let mut figure = Figure::new(&[]);
    let from_atlas = |u: f64| {
        json!({
            "alphaMode": "BLEND",
            "extensions": { "KHR_materials_unlit": {} },
            "pbrMetallicRoughness": { "baseColorTexture": {
                "index": 0, "extensions": { "KHR_texture_transform": { "scale": [0.2, 1], "offset": [u, 0] } },
            } },
        })
    };
    // The veil is in front, and yet its centre is the further from the camera.
    figure.layer([0.8, 0.0, 0.001], 1.0, None, from_atlas(0.1));
    figure.layer([0.0; 3], 0.3, None, from_atlas(0.6));
    figure.layer([0.0, 0.0, -0.01], 2.0, None, opaque(WHITE));
    figure.file.json["textures"] = json!([{ "source": 0 }]);
    figure.file.json["images"] = json!([{ "uri": "atlas.png" }]);
    let folder = figure.save();
    let colors = [[255, 0, 0, 51], [0, 255, 0, 255]];
    let atlas = RgbaImage::from_fn(16, 16, |x, _| Rgba(colors[x as usize / 8]));
    atlas.save(folder.path("atlas.png")).unwrap();
    assert_eq!(middle(&folder, "a.gltf"), [51, 204, 0]);
}

#[test]
#[ignore = "needs OpenGL"]
fn only_mtoon_ignores_vertex_colours() {
    let unlit = json!({ "extensions": { "KHR_materials_unlit": {} } });
    for (material, expected) in [(opaque(WHITE), [255; 3]), (unlit, [0, 0, 255])] {
        let mut figure = Figure::new(&[]);
        let colors = figure.file.add(&[[0.0, 0.0, 1.0]; 6]);
        figure.layer([0.0; 3], 1.0, None, material)["attributes"]["COLOR_0"] = json!(colors);
        assert_eq!(middle(&figure.save(), "a.gltf"), expected);
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn a_mesh_that_only_the_wearer_sees_is_not_drawn() {
    let mut figure = Figure::new(&[]);
    figure.layer([0.0, 0.0, 0.1], 1.0, None, opaque(RED));
    figure.layer([0.0; 3], 1.0, None, opaque(GREEN));
    let annotations =
        json!([{ "node": 0, "type": "firstPersonOnly" }, { "node": 1, "type": "thirdPersonOnly" }]);
    let folder = figure.save_as(
        "VRMC_vrm",
        json!({ "firstPerson": { "meshAnnotations": annotations } }),
    );
    assert_eq!(middle(&folder, "a.gltf"), [0, 255, 0]);
}

/// A clear layer over a white square. Both materials have one name, and `flush` makes the first red.
fn with_flush() -> Folder {
    let mut figure = Figure::new(&[]);
    figure.layer(
        [0.0, 0.0, 0.01],
        0.3,
        None,
        blended(opaque([1.0, 1.0, 1.0, 0.0])),
    );
    figure.layer([0.0; 3], 1.0, None, opaque(WHITE));
    let flush =
        json!({ "materialColorBinds": [{ "material": 0, "type": "color", "targetValue": RED }] });
    figure.save_as(
        "VRMC_vrm",
        json!({ "expressions": { "custom": { "flush": flush } } }),
    )
}

#[test]
#[ignore = "needs OpenGL"]
fn a_bind_fades_in_its_own_material_and_an_export_keeps_that() {
    let folder = with_flush();
    assert_eq!(middle(&folder, "a.gltf"), [255; 3]);
    folder.run("export a.gltf --set flush=1 -o b.glb");
    for arguments in ["a.gltf --set flush=1", "b.glb"] {
        let picture = folder.render(&format!("{arguments} --size 32x32"));
        assert_eq!(
            [16, 6].map(|x| picture.get_pixel(x, 16).0),
            [[255, 0, 0], [255; 3]],
            "{arguments}"
        );
    }
}

#[test]
fn a_material_key_that_changes_nothing_is_named() {
    let (_, warnings) =
        Folder::head("[material.eye]\ncolor = [1, 0, 0]\nopacity = 0.5").run("check");
    assert!(
        warnings.contains("`eye` is not changed by `color`,") && warnings.contains("iris"),
        "{warnings}"
    );

    let mut figure = Figure::new(&[]);
    figure.layer([0.0; 3], 1.0, None, opaque(RED));
    figure.layer([0.0; 3], 1.0, None, json!({ "name": "skin" }));
    let folder = figure.save();
    for (section, expected) in [
        ("[material.toon]\nroughness = 0.1", Some("unlit")),
        (
            "[material.skin]\nnormal_strength = 2",
            Some("no normal map"),
        ),
        (
            "[material.skin]\nroughness = 0.1\n[material.toon]\ncolor = [0, 1, 0]",
            None,
        ),
    ] {
        folder.write(
            "scene.toml",
            format!("[[mesh]]\nfile = 'a.gltf'\n{section}"),
        );
        let (_, warnings) = folder.run("check scene.toml");
        assert!(
            expected.map_or(warnings.is_empty(), |cause| warnings.contains(cause)),
            "{warnings}"
        );
    }
}
