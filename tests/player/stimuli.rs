//! Stimulus sets: morphs, clips, finishing, the record, and sharing the work.

use std::collections::BTreeMap;
use std::process::Command;

use image::RgbImage;

use crate::desktop::eventually;
use crate::support::*;

pub fn column(folder: &Folder, set: &str, name: &str) -> Vec<String> {
    let mut table = csv::Reader::from_path(folder.path(set).join("manifest.csv")).unwrap();
    let index = table
        .headers()
        .unwrap()
        .iter()
        .position(|heading| heading == name)
        .expect(name);
    table
        .records()
        .map(|row| row.unwrap()[index].to_owned())
        .collect()
}

#[test]
#[ignore = "needs OpenGL"]
fn a_morph_has_even_steps_from_one_pose_to_the_other() {
    let folder = Folder::head("[view]\nsize = [96, 96]");
    folder.run("batch --morph happy,anger,11 --vary head_yaw=0,30 -o set");
    let numbers = |name| {
        Vec::from_iter(
            column(&folder, "set", name)
                .iter()
                .step_by(2)
                .map(|cell| cell.parse().unwrap()),
        )
    };
    let fractions = Vec::from_iter((0..=10).map(|step| f64::from(step) / 10.0));
    assert_near(&numbers("morph_fraction"), &fractions);
    assert_near(&numbers("AU4"), &fractions);
    assert_near(
        &numbers("AU12"),
        &Vec::from_iter(fractions.iter().map(|fraction| 1.0 - fraction)),
    );
    assert_eq!(
        folder.picture("set/happy-anger_01_head_yaw=0.png"),
        folder.render("--set happy=1")
    );
    assert_eq!(
        folder.picture("set/happy-anger_11_head_yaw=0.png"),
        folder.render("--set anger=1")
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn the_manifests_columns_are_python_variables_that_differ() {
    let folder = Folder::strip(&["7", "a b", "a.b", "for", "file", "jawOpen", "happy"], "");
    folder.run("batch --each targets --only for,7 --size 8x8 -o set");
    assert_eq!(column(&folder, "set", "target"), ["for", "7"]);
    let manifest = folder.read("set/manifest.csv");
    let mut names = Vec::from_iter(manifest.lines().next().unwrap().split(','));
    for name in &names {
        assert!(
            name.starts_with(char::is_alphabetic) && *name != "for",
            "{name}"
        );
        assert!(
            name.chars()
                .all(|letter| letter.is_alphanumeric() || letter == '_'),
            "{name}"
        );
    }
    names.sort();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]));
    folder.fails(
        "batch --each emotions --only hapy -o set",
        &["hapy", "happy"],
    );
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn a_clip_has_exact_frames_and_a_unit_can_start_late() {
    let folder = Folder::head("[view]\nsize = [160, 160]");
    let frames_of = |flags: &str| {
        folder.run(&format!(
            "batch --each emotions --only surprise --fps 10 {flags} -o clips"
        ));
        let bytes = ffmpeg(
            &folder,
            "-i clips/surprise.mp4 -f rawvideo -pix_fmt rgb24 -",
        );
        Vec::from_iter(
            bytes
                .chunks(160 * 160 * 3)
                .map(|frame| RgbImage::from_raw(160, 160, frame.to_vec()).unwrap()),
        )
    };
    let poses = [
        "",
        "--set surprise=0.5",
        "--set surprise=1",
        "--set 1+2+5=1",
        "--set 1+2+5=0.5",
    ]
    .map(|set| folder.render(set));
    let likest_poses = |flags: &str| {
        let distance = |a: &RgbImage, b: &RgbImage| {
            a.iter()
                .zip(b.iter())
                .map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2))
                .sum::<u32>()
        };
        let likest = |frame: &RgbImage| {
            (0..poses.len())
                .min_by_key(|&pose| distance(frame, &poses[pose]))
                .unwrap()
        };
        Vec::from_iter(frames_of(flags).iter().map(likest))
    };
    assert_eq!(likest_poses("--clip 0.2,0.2,0.2"), [0, 1, 2, 2, 1, 0]);
    assert_eq!(likest_poses("--clip 0.3,0,0"), [0, 1, 2]);
    let late_jaw = likest_poses("--clip 0.2,0.3,0 --delay AU26=0.2");
    assert_eq!(
        [late_jaw[0], late_jaw[1], late_jaw[2], late_jaw[4]],
        [0, 4, 3, 2]
    );
    assert_eq!(column(&folder, "clips", "frame_count"), ["5"]);
    finished(
        &mut folder.command("batch --each emotions --format mp4 -o clips"),
        2,
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn finished_pictures_are_grey_masked_and_equal_in_luminance_and_contrast() {
    let folder = Folder::head("[view]\nsize = [120, 150]");
    folder.run("batch --each emotions --only happy,fear --vary identity=1,4,5 --grey --oval --equalise=0.4,0.1 -o set");
    let mut deviations = Vec::new();
    for file in column(&folder, "set", "file") {
        let picture = folder.picture(&format!("set/{file}"));
        assert!(
            picture
                .pixels()
                .all(|pixel| pixel[0] == pixel[1] && pixel[1] == pixel[2])
        );
        assert!((0..120).all(|x| picture[(x, 10)][0] == 102));
        let levels = picture.pixels().map(|pixel| f64::from(pixel[0]) - 102.0);
        assert!((levels.clone().sum::<f64>() / 18_000.0).abs() < 0.2);
        deviations.push((levels.map(|level| level * level).sum::<f64>() / 18_000.0).sqrt());
    }
    assert_eq!(deviations.len(), 2 * 3);
    assert!(
        deviations
            .iter()
            .all(|deviation| *deviation > 8.0 && (deviation - deviations[0]).abs() < 0.2),
        "{deviations:?}"
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn the_eyes_of_every_identity_are_on_one_line() {
    let folder = Folder::new();
    let ball = |x: f64, y: f64| {
        crate::borrow::with_points(
            &repository("data/eye_left.obj"),
            vectors(&repository("data/eye_left.obj"), "v")
                .iter()
                .map(|point| point + glam::dvec3(x, y, 0.0)),
        )
    };
    let mut scene =
        "[identity]\ntargets = 'people/*/*.obj'\n[camera]\neye = [0, 0, 90]\n".to_owned();
    for (side, x) in [("left", 0.0), ("right", -6.4)] {
        folder.write(&format!("{side}.obj"), ball(x, 0.0));
        folder.write(&format!("people/{side}/tall.obj"), ball(x, 1.0));
        scene +=
            &format!("[[mesh]]\nfile = '{side}.obj'\n[[eye]]\nside = '{side}'\nmesh = '{side}'\n");
    }
    folder.write("input.toml", scene);
    folder.run("batch --vary identity=0,1,2 --size 128x128 -o set");
    let [first, others @ ..] =
        [0, 1, 2].map(|person| folder.picture(&format!("set/identity={person}.png")));
    assert!(differing(&first, &folder.render("--size 128x128 --set identity=1")) > 50);
    assert!(others.iter().all(|other| differing(&first, other) < 10));
}

#[test]
#[ignore = "needs OpenGL"]
fn the_record_says_what_made_a_set_and_an_earlier_run_is_noticed() {
    let folder = Folder::strip(&["a", "b"], "");
    let batch = "batch --each targets --size 8x8 -o set";
    folder.run(&format!("{batch} --shard 1/1"));
    let record: serde_json::Value = serde_json::from_str(&folder.read("set/record.json")).unwrap();
    assert_eq!(
        record["command"],
        serde_json::json!(["player", "batch", "--each", "targets", "--size", "8x8"])
    );
    assert!(record["driver"].as_str().unwrap().contains("version"));
    let sum = finished(
        &mut folder.command_of(Command::new("sha256sum"), "strip.obj"),
        0,
    )
    .0;
    assert_eq!(record["inputs"]["strip.obj"], sum[..64]);

    let warnings = folder.run(&format!("{batch} --only a")).1;
    assert!(warnings.contains("earlier run") && warnings.contains("b.png"));
    folder.fails(
        &format!("{batch} --grey --skip-existing"),
        &["other settings"],
    );
    folder.write(
        "shapes/b.obj",
        folder.read("shapes/b.obj").replace(" 1\n", " 2\n"),
    );
    folder.fails(&format!("{batch} --skip-existing"), &["other input files"]);
}

/// A shell in the folder, which finds `player` by its name.
pub fn shell(folder: &Folder, script: &str) -> Command {
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_player"))
        .parent()
        .unwrap();
    let mut command = folder.command_of(Command::new("bash"), "-ec");
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    command
        .arg(script)
        .env("PATH", path)
        .env("HOME", folder.path(""));
    command
}

#[test]
#[ignore = "needs OpenGL and GNU parallel"]
fn a_set_that_loses_a_shard_midway_resumes_to_the_same_bytes() {
    let folder = Folder::demo();
    let script = repository("examples/stimuli-parallel.sh")
        .display()
        .to_string();
    let finished_files = |set: &str| {
        let names = folder
            .names(set)
            .into_iter()
            .filter(|name| !name.starts_with('.'));
        BTreeMap::from_iter(names.map(|name| {
            (
                name.clone(),
                std::fs::read(folder.path(set).join(name)).unwrap(),
            )
        }))
    };
    let mut first_try = shell(&folder, &script).spawn().unwrap();
    eventually("the first shard is under way", || {
        folder.path("stimuli/happy_identity=1.png").exists()
    });
    let in_this_folder = format!(
        "[ \"$(readlink /proc/$id/cwd)\" = {:?} ]",
        folder.path("").canonicalize().unwrap()
    );
    let kill = format!(
        "for id in $(pgrep -f '^player batch.*--shard 1/4'); do if {in_this_folder}; then kill -9 $id; fi; done"
    );
    finished(&mut shell(&folder, &kill), 0);
    assert!(!first_try.wait().unwrap().success());
    assert!(finished_files("stimuli").len() < 58);

    finished(&mut shell(&folder, &script), 0);
    folder.run("batch data --each emotions --vary identity=1:8:1 --size 512x512 -o whole");
    assert_eq!(finished_files("whole").len(), 58);
    assert!(finished_files("stimuli") == finished_files("whole"));
}

#[test]
#[ignore = "needs OpenGL"]
fn columns_are_python_names_unless_the_original_ones_are_asked_for() {
    let folder = Folder::strip(&["jawOpen", "7"], "");
    let batch = "batch --vary jawOpen.left=0,1 --size 16x16";
    folder.run(&format!("{batch} -o python"));
    folder.run(&format!("{batch} --columns original -o original"));
    for (python, original) in [("jawOpen_left", "jawOpen.left"), ("channel_7", "7")] {
        assert_eq!(
            column(&folder, "python", python),
            column(&folder, "original", original)
        );
    }
    assert_eq!(column(&folder, "original", "jawOpen.left"), ["0", "1"]);
}
