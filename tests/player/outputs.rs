//! Videos, batches, and files that appear whole or not at all.

use std::process::Command;

use crate::support::*;

const MOVING: &str = "[play]\na = { wave = 'sine', period = 2 }\n[view]\nsize = [65, 48]";

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn videos_have_the_right_length_rate_and_sound() {
    let folder = Folder::strip(&["a"], MOVING);
    finished(
        Command::new("ffmpeg")
            .args("-v error -f lavfi -i sine=d=1".split(' '))
            .arg(folder.path("-a b.wav")),
        0,
    );
    for (name, streams) in [("a.mp4", 2), ("a.webm", 2), ("a.gif", 1)] {
        let mut render = folder.command(&format!("render --fps 25 -o {name}"));
        finished(render.args((streams == 2).then_some("--audio=-a b.wav")), 0);
        let report = probe(&folder, name);
        let video = &report["streams"][0];
        assert_eq!(
            (
                video["nb_read_frames"].as_str(),
                video["r_frame_rate"].as_str()
            ),
            (Some("50"), Some("25/1")),
            "{name}"
        );
        assert_eq!(report["streams"].as_array().unwrap().len(), streams);
        let duration = report["format"]["duration"].as_str().unwrap();
        let seconds: f64 = duration.parse().unwrap();
        assert!((seconds - 2.0).abs() < 0.05, "{name}: {seconds}");
    }
    let before = folder.names("");
    assert!(
        finished(folder.command("render -o b.mp4").env("PATH", ""), 1)
            .1
            .contains("need ffmpeg")
    );
    folder.fails("render -o b.mp4 --audio strip.obj", &["ffmpeg"]);
    assert_eq!(folder.names(""), before);
}

/// What ffprobe says of a video. Its first stream is the picture.
fn probe(folder: &Folder, name: &str) -> serde_json::Value {
    let arguments = format!("-v error -count_frames -show_streams -show_format -of json {name}");
    let (report, _) = finished(
        &mut folder.command_of(Command::new("ffprobe"), &arguments),
        0,
    );
    serde_json::from_str(&report).unwrap()
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn a_video_lasts_as_long_as_its_sound_unless_it_is_told_when_to_stop() {
    let folder = Folder::strip(&["a"], MOVING);
    ffmpeg(&folder, "-f lavfi -i sine=d=3.05 line.wav");
    for (flags, frames) in [("", "31"), ("--from 2.5", "6"), ("--to 1", "10")] {
        folder.run(&format!(
            "render --audio line.wav --fps 10 {flags} -o a.mp4"
        ));
        assert_eq!(
            probe(&folder, "a.mp4")["streams"][0]["nb_read_frames"],
            frames,
            "{flags}"
        );
    }
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn a_video_keeps_its_rate_its_colour_tags_and_its_odd_edges() {
    let folder = Folder::strip(&["a"], "[view]\nbackground = [1, 0, 0]");
    for name in ["a.mp4", "a.webm"] {
        folder.run(&format!(
            "render --size 301x301 --to 1 --fps 30000/1001 -o {name}"
        ));
        let report = probe(&folder, name);
        let stream = &report["streams"][0];
        let facts = [
            "r_frame_rate",
            "color_space",
            "color_primaries",
            "color_transfer",
        ]
        .map(|key| stream[key].as_str());
        assert_eq!(
            facts,
            ["30000/1001", "bt709", "bt709", "iec61966-2-1"].map(Some),
            "{name}"
        );
        ffmpeg(&folder, &format!("-i {name} -frames:v 1 frame.png"));
        let frame = folder.picture("frame.png");
        assert_eq!(frame.dimensions(), (302, 302));
        for pixel in [
            frame.get_pixel(301, 20),
            frame.get_pixel(20, 301),
            frame.get_pixel(301, 301),
        ] {
            assert!(
                matches!(pixel.0, [250..=255, 0..=5, 0..=5]),
                "{name}: {pixel:?}"
            );
        }
    }
}

#[test]
fn an_export_that_the_scene_would_read_says_so() {
    let folder = Folder::strip(&["a"], "");
    assert_eq!(folder.run("export -o beside.obj").1, "");
    assert_eq!(folder.run("export -o shapes/take.csv").1, "");
    assert!(
        folder
            .run("export --set a=0.5 -o shapes/half.obj")
            .1
            .contains("will become a target")
    );

    // All of its meshes together fit none of them.
    let (_, message) = Folder::demo().run("export data -o data/shapes/all.obj");
    assert!(
        message.contains("will become a target") && message.contains("will not load"),
        "{message}"
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn a_png_can_have_a_clear_background() {
    let folder = Folder::strip(&["a"], MOVING);
    folder.run("render --transparent -o a.png");
    let picture = image::open(folder.path("a.png")).unwrap().into_rgba8();
    assert_eq!(
        (picture.get_pixel(0, 0)[3], picture.get_pixel(32, 24)[3]),
        (0, 255)
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn a_batch_is_the_product_of_its_factors_and_shards_give_the_same_bytes() {
    let folder = Folder::demo();
    let batch = "batch data --each emotions --vary intensity=0.2:1:0.2 --vary head_yaw=-30,0,30 --size 48x48";
    folder.run(&format!("{batch} -o whole"));
    let names = folder.names("whole");
    assert_eq!(names.len(), 7 * 5 * 3 + 2);
    assert_eq!(
        folder.picture("whole/sad_intensity=0.6_head_yaw=-30.png"),
        folder.render("data --rest --set sad=0.6 --set head_yaw=-30 --size 48x48")
    );
    let manifest = folder.read("whole/manifest.csv");
    let row = |first: &str| {
        manifest
            .lines()
            .find(|line| line.starts_with(first))
            .unwrap()
            .split(',')
    };
    let cells: std::collections::HashMap<_, _> = row("file")
        .zip(row("sad_intensity=0.6_head_yaw=-30.png"))
        .collect();
    assert_eq!(
        [
            "emotion",
            "intensity",
            "head_yaw",
            "AU15",
            "mouthFrownLeft",
            "happy"
        ]
        .map(|name| cells[name]),
        ["sad", "0.6", "-30", "0.6", "0.6", "0"]
    );

    folder.run(&format!("{batch} -o parts --shard 2/3"));
    assert_eq!(folder.names("parts").len(), 35 + 2);
    folder.write(&format!("parts/{}", names[0]), "kept");
    folder.run(&format!("{batch} -o parts --skip-existing"));
    folder.fails(
        &format!("{batch} -o parts --skip-existing --set AU4=1"),
        &["other settings"],
    );
    let bytes = |folder_name: &str, name: &String| {
        std::fs::read(folder.path(folder_name).join(name)).unwrap()
    };
    assert!(
        names[1..]
            .iter()
            .all(|name| bytes("whole", name) == bytes("parts", name))
            && bytes("parts", &names[0]) == b"kept"
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn names_cannot_become_formulas_and_a_sheet_is_one_picture() {
    let folder = Folder::strip(&["=cmd", "b"], "");
    folder.run("batch --each targets --size 40x30 --format ppm -o out");
    assert_eq!(
        folder.names("out"),
        ["_=cmd.ppm", "b.ppm", "manifest.csv", "record.json"]
    );
    assert!(!folder.read("out/manifest.csv").contains(",=cmd"));
    folder.run("batch --each targets --vary head_yaw=0,20,40 --size 40x30 -o sheet.png");
    assert_eq!(
        folder.picture("sheet.png").dimensions(),
        (3 * 40, 2 * (30 + 14))
    );
}

#[test]
#[cfg(unix)]
fn an_interrupt_a_full_disk_or_a_closed_pipe_leaves_no_half_file_and_no_panic() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Stdio;

    use crate::desktop::eventually;

    const SIGINT: i32 = 2;
    let folder = Folder::demo();
    let long_export = "export data --to 30000 -o out/long.csv";
    folder.write("out/long.csv", "old");
    let mut player = folder
        .heeding_signals(&folder.command(long_export))
        .spawn()
        .unwrap();
    eventually("the draft appears", || folder.names("out").len() == 2);
    finished(
        Command::new("sh").args(["-c", &format!("kill -INT {}", player.id())]),
        0,
    );
    assert_eq!(player.wait().unwrap().signal(), Some(SIGINT));

    // A limit on file size fails a write as a full disk does.
    let limited = format!(
        "trap '' XFSZ; ulimit -f 8; exec '{}' export data --to 10 -o out/long.csv",
        env!("CARGO_BIN_EXE_player")
    );
    assert!(
        finished(
            Command::new("sh")
                .args(["-c", &limited])
                .current_dir(folder.path("")),
            1
        )
        .1
        .contains("cannot write")
    );
    assert_eq!(
        (folder.names("out"), folder.read("out/long.csv")),
        (vec!["long.csv".to_owned()], "old".to_owned())
    );
    folder.fails("export data -o out/long.csv/inside.obj", &["cannot write"]);

    let mut player = folder
        .command("check data")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    drop(player.stdout.take());
    assert!(player.wait().unwrap().success());
}

#[test]
fn an_obj_with_a_space_in_its_name_leaves_its_neighbours_mtl_alone() {
    let folder = Folder::strip(&["a"], "[material.strip]\ncolor = [1, 0, 0]");
    folder.write(
        "blue.toml",
        folder.read("input.toml").replace("1, 0, 0", "0, 0, 1"),
    );
    finished(folder.command("export -o").arg("my face.obj"), 0);
    folder.run("export blue.toml -o my_face.obj");
    assert!(
        folder
            .read("my face.obj")
            .contains("mtllib my_face.obj.mtl")
    );
    assert!(folder.read("my_face.obj.mtl").contains("Kd 1 0 0"));
    finished(folder.command("export -o").arg("my face.obj"), 0);
    assert!(folder.read("my_face.mtl").contains("Kd 0 0 1"));
}
