//! The faults that `check` finds in real rigs, and those that are planted in them.

use super::{ICT, corpus, files, scene};
use crate::faults::planting::{KINDS, plant_and_check};
use crate::faults::rig_file::Original;
use crate::faults::{exported, faults_of, printed_repairs};
use crate::support::{Folder, formula};

fn nine_in_ten_planted_faults_are_named(rig: &Original) {
    let tries = itertools::iproduct!(0..4, KINDS);
    let outcomes = Vec::from_iter(tries.map(|(seed, kind)| plant_and_check(rig, seed, kind)));
    for outcome in outcomes
        .iter()
        .filter(|own| !own.is_named || !own.is_cured || own.other_count > 0)
    {
        println!("{}", outcome.description);
    }
    let named = outcomes.iter().filter(|own| own.is_named).count();
    let cured = outcomes
        .iter()
        .filter(|own| own.is_named && own.is_cured)
        .count();
    println!(
        "Of {}, {named} are named and {cured} of those cured.",
        outcomes.len()
    );
    assert!(10 * named >= 9 * outcomes.len());
    assert!(10 * cured >= 9 * named);
}

#[test]
#[ignore = "needs the corpus"]
fn slow_faults_planted_in_ict_are_named() {
    nine_in_ten_planted_faults_are_named(&exported(&scene("ict", ICT)));
}

#[test]
#[ignore = "needs the corpus"]
fn slow_faults_planted_in_a_ready_player_me_avatar_are_named() {
    let bytes = std::fs::read(corpus("gltf/rpm-brunette-t.glb")).unwrap();
    nine_in_ten_planted_faults_are_named(&Original::read(&bytes));
}

#[test]
#[ignore = "needs the corpus"]
fn sound_rigs_are_quiet() {
    for (rig, most) in [
        ("ict", 0),
        ("gltf/rpm-brunette-t.glb", 0),
        ("avatars/valid.glb", 0),
        ("avatars/visemes.glb", 0),
        ("victor", 3),
        ("mery/high-res", 3),
        ("vrm/David.vrm", 0),
        ("gltf/facecap.glb", 3),
        ("avatars/mblab.fbx", 3),
        ("avatars/vroid.glb", 3),
        ("fbx/sloth_maya2017.fbx", 3),
    ] {
        let faults = faults_of(&Folder::new().check(&corpus(rig).display().to_string()));
        assert!(faults.len() <= most, "{rig}: {faults:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_lines_that_check_prints_mend_a_faulty_copy_of_ict() {
    let folder = Folder::new();
    for path in files("ict", "obj").into_iter().chain(files("ict", "mtl")) {
        std::fs::copy(&path, folder.path("").join(path.file_name().unwrap())).unwrap();
    }
    let original = |name: &str| corpus(&format!("ict/{name}.obj"));
    let base = original("generic_neutral_mesh");
    let write = |name: &str, terms: &[(&str, f64)]| {
        let points = formula(
            &base,
            terms.iter().map(|&(name, gain)| (original(name), gain)),
        );
        let lines = points
            .iter()
            .map(|point| format!("v {} {} {}\n", point.x, point.y, point.z));
        folder.write(&format!("{name}.obj"), String::from_iter(lines));
    };
    for name in ["mouthPucker", "noseSneer_R", "jawForward"] {
        std::fs::remove_file(folder.path(&format!("{name}.obj"))).unwrap();
    }
    write("jawFoward", &[("jawForward", 1.0)]);
    write("cheekPuff_L", &[]);
    write("mouthFunnel", &[("mouthRollLower", 1.0)]);
    write("mouthSmile_L", &[("mouthSmile_R", 1.0)]);
    write(
        "mouthSmile_R",
        &[("mouthSmile_L", 1.0), ("browDown_L", 0.5)],
    );
    write("browOuterUp_R", &[("browOuterUp_R", 0.5)]);
    write("eyeBlink_L", &[("eyeBlink_L", 0.7)]);

    let faults = faults_of(&folder.check("."));
    assert_eq!(
        faults,
        [
            "missing mouthPucker",
            "missing noseSneer_R",
            "misspelt jawFoward jawForward",
            "empty cheekPuff_L",
            "duplicate mouthFunnel mouthRollLower",
            "swapped mouthSmile_L mouthSmile_R",
            "stray_motion mouthSmile_R",
            "open_blink eyeBlink_L",
            "unequal_strength browOuterUp_R browOuterUp_L",
        ]
    );
    folder.run("init");
    folder.write(
        "input.toml",
        folder.read("input.toml") + &printed_repairs(&folder, ""),
    );
    folder.run("check --strict");
}
