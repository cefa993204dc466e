//! The window's sound, as a virtual device gets it.

use std::process::{Command, Stdio};

use crate::desktop::*;
use crate::speech::*;
use crate::support::*;

fn speaking_strip() -> Folder {
    Folder::strip(&["jawOpen"], &format!("[[track]]\nfile = {:?}", line()))
}

/// Only the folder's own sound server can be found.
fn with_own_sound_server<'a>(command: &'a mut Command, folder: &Folder) -> &'a mut Command {
    folder.write("no-cards.conf", "");
    command
        .env("HOME", folder.path(""))
        .env("XDG_RUNTIME_DIR", folder.path(""))
        .env(
            "PULSE_SERVER",
            format!("unix:{}", folder.path("pulse.socket").display()),
        )
        .env("ALSA_CONFIG_PATH", folder.path("no-cards.conf"))
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn with_no_device_it_plays_on_and_says_so_once() {
    let folder = speaking_strip();
    let mut desktop = Desktop::new(&folder);
    desktop.start(with_own_sound_server(&mut folder.command(""), &folder));
    desktop.says("no sound device");
    folder.write(
        "input.toml",
        folder.read("input.toml") + "\n[view]\nbackground = [1, 0, 0]",
    );
    eventually("the edit shows", || {
        desktop.count_pixels(image::Rgb([255, 0, 0])) > 1000
    });
    assert_eq!(desktop.log().matches("no sound device").count(), 1);
}

/// Starts the folder's own sound server, and a recorder that writes what it plays to `file`.
fn start_server(folder: &Folder, file: &str) -> [Process; 2] {
    let start = |program: &str, arguments: &[&str]| {
        let mut command = Command::new(program);
        let command = with_own_sound_server(command.args(arguments), folder);
        command.current_dir(folder.path("")).stderr(Stdio::null());
        Process(command.spawn().unwrap())
    };
    let socket = folder.path("pulse.socket");
    // A server that was killed leaves its socket behind.
    let _ = std::fs::remove_file(&socket);
    let protocol = format!(
        "module-native-protocol-unix auth-anonymous=1 socket={}",
        socket.display()
    );
    let sink = "module-null-sink norewinds=1";
    let options = ["-n", "--exit-idle-time=-1", "-L", sink, "-L", &protocol];
    let server = start("pulseaudio", &options);
    eventually("the server listens", || socket.exists());
    let record = "--raw --format=s16le --channels=1 --rate=16000 --latency-msec=20";
    let record = Vec::from_iter(record.split(' ').chain([file]));
    [start("parec", &record), server]
}

fn is_silent(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

#[test]
#[ignore = "needs Xvfb, xdotool and PulseAudio"]
fn the_sound_comes_back_with_its_server_and_q_quits_without_one() {
    let folder = speaking_strip();
    let is_heard = |file| !is_silent(&std::fs::read(folder.path(file)).unwrap_or_default());
    let server = start_server(&folder, "before.raw");
    let mut desktop = Desktop::new(&folder);
    desktop.start(with_own_sound_server(&mut folder.command(""), &folder));
    eventually("it is heard", || is_heard("before.raw"));
    drop(server);
    desktop.says("the sound device has gone");

    let server = start_server(&folder, "after.raw");
    eventually("it is heard again", || is_heard("after.raw"));
    drop(server);
    desktop.input("key q");
    eventually("it quits", || desktop.exit_status().is_some());
    assert!(desktop.exit_status().unwrap().success());
}

#[test]
#[ignore = "needs Xvfb, xdotool, ffmpeg and PulseAudio"]
fn the_sound_follows_pause_and_seek() {
    let folder = speaking_strip();
    let _server = start_server(&folder, "heard.raw");
    let heard = || std::fs::read(folder.path("heard.raw")).unwrap_or_default();

    let mut desktop = Desktop::new(&folder);
    desktop.start(with_own_sound_server(&mut folder.command(""), &folder));
    eventually("it is heard", || !is_silent(&heard()));
    desktop.input("key space");
    eventually("it falls silent", || {
        heard().rchunks_exact(64_000).next().is_some_and(is_silent)
    });

    // A click halfway along the timeline, which is the middle of the line.
    let before = heard().len() / 2 * 2;
    desktop.input("mousemove 342 730 click 1 key space");
    let after_seek = || {
        Vec::from_iter(
            heard()[before..]
                .chunks(2)
                .skip_while(|sample| is_silent(sample))
                .flatten()
                .copied(),
        )
    };
    eventually("it goes on", || after_seek().len() > 48_000);
    folder.write("part.raw", &after_seek()[..48_000]);
    let part = envelope(&folder, "-f s16le -ar 16000 -i part.raw");
    let offset = offset_of(&part, &envelope(&folder, &format!("-i {}", line())));
    assert!((3.3..4.3).contains(&offset), "{offset}");
}

#[test]
#[ignore = "needs Xvfb, xdotool and PulseAudio"]
fn a_scrub_is_heard_for_a_moment() {
    let folder = speaking_strip();
    let _server = start_server(&folder, "heard.raw");
    let heard = || std::fs::read(folder.path("heard.raw")).unwrap_or_default();
    let falls_silent = || {
        eventually("it falls silent", || {
            heard().rchunks_exact(32_000).next().is_some_and(is_silent)
        });
    };
    let mut desktop = Desktop::new(&folder);
    desktop.start(with_own_sound_server(&mut folder.command(""), &folder));
    eventually("it is heard", || !is_silent(&heard()));
    desktop.input("key space");
    falls_silent();

    let before = heard().len();
    desktop.input("mousemove 70 693 click 1");
    eventually("the scrub is heard", || !is_silent(&heard()[before..]));
    falls_silent();
    let samples = heard()[before..]
        .chunks(2)
        .filter(|sample| !is_silent(sample))
        .count();
    // A grain lasts 0.08 s, which is 1,280 samples.
    assert!((600..1600).contains(&samples), "{samples}");
}
