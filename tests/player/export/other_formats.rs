//! Exports of OBJ, PLY and FBX: their scale, their one skin, their names and their notices.

use super::*;
use crate::formats::fbx;

const FAR: &str = "far from a head's size";

/// A triangle that is 20 wide, with some lines before its `[[mesh]]` and some after.
fn triangle(before: &str, after: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.obj", "v 0 0 0\nv 20 0 0\nv 0 20 0\nf 1 2 3\n");
    folder.write(
        "input.toml",
        format!("{before}\n[[mesh]]\nfile = 'a.obj'\n{after}"),
    );
    folder
}

/// The exported triangle's width, and the warnings.
fn width(folder: &Folder, scene: &str) -> (f64, String) {
    let (_, warnings) = Glb::export(folder, scene);
    (folder.points("out.glb")[1].x, warnings)
}

#[test]
fn a_unit_scales_a_glb_to_metres_and_leaves_an_obj_alone() {
    for (unit, metres) in [("m", 20.0), ("cm", 0.2), ("mm", 0.02), ("in", 0.508)] {
        let line = format!("unit = '{unit}'");
        for folder in [triangle(&line, ""), triangle("unit = 'mm'", &line)] {
            assert_near(&[width(&folder, "").0], &[metres]);
            assert_eq!(folder.points("")[1].x, 20.0);
        }
    }
    triangle("unit = 'feet'", "").fails("check", &["input.toml:1", "m, cm, mm, in"]);
}

#[test]
fn with_no_unit_the_scale_stays_and_a_note_says_when_it_is_far_from_a_heads() {
    let (unscaled, note) = width(&triangle("", ""), "");
    assert_near(&[unscaled], &[20.0]);
    assert!(note.contains(FAR) && note.contains("`unit`"), "{note}");
    assert_eq!(width(&triangle("unit = 'cm'", ""), "").1, "");
}

#[test]
fn a_unit_is_inherited_only_with_the_meshes_that_it_describes() {
    let (own, note) = width(
        &triangle("extends = 'parent.toml'", "")
            .with("parent.toml", "unit = 'cm'\n[[mesh]]\nfile = 'b.obj'"),
        "",
    );
    assert_near(&[own], &[20.0]);
    assert!(note.contains(FAR), "{note}");

    let folder = triangle("extends = 'parent.toml'", "").with("parent.toml", "unit = 'cm'");
    assert_near(&[width(&folder, "").0], &[0.2]);
    folder.write("child.toml", "extends = 'input.toml'");
    assert_near(&[width(&folder, "child.toml").0], &[0.2]);
}

#[test]
fn a_unit_that_cannot_apply_gets_a_warning() {
    let (first, warnings) = width(
        &triangle("unit = 'cm'", "[[mesh]]\nfile = 'a.obj'\nunit = 'mm'"),
        "",
    );
    assert_near(&[first], &[0.2]);
    assert!(
        warnings.contains("as if its unit were \"cm\""),
        "{warnings}"
    );

    let folder = save(&mut character(), "unit = 'cm'");
    let (_, warnings) = Glb::export(&folder, "");
    assert!(warnings.contains("has a unit of its own"), "{warnings}");
    assert_plays_as(&folder, "", unchanged);
}

#[test]
fn a_gltf_beside_a_head_in_centimetres_is_scaled_with_it() {
    let folder = save(&mut character(), "");
    folder.write("a.obj", "v 0 0 0\nv 20 0 0\nv 0 20 0\nf 1 2 3\n");
    folder.write(
        "input.toml",
        "unit = 'cm'\n[[mesh]]\nfile = 'a.obj'\n[[mesh]]\nfile = 'a.gltf'",
    );
    Glb::export(&folder, "input.toml take.csv");
    assert_plays_as(&folder, "input.toml take.csv", |point| point / 100.0);
}

#[test]
fn the_demo_is_the_size_of_a_head_with_one_skin_and_no_name_twice() {
    let folder = Folder::new();
    let (glb, warnings) = Glb::export(&folder, "--to 0.1");
    assert_eq!(warnings, "");
    let skin = glb.at(
        "accessors",
        &glb.json["meshes"][0]["primitives"][0]["attributes"]["POSITION"],
    );
    let height = skin["max"][1].as_f64().unwrap() - skin["min"][1].as_f64().unwrap();
    assert!((0.22..0.32).contains(&height), "{height}");
    assert!(
        glb.list("nodes")
            .iter()
            .all(|node| node.get("scale").is_none())
    );
    assert_eq!(glb.list("skins").len(), 1);
    assert!(glb.has_unique_node_names(), "{:?}", glb.names("nodes"));
}

#[test]
fn a_notice_in_a_models_file_becomes_its_copyright() {
    let obj = "# Made in a program\n# Copyright 2020 A Studio\n\n# CC BY 4.0\nv 0 0 0\nv 1 0 0\nv 0 1 0\n# faces\nf 1 2 3\n";
    let ply = "ply\nformat ascii 1.0\ncomment Licence: CC0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n\
        element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n";
    let metadata = "SceneInfo: \"SceneInfo::GlobalInfo\", \"UserData\" {\nMetaData:  {\nTitle: \"Mia\"\nAuthor: \"A Studio\"\n}\n}\nFBXVersion";
    let fbx = fbx::edited(&fbx::square(), "FBXVersion", metadata);
    for (name, text, notice) in [
        ("a.obj", obj, "Copyright 2020 A Studio\nCC BY 4.0"),
        ("a.ply", ply, "Licence: CC0"),
        ("a.fbx", &fbx, "Mia, A Studio"),
    ] {
        let (glb, _) = Glb::export(&Folder::new().with(name, text), name);
        assert_eq!(glb.json["asset"]["copyright"], notice);
        assert!(glb.has_unique_node_names(), "{:?}", glb.names("nodes"));
    }
}
