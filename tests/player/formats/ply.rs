//! PLY as a base, as a target and as a folder, and errors that say what a foreign file is.

use glam::DVec3;

use super::materials::{GREEN, RED, halves, write_halves};
use crate::support::*;

const SQUARE: [[f32; 3]; 4] = [[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
const LIFTED: [[f32; 3]; 4] = [[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.5], [0.0, 1.0, 0.0]];

/// One red quad.
fn ply(encoding: &str, points: [[f32; 3]; 4]) -> Vec<u8> {
    let mut bytes = format!(
        "ply\nformat {encoding} 1.0\nelement vertex 4\n\
        property float x\nproperty float y\nproperty float z\n\
        property uchar red\nproperty uchar green\nproperty uchar blue\n\
        element face 1\nproperty list uchar uchar vertex_indices\nend_header\n"
    )
    .into_bytes();
    if encoding == "ascii" {
        for [x, y, z] in points {
            bytes.extend(format!("{x} {y} {z} 255 0 0\n").bytes());
        }
        bytes.extend(b"4 0 1 2 3\n");
        return bytes;
    }
    let encode = match encoding {
        "binary_big_endian" => f32::to_be_bytes,
        _ => f32::to_le_bytes,
    };
    for point in points {
        bytes.extend(point.into_iter().flat_map(encode));
        bytes.extend([255, 0, 0]);
    }
    bytes.extend([4, 0, 1, 2, 3]);
    bytes
}

#[test]
fn a_folder_blends_in_every_encoding() {
    let expected = LIFTED.map(|point| DVec3::from(point.map(f64::from)));
    for encoding in ["ascii", "binary_little_endian", "binary_big_endian"] {
        let folder = Folder::new();
        folder.write("face/neutral.ply", ply(encoding, SQUARE));
        folder.write("face/lift.ply", ply(encoding, LIFTED));
        let points = folder.points("face --rest --set lift=1");
        assert!(worst_error(&points, &expected) < 1e-6, "{encoding}");
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn vertex_colours_are_drawn_whatever_the_file_is_called() {
    let folder = Folder::new();
    folder.write("scan.obj", ply("binary_little_endian", SQUARE));
    let picture = folder.render("scan.obj --rest");
    let [red, green, _] = picture
        .get_pixel(picture.width() / 2, picture.height() / 2)
        .0;
    assert!(red > 150 && green < 80, "{red} {green}");
}

#[test]
fn a_cut_file_is_refused() {
    let folder = Folder::new();
    let whole = ply("binary_little_endian", SQUARE);
    folder.write("scan.ply", &whole[..whole.len() - 20]);
    folder.fails("check scan.ply", &["scan.ply", "cut short"]);
}

#[test]
fn a_file_that_is_not_read_is_called_what_it_is() {
    let folder = Folder::new();
    for (name, content, what) in [
        (
            "a.glb",
            "version https://git-lfs.github.com/spec/v1\n",
            "git lfs pull",
        ),
        ("a.blend", "BLENDER-v304", "a Blender file"),
        ("a.ma", "//Maya ASCII 2020 scene", "a Maya scene"),
        ("a.fbx", "PK\x03\x04", "unpack it"),
    ] {
        folder.write(name, content);
        folder.fails(&format!("check {name}"), &[name, what]);
    }
}

#[test]
fn triangle_strips_are_the_triangles_that_they_stand_for() {
    let folder = Folder::new();
    let write = |element: &str, rows: &str| {
        let header = format!("ply\nformat ascii 1.0\n{POINTS}{element}\n{CORNERS}end_header\n");
        folder.write("a.ply", header + "0 0 0\n1 0 0\n0 1 0\n1 1 0\n" + rows);
    };
    let exported = |element: &str, rows: &str| {
        write(element, rows);
        folder.run("export a.ply -o out.obj");
        folder.read("out.obj")
    };
    let triangles = exported("element face 2", "3 0 1 2\n3 2 1 3\n");
    assert_eq!(faces(&triangles), [[0, 1, 2], [2, 1, 3]]);
    assert_eq!(
        exported("element tristrips 2", "3 0 1 2\n3 2 1 3"),
        triangles
    );
    for strips in ["4 0 1 2 3", "8 0 1 2 -1 2 1 3 -1", "6 0 0 0 1 2 3"] {
        assert_eq!(exported("element tristrips 1", strips), triangles);
    }
    write("element tristrips 1", "4 0 1 2 4");
    folder.fails("check a.ply", &["a.ply:14", "vertex 4"]);
}

const POINTS: &str = "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
const CORNERS: &str = "property list uchar int vertex_indices\n";
const COLORS: &str = "property uchar red\nproperty uchar green\nproperty uchar blue\n";

#[test]
fn numbers_and_headers_are_read_as_scanners_write_them() {
    let plain = format!(
        "ply\nformat ascii 1.0\n{POINTS}property float quality\nelement face 1\n{CORNERS}end_header\n\
         -0.5 -0.5 0 7\n0.5 -0.5 0 1\n0.5 0.5 0 1\n-0.5 0.5 0 1\n4 0 1 2 3\n"
    );
    for (old, new) in [
        ("0.5", ".5"),
        ("0.5", "0,5"),
        ("0.5", "5.E-001"),
        (" 0 7", "\t+0. nan"),
        (" 7", " -1.#IND00"),
        ("\n", " \r\n\r\n"),
        ("\n", "\r"),
        ("4 0 1 2 3", "4.0\n0 1\n2 3.0"),
        ("1.0\n", "1\nMade by a scanner\nobj_info 3\n"),
        ("float quality", "int64 scalar_Time (s)"),
        ("float x", "FLOAT X"),
        (
            "end_header",
            "element edge 0\nelement camera 0\nproperty float k1\nend_header",
        ),
    ] {
        let folder = Folder::new();
        folder.write("a.ply", plain.replace(old, new));
        let points = folder.points("a.ply");
        assert_eq!(points[0], DVec3::new(-0.5, -0.5, 0.0), "{new}");
        assert_eq!(points[2], DVec3::new(0.5, 0.5, 0.0), "{new}");
        assert!(!folder.run("check a.ply").1.contains("PLY"), "{new}");
    }

    let folder = Folder::new();
    for (old, new, parts) in [
        (" 0 7", " 0", ["a.ply:11", "fewer numbers"]),
        (" 0 7", " zero 7", ["a.ply:11", "`zero`"]),
        (" 0 7", " nan 7", ["a.ply:11", "finite"]),
        ("2 3", "2 4", ["a.ply:15", "vertex 4"]),
        ("face 1", "face 2", ["cut short", "`face`"]),
        ("float y", "flaot y", ["a.ply:5", "`float`"]),
    ] {
        folder.write("a.ply", plain.replace(old, new));
        folder.fails("check a.ply", &parts);
    }
    folder.write("a.ply", plain + "3 0 1 2\n");
    assert!(
        folder
            .run("check a.ply")
            .1
            .contains("more than its header declares")
    );
}

#[test]
fn binary_numbers_keep_their_sign_and_size() {
    let header = "ply\r\nformat binary_big_endian 1.0\r\ncomment not the end_header\r\n\
        element face 1\r\nproperty list ushort uint64 vertex_index\r\nelement vertex 3\r\n\
        property char x\r\nproperty short y\r\nproperty double z\r\nend_header\r\n";
    let mut bytes = [header.as_bytes(), &[0, 3]].concat();
    bytes.extend([0_u64, 1, 2].into_iter().flat_map(u64::to_be_bytes));
    for (x, y) in [(-3_i8, -300_i16), (10, 0), (0, 13)] {
        bytes.extend(
            [
                &x.to_be_bytes()[..],
                &y.to_be_bytes(),
                &0.25_f64.to_be_bytes(),
            ]
            .concat(),
        );
    }
    let folder = Folder::new();
    folder.write("a.ply", bytes);
    assert_eq!(folder.points("a.ply")[0], DVec3::new(-3.0, -300.0, 0.25));
}

/// Two faces side by side. `of_faces` is what follows the corners of each.
fn two_faces(comments: &str, vertex_color: &str, properties: &str, of_faces: [&str; 2]) -> String {
    let colors = if vertex_color.is_empty() { "" } else { COLORS };
    let points = ["-2 -2", "0 -2", "2 -2", "-2 2", "0 2", "2 2"];
    format!(
        "ply\nformat ascii 1.0\n{comments}{}{colors}element face 2\n{CORNERS}{properties}end_header\n\
         {}4 0 1 4 3 {}\n4 1 2 5 4 {}\n",
        POINTS.replace('4', "6"),
        points
            .map(|point| format!("{point} 0 {vertex_color}\n"))
            .concat(),
        of_faces[0],
        of_faces[1]
    )
}

#[test]
#[ignore = "needs OpenGL"]
fn faces_have_their_own_colours_unless_the_vertices_are_painted() {
    let folder = Folder::new();
    for (vertex_color, expected) in [
        ("", [RED, GREEN]),
        ("192 192 192", [RED, GREEN]),
        ("0 255 0", [GREEN; 2]),
    ] {
        folder.write(
            "a.ply",
            two_faces("", vertex_color, COLORS, ["255 0 0", "0 255 0"]),
        );
        assert_eq!(halves(&folder, "a.ply", ""), expected, "{vertex_color}");
        assert_eq!(folder.points("a.ply").len(), 6);
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn colours_that_overshoot_their_range_do_not_turn_black() {
    let folder = Folder::new();
    for color in ["1.03 -0.01 0", "262.5 0 -3", "65535 0 0"] {
        let text = two_faces("", color, "", ["", ""]).replace("property uchar", "property float");
        folder.write("a.ply", text);
        assert_eq!(halves(&folder, "a.ply", ""), [RED; 2], "{color}");
    }
}

#[test]
fn very_many_face_colours_go_to_the_vertices() {
    let header =
        format!("ply\nformat ascii 1.0\n{POINTS}element face 300\n{CORNERS}{COLORS}end_header\n");
    let faces: String = (0..300)
        .map(|face| format!("3 0 1 2 255 {} {}\n", face / 2, face % 2))
        .collect();
    let folder = Folder::new();
    folder.write("a.ply", header + "0 0 0\n1 0 0\n1 1 0\n0 1 0\n" + &faces);
    let (report, warnings) = folder.run("check a.ply");
    assert!(
        warnings.contains("over 256 colours") && !report.contains("a_2"),
        "{warnings}"
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn each_face_has_the_texture_that_it_numbers() {
    let folder = Folder::new();
    write_halves(&folder, "my red.png", [[255, 0, 0, 255]; 2]);
    write_halves(&folder, "a_1.png", [[0, 0, 255, 255], [0, 255, 0, 255]]);
    let comments = "comment TextureFile my red.png\ncomment TextureFile <this>_1.png\n";
    let properties = "property list uchar float texcoord\nproperty int texnumber\n";
    let write = |numbers: [i32; 2]| {
        let [left, right] = numbers.map(|number| format!("8 {}{number}", "0.75 0.5 ".repeat(4)));
        folder.write(
            "a.ply",
            two_faces(comments, "90 90 90", properties, [&left, &right]),
        );
    };
    write([1, 0]);
    assert_eq!(halves(&folder, "a.ply", ""), [GREEN, RED]);
    write([0, 2]);
    assert!(folder.run("check a.ply").1.contains("texture 2"));
}

#[test]
fn a_file_that_is_no_model_and_no_take_is_called_what_it_is() {
    let folder = Folder::new();
    folder.write("face.ply", ply("ascii", SQUARE));
    let kinds: [(&str, &[u8], &str); 7] = [
        (
            "photo.jpg",
            b"\xff\xd8\xff\xe0\0\x10JFIF\0",
            "a JPEG picture",
        ),
        ("photo.csv", b"\x89PNG\r\n\x1a\n\0", "a PNG picture"),
        ("take.xlsx", b"PK\x03\x04\0", "save the sheet as CSV"),
        ("take.npy", b"\x93NUMPY\x01\0", "arrays"),
        ("walk.bvh", b"HIERARCHY\nROOT Hips", "BVH"),
        (
            "words.srt",
            b"1\n00:00:00,000 --> 00:00:01,000\nHello",
            "--transcript",
        ),
        ("head.fbx", b"\n\n<!DOCTYPE html>\n<html>", "a web page"),
    ];
    for (name, content, what) in kinds {
        folder.write(name, content);
        folder.write("mesh.toml", format!("[[mesh]]\nfile = '{name}'"));
        folder.write(
            "track.toml",
            format!("[[mesh]]\nfile = 'face.ply'\n[[track]]\nfile = '{name}'"),
        );
        for arguments in [
            name,
            "mesh.toml",
            "track.toml",
            &format!("face.ply --pose {name}"),
        ] {
            folder.fails(&format!("check {arguments}"), &[name, what]);
        }
    }
}

#[test]
fn a_ply_does_not_change_the_scene_of_a_folder_that_has_another_model() {
    let meshes = Folder::new().with(
        "neutral.obj",
        "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4",
    );
    for folder in [meshes, super::gltf::Square::new().save()] {
        let scene = || (folder.check(".")["targets"].clone(), folder.points("."));
        let before = scene();
        folder.write("scan.ply", ply("ascii", LIFTED));
        folder.write("scans/lift.ply", ply("ascii", LIFTED));
        folder.write("scans/broken.ply", "ply\n");
        std::fs::remove_file(folder.path("out.obj")).unwrap();
        assert!(folder.run("check .").1.contains("left out: scan.ply"));
        assert_eq!(scene(), before);
    }
}
