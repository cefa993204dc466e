//! A bare head that is turned: stood upright in a guessed scene, and left alone in a written one.

use std::sync::LazyLock;

use facs_player::Scene;
use glam::{DQuat, DVec3, EulerRot, Vec3};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::borrow::{bare_skin, cosine, posed, position_deltas};
use crate::support::*;

const WRITTEN: &str = "[[mesh]]\nfile = 'bare.obj'\n[borrow]";

fn turned_head(yaw: f64, pitch: f64, roll: f64) -> (Folder, DQuat) {
    let [yaw, pitch, roll] = [yaw, pitch, roll].map(f64::to_radians);
    let turn = DQuat::from_euler(EulerRot::YXZ, yaw, pitch, roll);
    (bare_skin(|point| turn * point), turn)
}

fn skin_points(folder: &Folder, scene: &str) -> Vec<DVec3> {
    let meshes = posed(&Scene::load(folder.path(scene)).unwrap(), "AU12", 0.0);
    let skin = meshes.into_iter().find(|mesh| mesh.name == "bare").unwrap();
    let points = skin.positions.into_iter().take(upright_points().len());
    points.map(|point| Vec3::from(point).as_dvec3()).collect()
}

fn upright_points() -> Vec<DVec3> {
    vectors(&repository("data/head.obj"), "v")
}

#[test]
fn a_bare_head_is_stood_upright_and_init_writes_its_axes() {
    let (folder, _) = turned_head(0.0, 90.0, 45.0);
    let report = folder.check("bare.obj");
    let note = report["borrow"]["notes"][0].as_str().unwrap();
    assert!(note.contains("turned upright, with `up = [-0.7"), "{note}");
    assert!(note.ends_with("`forward = \"-y\"`"), "{note}");
    assert_eq!(report["warnings"], serde_json::json!([]));
    let bare = skin_points(&folder, "bare.obj");
    assert!(worst_error(&bare, &upright_points()) < 0.5);

    assert!(!folder.run("init").1.contains("upright"));
    assert_eq!(skin_points(&folder, "input.toml"), bare);
    assert!(!folder.run("export -o upright.glb").1.contains("warning"));
    assert!(worst_error(&skin_points(&folder, "upright.glb"), &bare) < 1e-4);
    let source = vectors(&folder.path("bare.obj"), "v");
    assert!(worst_error(&folder.points("bare.obj"), &source) < 1e-4);
}

#[test]
fn a_head_whose_simplest_axes_are_its_own_is_fitted_as_it_lies() {
    let (folder, _) = turned_head(10.5, 23.5, 0.0);
    let report = folder.check("bare.obj");
    assert!(!report["borrow"]["fit"].is_null());
    assert!(!report.to_string().contains("upright"));
}

#[test]
fn axes_that_are_the_users_stay_and_get_one_warning() {
    let (folder, _) = turned_head(0.0, 90.0, 0.0);
    let keys = "`up = \"z\"` and `forward = \"-y\"`";
    let assert_warns = |arguments: &str, help: &str| {
        let (_, warnings) = folder.run(&format!("export {arguments} -o out.obj"));
        assert_eq!(warnings.matches("warning").count(), 1, "{warnings}");
        assert!(warnings.contains(help), "{warnings}");
    };
    assert_warns("bare.obj --up x", "--up=z --forward=-y");
    folder.write("extends.toml", "extends = 'bare.obj'");
    assert_warns("extends.toml", &format!("{keys} at the top"));
    let source = vectors(&folder.path("bare.obj"), "v");
    assert!(worst_error(&skin_points(&folder, "extends.toml"), &source) < 1e-5);
    folder.write(
        "own.toml",
        WRITTEN.replace("[borrow]", "up = '-y'\n[borrow]"),
    );
    assert_warns("own.toml", &format!("{keys} in the [[mesh]] of `bare.obj`"));
}

fn smile(folder: &Folder) -> Vec<Vec3> {
    folder.write("input.toml", WRITTEN);
    let mut deltas = position_deltas(&Scene::load(folder.path("input.toml")).unwrap(), "AU12", 1);
    deltas.truncate(upright_points().len());
    deltas
}

proptest! {
    #![proptest_config(Config {
        cases: 8,
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_smile_is_the_same_any_way_round(
        yaw in -180.0..180.0,
        pitch in -90.0..90.0,
        roll in -180.0..180.0,
    ) {
        static UPRIGHT: LazyLock<Vec<Vec3>> = LazyLock::new(|| smile(&bare_skin(|point| point)));
        let (folder, turn) = turned_head(yaw, pitch, roll);
        let back = turn.inverse().as_quat();
        let turned_back = Vec::from_iter(smile(&folder).into_iter().map(|delta| back * delta));
        let likeness = cosine(&turned_back, &UPRIGHT);
        prop_assert!(likeness > 0.95, "{likeness}");
    }
}
