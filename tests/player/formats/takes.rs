//! Takes whose times, faces or spellings are not what they should be.

use crate::support::*;

const SHAPES: [&str; 13] = [
    "jawOpen",
    "mouthClose",
    "mouthSmile",
    "jawLeft",
    "jawRight",
    "eyeLookInLeft",
    "eyeLookInRight",
    "eyeLookOutLeft",
    "eyeBlink",
    "mouthPress",
    "mouthFunnel",
    "tongueOut",
    "AU25",
];

pub struct Played {
    folder: Folder,
}

impl Played {
    /// `keys` go under `[[track]]`.
    pub fn new(take: &str, keys: &str) -> Self {
        let folder = Folder::strip(&SHAPES, &format!("[[track]]\nfile = 'take'\n{keys}"));
        folder.write("take", take);
        Self { folder }
    }

    #[track_caller]
    pub fn expect(&self, column: &str, time: f64, expected: f64) -> &Self {
        let actual = self
            .folder
            .weights(&format!("--from {time} --to {}", time + 0.1))[column][0];
        assert!(
            (actual - expected).abs() < 2e-3,
            "{column} is {actual} at {time} s, not {expected}"
        );
        self
    }

    #[track_caller]
    pub fn lasts(&self, seconds: f64) -> &Self {
        let length = self.folder.check("")["length"].as_f64().unwrap();
        assert!(
            (length - seconds).abs() < 1e-3,
            "it lasts {length} s, not {seconds}"
        );
        self
    }

    #[track_caller]
    pub fn warns(&self, part: &str) -> &Self {
        let warnings = self.folder.run("check").1;
        assert!(warnings.contains(part), "{warnings}");
        self
    }

    /// Nothing may be said about the take's file.
    #[track_caller]
    pub fn is_quiet(&self) -> &Self {
        let warnings = self.folder.run("check").1;
        assert!(!warnings.contains("--> take"), "{warnings}");
        self
    }

    #[track_caller]
    pub fn fails(&self, parts: &[&str]) {
        self.folder.fails("check", parts);
    }

    /// The lips must press together at these times, and at no others.
    #[track_caller]
    pub fn closes_at(&self, expected: &[f64]) -> &Self {
        let table = self.folder.weights("--fps 100");
        let press = &table["mouthPress"];
        let rises = (1..press.len()).filter(|&row| press[row - 1] < 0.5 && press[row] >= 0.5);
        let times: Vec<f64> = rises.map(|row| table["time"][row]).collect();
        let is_near = |(time, wanted): (&f64, &f64)| (time - wanted).abs() < 0.025;
        let are_near = times.len() == expected.len() && times.iter().zip(expected).all(is_near);
        assert!(are_near, "the lips close at {times:?}, not {expected:?}");
        self
    }
}

/// Thirty rows of OpenFace, whose smile is a fiftieth of the row's number.
fn open_face(time_of: fn(u32) -> f64) -> String {
    let rows = (0..30).map(|row| {
        format!(
            "{}, {}, 1, {}\n",
            row + 1,
            time_of(row),
            f64::from(row) / 10.0
        )
    });
    "frame, timestamp, success, AU12_r\n".to_owned() + &rows.collect::<String>()
}

#[test]
fn times_that_are_all_zero_give_way_to_frame_numbers() {
    Played::new(&open_face(|_| 0.0), "")
        .lasts(1.0)
        .expect("mouthSmile", 0.5, 0.3)
        .warns("same time");
}

#[test]
fn times_that_end_in_zeros_carry_on_at_their_pace() {
    let take = open_face(|row| if row < 27 { f64::from(row) / 25.0 } else { 0.0 });
    Played::new(&take, "")
        .lasts(1.2)
        .expect("mouthSmile", 1.12, 0.56)
        .warns("3 rows");
}

#[test]
fn times_that_start_again_are_refused_with_their_line() {
    let played = Played::new("time,jawOpen\n0,0\n1,1\n0,0\n1,1\n", "");
    played.folder.fails("check", &["take:4", "backwards"]);
}

#[test]
fn rows_a_millisecond_apart_ask_for_a_rate_and_obey_it() {
    let take = open_face(|row| f64::from(row) / 1000.0);
    Played::new(&take, "").warns("1 ms apart").warns("`fps`");
    Played::new(&take, "fps = 30")
        .lasts(1.0)
        .expect("mouthSmile", 0.5, 0.3);
}

#[test]
fn drop_frame_timecode_has_no_gap_at_the_minute() {
    let take =
        "Timecode,jawOpen\n00:00:59;28,0\n00:00:59;29,0.25\n00:01:00;02,0.5\n00:01:00;03,1\n";
    Played::new(take, "")
        .lasts(4.004 / 30.0)
        .expect("jawOpen", 2.002 / 30.0, 0.5);
    let tenth_minute = "Timecode,jawOpen\n00:09:59;29,0\n00:10:00;00,1\n";
    Played::new(tenth_minute, "").lasts(2.002 / 30.0);
}

#[test]
fn a_last_key_is_held_for_one_frame() {
    Played::new("time,jawOpen\n0,0\n1,1\n", "").lasts(31.0 / 30.0);
}

#[test]
fn a_lost_frame_is_bridged_however_it_is_spelled() {
    for lost in ["nan", "NaN", "-nan(ind)", "-1.#IND00", "null", "<NA>"] {
        Played::new(&format!("time,jawOpen\n0,0\n0.1,{lost}\n0.2,0.4\n"), "")
            .expect("jawOpen", 0.1, 0.2);
    }
}

#[test]
fn a_face_is_followed_when_its_id_changes_but_never_to_a_neighbour() {
    let header = "frame,face_id,timestamp,success,AU12_r\n";
    let renumbered = format!("{header}1,0,0,0,0\n1,1,0,1,2\n2,1,1,1,2\n3,2,2,1,4\n");
    Played::new(&renumbered, "")
        .expect("mouthSmile", 0.0, 0.4)
        .expect("mouthSmile", 2.0, 0.8);
    let left_alone = format!("{header}1,0,0,1,2\n1,1,0,1,5\n2,1,1,1,5\n");
    Played::new(&left_alone, "")
        .expect("mouthSmile", 1.0, 0.4)
        .warns("several faces");
}

#[test]
fn py_feat_follows_the_face_that_stays_and_knows_its_rate_and_units() {
    let header = "FaceRectX,FaceRectY,FaceScore,AU12,frame,approx_time\n";
    let false_face = format!(
        "{header}100,80,0.99,0.8,0,00:00\n600,80,0.55,0,1,00:00\n100,80,0.99,0.8,1,00:00\n"
    );
    Played::new(&false_face, "").expect("mouthSmile", 1.0 / 30.0, 0.8);
    let at_60 = format!("{header}1,1,1,0,0,00:00\n1,1,1,0.5,300,00:05\n1,1,1,1,600,00:10\n");
    Played::new(&at_60, "").expect("mouthSmile", 5.0, 0.5);
    let in_radians = "FaceScore,Roll,Yaw,X,Y,Z,AU12,gaze_yaw,frame\n1,0.1,0.5,0,0,5,0,0.3,0\n";
    Played::new(in_radians, "")
        .expect("head_yaw", 0.0, -28.648)
        .expect("head_roll", 0.0, 5.73)
        .expect("gaze_yaw", 0.0, 17.189);
}

#[test]
fn live_links_swapped_pair_is_put_right_and_no_other() {
    Played::new(
        "Timecode,BlendShapeCount,JawRight,JawLeft\n00:00:00:00,61,1,0\n",
        "",
    )
    .expect("jawLeft", 0.0, 1.0);
    Played::new("time,JawRight,JawLeft\n0,1,0\n", "").expect("jawRight", 0.0, 1.0);
}

#[test]
fn rhubarb_plays_with_decimal_commas_and_as_frames_for_moho() {
    Played::new("0,00\tX\n0,30\tD\n0,55\tB\n", "")
        .expect("jawOpen", 0.2, 0.0)
        .expect("jawOpen", 0.4, 0.55);
    for take in [
        "MohoSwitch1\n1 X\n6 D\n13 A\n20 X\n",
        "MohoSwitch1\n1 rest\n6 AI\n13 MBP\n20 rest\n",
    ] {
        Played::new(take, "")
            .lasts(0.842)
            .expect("jawOpen", 0.4, 0.55);
    }
}

#[test]
fn a_json_list_of_frames_plays_however_it_names_its_weights() {
    for take in [
        r#"{"names": ["jawOpen"], "frames": [{"time": 0, "weights": [0]}, {"time": 0.5, "weights": [1]}]}"#,
        r#"[{"time": 0, "jawOpen": 0}, {"time": 0.2, "jawOpen": NaN}, {"time": 0.5, "jawOpen": 1}]"#,
        r#"{"fps": 2, "data": [{"blendshapes": {"jawOpen": 0}}, {"blendshapes": {"jawOpen": 1}}]}"#,
        "{\"t\": 0, \"jawOpen\": 0}\n{\"t\": 0.5, \"jawOpen\": 1}\n",
        r#"[{"timestamp_ms": 0, "categories": [{"categoryName": "jawOpen", "score": 0}]},
            {"timestamp_ms": 500, "categories": [{"categoryName": "jawOpen", "score": 1}]}]"#,
    ] {
        Played::new(take, "")
            .expect("jawOpen", 0.1, 0.2)
            .expect("jawOpen", 0.5, 1.0);
    }
}

#[test]
fn audio2faces_own_shapes_play_as_arkits() {
    let take = "time,jawDrop,jawDropLipTowards,eyesLookLeft\n0,1,0,0\n1,0,1,0\n2,0,0,1\n";
    let played = Played::new(take, "");
    played
        .expect("jawOpen", 0.0, 1.0)
        .expect("mouthClose", 1.0, 1.0);
    played
        .expect("eyeLookOutLeft", 2.0, 1.0)
        .expect("eyeLookInRight", 2.0, 1.0);
}

#[test]
fn each_eye_looks_its_own_way() {
    let played = Played::new("time,eyeLookInLeft,eyeLookInRight\n0,1,0.5\n", "");
    played
        .expect("eyeLookInLeft", 0.0, 1.0)
        .expect("eyeLookInRight", 0.0, 0.5);
}

#[test]
fn two_columns_for_one_blink_give_one_full_blink() {
    for header in ["time,Blink,blinking", "time,eyeBlink,blendShapes.EyeBlink"] {
        Played::new(&format!("{header}\n0,1,1\n1,1,0\n"), "")
            .expect("eyeBlink", 0.0, 1.0)
            .expect("eyeBlink", 1.0, 1.0);
    }
}

#[test]
fn an_exported_pose_plays_back_as_that_pose() {
    let folder = Folder::head("[[corrective]]\ntarget = 'cheekPuff'\ndrivers = ['AU12', 'AU6']");
    for pose in [
        "--set happy=0.8 --set AU45L=0.5",
        "--set gaze_yaw=20 --set gaze_pitch=-15 --set gaze_vergence=5 --set head_roll=10",
        "--set eyeLookUpLeft=1",
    ] {
        folder.run(&format!("export {pose} -o pose.csv"));
        assert!(
            worst_error(&folder.points("pose.csv"), &folder.points(pose)) < 1e-6,
            "{pose}"
        );
    }
}

#[test]
fn a_first_cue_with_a_spoilt_time_is_not_taken_for_a_header() {
    let folder = Folder::strip(&["jawOpen"], "");
    folder.write("cues.tsv", "time\tshape\n0.00\tD\n0.40\tA\n");
    folder.run("check input.toml cues.tsv");
    folder.write("cues.tsv", "n/a\tD\n0.20\tB\n0.40\tA\n");
    folder.fails(
        "check input.toml cues.tsv",
        &["cues.tsv:1", "a cue is a time"],
    );
    folder.write("cues.dat", "MohoSwitch1\nl MBP\n5 AI\n9 rest\n");
    folder.fails("check input.toml cues.dat", &["cues.dat:2"]);
}

#[test]
fn a_spoilt_first_row_is_not_left_out_in_silence() {
    let folder = Folder::strip(&["jawOpen", "smile"], "");
    for (row, is_spoilt) in [("０,0", true), ("0,#DIV/0!,", true), ("s,%,%", false)] {
        folder.write(
            "take.csv",
            format!("Take,3\ntime,jawOpen,smile\n{row}\n1,1,1\n2,0,0\n"),
        );
        let (_, warnings) = folder.run("check input.toml take.csv");
        assert_eq!(warnings.contains("take.csv:3"), is_spoilt, "{warnings}");
    }
}

#[test]
fn a_stray_line_in_json_is_named_and_quoted_as_it_is() {
    let frames = "[\n{\"time\": 0, \"jawOpen\": NaN},\n{\"time\": 1, \"jawOpen\": 1}\n]\n";
    let lines = "{\"time\": 0, \"jawOpen\": 0}\n{\"time\": 1, \"jawOpen\": 1}\n";
    let cases = [
        (format!("// by hand\n{frames}"), ["take:1", "a comment"]),
        (format!("/* by\nhand */\n{frames}"), ["take:1", "a comment"]),
        (frames.replace("1}", "1} // open"), ["take:3", "a comment"]),
        (format!("{lines}# the end\n"), ["take:3", "a comment"]),
        (format!("```json\n{frames}```\n"), ["take:1", "code fence"]),
        (format!("{frames}```\n"), ["take:5", "code fence"]),
        (
            format!("Here it is:\n```\n{frames}```\nEnjoy!"),
            ["take:1", "Here it is"],
        ),
        (frames.replace("1}", "1},"), ["take:3", "no comma"]),
        (frames.replace("NaN}", "0, NaN}"), ["take:2", "0, NaN}"]),
        (frames.replace("1,", "NaN,"), ["take:3", "\"time\": NaN,"]),
        (
            format!("{lines}{{\"time\" 2}}\n"),
            ["take:3", "expected `:`"],
        ),
    ];
    for (take, parts) in cases {
        Played::new(&take, "").fails(&parts);
    }
    let take = r#"{"exportFps": 2, "note": "a, NaN", "facsNames": ["jawOpen"], "weightMat": [[0], [-nan], [1]]}"#;
    Played::new(take, "").expect("jawOpen", 0.5, 0.5);
}

#[test]
fn a_take_past_a_limit_is_refused_before_its_rows_are_read() {
    // The first row of each is damaged, so only a check made beforehand can name the limit.
    const ROWS: usize = 10_000_001;
    for take in [
        format!("jawOpen\n\"{}", "0\n".repeat(ROWS)),
        format!("[[oops],{}[]]", "[],".repeat(ROWS)),
    ] {
        Played::new(&take, "").fails(&["keys or rows: the limit is 10000000"]);
    }
    let header = "jawOpen,".repeat(1 << 14);
    let take = format!("{header}\n{}\"", "0\n".repeat((1 << 14) + 1));
    Played::new(&take, "").fails(&["cells in a track: the limit is 268435456"]);
}

#[test]
fn an_exported_table_plays_back_whatever_its_targets_are_called() {
    let names = [
        "time", "frame", "success", "neutral", "AU12_r", "HeadYaw", "viseme", "smile",
    ];
    let folder = Folder::strip(&names, "");
    let weight_of = |name: &str| match names.iter().position(|&other| other == name) {
        Some(2) | None => 0.0,
        Some(index) => (index + 1) as f64 / 10.0,
    };
    let pose = names.map(|name| format!("--set {name}={}", weight_of(name)));
    folder.run(&format!("export {} --to 0.2 -o first.csv", pose.join(" ")));
    folder.run("export first.csv --to 0.2 -o second.csv");
    assert!(folder.read("first.csv").contains(",0.8"));
    assert_eq!(folder.read("second.csv"), folder.read("first.csv"));

    // Where `frame` comes first, it counts the frames as it does for any rig.
    folder.write("counted.csv", "frame,smile\n0,0\n30,1\n");
    let played = folder.weights("counted.csv --from 0.5 --to 0.6");
    assert_near(&[played["smile"][0], played["frame"][0]], &[0.5, 0.0]);
}

#[test]
fn a_unit_that_is_not_shown_is_called_an_action_unit() {
    let folder = Folder::strip(&["jawOpen"], "");
    for name in ["AU57", "au57", "AU57L", "au:AU57", "57", "1+57B"] {
        folder.fails(
            &format!("export --set {name}=1 -o out.csv"),
            &["AU57 (head forward) is an action unit", "does not show"],
        );
    }
    folder.fails("export --set AU570=1 -o out.csv", &["unknown channel"]);
    folder.fails("batch --each aus --only AU36 -o set", &["tongue bulge"]);
    folder.fails(
        "batch --vary AU66=0,1 -o set",
        &["cross-eye", "gaze_vergence"],
    );
    for section in [
        "[play]\nAU44 = 1",
        "[emotions]\nwary = '4+44'",
        "[emotions]\nwary = { AU44 = 1 }",
    ] {
        Folder::strip(&["jawOpen"], section).fails("check", &["input.toml:2", "AU44 (squint)"]);
    }
}

#[test]
fn a_warning_lists_only_the_first_of_very_many_unused_columns() {
    let names: String = (0..100).map(|index| format!(",junk{index}")).collect();
    let take = format!("time,jawOpen{names}\n0,1{}\n", ",0".repeat(100));
    Played::new(&take, "").warns("junk63 and 36 more");
    Played::new("time,jawOpen,p_0_x,p_1_x,q_0,q_1\n0,1,0,0,0,0\n", "").warns(": p_*_x, q_*");
}
