//! Recorded performances.

use facs_player::{Overrides, Scene};

use crate::support::*;

/// Channels' values half a second into a track.
fn played(targets: &[&str], track: &str, keys: &str, channels: &[&str]) -> Vec<f64> {
    let folder = Folder::strip(targets, &format!("[[track]]\nfile = 'take.dat'\n{keys}"));
    folder.write("take.dat", track);
    let pose = Scene::load(folder.path("input.toml"))
        .unwrap_or_else(|error| panic!("{error}"))
        .pose(0.5, &Overrides::default())
        .unwrap();
    channels
        .iter()
        .map(|channel| pose.value(channel).unwrap().into())
        .collect()
}

#[test]
fn a_table_reads_the_same_however_a_spreadsheet_saved_it() {
    let tables = [
        "time,a,b\n0,0,1\n1,0.5,0\n",
        "\u{feff}Take 3;;\r\n;;\r\nTIME;A;B\r\n0;0;1\r\n\r\n1;0,5;0\r\n;;\r\n",
        "sep=,\n\"Time (s)\", a , b\n0,0,1\n0.5,,\n1,\"0,5\",0",
        "timestamp\ta\tb\n1700000000.25\t0\t1\n1700000001.25\t0.5\t0\n",
        ",frame,a,b\n0,100,0,1\n1,130,0.5,0\n",
        "# take 3, by day\n# time,a,b\n0,0,1\n# 0.5,9,9\n1,0.5,0\n",
        "# time a b\n0 0 1\n1 0.5 0\n",
    ];
    for table in tables {
        assert_near(&played(&["a", "b"], table, "", &["a", "b"]), &[0.25, 0.5]);
    }
    for table in ["0 1\n0.5  0\n", "0,1\n0.5,0\n", "0 1\n0,5 0\n"] {
        assert_near(
            &played(&["a", "b"], table, "fps = 1", &["a", "b"]),
            &[0.25, 0.5],
        );
    }
}

#[test]
fn track_keys_retime_rename_and_scale() {
    let targets = ["a", "b"];
    let ramp = "time,x\n0,0\n1,1\n";
    let cases = [
        ("", 0.5),
        ("start = 0.25", 0.25),
        ("speed = 0.5\ngain = 3", 0.75),
        // The loop is the ramp and one held frame.
        ("speed = 5\nloop = true", 2.5 % (31.0 / 30.0)),
        ("speed = 5", 1.0),
        ("speed = 5\nsmooth = 4", 2.0 / 3.0),
    ];
    for (keys, expected) in cases {
        assert_near(
            &played(
                &targets,
                ramp,
                &format!("rename = {{ x = 'b' }}\n{keys}"),
                &["b"],
            ),
            &[expected],
        );
    }
    assert_near(
        &played(
            &targets,
            "0.1 0.2 0.3",
            "columns = ['b', '', 'a']",
            &["a", "b"],
        ),
        &[0.3, 0.1],
    );
}

#[test]
fn live_link_reaches_a_plain_rig_through_action_units_and_turns_the_eyes_once() {
    let take = "Timecode,BlendShapeCount,MouthSmileLeft,EyeLookOutLeft,HeadYaw,LeftEyeYaw,RightEyeYaw\n\
                10:59:59:45.000,61,0,0.5,0.1,-0.3,-0.3\n11:00:00:15.000,0\n11:00:00:45.000,61,0.8,0.5,0.1,-0.3,-0.3\n11:00:00:59.000,0\n";
    let values = played(
        &["l_smile", "r_smile"],
        take,
        "",
        &["l_smile", "r_smile", "head_yaw", "gaze_yaw"],
    );
    assert_near(
        &values,
        &[0.4, 0.0, 0.1_f64.to_degrees(), 0.3_f64.to_degrees()],
    );
}

#[test]
fn open_face_and_py_feat_are_scaled_and_signed() {
    let channels = ["mouthSmile", "head_yaw", "head_pitch", "gaze_yaw"];
    let open_face = "frame, face_id, timestamp, success, gaze_angle_x, gaze_angle_y, pose_Rx, pose_Ry, AU12_r, AU12_c\n\
                     1, 0, 0, 1, 0, 0, 0.1, 0.2, 2, 1\n1, 1, 0, 1, 0, 0, 0, 0, 5, 1\n2, 0, 0.5, 0, 0, 0, 0, 0, 0, 0\n3, 0, 1, 1, 0, 0, 0.1, 0.2, 3, 1\n";
    assert_near(
        &played(&["mouthSmile"], open_face, "", &channels),
        &[
            0.5,
            -0.2_f64.to_degrees(),
            -0.1_f64.to_degrees(),
            0.2_f64.to_degrees(),
        ],
    );
    let py_feat =
        "FaceScore,Pitch,Roll,Yaw,AU01,AU12,happiness,input,frame\n0.9,5,0,10,0,0.3,0.6,a.mp4,0\n";
    assert_near(
        &played(&["mouthSmile"], py_feat, "", &channels),
        &[0.3, -10.0, 5.0, 0.0],
    );
}

#[test]
fn audio2face_and_rhubarb_move_the_jaw() {
    let tracks = [
        r#"{ "exportFps": 1, "facsNames": ["jawOpen"], "weightMat": [[0.1], [1]] }"#,
        "0.00\tX\n0.30\tD\n0.90\tX\n",
        r#"{ "mouthCues": [{ "start": 0, "end": "0.3", "value": "X" }, { "start": "0.3", "end": 0.9, "value": "D" }] }"#,
    ];
    for track in tracks {
        assert_near(&played(&["jawOpen"], track, "", &["jawOpen"]), &[0.55]);
    }
}

#[test]
fn tracks_layer_over_play_and_bad_ones_name_their_line() {
    let folder = Folder::strip(&["a"], "[play]\na = 0.5");
    folder.write("t.csv", "time,a,spare\n0,0.25,x\n");
    assert_near(&folder.weights("t.csv")["a"], &[0.75]);
    assert_eq!(folder.run("check t.csv").1.matches("spare").count(), 1);
    let cases = [
        ("time,a\n0,0\n1,inf\n", "finite"),
        ("time,a\n0,0\n1,x\n", "not a number"),
        ("time,a\n1,0\n0,1\n", "backwards"),
        ("time,a\n0,0\n#REF!,1\n", "not a number"),
        ("time,a\n0,0\n1,0,5\n", "with a point"),
    ];
    for (table, cause) in cases {
        folder.write("t.csv", table);
        folder.fails("check t.csv", &["t.csv:3:", cause]);
    }
}
