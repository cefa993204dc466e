//! FBX, VRM and compressed glTF, as their makers' programs wrote them.

use glam::DVec3;

use super::{corpus, scene};
use crate::support::*;

const FROM_CENTIMETRES: DVec3 = DVec3::splat(0.01);

/// Each with the scale that takes its own space, which an exported OBJ keeps, to that of its `.glb`.
const CHARACTERS: [(&str, &str, DVec3); 6] = [
    ("avatars", "rocketbox.fbx", FROM_CENTIMETRES),
    ("avatars", "mblab.fbx", FROM_CENTIMETRES),
    ("fbx", "sloth_maya2017.fbx", FROM_CENTIMETRES),
    ("vrm", "David.vrm", DVec3::ONE),
    ("vrm", "Godette_vrm_v4.vrm", DVec3::ONE),
    ("vrm", "catbot.vrm", DVec3::ONE),
];

fn model(set: &str, file: &str) -> Folder {
    scene(set, &format!("[[mesh]]\nfile = '{file}'\n"))
}

/// Each reference point's nearest, since the two programs need not list them in one order.
fn nearest(points: &[DVec3], reference: &[DVec3]) -> Vec<DVec3> {
    let nearest_to = |wanted: &DVec3| {
        *points
            .iter()
            .min_by(|a, b| a.distance(*wanted).total_cmp(&b.distance(*wanted)))
            .unwrap()
    };
    reference.iter().map(nearest_to).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn cubes_match_the_frames_that_maya_and_max_wrote() {
    let cubes: [(&str, &str, f64, &[u32]); 2] = [
        (
            "maya_blend_inbetween",
            "7500_ascii",
            24.0,
            &[1, 30, 60, 65, 71, 80, 89, 120],
        ),
        ("max7_blend_cube", "5000_binary", 30.0, &[8, 24]),
    ];
    for (name, version, frame_rate, frames) in cubes {
        let folder = model("fbx", &format!("{name}_{version}.fbx"));
        for &frame in frames {
            let reference = vectors(&corpus(&format!("fbx/{name}_{frame}.obj")), "v");
            let points = folder.points(&format!(". --time {}", f64::from(frame) / frame_rate));
            let error = worst_error(&nearest(&points, &reference), &reference);
            println!("{name}, frame {frame}: {error:.1e}");
            assert!(error < 1e-3, "{name}, frame {frame}: {error}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn characters_blink_and_pose_the_same_after_export() {
    for (set, file, to_gltf_space) in CHARACTERS {
        let folder = model(set, file);
        let rest = folder.render(". --rest");
        let blink = folder.render(". --rest --set AU45=1");
        assert!(differing(&rest, &blink) > 0, "{file}");

        folder.run("export . --rest --set AU45=1 -o copy.glb");
        let original = folder.points(". --rest --set AU45=1");
        let sample: Vec<DVec3> = original
            .into_iter()
            .step_by(50)
            .map(|point| point * to_gltf_space)
            .collect();
        let copy = folder.points("copy.glb");
        assert!(
            worst_error(&nearest(&copy, &sample), &sample) < 1e-4,
            "{file}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_cut_fbx_is_refused() {
    let whole = std::fs::read(corpus("avatars/rocketbox.fbx")).unwrap();
    let folder = Folder::new();
    folder.write("cut.fbx", &whole[..whole.len() / 2]);
    folder.fails("check cut.fbx", &["cut.fbx", "cut short"]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_draco_box_has_its_corners() {
    let points = model("avatars", "draco-box.glb").points(".");
    assert!(points.len() >= 8);
    let half_size = points[0].abs();
    assert!(half_size.min_element() > 0.0);
    assert!(
        points
            .iter()
            .all(|point| point.abs().abs_diff_eq(half_size, 1e-2))
    );
}

#[test]
#[ignore = "needs the corpus"]
fn a_characters_own_neck_shares_the_turn() {
    for (set, file) in [
        ("gltf", "rpm-brunette-t.glb"),
        ("avatars", "rocketbox.fbx"),
        ("avatars", "vroid.glb"),
        ("vrm", "David.vrm"),
    ] {
        let sections = format!("[[mesh]]\nfile = '{file}'\n[head]\nneck_share = 0.5");
        let alone = model(set, file).points(crate::neck::TURN);
        let shared = scene(set, &sections).points(crate::neck::TURN);
        // The head swings by a little. An arm that swung with the neck would move by far more.
        let moved = worst_error(&shared, &alone);
        assert!((0.002..0.04).contains(&moved), "{file}: {moved}");
    }
}
