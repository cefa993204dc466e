//! WAV files that the tests write byte by byte.

use crate::speech::wav;
use crate::support::*;

pub fn strip() -> Folder {
    Folder::strip(&["jawOpen"], "")
}

/// The seconds that a sound lasts as a track, to 10 ms, and the warnings that are about its file.
pub fn length_and_warnings(folder: &Folder, name: &str) -> (f64, String) {
    let (_, notes) = folder.run(&format!("export input.toml {name} --fps 100 -o out.csv"));
    let frame_count = folder.read("out.csv").lines().count() - 1;
    let is_of_file = |line: &&str| line.starts_with("warning") && !line.contains("no speech");
    let warnings = notes.lines().filter(is_of_file).collect();
    (frame_count as f64 / 100.0, warnings)
}

#[track_caller]
pub fn assert_lasts(folder: &Folder, name: &str, seconds: f64) {
    let (length, warnings) = length_and_warnings(folder, name);
    assert!((length - seconds).abs() < 0.011, "{name}: {length}");
    assert_eq!(warnings, "", "{name}");
}

fn tone(seconds: f64) -> Vec<u8> {
    wav((0..(seconds * 16_000.0) as usize).map(|index| (index as f32 * 0.1).sin() * 0.3))
}

fn with_sizes(mut file: Vec<u8>, whole: u32, data: u32) -> Vec<u8> {
    file[4..8].copy_from_slice(&whole.to_le_bytes());
    file[40..44].copy_from_slice(&data.to_le_bytes());
    file
}

pub const ID3V2: &[u8] = b"ID3\x04\0\0\0\0\0\x0fTIT2\0\0\0\x05\0\0\x03Line";

pub fn id3v1() -> Vec<u8> {
    [&b"TAG"[..], &[b' '; 125]].concat()
}

#[test]
fn a_streamed_wav_plays_to_its_end_and_joined_ones_play_in_turn() {
    let folder = strip();
    for (whole, data) in [
        (32_036, 32_000),
        (36, 0),
        (0, 0),
        (0x7fff_ffff, 0x7fff_ffff),
        (0x7fff_f024, 0x7fff_f000),
        (u32::MAX, u32::MAX),
    ] {
        println!("{data:x}");
        let one = with_sizes(tone(1.0), whole, data);
        folder.write("one.wav", &one);
        assert_lasts(&folder, "one.wav", 1.0);
        folder.write("three.wav", [&one, &id3v1(), ID3V2, &one, &one].concat());
        assert_lasts(&folder, "three.wav", 3.0);
    }
}

#[test]
fn chunks_after_the_samples_are_no_sound_but_more_samples_are() {
    let folder = strip();
    let picture = [&b"_PMX"[..], &40_000_u32.to_le_bytes(), &[7; 40_000]].concat();
    folder.write("tagged.wav", [tone(1.0), picture].concat());
    assert_lasts(&folder, "tagged.wav", 1.0);

    folder.write("stale.wav", with_sizes(tone(2.0), 16_036, 16_000));
    let (length, warnings) = length_and_warnings(&folder, "stale.wav");
    assert_eq!(length, 2.0);
    assert!(warnings.contains("says 0.5 s, but it holds 2.0 s"));
}

#[test]
fn rf64_and_bw64_give_their_size_in_a_chunk_of_its_own() {
    let folder = strip();
    let sizes = [0, 32_000, 16_000].map(u64::to_le_bytes);
    let rest = &with_sizes(tone(1.0), 0, u32::MAX)[12..];
    let notes = [&b"axml"[..], &9000_u32.to_le_bytes(), &[b' '; 9000]].concat();
    for name in [b"RF64", b"BW64"] {
        let header = b"\xff\xff\xff\xffWAVEds64\x1c\0\0\0";
        let file = [
            &name[..],
            header,
            sizes.as_flattened(),
            &[0; 4],
            rest,
            &notes,
        ];
        folder.write("long", file.concat());
        assert_lasts(&folder, "long", 1.0);
    }
}

#[test]
fn a_container_that_is_not_read_is_named_with_a_command_that_converts_it() {
    let folder = strip();
    for (head, kind) in [
        (&b"#!AMR\n"[..], "AMR"),
        (b"\0\0\0\x6bmdat", "QuickTime"),
        (b"RIFF\0\x01\0\0AVI LIST", "an AVI video"),
        (b"\x30\x26\xb2\x75\x8e\x66\xcf\x11", "Windows Media"),
    ] {
        folder.write("memo.wav", [head, &[0; 99]].concat());
        let command = "ffmpeg -i memo.wav -vn -ac 2 memo-converted.wav";
        folder.fails("check input.toml memo.wav", &[kind, command]);
    }
    for rest in [b"\0\0\0\0mdat....", b"\0\0\x10\0moov...."] {
        folder.write(
            "memo.m4a",
            [&b"\0\0\0\x10ftypM4A \0\0\0\0"[..], rest].concat(),
        );
        folder.fails("check input.toml memo.m4a", &["not finished"]);
    }
}

#[test]
fn what_has_no_header_is_told_from_text_and_from_nothing() {
    let folder = strip();
    folder.write("line.pcm", &tone(0.1)[44..]);
    let command = "ffmpeg -f s16le -ar 24000 -ac 1 -i line.pcm line-converted.wav";
    folder.fails("check input.toml line.pcm", &["no header", command]);
    folder.write("line.mp3", "{\n  \"error\": \"no credit\"\n}\n");
    folder.fails("check input.toml line.mp3", &["it is text", "no credit"]);
    folder.write("line.mp3", ID3V2);
    folder.fails("check input.toml line.mp3", &["it is empty"]);
}
