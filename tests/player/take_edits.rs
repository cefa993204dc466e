//! The keys that edit a take without touching its file.

use facs_player::{Overrides, Scene};

use crate::skeletons::arm;
use crate::speech::{Lips, line, wav};
use crate::support::*;

const ARKIT: [&str; 8] = [
    "browDownLeft",
    "browDownRight",
    "browInnerUp",
    "eyeBlinkLeft",
    "eyeBlinkRight",
    "jawOpen",
    "mouthSmileLeft",
    "mouthSmileRight",
];
/// `a` is a tenth of the file's time.
const RAMP: &str = "time,a\n0,0\n10,1\n";

/// A strip with these targets, and a track of `take.csv` for each set of keys.
fn folder_with(targets: &[&str], take: &str, tracks: &[&str]) -> Folder {
    let sections = tracks
        .iter()
        .map(|keys| format!("[[track]]\nfile = 'take.csv'\n{keys}\n"));
    let folder = Folder::strip(targets, &sections.collect::<String>());
    folder.write("take.csv", take);
    folder
}

fn load(folder: &Folder) -> Scene {
    Scene::load(folder.path("input.toml")).unwrap_or_else(|error| panic!("{error}"))
}

fn value(scene: &Scene, time: f64, channel: &str) -> f64 {
    let pose = scene.pose(time, &Overrides::default()).unwrap();
    pose.value(channel).unwrap().into()
}

fn over_time(folder: &Folder, channel: &str, times: &[f64]) -> Vec<f64> {
    let scene = load(folder);
    times
        .iter()
        .map(|&time| value(&scene, time, channel))
        .collect()
}

fn at_once(folder: &Folder, time: f64, channels: &[&str]) -> Vec<f64> {
    let scene = load(folder);
    channels
        .iter()
        .map(|channel| value(&scene, time, channel))
        .collect()
}

#[test]
fn a_trimmed_part_plays_from_its_start_and_holds_only_if_asked() {
    let part = "from = 2\nto = 6\nstart = 1";
    let cases = [
        (part.to_owned(), [0.0, 0.2, 0.3, 0.0]),
        (format!("{part}\nhold = true"), [0.2, 0.2, 0.3, 0.6]),
        (format!("{part}\nspeed = 2"), [0.0, 0.2, 0.4, 0.0]),
        (format!("{part}\nloop = true"), [0.0, 0.2, 0.3, 0.5]),
        ("hold = false\nstart = 1".to_owned(), [0.0, 0.0, 0.1, 0.0]),
        ("mute = true".to_owned(), [0.0; 4]),
    ];
    for (keys, expected) in cases {
        let folder = folder_with(&["a"], RAMP, &[&keys]);
        assert_near(&over_time(&folder, "a", &[0.5, 1.0, 2.0, 12.0]), &expected);
    }
}

#[test]
fn takes_in_a_row_share_no_frame_and_a_muted_one_adds_no_length() {
    let tracks = [
        "from = 1\nto = 1.1",
        "from = 5\nto = 5.2\nstart = 0.1",
        "from = 9\nto = 9.1\nstart = 0.3",
        "mute = true",
    ];
    let weights = folder_with(&["a"], RAMP, &tracks).weights("--fps 10");
    assert_near(&weights["a"], &[0.1, 0.5, 0.51, 0.9]);
}

#[test]
fn many_takes_that_overlap_by_their_fade_add_up_to_one() {
    let keys = |index| format!("to = 3\nspeed = 2\nfade = 0.5\nstart = {index}");
    let tracks = Vec::from_iter((0..100).map(keys));
    let tracks = Vec::from_iter(tracks.iter().map(String::as_str));
    let folder = folder_with(&["a"], "time,a\n0,1\n10,1\n", &tracks);
    let times = [0.0, 0.25, 0.5, 1.1, 37.3, 64.0, 99.45, 100.25, 101.0];
    let expected = [0.0, 0.5, 1.0, 1.0, 1.0, 1.0, 1.0, 0.5, 0.0];
    assert_near(&over_time(&folder, "a", &times), &expected);
}

#[test]
fn a_fade_blends_a_loops_seam_and_keeps_its_period() {
    let folder = folder_with(&["a"], RAMP, &["from = 4\nto = 8\nfade = 1\nloop = true"]);
    let times = [0.0, 2.0, 3.5, 3.9999, 4.0001, 6.0];
    assert_near(
        &over_time(&folder, "a", &times),
        &[0.0, 0.6, 0.575, 0.4, 0.4, 0.6],
    );
}

/// The example's arm, with its elbow bent at rest, and a track of its wave for each set of keys.
fn waving_arm(tracks: &[&str]) -> Folder {
    let folder = arm();
    let skeleton = folder.read("arm.skel");
    let lines = skeleton.lines().filter(|line| !line.contains("pose"));
    let skeleton = Vec::from_iter(lines).join("\n");
    folder.write(
        "arm.skel",
        skeleton.replace("elbow {", "elbow { pose 0 0 0.5"),
    );
    let mut scene = "[[mesh]]\nfile = 'arm.skin'\nskeleton = 'arm.skel'\n".to_owned();
    for keys in tracks {
        scene += &format!("[[track]]\nfile = 'wave.anim'\n{keys}\n");
    }
    folder.write("input.toml", scene);
    folder
}

#[test]
fn a_joint_fades_to_its_rest_and_is_edited_about_it() {
    let rest = 0.5_f64.to_degrees();
    let elbow = |tracks: &[&str], time| value(&load(&waving_arm(tracks)), time, "elbow_rz");
    let plain = elbow(&[""], 0.25);
    assert!((plain - rest).abs() > 5.0);
    let cases = [
        (&["fade = 0.5"][..], rest.midpoint(plain)),
        (&["fade = 0.5", "fade = 0.5"], plain),
        (&["hold = false\nstart = 1"], rest),
        (&["except = 'elbow'"], rest),
        (&["only = 'elbow'"], plain),
        (&["gains = { elbow_rz = 0.5 }"], rest.midpoint(plain)),
        (&["neutral = [0.25, 0.25]"], rest),
    ];
    for (tracks, expected) in cases {
        assert_near(&[elbow(tracks, 0.25)], &[expected]);
    }
}

#[test]
fn regions_divide_a_take_whatever_it_and_the_rig_call_their_shapes() {
    let takes = [
        "time,browDownLeft,browDownRight,mouthSmileLeft,mouthSmileRight,head_yaw\n0,0.5,0.5,0.5,0.5,9\n",
        "time,AU4,AU12,head_yaw\n0,0.5,0.5,9\n",
    ];
    let plain_rig = ["l_brow_lower", "r_brow_lower", "l_smile", "r_smile"];
    let arkit_rig = [
        "browDownLeft",
        "browDownRight",
        "mouthSmileLeft",
        "mouthSmileRight",
    ];
    for take in takes {
        for rig in [plain_rig, arkit_rig] {
            let by_target = format!("except = '{}'", rig[3]);
            let cases = [
                ("only = 'brows'", [0.5, 0.5, 0.0, 0.0, 0.0]),
                ("except = ['brows', 'head']", [0.0, 0.0, 0.5, 0.5, 0.0]),
                ("only = ['AU12L', 'head_yaw']", [0.0, 0.0, 0.5, 0.0, 9.0]),
                (
                    "only = 'mouth'\nexcept = 'mouthSmileLeft'",
                    [0.0, 0.0, 0.0, 0.5, 0.0],
                ),
                (&by_target, [0.5, 0.5, 0.5, 0.0, 9.0]),
                (
                    "gains = { brows = 3, AU12R = 0.5, head = 2 }",
                    [1.0, 1.0, 0.5, 0.25, 18.0],
                ),
            ];
            for (keys, expected) in cases {
                let channels = [&rig[..], &["head_yaw"]].concat();
                assert_near(
                    &at_once(&folder_with(&rig, take, &[keys]), 0.0, &channels),
                    &expected,
                );
            }
        }
    }
}

#[test]
fn an_emotion_is_divided_into_its_units() {
    let take = "time,surprise\n0,0.8\n";
    let channels = ["AU1", "AU26"];
    for (keys, expected) in [
        ("only = 'brows'", [0.8, 0.0]),
        ("except = 'brows'", [0.0, 0.8]),
        ("only = 'surprise'", [0.8, 0.8]),
        ("gains = { mouth = 0.5 }", [0.8, 0.4]),
    ] {
        assert_near(
            &at_once(&folder_with(&ARKIT, take, &[keys]), 0.0, &channels),
            &expected,
        );
    }
}

#[test]
fn what_cannot_be_placed_or_has_no_effect_is_named() {
    let targets = ["jawOpen", "wobble", "lip_wobble"];
    let take = "time,jawOpen,wobble,lip_wobble\n0,1,1,1\n";
    let folder = folder_with(&targets, take, &["only = 'mouth'"]);
    assert_near(&at_once(&folder, 0.0, &targets), &[1.0, 0.0, 1.0]);
    for (keys, expected) in [
        ("only = 'mouth'", "do not play: wobble\n"),
        ("except = 'mouth'", "still play: wobble\n"),
        ("only = 'brows'", "nothing to drive"),
        ("gains = { head_yaw = 2 }", "`head_yaw` has no effect"),
        ("to = 5", "this take ends at 0.03 s"),
        ("fade = 1", "fades out before"),
        ("fade = 0.01\nhold = true", "`fade` does nothing"),
    ] {
        let (_, warnings) = folder_with(&targets, take, &[keys]).run("check");
        assert!(warnings.contains(expected), "{keys}: {warnings}");
    }
}

#[test]
fn neutral_makes_rest_zero_and_keeps_one() {
    let take =
        "time,browDownLeft,head_yaw\n0,0.3,10\n5,0.3,10\n6,1,30\n7,0.65,0\n8,0,10\n9,0.3,10\n";
    for neutral in [
        "[0, 0.5]",
        "'auto'",
        "{ BrowDownLeft = 0.3, head_yaw = 10 }",
    ] {
        let folder = folder_with(&ARKIT, take, &[&format!("neutral = {neutral}\nfrom = 4")]);
        let times = [0.0, 2.0, 3.0, 4.0];
        assert_near(
            &over_time(&folder, "browDownLeft", &times),
            &[0.0, 1.0, 0.5, 0.0],
        );
        assert_near(
            &over_time(&folder, "head_yaw", &times),
            &[0.0, 20.0, -10.0, 0.0],
        );
    }
    let percentages = "time,a\n0,20\n1,20\n2,60\n3,100\n";
    let keys = "gain = 0.01\nneutral = [0, 1]\ngains = { a = 1.5 }";
    let folder = folder_with(&["a"], percentages, &[keys]);
    assert_near(
        &over_time(&folder, "a", &[0.0, 2.0, 3.0]),
        &[0.0, 0.75, 1.0],
    );
}

#[test]
fn auto_finds_the_rest_of_a_mouth_that_mostly_talks() {
    let mut take = "time,jawOpen\n".to_owned();
    for frame in 0..300 {
        let talking = if frame < 250 {
            0.3 + 0.25 * f64::from(frame).sin()
        } else {
            0.0
        };
        take += &format!("{},{}\n", f64::from(frame) / 30.0, 0.1 + talking);
    }
    let folder = folder_with(&ARKIT, &take, &["neutral = 'auto'"]);
    assert_near(
        &over_time(&folder, "jawOpen", &[0.0, 9.5]),
        &[0.3 / 0.9, 0.0],
    );
}

#[test]
fn an_exported_table_is_edited_like_any_take() {
    let folder = Folder::head("[play]\nsurprise = 1\ngaze_yaw = 10\ngaze_pitch = 5");
    folder.run("export --to 2 -o baked.csv");
    let channels = ["jawOpen", "browInnerUp", "gaze_yaw"];
    let whole = at_once(&folder, 0.0, &channels);
    let file = folder.path("baked.csv");
    let edited = Folder::head(&format!(
        "[[track]]\nfile = {file:?}\nfade = 1\nexcept = 'mouth'"
    ));
    assert_near(
        &at_once(&edited, 0.5, &channels),
        &[0.0, whole[1] / 2.0, 5.0],
    );
}

#[test]
fn articulation_scales_the_mouth_and_the_lips_still_shut() {
    let words = repository("examples/speech.txt");
    let speaking = |keys: &str| {
        let track = format!(
            "[[track]]\nfile = {:?}\ntranscript = {words:?}\n{keys}",
            line()
        );
        Lips::of_bundled_head(&Folder::head(&track))
    };
    let [small, wide] = ["articulation = 0.5", "articulation = 1.5"].map(speaking);
    assert!(wide.gap_in_millimetres(1.2) > 2.0 * small.gap_in_millimetres(1.2));
    for lips in [small, wide] {
        assert!(lips.meet(0.29, 0.37) && lips.meet(2.2, 2.28));
    }
}

#[test]
fn the_lip_seal_is_trimmed_and_goes_with_the_mouth() {
    let cues = "0.00\tX\n1.00\tA\n2.00\tX\n";
    for (keys, expected) in [
        ("", [0.5, 0.0]),
        ("from = 1.2\nto = 1.8", [0.0, 0.5]),
        ("except = 'mouth'", [0.5, 0.5]),
        ("mute = true", [0.5, 0.5]),
    ] {
        let folder = Folder::head(&format!(
            "[play]\njawOpen = 0.5\n[[track]]\nfile = 'CUES'\n{keys}"
        ));
        folder.write("cues.tsv", cues);
        let file = format!("{:?}", folder.path("cues.tsv"));
        folder.write(
            "input.toml",
            folder.read("input.toml").replace("'CUES'", &file),
        );
        assert_near(&over_time(&folder, "jawOpen", &[0.3, 1.5]), &expected);
    }
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn a_videos_sound_is_trimmed_faded_and_muted() {
    let tracks = "[[track]]\nfile = 'tone.wav'\nfrom = 1\nto = 2\nstart = 0.5\nfade = 0.4\n\
                  [[track]]\nfile = 'tone.wav'\nmute = true";
    let folder = Folder::strip(&["jawOpen"], tracks);
    // The tone is twice as loud in its second second.
    let tone =
        |index: i32| (index as f32 * 0.2).sin() * if index / 16_000 == 1 { 0.8 } else { 0.4 };
    folder.write("tone.wav", wav((0..48_000).map(tone)));
    folder.run("render --size 32x32 --fps 5 --to 2 -o out.mp4");
    let bytes = ffmpeg(
        &folder,
        "-i out.mp4 -af pan=mono|c0=c0 -ar 16000 -f f32le -",
    );
    let samples = Vec::from_iter(
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| f32::from_le_bytes(bytes)),
    );
    for (time, expected) in [(0.3, 0.0), (0.7, 0.4), (1.0, 0.8), (1.3, 0.4), (1.7, 0.0)] {
        let nearby = &samples[(time * 16_000.0) as usize - 32..][..64];
        let peak = nearby.iter().copied().fold(0.0, f32::max);
        assert!((peak - expected).abs() < 0.08, "{peak} at {time}");
    }
}

#[test]
fn bad_values_are_errors_at_their_line() {
    let cases = [
        ("from = 5\nto = 2", "must be before `to`"),
        ("to = 0", "nothing would play"),
        ("from = 11", "this take ends at 10.03 s"),
        ("fade = -1", "not negative"),
        ("only = ['brows', 'muoth']", "did you mean `mouth`?"),
        ("except = 'eyebrows'", "did you mean `brows`?"),
        ("only = 'jaw'", "did you mean `mouth`?"),
        ("only = 'eyeBlinkLef'", "did you mean `eyeBlinkLeft`?"),
        ("only = 'ears'", "the regions are brows, eyes"),
        ("only = []", "is empty"),
        ("gains = { jawOpne = 2 }", "did you mean `jawOpen`?"),
        ("gains = { jawOpen = -2 }", "not negative"),
        ("neutral = 'automatic'", "\"auto\""),
        ("neutral = [2, 1]", "write [1, 2]"),
        ("neutral = [20, 21]", "after the take ends"),
        ("neutral = { jawOpne = 0.1 }", "did you mean `jawOpen`?"),
        ("articulation = 0.5", "goes with a sound"),
    ];
    for (keys, cause) in cases {
        let folder = folder_with(&ARKIT, "time,jawOpen\n0,0\n10,1\n", &[keys]);
        folder.fails("check", &["input.toml:3:", cause]);
    }
    let speech = folder_with(&ARKIT, "0.00\tX\n0.30\tD\n0.90\tX\n", &["neutral = 'auto'"]);
    speech.fails("check", &["input.toml:3:", "this track is speech"]);
    let live = Folder::strip(&ARKIT, "[live]\ngains = { tongueOut = 2, jawOpne = 2 }");
    live.fails("check", &["input.toml:2:", "did you mean `jawOpen`?"]);
}
