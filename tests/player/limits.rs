//! Inputs that ask for too much are refused before the memory is taken, and large ones still load.

use std::process::Command;

use crate::support::*;

/// Runs with 4 GB of addresses, so that a missing check ends in an abort.
fn is_refused(folder: &Folder, arguments: &str, cause: &str) {
    let mut shell = Command::new("sh");
    shell
        .args(["-c", "ulimit -v 4000000; exec \"$0\" \"$@\""])
        .arg(env!("CARGO_BIN_EXE_player"))
        // Each thread would take addresses of its own.
        .env("RAYON_NUM_THREADS", "2");
    let (_, message) = finished(&mut folder.command_of(shell, arguments), 1);
    assert!(message.contains(cause), "{arguments}: {message}");
}

fn ply_header(vertex_count: usize) -> String {
    format!(
        "ply\nformat binary_little_endian 1.0\nelement vertex {vertex_count}\n\
         property float x\nproperty float y\nproperty float z\n\
         element face 1\nproperty list uint int vertex_indices\nend_header\n"
    )
}

#[test]
fn a_ply_is_not_believed_about_its_size() {
    let folder = Folder::new();
    folder.write("many.ply", ply_header(10_000_001));
    is_refused(&folder, "check many.ply", "the limit is 10000000");
    let endless_face = [ply_header(3).as_bytes(), &[0; 36], &[0xf0; 4]].concat();
    folder.write("long.ply", endless_face);
    is_refused(&folder, "check long.ply", "ends before the last");
}

#[test]
fn a_ktx2_is_not_believed_about_its_size() {
    const WIDTH_AND_HEIGHT: std::ops::Range<usize> = 20..28;
    let folder = Folder::new();
    let mut bytes = std::fs::read(repository("tests/fixtures/quarters-uastc.ktx2")).unwrap();
    bytes[WIDTH_AND_HEIGHT].copy_from_slice(&100_000_u32.to_le_bytes().repeat(2));
    folder.write("huge.ktx2", bytes);
    folder.write(
        "a.obj",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n",
    );
    folder.write(
        "input.toml",
        "[[mesh]]\nfile = 'a.obj'\ntexture = 'huge.ktx2'",
    );
    is_refused(&folder, "check", "the limit is 16384");
}

#[test]
fn a_wav_with_more_channels_than_its_mask_can_hold_is_refused() {
    const CHANNEL_COUNT: std::ops::Range<usize> = 22..24;
    let folder = Folder::strip(&["jawOpen"], "");
    let mut bytes = b"RIFF\x44\0\0\0WAVEfmt \x28\0\0\0\xfe\xff\x02\0\x40\x1f\0\0\0\xfa\0\0\x08\0\x20\0\
        \x16\0\x20\0\x03\0\0\0\x03\0\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71data\x08\0\0\0\0\0\0\0\0\0\0\0"
        .to_vec();
    folder.write("stereo.wav", &bytes);
    folder.run("check input.toml stereo.wav");
    bytes[CHANNEL_COUNT].copy_from_slice(&576_u16.to_le_bytes());
    folder.write("many.wav", bytes);
    is_refused(&folder, "check input.toml many.wav", "cannot be read");
}

#[test]
fn a_chain_of_extends_has_an_end() {
    let folder = Folder::strip(&["a"], "");
    for link in 0..300 {
        folder.write(
            &format!("{link}.toml"),
            format!("extends = '{}.toml'", link + 1),
        );
    }
    folder.write("300.toml", "extends = 'input.toml'");
    folder.run("check 100.toml");
    is_refused(&folder, "check 0.toml", "the limit is 256");
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn clips_and_videos_that_would_never_end_are_refused() {
    let folder = Folder::strip(&["jawOpen"], "");
    std::fs::copy(repository("examples/speech.ogg"), folder.path("line.ogg")).unwrap();
    for (arguments, cause) in [
        ("batch --each emotions --clip 1e9,0,0 -o set", "frames"),
        (
            "batch --each emotions --clip 1,0,0 --fps 1e12 -o set",
            "frames",
        ),
        (
            "render input.toml line.ogg --fps 0.000001 -o slow.mp4",
            "minutes of sound",
        ),
    ] {
        folder.fails(arguments, &[cause, "the limit is"]);
    }
}

#[test]
fn a_transcript_past_its_limit_is_left_out() {
    let folder = Folder::strip(&["jawOpen"], "");
    std::fs::copy(repository("examples/speech.ogg"), folder.path("line.ogg")).unwrap();
    folder.write("novel.txt", "mama papa ".repeat(1_000_000));
    let (_, warnings) = folder.run("check input.toml line.ogg --transcript novel.txt");
    assert!(
        warnings.contains("the transcript does not fit"),
        "{warnings}"
    );
}

#[test]
fn a_thousand_scans_of_one_smile_load() {
    let names: Vec<String> = (0..1000).map(|scan| format!("smile_{scan}")).collect();
    let folder = Folder::strip(&Vec::from_iter(names.iter().map(String::as_str)), "");
    let points = folder.points("--set smile_999=0.5");
    assert!(points.iter().all(|point| point.z == 0.5), "{points:?}");
}
