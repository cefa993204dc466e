//! Bare folders, blinks and conflicts on real rigs, and real takes.

use facs_player::{Overrides, Scene};

use super::*;
use crate::conflicts::reported;
use crate::desktop::*;
use crate::eyes::{BLINKING, assert_human_blinks, assert_lid_rule};
use crate::support::*;

#[test]
#[ignore = "needs the corpus"]
fn folders_play_with_no_configuration() {
    let folder = Folder::new();
    for (set, targets, eyes, smile) in [
        ("ict", 57, 2, "mouthSmile_L"),
        ("victor", 9, 2, "Victor_headGEO_LipCornerPull"),
        ("mery/high-res", 24, 0, "Mery_l_smile"),
    ] {
        let set = corpus(set).display().to_string();
        let report = folder.check(&format!("{set} --borrow none"));
        assert_eq!(
            ["targets", "eyes"].map(|key| report[key].as_array().unwrap().len()),
            [targets, eyes],
            "{set}"
        );
        assert_near(
            &folder.weights(&format!("{set} --rest --set happy=1 --time 0"))[smile],
            &[1.0],
        );
    }
    let mut batch = folder.command(&format!(
        "batch {} --size 64x48 --format ppm -o poses --poses",
        corpus("coursework-face/faces").display()
    ));
    finished(batch.args(files("coursework-face/weights", "weights")), 0);
    assert_eq!(folder.names("poses").len(), 12 + 2);
}

#[test]
#[ignore = "needs the corpus"]
fn ict_blinks_like_a_person() {
    let folder = scene("ict", &format!("{BLINKING}{ICT}"));
    assert_human_blinks(&folder, "eyeBlink_L");
    assert_lid_rule(
        &folder,
        ["eyeBlink_L", "eyeSquint_L", "eyeWide_L", "eyeLookDown_L"],
    );
}

#[test]
#[ignore = "needs the corpus"]
fn victors_two_smiles_conflict_and_his_brow_and_lip_do_not() {
    let pairs = reported(&Folder::new(), &corpus("victor").to_string_lossy());
    assert!(
        pairs[0].contains("OpenSmile") && pairs[0].contains("CloseSmile"),
        "{pairs:?}"
    );
    assert!(
        !pairs
            .iter()
            .any(|pair| pair.contains("InnerBrowRaise") && pair.contains("LowerLipDepress"))
    );
}

#[test]
#[ignore = "needs the corpus"]
fn a_table_with_no_header_plays_all_its_frames() {
    let table = corpus("mery/blendshape_animation.txt");
    let weights = Folder::new().weights(&format!(
        "{} {}",
        corpus("mery/high-res").display(),
        table.display()
    ));
    let column: Vec<f64> = std::fs::read_to_string(table)
        .unwrap()
        .lines()
        .map(|line| line.split_whitespace().nth(5).unwrap().parse().unwrap())
        .collect();
    assert_eq!(column.len(), 250);
    assert_near(&weights["Mery_l_eye_closed"], &column);
}

/// A cell of a CSV, by row and by the end of its column's name.
fn cell(file: &str, row: usize, column: &str) -> f64 {
    let text = std::fs::read_to_string(corpus("tracks").join(file)).unwrap();
    let mut cells = text
        .lines()
        .next()
        .unwrap()
        .split(',')
        .zip(text.lines().nth(row + 1).unwrap().split(','));
    cells
        .find(|(name, _)| name.ends_with(column))
        .unwrap()
        .1
        .trim()
        .parse()
        .unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn every_take_gives_its_own_values_on_both_heads() {
    let json: serde_json::Value =
        serde_json::from_slice(&std::fs::read(corpus("tracks/audio2face.json")).unwrap()).unwrap();
    let cases = [
        (
            "livelink-60fps.csv",
            (10.869 - 7.867) / 60.0,
            "jawOpen",
            cell("livelink-60fps.csv", 3, "JawOpen"),
        ),
        (
            "livelink-30fps-gaps.csv",
            (45.244 - 43.245) / 60.0,
            "jawOpen",
            cell("livelink-30fps-gaps.csv", 1, "JawOpen"),
        ),
        (
            "livelink-30fps-gaps.csv",
            0.0,
            "gaze_yaw",
            -cell("livelink-30fps-gaps.csv", 0, "LeftEyeYaw")
                .midpoint(cell("livelink-30fps-gaps.csv", 0, "RightEyeYaw"))
                .to_degrees(),
        ),
        (
            "openface.csv",
            cell("openface.csv", 200, "timestamp"),
            "AU12",
            cell("openface.csv", 200, "AU12_r") / 5.0,
        ),
        (
            "openface.csv",
            0.0,
            "head_pitch",
            -cell("openface.csv", 0, "pose_Rx").to_degrees(),
        ),
        ("pyfeat.csv", 0.5, "AU12", cell("pyfeat.csv", 15, "AU12")),
        (
            "audio2face.csv",
            1.0,
            "jawOpen",
            cell("audio2face.csv", 30, "JawOpen"),
        ),
        (
            "audio2face.json",
            2.0,
            "jawOpen",
            json["weightMat"][120][17].as_f64().unwrap(),
        ),
        ("rhubarb.tsv", 0.37, "AU26", 0.55),
        ("rhubarb.json", 0.05, "AU26", 0.0),
    ];
    for (file, time, channel, expected) in cases {
        let track = format!("[[track]]\nfile = {:?}\n", corpus("tracks").join(file));
        for folder in [Folder::head(&track), scene("ict", &format!("{track}{ICT}"))] {
            let scene = Scene::load(folder.path("input.toml")).unwrap();
            let pose = |time: f64| scene.pose(time, &Overrides::default()).unwrap();
            assert_near(&[pose(time).value(channel).unwrap().into()], &[expected]);
            assert_ne!(
                pose(0.0).meshes()[0].positions,
                pose(0.5).meshes()[0].positions,
                "{file}"
            );
        }
    }
    let on_mery = Folder::new().weights(&format!(
        "{} {} --time 0",
        corpus("mery/high-res").display(),
        corpus("tracks/livelink-60fps.csv").display()
    ));
    assert_near(
        &on_mery["Mery_l_smile"],
        &[cell("livelink-60fps.csv", 0, "MouthSmileLeft")],
    );
}

#[test]
#[ignore = "needs the corpus"]
fn a_replayed_live_link_capture_moves_the_window() {
    let capture = std::fs::read(corpus("tracks/livelink.udp")).unwrap();
    // Every datagram starts with the same version and device.
    let starts: Vec<_> = (0..capture.len())
        .filter(|&start| capture[start..].starts_with(&capture[..41]))
        .chain([capture.len()])
        .collect();
    assert_eq!(starts.len(), 567 + 1);
    let folder = Folder::head("");
    let desktop = Desktop::play(&folder, "--listen 0");
    desktop.shows("");
    let socket = sender(&desktop);
    let still = desktop.face();
    let mut most_changed = 0;
    for (index, range) in starts.windows(2).enumerate() {
        socket.send(&capture[range[0]..range[1]]).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(8));
        if index % 30 == 0 {
            most_changed = most_changed.max(differing(&desktop.face(), &still));
        }
    }
    assert!(
        most_changed > 10_000 && !desktop.log().contains("malformed"),
        "{most_changed}\n{}",
        desktop.log()
    );
    desktop.shows("");
}

#[test]
#[ignore = "needs the corpus"]
fn a_performer_whose_brows_rest_low_frowns_only_when_they_mean_to() {
    let take = corpus("tracks/livelink-60fps.csv");
    let lower_quartile_and_peak = |keys: &str| {
        let folder = Folder::head(&format!("[[track]]\nfile = {take:?}\n{keys}"));
        let mut frowns = folder.weights("").remove("browDownLeft").unwrap();
        frowns.sort_by(f64::total_cmp);
        (frowns[frowns.len() / 4], frowns[frowns.len() - 1])
    };
    assert!(lower_quartile_and_peak("").0 > 0.3);
    for neutral in ["'auto'", "[0, 0.3]"] {
        let (low, peak) = lower_quartile_and_peak(&format!("neutral = {neutral}"));
        assert!(low < 0.06 && peak > 0.8, "{neutral}: {low}, {peak}");
    }
}
