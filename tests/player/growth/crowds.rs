//! Folders of many meshes, and meshes of many faces.

use glam::DVec3;
use serde_json::json;

use crate::support::*;

/// A rippled sheet of `side` by `side` points from `x` along, whose second point is lifted.
fn sheet(side: usize, x: usize, lift: f64) -> String {
    let mut text = String::new();
    for point in 0..side * side {
        let z = (point * point % 7) as f64 / 7.0 + if point == 1 { lift } else { 0.0 };
        text += &format!("v {} {} {z}\n", x + point % side, point / side);
    }
    for first in (1..side * (side - 1)).filter(|first| first % side != 0) {
        text += &format!("f {first} {} {}\n", first + 1, first + side);
    }
    text
}

#[test]
fn a_base_and_its_target_are_found_in_a_crowd_of_their_vertex_count() {
    let folder = Folder::new();
    for prop in 0..400 {
        let text = format!("mtllib lost{prop}.mtl\n{}", sheet(2, 10 * prop, 0.0));
        folder.write(&format!("props/p{prop}.obj"), text);
    }
    // These lie at the far end, so they are the last to be chosen.
    folder.write("props/z_grin.obj", sheet(2, 9000, 0.3));
    folder.write("props/z_mesh.obj", sheet(2, 9000, 0.0));
    folder.write("props/z_spare_mesh.obj", sheet(2, 9900, 0.0));
    let report = folder.check("props");
    assert_eq!(report["meshes"].as_array().unwrap().len(), 402);
    assert_eq!(report["targets"], json!(["z_grin"]));
}

#[test]
fn each_of_many_meshes_gets_the_picture_of_its_name() {
    let folder = Folder::new();
    for part in 100..200 {
        let text = sheet(2, 10 * part, 0.0) + "vt 0 0\n";
        folder.write(&format!("Ann_part{part}.obj"), text);
        let picture = folder.path(&format!("ann_{part}_diffuse.png"));
        image::RgbImage::new(1, 1).save(picture).unwrap();
    }
    folder.run("init");
    let written = folder.read("input.toml");
    for part in 100..200 {
        let lines = format!("\"Ann_part{part}.obj\"\ntexture = \"ann_{part}_diffuse.png\"");
        assert!(written.contains(&lines), "{written}");
    }
}

#[test]
fn a_shifted_target_that_moves_one_vertex_of_many_is_no_copy() {
    let folder = Folder::new();
    folder.write("face/base.obj", sheet(40, 0, 0.0));
    folder.write("face/dimple.obj", sheet(40, 100, 2.0));
    folder.write("face/twin.obj", sheet(40, 200, 0.0));
    assert_eq!(folder.check("face")["targets"], json!(["dimple"]));
    let [rest, posed] = ["face", "face --set dimple=1"].map(|scene| folder.points(scene));
    assert_eq!(posed[0], rest[0]);
    assert!((posed[1] - rest[1]).abs_diff_eq(2.0 * DVec3::Z, 1e-3));

    let scene = "[[mesh]]\nfile = 'base.obj'\ntargets = ['dimple.obj', 'twin.obj']";
    folder.write("face/input.toml", scene);
    let (_, warnings) = folder.run("check face");
    assert!(warnings.contains("`dimple.obj` is shifted"), "{warnings}");
    assert!(!warnings.contains("twin"), "{warnings}");
}

#[test]
fn a_mesh_of_many_faces_keeps_them_in_order_wherever_its_points_are_written() {
    let folder = Folder::new();
    let whole = sheet(110, 0, 0.0);
    let (points, faces) = whole.split_at(whole.find('f').unwrap());
    for text in [whole.clone(), format!("{faces}{points}")] {
        folder.write("sheet.obj", format!("usemtl skin\n{text}"));
        folder.run("export sheet.obj --borrow none -o out.obj");
        let exported = folder.read("out.obj");
        assert_eq!(exported.matches("usemtl").count(), 1);
        let face_lines = exported.lines().filter(|line| line.starts_with("f "));
        let words = face_lines.flat_map(|line| line.split(' '));
        let points = words.map(|corner| corner.split('/').next().unwrap());
        assert!(points.eq(faces.split_whitespace()));
    }
}
