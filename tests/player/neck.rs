//! A head that is carried by a neck: the shared turn, follow-through, and speech's gestures on top
//! of other motion.

mod follow_through;
mod gestures;

use facs_player::{Overrides, PosedMesh, Scene};
use glam::{DQuat, DVec3, EulerRot, Vec3};
use serde_json::json;

use crate::gltf::assert_round_trip;
use crate::support::*;

pub const TURN: &str = "--set head_yaw=40 --set head_pitch=20 --set head_roll=-25";

/// The rotation that [`TURN`] asks for.
pub fn turn() -> DQuat {
    let [yaw, pitch, roll] = [40.0, 20.0, -25.0].map(f64::to_radians);
    DQuat::from_euler(EulerRot::YXZ, yaw, -pitch, roll)
}

/// The bundled head, with `line` in place of its `neck_share`.
fn head_with(line: &str, sections: &str) -> Folder {
    let folder = Folder::head(sections);
    let shipped = folder.read("input.toml");
    assert!(shipped.contains("neck_share = 0.5"));
    folder.write("input.toml", shipped.replace("neck_share = 0.5", line));
    folder
}

/// The area inside a mesh's outline at a height, by the shoelace formula.
fn cross_section(mesh: &PosedMesh, height: f32) -> f32 {
    let mut area = 0.0;
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|vertex| Vec3::from(mesh.positions[vertex as usize]));
        let crossing = |upward: bool| {
            let crosses =
                |[from, to]: &[Vec3; 2]| (from.y < height) == upward && (to.y < height) != upward;
            let [from, to] = [[a, b], [b, c], [c, a]].into_iter().find(crosses)?;
            Some(from.lerp(to, (height - from.y) / (to.y - from.y)))
        };
        if let (Some(up), Some(down)) = (crossing(true), crossing(false)) {
            area += up.cross(down).y / 2.0;
        }
    }
    area.abs()
}

/// The least cross-section of the neck at 60° of yaw, as a fraction of the same one at rest.
fn pinch(line: &str) -> f32 {
    let scene = Scene::load(head_with(line, "").path("input.toml")).unwrap();
    let [rest, turned] = [0.0, 60.0].map(|yaw| {
        let pose = scene.pose(0.0, &Overrides::rest().set("head_yaw", yaw));
        pose.unwrap().meshes().swap_remove(0)
    });
    let heights = (0..12).map(|step| -12.5 + 0.25 * step as f32);
    let kept = heights.map(|y| cross_section(&turned, y) / cross_section(&rest, y));
    kept.fold(f32::MAX, f32::min)
}

#[test]
fn the_bundled_neck_keeps_its_girth() {
    assert!((0.73..0.76).contains(&pinch("")));
    for share in [0.1, 0.5, 1.0] {
        let kept = pinch(&format!("neck_share = {share}"));
        assert!(kept > 0.92, "{kept} at {share}");
    }
}

/// A strip from height 0 to 10, which has vertices at each whole height, and `[head]` last.
fn column(head: &str) -> Folder {
    let folder = Folder::new();
    let points = (0..=10).map(|y| format!("v -1 {y} 0\nv 1 {y} 0\n"));
    let faces = (1..20)
        .step_by(2)
        .map(|at| format!("f {at} {} {} {}\n", at + 1, at + 3, at + 2));
    folder.write("column.obj", points.chain(faces).collect::<String>());
    let scene = format!("[[mesh]]\nfile = 'column.obj'\n[head]\npivot = [0, 7, 0]\n{head}");
    folder.write("input.toml", scene);
    folder
}

#[test]
fn a_neck_that_has_no_share_blends_straight_to_the_pivot() {
    let alone = column("neck = [2, 6]");
    let pivot = 7.0 * DVec3::Y;
    let expected = alone.points("").into_iter().map(|point| {
        let along = ((point.y - 2.0) / 4.0).clamp(0.0, 1.0);
        let turned = pivot + turn() * (point - pivot);
        point.lerp(turned, along * along * (3.0 - 2.0 * along))
    });
    let turned = alone.points(TURN);
    assert!(worst_error(&turned, &Vec::from_iter(expected)) < 1e-6);
    assert_eq!(column("neck = [2, 6]\nneck_share = 0").points(TURN), turned);
}

#[test]
fn the_head_faces_as_asked_and_swings_further_with_a_larger_share() {
    let mut last_swing = 0.0;
    for share in [0.01, 0.5, 1.0] {
        let folder = column(&format!("neck = [2, 6]\nneck_share = {share}"));
        let (rest, turned) = (folder.points(""), folder.points(TURN));
        assert_eq!(rest, vectors(&folder.path("column.obj"), "v"));
        assert_eq!(turned[..6], rest[..6]);
        for point in 12..21 {
            let expected = turn() * (rest[point] - rest[21]);
            assert!((turned[point] - turned[21]).abs_diff_eq(expected, 1e-4));
        }
        let swing = turned[14].midpoint(turned[15]).distance(7.0 * DVec3::Y);
        assert!(swing > last_swing + 0.01);
        last_swing = swing;
        assert!(worst_error(&folder.points("--set head_yaw=360"), &rest) < 1e-5);
    }
}

#[test]
fn an_export_has_the_neck_as_a_chain_and_bends_it() {
    let folder = head_with(
        "neck_share = 0.5\nfollow_through = 0.5",
        "[play]\nhead_pitch = { wave = 'sine', period = 2, max = 30 }\nhead_yaw = 40",
    );
    assert_round_trip(&folder, "");
    let file = std::fs::read(folder.path("out.glb")).unwrap();
    let mut values = serde_json::Deserializer::from_slice(&file[20..]).into_iter();
    let written: serde_json::Value = values.next().unwrap().unwrap();
    let nodes = written["nodes"].as_array().unwrap();
    let index_of = |name: &str| nodes.iter().position(|node| node["name"] == name).unwrap();
    let chain = ["neck_1", "neck_2", "neck_3", "head", "eye_left"].map(index_of);
    for [parent, child] in chain.array_windows() {
        let children = nodes[*parent]["children"].as_array().unwrap();
        assert!(children.contains(&json!(child)));
    }
    assert_eq!(nodes[chain[0]]["translation"][1], -13.0);
}

#[test]
fn bad_values_are_errors_at_their_lines() {
    for (head, parts) in [
        ("neck_share = 1.5", ["input.toml:5", "from 0 to 1"]),
        ("follow_through = -1", ["input.toml:5", "from 0 to 1"]),
        ("neck_share = 0.5", ["input.toml:5", "neck = [low, high]"]),
        ("neck_share = 1\nneck = [6, 2]", ["input.toml:6", "lower"]),
    ] {
        column(head).fails("check", &parts);
    }
    let (_, warnings) = column("neck_share = 1\nneck = [-3, -1]").run("check");
    assert!(warnings.contains("no mesh bends here"), "{warnings}");
}
