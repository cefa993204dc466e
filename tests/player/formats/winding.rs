//! Meshes that are wound clockwise, by mistake or on purpose.

use glam::DVec3;

use super::geometry::{dome, obj};
use crate::support::*;

/// An OBJ of a dome's points. `normal_sign` gives it normals, which point outward if it is 1.
fn written(points: &[DVec3], is_clockwise: bool, normal_sign: Option<f64>) -> String {
    let mut text = String::new();
    for point in points {
        text += &format!("v {} {} {}\n", point.x, point.y, point.z);
        if let Some(sign) = normal_sign {
            let normal = sign * DVec3::new(0.6 * point.x, 0.4 * point.y, 1.0).normalize();
            text += &format!("vn {} {} {}\n", normal.x, normal.y, normal.z);
        }
    }
    for mut face in faces(&obj(points)) {
        if is_clockwise {
            face[1..].reverse();
        }
        let corner = |point: &usize| match normal_sign {
            Some(_) => format!(" {0}//{0}", point + 1),
            None => format!(" {}", point + 1),
        };
        text += &format!("f{}\n", String::from_iter(face.iter().map(corner)));
    }
    text
}

fn face(is_clockwise: bool, normal_sign: Option<f64>, sections: &str) -> Folder {
    let mesh = |jaw_move| written(&dome(jaw_move), is_clockwise, normal_sign);
    let scene = format!("[[mesh]]\nfile = 'head.obj'\ntargets = 'drop.obj'\n{sections}");
    Folder::new()
        .with("head.obj", mesh(DVec3::ZERO))
        .with("drop.obj", mesh(DVec3::new(0.0, -0.3, 0.1)))
        .with("input.toml", scene)
}

fn exported_faces(folder: &Folder) -> Vec<Vec<usize>> {
    folder.run("export -o out.obj");
    faces(&folder.read("out.obj"))
}

/// No normals, normals that point outward, and normals that follow a clockwise winding.
const NORMAL_SIGNS: [Option<f64>; 3] = [None, Some(1.0), Some(-1.0)];

#[test]
fn a_clockwise_head_is_exported_as_an_anticlockwise_one() {
    for sign in NORMAL_SIGNS {
        let (turned, right) = (face(true, sign, ""), face(false, sign.map(f64::abs), ""));
        assert_eq!(
            turned.points("--set drop=0.7"),
            right.points("--set drop=0.7")
        );
        let normals = |folder: &Folder| vectors(&folder.path("out.obj"), "vn");
        assert!(
            worst_error(&normals(&turned), &normals(&right)) < 1e-4,
            "{sign:?}"
        );
        assert_eq!(exported_faces(&turned), exported_faces(&right));
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn a_clockwise_head_is_lit_as_an_anticlockwise_one() {
    for sign in NORMAL_SIGNS {
        let folders = [face(true, sign, ""), face(false, sign.map(f64::abs), "")];
        let [turned, right] = folders.map(|folder| folder.render("--set drop=0.7 --size 120x120"));
        assert!(differing(&turned, &right) <= 10, "{sign:?}");
    }
}

#[test]
fn classic_shading_keeps_the_winding() {
    let folder = face(true, None, "[view]\nshading = 'classic'");
    assert_eq!(exported_faces(&folder), faces(&folder.read("head.obj")));
}

#[test]
fn a_hollow_that_faces_the_camera_is_kept() {
    let hollow = Vec::from_iter(dome(DVec3::ZERO).iter().map(|point| point.with_z(-point.z)));
    let folder = Folder::new()
        .with("mask.obj", obj(&hollow))
        .with("input.toml", "[[mesh]]\nfile = 'mask.obj'");
    assert_eq!(exported_faces(&folder), faces(&folder.read("mask.obj")));
}

#[test]
fn another_mesh_is_turned_only_if_the_head_is() {
    let exported = |is_head_clockwise, is_part_clockwise| {
        let folder = face(is_head_clockwise, None, "[[mesh]]\nfile = 'part.obj'");
        folder.write(
            "part.obj",
            written(&dome(DVec3::ZERO), is_part_clockwise, None),
        );
        exported_faces(&folder)
    };
    let right = exported(false, false);
    assert_eq!(exported(true, true), right);
    assert_eq!(exported(true, false), right);
    assert_ne!(exported(false, true), right);
}
