//! Targets that were exported out of place or out of order, and heads with other axes.

use glam::{DAffine3, DQuat, DVec3};

use crate::support::*;

const SIDE: usize = 8;
const JAW_DROP: DVec3 = DVec3::new(0.0, -0.3, 0.0);

/// A dome that faces +Z. Its first two rows are the jaw.
pub fn dome(jaw_move: DVec3) -> Vec<DVec3> {
    let point = |index: usize| {
        let [x, y] = [index % SIDE, index / SIDE].map(|step| step as f64 / 3.5 - 1.0);
        let rest = DVec3::new(x, y, 1.0 - 0.3 * x * x - 0.2 * y * y);
        if index < 2 * SIDE {
            rest + jaw_move
        } else {
            rest
        }
    };
    (0..SIDE * SIDE).map(point).collect()
}

/// The point at `index` is written as the file's vertex `position_of(index)`.
fn obj_in_order(points: &[DVec3], position_of: fn(usize) -> usize) -> String {
    let mut lines = vec![String::new(); points.len()];
    for (index, point) in points.iter().enumerate() {
        lines[position_of(index)] = format!("v {:.6} {:.6} {:.6}\n", point.x, point.y, point.z);
    }
    for corner in (0..SIDE * (SIDE - 1)).filter(|corner| corner % SIDE < SIDE - 1) {
        let [a, b, c, d] = [0, 1, SIDE + 1, SIDE].map(|step| position_of(corner + step) + 1);
        lines.push(format!("f {a} {b} {c} {d}\n"));
    }
    lines.concat()
}

pub fn obj(points: &[DVec3]) -> String {
    obj_in_order(points, |index| index)
}

fn moved(points: &[DVec3], transform: DAffine3) -> Vec<DVec3> {
    points
        .iter()
        .map(|&point| transform.transform_point3(point))
        .collect()
}

/// The folder `face` has no scene file, and `written.toml` lists its files.
fn face(neutral: &str, jaw_open: &str) -> Folder {
    let folder = Folder::new();
    folder.write("face/neutral.obj", neutral);
    folder.write("face/jawOpen.obj", jaw_open);
    folder.write(
        "written.toml",
        "[[mesh]]\nfile = 'face/neutral.obj'\ntargets = 'face/jawOpen.obj'\n",
    );
    folder
}

#[test]
fn a_misplaced_target_is_put_back_in_a_folder_and_named_in_a_written_scene() {
    for (transform, description) in [
        (
            DAffine3::from_translation(DVec3::X * 3.0),
            "shifted by [3.0, 0.0, 0.0]",
        ),
        (
            DAffine3::from_scale(DVec3::splat(100.0)),
            "scaled by a factor of 100",
        ),
        (
            DAffine3::from_quat(DQuat::from_rotation_x(90_f64.to_radians())),
            "turned by 90°",
        ),
    ] {
        let misplaced = moved(&dome(JAW_DROP), transform);
        let folder = face(&obj(&dome(DVec3::ZERO)), &obj(&misplaced));
        assert!(worst_error(&folder.points("face --set jawOpen=1"), &dome(JAW_DROP)) < 1e-5);
        assert!(
            folder
                .run("check face")
                .1
                .contains(&format!("`jawOpen.obj` is {description}"))
        );

        assert!(worst_error(&folder.points("written.toml --set jawOpen=1"), &misplaced) < 1e-5);
        let warnings = folder.run("check written.toml").1;
        assert!(
            warnings.contains(description) && warnings.contains("align = true"),
            "{warnings}"
        );
    }
}

#[test]
fn a_target_that_moves_a_whole_mesh_gets_no_warning() {
    let dropped = moved(&dome(DVec3::ZERO), DAffine3::from_translation(JAW_DROP));
    assert_eq!(
        face(&obj(&dome(DVec3::ZERO)), &obj(&dropped))
            .run("check written.toml")
            .1,
        ""
    );
}

#[test]
fn a_target_in_another_order_is_matched_through_its_faces_or_named() {
    let renumbered = obj_in_order(&dome(JAW_DROP), |index| index * 27 % (SIDE * SIDE));
    let folder = face(&obj(&dome(DVec3::ZERO)), &renumbered);
    for scene in ["face", "written.toml"] {
        assert!(
            worst_error(
                &folder.points(&format!("{scene} --set jawOpen=1")),
                &dome(JAW_DROP)
            ) < 1e-5
        );
        assert!(
            folder
                .run(&format!("check {scene}"))
                .1
                .contains("`jawOpen.obj` has another vertex order")
        );
    }
    folder.write(
        "face/jawOpen.obj",
        &renumbered[..renumbered.find('f').unwrap()],
    );
    assert!(
        folder
            .run("check written.toml")
            .1
            .contains("will tear the mesh apart")
    );
}

fn z_up_face() -> Folder {
    let to_z_up = DAffine3::from_quat(DQuat::from_rotation_x(90_f64.to_radians()));
    face(
        &obj(&moved(&dome(DVec3::ZERO), to_z_up)),
        &obj(&moved(&dome(JAW_DROP), to_z_up)),
    )
}

#[test]
fn a_head_on_its_back_gets_a_hint_and_exports_in_its_own_axes() {
    let folder = z_up_face();
    assert!(folder.run("check face").1.contains("up = \"z\""));
    assert_eq!(folder.run("check face --up z").1, "");
    let in_file = vectors(&folder.path("face/jawOpen.obj"), "v");
    assert!(worst_error(&folder.points("face --up z --set jawOpen=1"), &in_file) < 1e-6);

    folder.write(
        "written.toml",
        format!("up = 'z'\n{}", folder.read("written.toml")),
    );
    folder.run("export written.toml -o upright.glb");
    let upright = folder.points("upright.glb --set jawOpen=1");
    assert!(worst_error(&upright, &dome(JAW_DROP)) < 1e-5);

    folder.write(
        "written.toml",
        format!("forward = 'z'\n{}", folder.read("written.toml")),
    );
    folder.fails("check written.toml", &["along one axis"]);
}

#[test]
fn up_and_forward_may_be_directions() {
    let turn = DAffine3::from_quat(DQuat::from_rotation_y(45_f64.to_radians()));
    let [base, open] = [DVec3::ZERO, JAW_DROP].map(|jaw| moved(&dome(jaw), turn));
    let folder = face(&obj(&base), &obj(&open));
    let scene = folder.read("written.toml");
    let write = |lines: &str| folder.write("written.toml", format!("{lines}\n{scene}"));
    let assert_upright = |arguments: &str| {
        folder.run(&format!("export {arguments} -o upright.glb"));
        let upright = folder.points("upright.glb --set jawOpen=1");
        assert!(worst_error(&upright, &dome(JAW_DROP)) < 1e-5, "{arguments}");
        let exported = folder.points(&format!("{arguments} --set jawOpen=1"));
        assert!(worst_error(&exported, &open) < 1e-5, "{arguments}");
    };
    assert_upright("written.toml --up 0,1,0 --forward [1,0,1]");
    for lines in [
        "forward = [1, 0, 1]",
        "up = [0, 1e-30, 0]\nforward = [100, 10, 100]",
    ] {
        write(lines);
        assert_upright("written.toml");
    }

    for (lines, message) in [
        ("up = [0, 0, 0]", "not all 0"),
        ("up = [0, nan, 1]", "finite"),
        ("up = [0, 1]", "has 3 numbers, not 2"),
        ("up = 1", "a direction such as"),
        ("up = 'w'", "-x"),
        ("up = [1, 1, 0]\nforward = [-2, -2, 0.01]", "along one axis"),
    ] {
        write(lines);
        folder.fails("check written.toml", &["written.toml:", message]);
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn a_target_of_the_body_does_not_change_the_framing() {
    let folder = face(&obj(&dome(DVec3::ZERO)), &obj(&dome(JAW_DROP)));
    let body = |jaw_move| {
        obj(&moved(
            &dome(jaw_move),
            DAffine3::from_translation(DVec3::Y * -12.0),
        ))
    };
    folder.write("body.obj", body(DVec3::ZERO));
    folder.write("breathe.obj", body(DVec3::Z));
    let scene =
        folder.read("written.toml") + "[view]\nshading = 'classic'\n[[mesh]]\nfile = 'body.obj'\n";
    folder.write("still.toml", &scene);
    folder.write("breathing.toml", scene + "targets = 'breathe.obj'");
    let picture = |name: &str| folder.render(&format!("{name}.toml --size 64x64"));
    assert_eq!(differing(&picture("breathing"), &picture("still")), 0);
}

#[test]
fn a_ply_reads_the_same_in_any_encoding_and_with_blank_lines() {
    let header = "ply\nformat ascii 1.0\ncomment Créé\n\nelement vertex 3\n\
        property uchar x\nproperty uchar y\nproperty uchar z\n\
        element face 1\nproperty list uchar uchar vertex_indices\nend_header\n";
    let text = format!("{header}0 0 0\n10 0 0\n0 13 0\n\n3 0 1 2\n");
    let latin_1 = |text: &str| Vec::from_iter(text.chars().map(|letter| letter as u8));
    let mut binary = latin_1(&header.replace("ascii", " binary_little_endian"));
    binary.extend([0, 0, 0, 10, 0, 0, 0, 13, 0, 3, 0, 1, 2]);
    let folder = Folder::new();
    for bytes in [
        latin_1(&text),
        text.replace('\n', "\r").into_bytes(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        binary,
    ] {
        folder.write("scan.ply", bytes);
        let points = folder.points("scan.ply");
        assert_eq!([points[1].x, points[2].y], [10.0, 13.0]);
    }
    folder.write("scan.ply", text.replace("10 0 0", "ten 0 0"));
    folder.fails("check scan.ply", &["scan.ply:13", "`ten`"]);
}

#[test]
fn an_index_far_out_of_range_is_refused_on_its_line() {
    let folder = Folder::new();
    for corner in ["1/-2", "1/-33", "1//-7", "-9", "6148914691236517207"] {
        folder.write(
            "a.obj",
            format!("v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvn 0 0 1\nf {corner} 2/1/1 3/1/1\n"),
        );
        folder.fails("check a.obj", &["a.obj:6", "this face uses"]);
    }
}
