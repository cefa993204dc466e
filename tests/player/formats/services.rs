//! Takes as trackers, speech services and lip-sync programs write them.

use itertools::Itertools;
use serde_json::{Value, json};

use super::takes::Played;

/// Azure's ids for "papa", with their offsets in milliseconds.
const PAPA: [(f64, u32); 6] = [
    (50.0, 0),
    (200.0, 21),
    (320.0, 2),
    (600.0, 21),
    (720.0, 2),
    (1000.0, 0),
];

#[track_caller]
fn says_papa(take: &str) {
    Played::new(take, "")
        .closes_at(&[0.2, 0.6])
        .expect("jawOpen", 0.45, 0.55)
        .expect("jawOpen", 1.3, 0.0)
        .is_quiet();
}

fn papa_as(event: impl Fn(f64, u32) -> Value) -> Vec<Value> {
    PAPA.map(|(ms, id)| event(ms, id)).to_vec()
}

#[test]
fn azures_ids_play_under_any_names_and_in_any_unit() {
    let in_ticks = papa_as(|ms, id| json!({"audioOffset": ms * 1e4, "visemeId": id}));
    for take in [
        json!(in_ticks),
        json!({"text": "papa", "visemes": in_ticks}),
        json!(papa_as(
            |ms, id| json!({"privAudioOffset": ms * 1e4, "privVisemeId": id, "privAnimation": ""})
        )),
        json!(papa_as(
            |ms, id| json!({"audio_offset": ms / 1e3, "viseme_id": id})
        )),
        json!(papa_as(|ms, id| json!({"offset": ms, "id": id}))),
        json!(papa_as(
            |ms, id| json!({"time_ms": ms, "viseme": id.to_string()})
        )),
        json!(papa_as(|ms, id| json!([ms, id]))),
        json!({"mouthCues": papa_as(|ms, id| json!({"start": ms / 1e3, "value": id}))}),
    ] {
        says_papa(&take.to_string());
    }
    says_papa(&in_ticks.iter().join("\n"));

    let rows = PAPA.map(|(ms, id)| format!("{id},{ms}\n")).concat();
    says_papa(&format!("Viseme ID,Audio offset\n{rows}"));
    let line =
        |(ms, id)| format!("Viseme event received: audio offset: {ms:.1}ms, viseme id: {id}.\n");
    says_papa(&format!("Speaking...\n{}Done.\n", PAPA.map(line).concat()));
    let repr = |(ms, id)| format!("EventArgs(audio_offset={}, viseme_id={id})\n", ms * 1e4);
    says_papa(&PAPA.map(repr).concat());
    let word = "WordBoundary event:\n\tAudioOffset: 7ms\n";
    let block = |(ms, id)| format!("{word}Viseme:\n\tAudioOffset: {ms}ms\n\tVisemeId: {id}\n");
    says_papa(&PAPA.map(block).concat());
    Played::new(&(line(PAPA[0]) + "viseme id: 2\n"), "").fails(&["take:2", "audio offset"]);
}

#[test]
fn cues_at_frame_numbers_play_at_their_rate_or_ask_for_their_unit() {
    let cues = [
        (0, 'X'),
        (5, 'A'),
        (8, 'D'),
        (15, 'A'),
        (18, 'D'),
        (25, 'X'),
    ];
    let rows = |scale: u32| {
        cues.map(|(at, shape)| format!("{},{shape}\n", at * scale))
            .concat()
    };
    Played::new(&format!("Frame,Mouth\n{}", rows(1)), "fps = 25")
        .closes_at(&[0.2, 0.6])
        .is_quiet();
    let objects = cues.map(|(frame, shape)| json!({"frame": frame, "shape": shape}));
    says_papa(&json!({"fps": 25, "cues": objects}).to_string());
    says_papa(&rows(40));
    Played::new(&rows(1), "").warns("5.000 s apart");
    Played::new(&format!("time_s,shape\n{}", rows(1)), "").is_quiet();
}

#[test]
fn ids_that_cannot_be_azures_are_not_played_in_silence() {
    let events = |ids: &[u32], times: &[u32]| {
        let event = |(id, time)| json!({"offset": time, "visemeId": id});
        format!("[\n{}]", ids.iter().zip(times).map(event).join(",\n"))
    };
    Played::new(&events(&[0, 21, 22], &[0, 100, 200]), "").fails(&["take:4", "`22`", "0 to 21"]);
    Played::new(&events(&[0, 21, 0], &[50, 100, 50]), "").fails(&["take:4", "backwards"]);
    let times = Vec::from_iter((0..30).map(|index| index * 90));
    Played::new(&events(&[1, 10, 14].repeat(10), &times), "").warns("Oculus");
}

#[test]
fn a_services_last_sound_does_not_hold_the_mouth_open() {
    Played::new("[[0, 0], [100, 21], [200, 2]]", "")
        .expect("jawOpen", 0.28, 0.55)
        .expect("jawOpen", 0.6, 0.0);
}

/// One of Azure's frames, whose 18th number is the jaw and whose 53rd is the head's roll.
fn azure_frame(jaw: f64) -> Vec<f64> {
    let mut frame = vec![0.0; 55];
    (frame[17], frame[52], frame[54]) = (jaw, 0.1, 0.004);
    frame
}

#[test]
fn azures_blendshapes_play_however_the_chunks_were_saved() {
    let frames = Vec::from_iter((0..60).map(|frame| azure_frame(f64::from(frame) / 100.0)));
    let chunk =
        |first: usize| json!({"FrameIndex": first, "BlendShapes": frames[first..first + 30]});
    let chunks = [chunk(0), chunk(30)];
    let strings = chunks.each_ref().map(Value::to_string);
    let event = |animation: &str| json!({"privAudioOffset": 0, "privVisemeId": 0, "privAnimation": animation});
    let ids = papa_as(|ms, id| json!({"offset": ms, "id": id}));
    for take in [
        json!(chunks).to_string(),
        strings.join("\n"),
        strings.concat(),
        json!(strings).to_string(),
        json!([event(""), event(&strings[0]), event(""), event(&strings[1])]).to_string(),
        json!([{"animation": chunks[0]}, {"animation": chunks[1]}]).to_string(),
        json!({"words": ["pa", "pa"], "visemes": ids, "shapes": chunks}).to_string(),
        json!({"FrameIndex": 0, "BlendShapes": frames}).to_string(),
        json!(frames).to_string(),
        json!([frames[..30], frames[30..]]).to_string(),
    ] {
        Played::new(&take, "")
            .lasts(1.0)
            .expect("jawOpen", 0.75, 0.45)
            .expect("head_roll", 0.5, 0.1_f64.to_degrees());
    }

    // A chunk that was lost leaves the later ones at their times.
    let late = json!({"FrameIndex": 90, "BlendShapes": [azure_frame(1.0)]});
    Played::new(&format!("{}\n{late}", chunks[0]), "").expect("jawOpen", 1.5, 1.0);
    Played::new(&[&strings[..], &strings[..]].concat().join("\n"), "")
        .fails(&["take:3", "out of order"]);
    let narrow = r#"{"FrameIndex": 30, "BlendShapes": [[0, 1]]}"#;
    Played::new(&format!("{}\n{narrow}", chunks[0]), "").fails(&["take:2", "55 numbers"]);
}

#[test]
fn pollys_marks_play_in_every_language_and_among_other_marks() {
    let mark =
        |time: u32, kind: &str, value: &str| json!({"time": time, "type": kind, "value": value});
    let marks = [
        json!({"time": 0, "type": "sentence", "start": 0, "end": 4, "value": "Papa"}),
        mark(100, "viseme", "J"),
        mark(200, "word", "p"),
        mark(200, "viseme", "p"),
        mark(320, "viseme", "a"),
        mark(500, "ssml", "here"),
        mark(600, "viseme", "B"),
        mark(720, "viseme", "@"),
        mark(800, "viseme", "l"),
        mark(1000, "viseme", "sil"),
    ];
    says_papa(&marks.iter().join("\n"));
    says_papa(&json!({"Marks": marks}).to_string());
    let row = |mark: &Value| format!("{},{},{}\n", mark["time"], mark["type"], mark["value"]);
    says_papa(&format!(
        "time,type,value\n{}",
        marks.iter().map(row).join("")
    ));
    let in_seconds = marks.clone().map(|mut mark| {
        mark["time"] = json!(mark["time"].as_f64().unwrap() / 1e3);
        mark
    });
    says_papa(&json!(in_seconds).to_string());
    Played::new(&format!("{}\n{}", marks[0], marks[2]), "")
        .fails(&["no visemes", "--speech-mark-types"]);
    let unknown = mark(1100, "viseme", "Q");
    Played::new(&format!("{}\n{unknown}", marks[1]), "").fails(&["take:2", "`Q`", "Polly"]);
}

#[test]
fn a_file_for_moho_plays_in_each_of_papagayos_sets() {
    for [rest, shut, open] in [
        ["rest", "MBP", "AI"],
        ["rest", "MBP", "AA"],
        ["rest", "B", "AH0"],
        ["rest", "A", "D"],
    ] {
        let take =
            format!("MohoSwitch1\n1 {rest}\n6 {shut}\n9 {open}\n16 {shut}\n19 {open}\n26 {rest}\n");
        Played::new(&take, "fps = 25")
            .closes_at(&[0.2, 0.6])
            .expect("jawOpen", 0.45, 0.55);
    }
    // The key that ends a pause is a frame later than the one after it.
    Played::new(
        "MohoSwitch1\n1 rest\n7 rest\n6 MBP\n9 EHSZ\n12 NLTDR\n20 rest\n",
        "fps = 25",
    )
    .closes_at(&[0.2]);
    Played::new("MohoSwitch1\n1 rest\n6 MBP\n9 QQ\n", "").fails(&["take:4", "`QQ`"]);
}

/// A voice of one phrase, from lines that are each a word or one of its phonemes.
fn pgo_voice(name: &str, word_count: usize, lines: &str) -> String {
    format!("\t{name}\n\tpa|pa\n\t1\n\t\tpa pa\n\t\t5\n\t\t24\n\t\t{word_count}\n{lines}")
}

#[test]
fn a_papagayo_project_plays_its_first_voice_that_speaks() {
    let words = "pa 5 14 2\n5 MBP\n8 AI\npa 15 24 2\n15 MBP\n18 AI\n";
    let project = |voices: &[&str]| {
        format!(
            "lipsync version 1\nmy line.wav\n25\n40\n{}\n{}",
            voices.len(),
            voices.concat()
        )
    };
    let ann = pgo_voice("Ann", 2, words);
    says_papa(&project(&["\tMute\n\t\n\t0\n", &ann]).replace('\n', "\r\n"));

    let bob = pgo_voice("Bob", 1, "me 30 35 1\n30 MBP\n");
    Played::new(&project(&[&ann, &bob]), "")
        .closes_at(&[0.2, 0.6])
        .warns("not `Bob`");
    let unsplit = pgo_voice("Ann", 3, &format!("{words}zzz 30 35 0\n"));
    Played::new(&project(&[&unsplit]), "").warns("no shape is given");
    Played::new(&project(&[&pgo_voice("Ann", 3, words)]), "").fails(&["take:18", "cut short"]);

    let word = |first: u32| {
        let phonemes = json!([{"text": "P", "frame": first}, {"text": "AA", "frame": first + 3}]);
        json!({"text": "pa", "start_frame": first, "end_frame": first + 9, "phonemes": phonemes})
    };
    let voice = json!({"name": "Ann", "fps": 25, "phrases": [{"words": [word(5), word(15)]}]});
    says_papa(&voice.to_string());
    says_papa(&json!({"sound_path": "a.wav", "fps": 25, "voices": [voice]}).to_string());
}

#[test]
fn rhubarbs_xml_plays_with_ends_or_durations() {
    let cues = [
        (0.0, 0.2, 'X'),
        (0.2, 0.32, 'A'),
        (0.32, 0.6, 'D'),
        (0.6, 0.72, 'A'),
        (0.72, 1.0, 'D'),
    ];
    let file = |cues: [String; 5]| {
        format!(
            "<?xml version='1.0'?>\n<rhubarbResult><mouthCues>\n{}</mouthCues></rhubarbResult>",
            cues.concat()
        )
    };
    let take = file(cues.map(|(start, end, shape)| {
        format!("<mouthCue start='{start}' end='{end}'>{shape}</mouthCue>\n")
    }));
    says_papa(&take);
    says_papa(&file(cues.map(|(start, end, shape)| {
        format!(
            "<mouthCue duration=\"{:.2}\" start=\"{start}\"> {shape} </mouthCue>",
            end - start
        )
    })));
    Played::new(&take.replace(">X<", ">Z<"), "").fails(&["take:3", "`Z`", "A to H"]);
    Played::new(&take[..take.len() - 20], "").fails(&["XML is damaged"]);
    Played::new("<speak>Hello 1</speak>", "").fails(&["XML is not a track"]);
    Played::new(&"<a>".repeat(100_000), "").fails(&["levels of nesting"]);
}

#[test]
fn audio2faces_emotions_play_at_their_frames() {
    let take = |frames: &str| {
        format!(
            r#"{{"exportFps": 10, "numFrames": 40, "emotionNames": ["joy", "amazement", "cheekiness"],
            "emotionFrames": {frames}, "emotionKeys": [[0, 0, 0], [1, 0, 1], [0, 1, 0]]}}"#
        )
    };
    Played::new(&take("[0, 10, 30]"), "")
        .lasts(4.0)
        .expect("mouthSmile", 0.5, 0.5)
        .expect("mouthSmile", 2.0, 0.5)
        .expect("jawOpen", 3.0, 0.45)
        .warns("nothing on this rig: cheekiness");
    Played::new(&take("[0, 10]"), "").fails(&["2 emotionFrames for 3"]);
    let table = ",time_code,emotion_values.joy,emotion_values.amazement\n0,0,0,0\n1,1,0.5,1\n";
    Played::new(table, "")
        .expect("mouthSmile", 1.0, 0.5)
        .expect("jawOpen", 1.0, 0.45);
}

#[test]
fn audio2faces_joints_are_not_left_out_in_silence() {
    let take = json!({"facsNames": ["jawOpen"], "weightMat": [[1]], "joints": ["jaw", "eye_L"]});
    Played::new(&take.to_string(), "").warns("nothing on this rig: jaw, eye_L");
}

#[test]
fn libreface_plays_whether_its_times_are_milliseconds_or_seconds() {
    let header = "frame_idx,frame_time_in_ms,pitch,yaw,roll,lm_mp_0_x,au_12,au_24,au_12_intensity,\
                  facial_expression,gaze_yaw,gaze_pitch\n";
    for frame_time in [40.0, 0.04] {
        // The face was not found in the first five frames.
        let row = |frame: u32| {
            let (time, smile) = (f64::from(frame) * frame_time, f64::from(frame) / 10.0);
            format!("{frame},{time},4,10,0,0.5,1,1,{smile},Happiness,15,0\n")
        };
        Played::new(&(header.to_owned() + &(5..50).map(row).join("")), "")
            .lasts(2.0)
            .expect("mouthSmile", 1.0, 0.5)
            .expect("mouthPress", 1.0, 1.0)
            .expect("head_yaw", 1.0, 10.0)
            .expect("gaze_yaw", 1.0, 5.0)
            .expect("gaze_pitch", 1.0, -4.0)
            .is_quiet();
    }
    Played::new(
        "facial_expression,au_12,au_12_intensity\nNeutral,0,0.5\n",
        "",
    )
    .expect("mouthSmile", 0.0, 0.1)
    .warns("gain = 5");
    let nested = "au_intensities,pitch,yaw\n\"{'au_12_intensity': 3}\",1,2\n";
    Played::new(nested, "").fails(&["LibreFace", "in one column"]);
}

#[test]
fn face_cap_plays_its_weights_and_its_angles() {
    let take = |look: f64| {
        format!(
            "info,a take\ninfo,time, head, eyes, weights\nbs,jawOpen,eyeLookOut_L,eyeLookIn_R\n\
             k,500,1,2,-40,0,0,0,0,0,0,0,0,0,0\nk,1500,1,2,-40,5,10,3,4,8,4,8,1,{look},{look}\n"
        )
    };
    Played::new(&take(0.0), "")
        .expect("jawOpen", 0.5, 0.5)
        .expect("head_pitch", 1.0, -5.0)
        .expect("head_yaw", 1.0, 10.0)
        .expect("head_roll", 1.0, 3.0)
        .expect("gaze_yaw", 1.0, 8.0)
        .expect("gaze_pitch", 1.0, -4.0)
        .is_quiet();
    Played::new(&take(0.5), "").expect("gaze_yaw", 1.0, 15.0);
    Played::new(&(take(0.0) + "k,1533,0,0,0\n"), "").fails(&["take:6", "3 weights"]);
}
