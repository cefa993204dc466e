//! Course rigs and glTF.

use glam::DVec3;

use super::*;
use crate::gltf::assert_round_trip;
use crate::skeletons::{joints, skinned};
use crate::support::*;

/// Arguments with `@` for the corpus's folder.
fn at(arguments: &str) -> String {
    arguments.replace('@', &corpus("").to_string_lossy())
}

const ANIMATED: [&str; 13] = [
    "@rigs/wasp_walk",
    "@rigs/test.skel @rigs/sample.anim",
    "@gltf/Fox.glb --animation Run",
    "@gltf/Fox.glb",
    "@gltf/facecap.glb",
    "@gltf/RiggedSimple.glb",
    "@gltf/SimpleSkin.gltf",
    "@gltf/AnimatedMorphCube --set head_yaw=30",
    "@gltf/InterpolationTest",
    "@gltf/MorphStressTest",
    "@gltf/MorphStressTest --animation TheWave",
    "@gltf/SimpleMorph",
    "@rigs/wasp_walk/wasp_walk.anim @rigs/wasp_walk/wasp.skin @rigs/wasp_walk/wasp.skel",
];

#[test]
#[ignore = "needs the corpus"]
fn skins_match_the_formula() {
    let read = |name: &str| std::fs::read_to_string(corpus("rigs").join(name)).unwrap();
    for (skel, skin) in [
        ("wasp.skel", "wasp.skin"),
        ("tube.skel", "tube_smooth.skin"),
        ("wasp_walk/wasp.skel", "wasp_walk/wasp.skin"),
    ] {
        let bent = read(skel)
            .split("balljoint")
            .nth(2)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap()
            .to_owned();
        let world = joints(&read(skel), |name| {
            (name == bent).then_some(DVec3::new(20.0, -10.0, 35.0).map(f64::to_radians))
        });
        let points = Folder::new().points(&at(&format!(
            "@rigs/{skin} @rigs/{skel} --set {bent}_rx=20 --set {bent}_ry=-10 --set {bent}_rz=35"
        )));
        assert!(
            worst_error(&points, &skinned(&read(skin), &world, None)) < 1e-5,
            "{skin}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn everything_draws_moves_and_agrees_with_the_cpu() {
    let folder = Folder::new();
    let posed = [
        ("@rigs/head --set head_yaw=-90", "--set head1=1"),
        ("@rigs/head --set head_yaw=-90", "--set head2=1"),
        ("@rigs/dragon.skel", "--set head_yaw=30"),
        ("@rigs/triangle.skin", "--set head_yaw=30"),
        ("@gltf/MorphPrimitivesTest", "--set head_yaw=30"),
        ("@gltf/SimpleSparseAccessor", "--set head_yaw=30"),
        ("@gltf/facecap.glb --rest", "--set happy=1"),
        ("@gltf/facecap.glb --rest", "--set gaze_yaw=25"),
        ("@gltf/rpm-brunette-t.glb --rest", "--set happy=1"),
        ("@gltf/rpm-brunette-t.glb --rest", "--set gaze_yaw=25"),
    ];
    for (scene, change) in ANIMATED
        .map(|scene| (scene, "--time 0.8"))
        .into_iter()
        .chain(posed)
    {
        let render = |more: &str| folder.render(&at(&format!("{scene} {more} --size 400x400")));
        let changed = render(&format!("{change} --cpu"));
        assert!(
            differing(&changed, &render("--cpu")) > 50,
            "{scene} {change}"
        );
        assert!(
            differing(&changed, &render(&format!("{change} --gpu"))) <= 40,
            "{scene} {change}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn exports_read_back() {
    for scene in [
        "@rigs/wasp_walk",
        "@gltf/Fox.glb --animation Run",
        "@gltf/facecap.glb",
        "@gltf/rpm-brunette-t.glb --set head_yaw=20",
        "@ict --set contempt=1 --set gaze_yaw=20",
    ] {
        assert_round_trip(&Folder::new(), &at(scene));
    }
}
