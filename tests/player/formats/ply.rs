//! PLY as a base, as a target and as a folder, and errors that say what a foreign file is.

use glam::DVec3;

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
fn triangle_strips_are_named() {
    let text = String::from_utf8(ply("ascii", SQUARE)).unwrap();
    let folder = Folder::new();
    folder.write(
        "scan.ply",
        text.replace("element face", "element tristrips"),
    );
    folder.fails("check scan.ply", &["scan.ply", "triangle strips"]);
}
