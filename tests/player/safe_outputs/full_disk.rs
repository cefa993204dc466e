//! A disk that fills leaves the older output as it was. A limit on file size plays the full disk.

use std::process::Command;

use super::{contents, moving_strip, stand_in_for_ffmpeg};
use crate::support::*;

/// Must fail, with no file allowed more than this many blocks of 512 bytes.
fn run_out_of_room(folder: &Folder, blocks: u32, arguments: &str) {
    let player = env!("CARGO_BIN_EXE_player");
    let mut shell = folder.command_of(Command::new("sh"), "-c");
    shell.arg(format!("ulimit -f {blocks}; exec '{player}' {arguments}"));
    let (_, message) = finished(shell.env("MESA_SHADER_CACHE_DISABLE", "true"), 1);
    assert!(message.contains("cannot write"), "{message}");
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn a_video_that_ffmpeg_leaves_unfinished_replaces_nothing() {
    let folder = moving_strip();
    for name in ["a.mp4", "a.webm"] {
        let render = format!("render --to 1 -o out/{name}");
        folder.run(&render);
        let before = contents(&folder, "out");
        for script in [
            r#"trap '' XFSZ; ulimit -f 1; ffmpeg "$@"; exit 0"#,
            r#"ffmpeg "$@"; truncate -s -1 "$out""#,
            "cat >/dev/null",
        ] {
            let mut command = folder.command(&render);
            stand_in_for_ffmpeg(&folder, &mut command, script);
            let (_, message) = finished(&mut command, 1);
            assert!(
                message.contains(&format!("cannot write `out/{name}`")),
                "{message}"
            );
            assert!(contents(&folder, "out") == before, "{name}: {script}");
        }
    }
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn a_set_of_which_no_clip_can_be_written_leaves_the_older_set_whole() {
    let folder = moving_strip();
    folder.run("batch --each targets --clip 0.2,0,0 -o set");
    let before = contents(&folder, "set");
    let mut command = folder.command("batch --each targets --clip 0.3,0,0 -o set");
    stand_in_for_ffmpeg(&folder, &mut command, "cat >/dev/null");
    finished(&mut command, 1);
    assert!(contents(&folder, "set") == before);
}

#[test]
#[ignore = "needs OpenGL"]
fn a_picture_a_gif_or_a_sheet_that_does_not_fit_replaces_nothing() {
    let folder = moving_strip();
    for (command, name) in [
        ("render", "a.ppm"),
        ("render --to 1", "a.gif"),
        ("batch --each targets", "sheet.jpg"),
    ] {
        folder.write(&format!("out/{name}"), "old");
        let before = contents(&folder, "out");
        run_out_of_room(&folder, 1, &format!("{command} -o out/{name}"));
        assert!(contents(&folder, "out") == before, "{name}");
    }
}

#[test]
fn an_obj_that_does_not_fit_leaves_the_older_one_its_materials() {
    let folder = Folder::new();
    let points: String = (0..200).map(|x| format!("v {x} {} 0\n", x % 2)).collect();
    folder.write("a.obj", points + "f 1 2 3\n");
    let scene = |color| format!("[[mesh]]\nfile = 'a.obj'\n[material.a]\ncolor = {color}");
    folder.write("input.toml", scene("[1, 0, 0]"));
    folder.run("export -o out/a.obj");
    let before = contents(&folder, "out");
    assert_eq!(Vec::from_iter(before.keys()), ["a.mtl", "a.obj"]);

    folder.write("input.toml", scene("[0, 0, 1]"));
    run_out_of_room(&folder, 1, "export -o out/a.obj");
    assert!(contents(&folder, "out") == before);
}
