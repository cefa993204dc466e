//! Geometry: the blend formula, normals, eyes and head.

use facs_player::{Overrides, Scene};
use glam::{DQuat, DVec3};

use crate::support::*;

#[test]
fn exported_positions_equal_the_formula() {
    let weights = [
        ("jawOpen", 0.7),
        ("mouthSmileLeft", 1.6),
        ("browDownRight", -0.4),
        ("eyeBlinkLeft", 1.0),
        ("eyeSquintLeft", 1.0),
    ];
    let expected = formula(
        &repository("data/head.obj"),
        weights.map(|(name, weight)| (repository(&format!("data/shapes/{name}.obj")), weight)),
    );
    let exported = Folder::head("").points(
        &weights
            .map(|(name, weight)| format!("--set {name}={weight}"))
            .join(" "),
    );
    assert!(worst_error(&exported[..expected.len()], &expected) < 1e-5);
}

#[test]
fn targets_match_by_v_order_whatever_their_faces_say() {
    let folder = Folder::new();
    folder.write(
        "base.obj",
        "v 7 7 7\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvn 0 0 1\nf 5//1 2//1 3//1 4//1\n",
    );
    folder.write(
        "tilt.obj",
        "v 9 7 7\nv 0 0 0\nv 1 0 0\nv 1 1 1\nv 0 1 1\nvn 1 0 0\nf 2//1 3//1 5//1\nf 3//1 4//1 5//1\n",
    );
    folder.write(
        "input.toml",
        "[[mesh]]\nfile = 'base.obj'\ntargets = '*.obj'",
    );
    let points = folder.points("--set tilt=0.5");
    assert_eq!(
        (points.len(), points[0], points[4]),
        (5, DVec3::new(8.0, 7.0, 7.0), DVec3::new(0.0, 1.0, 0.5))
    );
}

#[test]
fn normals_are_blended_computed_or_kept() {
    let computed = DVec3::new(0.0, -1.0, 1.0).normalize();
    for (given, normals, expected) in [
        ("vn 1 0 0", "blend", DVec3::X),
        ("vn 0 0 1", "blend", computed),
        ("", "blend", computed),
        ("vn 1 0 0", "base", DVec3::Z),
    ] {
        let folder = Folder::new();
        folder.write(
            "base.obj",
            "v 0 0 0\nv 1 0 0\nv 0 1 0\nvn 0 0 1\nf 1//1 2//1 3//1\n",
        );
        folder.write("tilt.obj", format!("v 0 0 0\nv 1 0 0\nv 0 1 1\n{given}\n"));
        folder.write(
            "input.toml",
            format!("[[mesh]]\nfile = 'base.obj'\ntargets = ['tilt.obj']\nnormals = '{normals}'"),
        );
        folder.points("--set tilt=0.5");
        assert!(
            vectors(&folder.path("out.obj"), "vn")[0].distance((expected + DVec3::Z).normalize())
                < 1e-5,
            "{given} {normals}"
        );
    }
}

#[test]
fn computed_normals_are_smooth_across_uv_seams() {
    let folder = Folder::new();
    folder.write(
        "roof.obj",
        "v 0 0 1\nv 0 1 1\nv -1 0 0\nv 1 0 0\nvt 0 0\nvt 1 1\nf 1/1 2/1 3/1\nf 2/2 1/2 4/2\n",
    );
    folder.write("input.toml", "[[mesh]]\nfile = 'roof.obj'");
    let mesh = Scene::load(folder.path("input.toml"))
        .unwrap()
        .pose(0.0, &Overrides::default())
        .unwrap()
        .meshes()
        .remove(0);
    let ridge: Vec<_> = mesh
        .positions
        .iter()
        .zip(&mesh.normals)
        .filter(|(position, _)| position[2] == 1.0)
        .map(|(_, normal)| *normal)
        .collect();
    assert_eq!(ridge, [[0.0, 0.0, 1.0]; 4]);
}

#[test]
fn eyes_turn_about_their_own_centres_and_ride_on_the_head() {
    let folder = Folder::new();
    let ball = |x: f64| {
        [DVec3::Z, DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y]
            .map(|point| point + DVec3::new(x, 5.0, 2.0))
    };
    let points: Vec<DVec3> = [ball(3.0), ball(-3.0), ball(0.0)].concat();
    let lines: String = points
        .iter()
        .map(|point| format!("v {} {} {}\n", point.x, point.y, point.z))
        .collect();
    folder.write(
        "head.obj",
        lines + "f 1 2 3\nf 1 4 5\nusemtl right\nf 6 7 8\nf 6 9 10\nusemtl nose\nf 11 12 13\nf 11 14 15\n",
    );
    let eyes = "[[eye]]\nside = 'left'\nmesh = 'head'\nvertices = [0, 4]\n[[eye]]\nside = 'right'\nmesh = 'head'\nmaterials = ['right']";
    folder.write(
        "input.toml",
        format!("[[mesh]]\nfile = 'head.obj'\n{eyes}\n[head]\npivot = [0, 0, 0]"),
    );
    let turn = |yaw: f64, pitch: f64| {
        DQuat::from_rotation_y(yaw.to_radians()) * DQuat::from_rotation_x(-pitch.to_radians())
    };
    let mut expected = points.clone();
    for (eye, x) in expected.chunks_mut(5).zip([3.0, -3.0]) {
        let center = DVec3::new(x, 5.0, 2.0);
        for point in eye {
            *point = center + turn(15.0, 30.0) * (*point - center);
        }
    }
    for point in &mut expected {
        *point = turn(40.0, -10.0) * *point;
    }
    for gaze in [
        "--set gaze_yaw=15 --set gaze_pitch=30",
        "--set AU61=0.5 --set AU63=E",
    ] {
        assert!(
            worst_error(
                &folder.points(&format!("{gaze} --set head_yaw=40 --set head_pitch=-10")),
                &expected
            ) < 1e-5,
            "{gaze}"
        );
    }
}

#[test]
fn a_weights_file_sets_targets_in_natural_order() {
    let folder = Folder::strip(&["10", "2", "1"], "");
    folder.write("a.weights", "0.1\r\n0.2 1.95\r\n");
    let weights = folder.weights("--pose a.weights --set 1=0.5");
    assert_near(
        &["1", "2", "10"].map(|name| weights[name][0]),
        &[0.5, 0.2, 1.95],
    );
    folder.write("b.weights", "0.1 0.2");
    folder.fails(
        "check --pose b.weights",
        &["b.weights", "2 weights", "3 targets"],
    );
}

#[test]
fn the_library_refuses_unknown_channels_and_unusable_numbers() {
    let scene = Scene::load(repository("data")).unwrap();
    assert_eq!(
        scene
            .pose(0.0, &Overrides::rest().set("sad", 0.5))
            .unwrap()
            .value("mouthFrownLeft"),
        Some(0.5)
    );
    assert!(
        scene.pose(0.0, &Overrides::rest().set("sda", 1.0)).is_err()
            && scene.pose(f64::NAN, &Overrides::rest()).is_err()
    );
}
