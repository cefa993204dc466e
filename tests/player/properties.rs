//! Properties that hold for any input, tried on seeded random ones.

use std::sync::LazyLock;

use facs_player::{Overrides, Scene};
use glam::{DVec3, Vec3};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::borrow::{UNITS, bare_skin, cosine, position_deltas};
use crate::gltf::assert_round_trip;
use crate::support::*;

fn value(folder: &Folder, time: f64, channel: &str) -> f64 {
    Scene::load(folder.path("input.toml"))
        .unwrap()
        .pose(time, &Overrides::default())
        .unwrap()
        .value(channel)
        .unwrap()
        .into()
}

fn cloud() -> impl Strategy<Value = Vec<[f64; 3]>> {
    vec([-5.0..5.0, -5.0..5.0, -5.0..5.0], 6)
}

/// A base and targets `t0`, `t1`, ... of six points each.
fn rig(clouds: &[Vec<[f64; 3]>], sections: &str) -> Folder {
    let folder = Folder::new();
    for (index, cloud) in clouds.iter().enumerate() {
        let points: String = cloud
            .iter()
            .map(|[x, y, z]| format!("v {x} {y} {z}\n"))
            .collect();
        folder.write(
            &index
                .checked_sub(1)
                .map_or("base.obj".into(), |target| format!("t{target}.obj")),
            points + "f 6 2 4 1\nf 1 3 5\n",
        );
    }
    folder.write(
        "input.toml",
        format!("{sections}\n[[mesh]]\nfile = 'base.obj'\ntargets = 't*.obj'"),
    );
    folder
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// How a smile and a surprise move the bare skin, in its own units, when it is scaled and shifted.
fn borrowed_moves(scale: f64, shift: DVec3) -> [Vec<Vec3>; 2] {
    let folder = bare_skin(|point| (point + shift) * scale);
    let scene = Scene::load(folder.path("bare.obj")).unwrap();
    ["happy", "surprise"].map(|emotion| {
        let moves = position_deltas(&scene, emotion, 1);
        moves.into_iter().map(|one| one / scale as f32).collect()
    })
}

static BORROWED_IN_PLACE: LazyLock<[Vec<Vec3>; 2]> =
    LazyLock::new(|| borrowed_moves(1.0, DVec3::ZERO));

#[test]
fn a_fit_is_the_same_on_every_run() {
    assert_eq!(borrowed_moves(1.0, DVec3::ZERO), *BORROWED_IN_PLACE);
}

// Each of these cases fits a head.
proptest! {
    #![proptest_config(Config { max_shrink_iters: 0, ..seeded(6) })]

    #[test]
    fn a_fit_depends_on_neither_place_nor_scale(
        exponent in -3.0..3.0,
        shift in [-200.0..200.0, -200.0..200.0, -200.0..200.0],
    ) {
        let length = |moves: &[Vec3]| moves.iter().map(|one| one.length()).sum::<f32>();
        let elsewhere = borrowed_moves(10_f64.powf(exponent), shift.into());
        for (moves, expected) in elsewhere.iter().zip(&*BORROWED_IN_PLACE) {
            prop_assert!(
                cosine(moves, expected) > 0.995,
                "{}",
                cosine(moves, expected)
            );
            prop_assert!((length(moves) / length(expected) - 1.0).abs() < 0.05);
        }
    }
}

proptest! {
    #![proptest_config(Config { max_shrink_iters: 0, ..seeded(2) })]

    #[test]
    fn borrowed_shapes_read_back(
        units in proptest::sample::subsequence(&UNITS, 4),
        period in 0.5..5.0,
    ) {
        let folder = bare_skin(|point| point);
        let mut scene = "[[mesh]]\nfile = 'bare.obj'\n[borrow]\nparts = true\n[play]\n".to_owned();
        for unit in units {
            scene +=
                &format!("AU{unit} = {{ wave = 'noise', period = {period}, seed = {unit} }}\n");
        }
        folder.write("input.toml", scene);
        assert_round_trip(&folder, "");
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn keyed_curves_meet_their_keys_and_repeat(
        spans in vec((0.01..2.0_f64, -3.0..3.0_f64), 2..6),
        ease in select(&["linear", "step", "smooth", "spline"]),
        share in 0.01..0.99_f64,
        cycles in -50..50,
    ) {
        let mut keys: Vec<[f64; 2]> = Vec::new();
        let mut key_time = 0.0;
        for (span, key_value) in spans {
            keys.push([key_time, key_value]);
            key_time += span;
        }
        let curve = |mode: &str| {
            let line =
                format!("a = {{ keys = {keys:?}, ease = '{ease}', extrapolate = '{mode}' }}");
            Folder::strip(&["a"], &format!("[play]\n{line}"))
        };
        let plain = curve("constant");
        for &[time, expected] in &keys {
            assert_near(&[value(&plain, time, "a")], &[expected]);
        }

        let [end, last] = keys[keys.len() - 1];
        let time: f64 = share * end;
        let later = f64::from(cycles) * end;
        let rise = f64::from(cycles) * (last - keys[0][1]);
        let repeats = [
            value(&curve("cycle"), time + later, "a"),
            value(&curve("bounce"), 2.0 * later - time, "a"),
            value(&curve("cycle_offset"), time + later, "a") - rise,
        ];
        assert_near(&repeats, &[value(&plain, time, "a"); 3]);
    }

    #[test]
    fn waves_stay_in_their_range(
        wave in select(&["sine", "triangle", "square", "noise"]),
        period in 0.01..9.0,
        min in -9.0..9.0,
        size in 0.0..9.0,
        time in -1e6..1e6,
    ) {
        let folder = Folder::strip(
            &["a"],
            &format!(
                "[play]\na = {{ wave = '{wave}', period = {period}, min = {min}, max = {} }}",
                min + size
            ),
        );
        prop_assert!((min - 1e-5..=min + size + 1e-5).contains(&value(&folder, time, "a")));
    }

    #[test]
    fn notation_sums_each_side(
        terms in vec((select(&["", "L", "R"]), select(&[1, 4, 12]), 0_usize..6), 1..6),
    ) {
        let score: Vec<_> = terms
            .iter()
            .map(|(side, unit, level)| {
                format!("{side}{unit}{}", ["A", "B", "C", "D", "E", ""][*level])
            })
            .collect();
        let folder = Folder::strip(
            &["a"],
            &format!("[play]\nx = 1\n[emotions]\nx = '{}'", score.join("+")),
        );
        for (unit, side) in [(1, "L"), (4, "R"), (12, "L"), (12, "R")] {
            let own = terms
                .iter()
                .filter(|term| term.1 == unit && side.starts_with(term.0))
                .map(|term| (term.2 + 1).min(5) as f64 / 5.0);
            assert_near(
                &[value(&folder, 0.0, &format!("AU{unit}{side}"))],
                &[own.sum::<f64>().min(1.0)],
            );
        }
    }

    #[test]
    fn blending_is_the_formula(
        clouds in vec(cloud(), 4),
        weights in [-2.0..2.0, -2.0..2.0, -2.0..2.0],
    ) {
        let folder = rig(
            &clouds,
            &format!(
                "[play]\nt0 = {}\nt1 = {}\nt2 = {}",
                weights[0], weights[1], weights[2]
            ),
        );
        let expected = formula(
            &folder.path("base.obj"),
            (0..3).map(|target| (folder.path(&format!("t{target}.obj")), weights[target])),
        );
        let posed = Scene::load(folder.path("input.toml"))
            .unwrap()
            .pose(0.0, &Overrides::default())
            .unwrap()
            .meshes()
            .remove(0);
        prop_assert!(
            worst_error(
                &posed
                    .positions
                    .iter()
                    .map(|point| DVec3::from(point.map(f64::from)))
                    .collect::<Vec<_>>(),
                &expected
            ) < 1e-5
        );
        prop_assert!(
            posed
                .normals
                .iter()
                .all(|&normal| Vec3::from(normal).is_normalized())
        );
    }

    #[test]
    fn exports_read_back(clouds in vec(cloud(), 3), period in 0.3..5.0, yaw in -170.0..170.0) {
        let play = format!(
            "[play]\nt0 = {{ wave = 'noise', period = {period} }}\nt1 = -0.5\nhead_yaw = {{ wave = 'sine', period = 2, max = {yaw} }}"
        );
        let folder = rig(&clouds, &play);
        assert_round_trip(&folder, "");
        let weights = folder.weights("--to 1");
        std::fs::rename(folder.path("out.csv"), folder.path("take.csv")).unwrap();
        assert_near(
            &rig(&clouds, "").weights(&folder.path("take.csv").to_string_lossy())["t0"],
            &weights["t0"],
        );
    }

    #[test]
    fn a_person_on_any_axes_reads_back(
        clouds in vec(cloud(), 4),
        person in 0..1000,
        up in select(&["y", "z", "-z", "x", "-y"]),
    ) {
        let play = format!(
            "up = '{up}'\n[play]\nidentity = {person}\nt0 = {{ wave = 'sine', period = 2 }}\n[identity]\ntargets = 'person.obj'"
        );
        let folder = rig(&clouds, &play);
        std::fs::rename(folder.path("t2.obj"), folder.path("person.obj")).unwrap();
        // A glTF is always upright, and an OBJ keeps the axes of its source.
        folder.run("export --to 1 --fps 10 -o out.glb");
        let [read_back, source] = ["out.glb", "input.toml"].map(|name| {
            let pose = Scene::load(folder.path(name))
                .unwrap()
                .pose(0.7, &Overrides::default())
                .unwrap();
            Vec::from_iter(
                pose.meshes()[0]
                    .positions
                    .iter()
                    .map(|&point| Vec3::from(point).as_dvec3()),
            )
        });
        prop_assert!(worst_error(&read_back, &source) < 1e-4);

        let posed = folder.points("--time 0.7");
        std::fs::rename(folder.path("out.obj"), folder.path("posed.obj")).unwrap();
        prop_assert!(worst_error(&folder.points("posed.obj --borrow none"), &posed) < 1e-6);
    }
}
