//! Videos that are repeated, resumed or interrupted.

use std::process::{Command, Stdio};

use super::{contents, moving_strip, stand_in_for_ffmpeg};
use crate::desktop::{Process, eventually};
use crate::support::*;

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn the_same_video_has_the_same_bytes_on_any_number_of_processors() {
    let folder = moving_strip();
    ffmpeg(&folder, "-f lavfi -i sine=d=1 line.wav");
    for name in ["a.webm --audio line.wav", "a.mp4 --audio line.wav", "a.gif"] {
        folder.run(&format!("render --to 0.5 --size 128x128 -o first/{name}"));
        let mut again = folder.command(&format!("render --to 0.5 --size 128x128 -o second/{name}"));
        let first_processor = "$(taskset -cp $$ | sed 's/.*: //; s/[-,].*//')";
        let script = format!(r#"exec taskset -c {first_processor} ffmpeg "$@""#);
        stand_in_for_ffmpeg(&folder, &mut again, &script);
        finished(&mut again, 0);
    }
    assert!(contents(&folder, "first") == contents(&folder, "second"));
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn a_resumed_set_makes_a_cut_clip_again_and_keeps_a_whole_one() {
    let folder = moving_strip();
    for format in ["mp4", "webm"] {
        let batch = format!("batch --each targets --clip 0.2,0,0 --format {format} -o {format}");
        folder.run(&batch);
        let whole = contents(&folder, format);
        let clip = &whole[&format!("a.{format}")];
        folder.write(&format!("{format}/a.{format}"), &clip[..clip.len() - 20]);
        let other = folder.path(&format!("{format}/b.{format}"));
        let written = || other.metadata().unwrap().modified().unwrap();
        let before = written();

        folder.run(&format!("{batch} --skip-existing"));
        assert!(contents(&folder, format) == whole);
        assert_eq!(written(), before);
    }
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn an_interrupt_leaves_no_sound_and_stops_an_ffmpeg_that_a_script_started() {
    let folder = moving_strip();
    std::fs::copy(repository("examples/speech.ogg"), folder.path("line.ogg")).unwrap();
    std::fs::create_dir(folder.path("temporary")).unwrap();
    let mut render = folder.command("render line.ogg -o out/a.mp4");
    stand_in_for_ffmpeg(
        &folder,
        &mut render,
        "sleep 100 & echo $! >id.new; mv id.new id; wait",
    );
    render.env("TMPDIR", folder.path("temporary"));
    let mut player = Process(render.stderr(Stdio::null()).spawn().unwrap());
    eventually("ffmpeg starts", || folder.path("id").exists());
    assert_eq!(folder.names("temporary").len(), 1);

    finished(Command::new("kill").arg(player.0.id().to_string()), 0);
    player.0.wait().unwrap();
    assert_eq!(
        [folder.names("out"), folder.names("temporary")].concat(),
        [""; 0]
    );
    // A process that has ended has no command line, even before it is reaped.
    let command_line = format!("/proc/{}/cmdline", folder.read("id").trim());
    eventually("the script's child ends", || {
        std::fs::read(&command_line).unwrap_or_default().is_empty()
    });
}
