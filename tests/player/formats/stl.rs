//! STL, text and binary: as exporters write it, damaged, in a folder, and as a target.

use glam::DVec3;

use super::gltf::Square;
use crate::support::*;

type Triangle = [[f32; 3]; 3];

/// A square with one corner lifted. Its second triangle collapses, and its third has a -0.
const TRIANGLES: [Triangle; 3] = [
    [[1.0, 0.0, 0.0], [1.0, 1.0, 0.5], [0.0, 0.0, 0.0]],
    [[7.0, 7.0, 7.0], [1.0, 0.0, 0.0], [7.0, 7.0, 7.0]],
    [[-0.0, 0.0, 0.0], [1.0, 1.0, 0.5], [0.0, 1.0, 0.0]],
];
const AS_AN_OBJ: &str = "v 1 0 0\nv 1 1 0.5\nv 0 0 0\nv 0 1 0\nf 1 2 3\nf 3 2 4\n";

fn binary(header: &str, count: u32, triangles: &[Triangle]) -> Vec<u8> {
    let mut bytes = format!("{header:80}").into_bytes();
    bytes.extend(count.to_le_bytes());
    for triangle in triangles {
        let numbers = [&[f32::NAN; 3], triangle.as_flattened()].concat();
        bytes.extend(numbers.into_iter().flat_map(f32::to_le_bytes));
        bytes.extend([0, 0]);
    }
    bytes
}

fn text(triangles: &[Triangle]) -> String {
    let mut text = "solid a facet #1\n".to_owned();
    for triangle in triangles {
        text += "facet normal 0 0 1\n outer loop\n";
        for [x, y, z] in triangle {
            text += &format!("  vertex {x} {y} {z}\n");
        }
        text += " endloop\nendfacet\n";
    }
    text + "endsolid a facet #1\n"
}

/// The exported OBJ, which has the points, the normals and the faces, and then any warnings.
fn exported(name: &str, content: impl AsRef<[u8]>) -> (String, String) {
    let folder = Folder::new().with(name, content);
    let (_, warnings) = folder.run(&format!("export {name} --borrow none -o out.obj"));
    (folder.read("out.obj"), warnings)
}

#[test]
fn a_binary_file_is_the_smooth_mesh_of_its_joined_corners() {
    let expected = exported("a.obj", AS_AN_OBJ);
    for header in ["", "solid a", "solid a\nfacet normal 0 0 1\n"] {
        for padding in [&[][..], b"\r\n", &[0; 100]] {
            let bytes = [&binary(header, 3, &TRIANGLES), padding].concat();
            assert_eq!(exported("a.STL", bytes), expected, "{header} {padding:?}");
        }
    }
}

#[test]
fn text_is_read_as_exporters_write_it() {
    let expected = exported("a.obj", AS_AN_OBJ);
    let plain = text(&TRIANGLES);
    for written in [
        plain.clone(),
        plain.to_uppercase(),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace(" a facet #1", ""),
        plain.replace("loop\n", "loop\t"),
        plain.replace("0.5", "+5.000000E-001"),
        plain.replace("0.5", "0,5"),
        plain.replace("normal 0 0 1", "normal -1.#IND00 nan -nan(ind)"),
        plain.replace(" normal 0 0 1", ""),
        plain.replace("endfacet\n", ""),
        format!("\u{feff} {plain}\0\0"),
        text(&TRIANGLES[..1]) + &text(&[]) + &text(&TRIANGLES[1..]),
    ] {
        assert_eq!(exported("a.stl", &written), expected, "{written}");
    }
    let utf16 = Vec::from_iter(plain.encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(exported("a.stl", utf16), expected);
}

#[test]
fn what_is_not_read_gets_a_warning() {
    let (expected, _) = exported("a.obj", AS_AN_OBJ);
    let whole = binary("solid", 3, &TRIANGLES);
    let mut coloured = whole.clone();
    *coloured.last_mut().unwrap() = 0xfc;
    for (content, part) in [
        ([&whole[..], b"the end"].concat(), "the 7 bytes after"),
        ((text(&TRIANGLES) + "the end").into_bytes(), "a.stl:24"),
        (coloured, "colours of triangles"),
    ] {
        let (mesh, warnings) = exported("a.stl", content);
        assert_eq!(mesh, expected);
        assert!(warnings.contains(part), "{warnings}");
    }
}

#[test]
fn a_damaged_binary_file_is_refused() {
    let whole = binary("solid a", 3, &TRIANGLES);
    let not_finite = [TRIANGLES[0], [[0.0, f32::NAN, 0.0]; 3]];
    for (content, part) in [
        (
            whole[..whole.len() - 1].to_vec(),
            "3 triangles, but it holds 2",
        ),
        (binary("", 2, &TRIANGLES), "2 triangles, but it holds 3"),
        (binary("", 0, &TRIANGLES), "0 triangles, but it holds 3"),
        (binary("", u32::MAX, &TRIANGLES), "but it holds 3"),
        (whole[..82].to_vec(), "within its header"),
        (binary("", 2, &not_finite), "triangle 2 has a corner"),
        (binary("", 0, &[]), "no triangle"),
        (binary("", 1, &TRIANGLES[1..2]), "no triangle"),
    ] {
        let folder = Folder::new().with("a.stl", content);
        folder.fails("check a.stl", &["a.stl", part]);
    }
}

#[test]
fn a_mistake_in_text_is_refused_with_its_line() {
    let plain = text(&TRIANGLES);
    for (old, new, parts) in [
        ("0.5", "nan", ["a.stl:5", "finite"]),
        ("0.5", "1,0e30", ["a.stl:5", "`1,0e30`"]),
        (" 0.5", "", ["a.stl:6", "expected a number"]),
        (
            " endloop",
            "vertex 2 2 2\nendloop",
            ["a.stl:7", "`endloop`"],
        ),
        ("endsolid a facet #1", "", ["a.stl:22", "cut short"]),
        ("solid", "liquid", ["a.stl:1", "expected `solid`"]),
        (&plain, "", ["a.stl", "cut short"]),
        (&plain, "version https://git-lfs", ["a.stl", "git lfs pull"]),
    ] {
        let folder = Folder::new().with("a.stl", plain.replacen(old, new, 1));
        folder.fails("check .", &parts);
    }
}

#[test]
fn a_folder_plays_an_stl_only_if_that_is_its_one_model() {
    let alone = Folder::new().with("face/head.stl", text(&TRIANGLES));
    assert_eq!(alone.points("face").len(), 4);
    alone.write("face/other.stl", text(&TRIANGLES));
    alone.fails("check face", &["several models: head.stl, other.stl"]);

    for folder in [Folder::new().with("a.obj", AS_AN_OBJ), Square::new().save()] {
        let before = folder.check(".");
        folder.write("print.stl", text(&TRIANGLES));
        folder.write("prints/broken.stl", "solid");
        assert!(folder.run("check .").1.contains("left out: print.stl"));
        for key in ["meshes", "targets"] {
            assert!(!before[key].is_null());
            assert_eq!(folder.check(".")[key], before[key]);
        }
    }
}

#[test]
fn an_stl_is_a_base_or_a_part_but_never_a_target() {
    let moved = |by: f32| TRIANGLES.map(|triangle| triangle.map(|[x, y, z]| [x + by, y, z]));
    let folder = Folder::new()
        .with("head.stl", text(&TRIANGLES))
        .with("smile.stl", text(&moved(0.01)))
        .with("ear.stl", text(&moved(2.0)))
        .with("lift.obj", AS_AN_OBJ.replace("0.5", "0.75"));
    assert_eq!(folder.points("head.stl ear.stl").len(), 8);
    assert_eq!(folder.points("head.stl smile.stl").len(), 4);
    let (_, warnings) = folder.run("check head.stl smile.stl");
    assert!(warnings.contains("smile.stl looks like a target of head.stl"));

    let base = "[[mesh]]\nfile = 'head.stl'\n";
    folder.write("input.toml", format!("{base}targets = 'lift.obj'"));
    assert_eq!(folder.points("--set lift=1")[1], DVec3::new(1.0, 1.0, 0.75));
    for lines in ["targets = 'smile.stl'", "[identity]\ntargets = 'smile.stl'"] {
        folder.write("input.toml", format!("{base}{lines}"));
        folder.fails("check", &["`smile.stl` cannot be a target", "OBJ or PLY"]);
    }
}
