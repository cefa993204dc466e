//! `.skel`, `.skin`, `.morph`, `.anim` and `.rig`.

use glam::{DMat4, DVec3};

use crate::support::*;

pub fn arm() -> Folder {
    let folder = Folder::new();
    for name in ["arm.skel", "arm.skin", "flex.morph", "wave.anim"] {
        folder.write(
            name,
            std::fs::read(repository("examples/arm").join(name)).unwrap(),
        );
    }
    folder
}

/// The numbers in a file's block `keyword N { ... }`.
fn block(text: &str, keyword: &str) -> Vec<f64> {
    let inside = text
        .split_once(keyword)
        .unwrap()
        .1
        .split_once('{')
        .unwrap()
        .1;
    let inside = if keyword == "bindings" {
        inside
    } else {
        inside.split_once('}').unwrap().0
    };
    inside
        .split_whitespace()
        .filter_map(|word| word.parse().ok())
        .collect()
}

/// Each joint's world matrix, with `angles` giving any that are not the file's pose.
pub fn joints(skel: &str, angles: impl Fn(&str) -> Option<DVec3>) -> Vec<DMat4> {
    let mut world = Vec::new();
    let mut stack = vec![DMat4::IDENTITY];
    for joint in skel.split("balljoint").skip(1) {
        let numbers = |keyword: &str| {
            joint.split_once(keyword).map(|(_, rest)| {
                rest.split_whitespace()
                    .map_while(|word| word.parse().ok())
                    .collect::<Vec<f64>>()
            })
        };
        let vector =
            |keyword| numbers(keyword).map_or(DVec3::ZERO, |numbers| DVec3::from_slice(&numbers));
        let mut pose = angles(joint.split_whitespace().next().unwrap()).unwrap_or(vector("pose"));
        for (axis, keyword) in ["rotxlimit", "rotylimit", "rotzlimit"]
            .into_iter()
            .enumerate()
        {
            if let Some(limit) = numbers(keyword) {
                pose[axis] = pose[axis].clamp(limit[0], limit[1]);
            }
        }
        let turn = DMat4::from_rotation_z(pose.z)
            * DMat4::from_rotation_y(pose.y)
            * DMat4::from_rotation_x(pose.x);
        world.push(*stack.last().unwrap() * DMat4::from_translation(vector("offset")) * turn);
        stack.push(*world.last().unwrap());
        stack.truncate(stack.len() - joint.matches('}').count());
    }
    world
}

/// Σ w·W·B⁻¹·v, straight from the files, after a morph at some weight.
pub fn skinned(skin: &str, world: &[DMat4], morph: Option<(&str, f64)>) -> Vec<DVec3> {
    let mut points: Vec<DVec3> = block(skin, "positions")
        .chunks(3)
        .map(DVec3::from_slice)
        .collect();
    if let Some((morph, weight)) = morph {
        for entry in block(morph, "positions").chunks(4) {
            let vertex = entry[0] as usize;
            points[vertex] = points[vertex].lerp(DVec3::from_slice(&entry[1..]), weight);
        }
    }
    let binds: Vec<_> = block(skin, "bindings")
        .chunks(12)
        .map(|m| DMat4::from(glam::DAffine3::from_cols_slice(m)))
        .collect();
    let mut weights = block(skin, "skinweights").into_iter();
    let mut next = || weights.next().unwrap();
    let mut carry = |point: DVec3| {
        (0..next() as usize)
            .map(|_| (next() as usize, next()))
            .map(|(joint, weight)| {
                weight * (world[joint] * binds[joint].inverse()).transform_point3(point)
            })
            .sum()
    };
    points.into_iter().map(&mut carry).collect()
}

#[test]
fn a_skin_is_morphed_and_then_skinned_within_the_limits() {
    let folder = arm();
    let angles = |name: &str| {
        let degrees = match name {
            "elbow" => [10.0, 0.0, 170.0],
            "shoulder" => [20.0, 30.0, -40.0],
            _ => [0.0; 3],
        };
        Some(DVec3::from(degrees.map(f64::to_radians)))
    };
    let world = joints(&folder.read("arm.skel"), angles);
    let expected = skinned(
        &folder.read("arm.skin"),
        &world,
        Some((&folder.read("flex.morph"), 0.7)),
    );
    let set = "--set flex=0.7 --set elbow_rx=10 --set elbow_rz=170 --set shoulder_rx=20 --set shoulder_ry=30 --set shoulder_rz=-40";
    folder.write(
        "arm.rig",
        "rig arm{skeleton arm.skel\r\n\tskin arm.skin morphs 1{flex.morph}}",
    );
    for scene in ["flex.morph arm.skin arm.skel", "arm.rig"] {
        assert!(
            worst_error(&folder.points(&format!("{scene} {set}")), &expected) < 1e-5,
            "{scene}"
        );
    }
}

#[test]
fn an_anim_drives_the_joints_and_extrapolates() {
    let folder = arm();
    // At 2.5 s both bouncing curves are half way up again. The wrist is 0.1 s past its lowest key,
    // of a span of 0.9 s.
    let wrist = -0.4 + 1.1 * (3.0 / 81.0 - 2.0 / 729.0);
    let world = joints(&folder.read("arm.skel"), |name| {
        let radians: f64 = match name {
            "shoulder" => -0.1,
            "elbow" => 0.55,
            _ => wrist,
        };
        Some(DVec3::Z * radians)
    });
    let expected = skinned(&folder.read("arm.skin"), &world, None);
    assert!(
        worst_error(
            &folder.points("wave.anim arm.skel arm.skin --time 2.5"),
            &expected
        ) < 1e-5
    );
}

#[test]
fn test_skel_and_test_skin_are_the_default_and_repeated_names_are_numbered() {
    let folder = arm();
    folder.write(
        "test.skel",
        folder.read("arm.skel").replace("wrist", "elbow"),
    );
    folder.write("test.skin", folder.read("arm.skin"));
    assert_eq!(
        folder.check("")["joints"],
        serde_json::json!(["shoulder", "elbow", "elbow_2"])
    );
}

#[test]
fn broken_files_are_reported_with_their_line() {
    let cases: [(&str, &str, &str, &[&str]); 8] = [
        (
            "arm.skel",
            "offset 0 1.3 0",
            "ofset 0 1.3 0",
            &["arm.skel:5:", "`ofset`"],
        ),
        ("arm.skel", "  }\n}", "", &["arm.skel:14:", "ends here"]),
        (
            "arm.skel",
            "  boxmin -0.2 0 -0.2",
            "balljoint extra {}",
            &["arm.skin:", "3 bindings", "4 joints"],
        ),
        (
            "arm.skin",
            "positions 150",
            "positions 151",
            &["arm.skin:152:", "151", "150"],
        ),
        (
            "arm.skin",
            "positions 150",
            "positions 99999999999",
            &["arm.skin:1:", "limit"],
        ),
        (
            "arm.skin",
            "1  0 1\n",
            "1  7 1\n",
            &["arm.skin:306:", "no joint 7"],
        ),
        (
            "flex.morph",
            "{\n  22 ",
            "{\n  999 ",
            &["flex.morph:2:", "no vertex 999"],
        ),
        (
            "wave.anim",
            "numchannels 12",
            "numchannels 15",
            &["wave.anim:3:", "3 joints"],
        ),
    ];
    for (file, good, bad, parts) in cases {
        let folder = arm();
        folder.write(file, folder.read(file).replacen(good, bad, 1));
        folder.fails("check arm.skel arm.skin flex.morph wave.anim", parts);
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn skins_look_the_same_on_the_cpu_and_wound_either_way() {
    let folder = arm();
    let scene = "arm.skel arm.skin flex.morph wave.anim --time 0.8 --set flex=1 --size 300x300";
    let gpu = folder.render(&format!("{scene} --gpu"));
    assert!(differing(&gpu, &folder.render(&format!("{scene} --cpu"))) <= 10);
    assert!(differing(&gpu, &folder.render(&format!("{scene} --skeleton"))) > 500);
    assert!(
        differing(
            &folder.render("arm.skel"),
            &folder.render("arm.skel --set elbow_rz=60")
        ) > 1000
    );
    let skin = folder.read("arm.skin");
    let triangles = skin
        .split_once("triangles")
        .unwrap()
        .1
        .split_once('{')
        .unwrap()
        .1
        .split_once('}')
        .unwrap()
        .0;
    folder.write(
        "arm.skin",
        skin.replace(
            triangles,
            &triangles
                .split_whitespace()
                .rev()
                .map(|index| format!(" {index}"))
                .collect::<String>(),
        ),
    );
    assert!(differing(&gpu, &folder.render(scene)) <= 10);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_click_picks_a_joint_and_the_arrow_keys_turn_it() {
    use crate::desktop::*;
    let folder = arm();
    let camera = FrontCamera(DVec3::new(0.0, 2.0, 10.0));
    folder.write(
        "input.toml",
        format!(
            "[[mesh]]\nfile = 'arm.skin'\nskeleton = 'arm.skel'\n{}",
            camera.section()
        ),
    );
    let desktop = Desktop::play(&folder, "");
    let forearm = camera.place(DVec3::new(0.0, 1.95, 0.0)).round();
    desktop.input(&format!(
        "mousemove {} {} click 1 key Right key Right key Up key Up key Up key Down",
        forearm.x, forearm.y
    ));
    desktop.shows("--set elbow_rz=10");
}
