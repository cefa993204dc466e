//! Sounds and videos that ffmpeg writes, some with a few bytes changed as other programs would.

use std::f64::consts::TAU;

use super::waves::*;
use crate::speech::{line, wav};
use crate::support::*;

const PICTURE: &str = "-f lavfi -i color=s=16x16:r=5:d=1";

/// A rising tone, of which no two moments are alike.
fn sweep(seconds: f64) -> f32 {
    (0.4 * (TAU * seconds * (200.0 + 120.0 * seconds)).sin()) as f32
}

/// With five seconds of the sweep in sweep.wav.
fn with_sweep() -> Folder {
    let folder = strip();
    let samples = (0..80_000).map(|index| sweep(f64::from(index) / 16_000.0));
    folder.write("sweep.wav", wav(samples));
    folder
}

fn bytes_of(folder: &Folder, name: &str) -> Vec<u8> {
    std::fs::read(folder.path(name)).unwrap()
}

fn offset_after(bytes: &[u8], name: &[u8]) -> usize {
    let found = bytes.windows(name.len()).rposition(|window| window == name);
    found.unwrap() + name.len()
}

/// The sound of a video of 0.4 s from `from`, in stereo at 8 kHz.
fn heard(folder: &Folder, name: &str, from: f64) -> Vec<[f32; 2]> {
    let span = format!("--from {from} --to {}", from + 0.4);
    folder.run(&format!(
        "render input.toml {name} --size 16x16 --fps 5 {span} -o out.mp4"
    ));
    let bytes = ffmpeg(folder, "-i out.mp4 -vn -ac 2 -ar 8000 -f f32le -");
    let samples = Vec::from_iter(
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|&four| f32::from_le_bytes(four)),
    );
    samples.as_chunks().0[..2400].to_vec()
}

/// At `time`, a video plays the sweep from its own time `expected`, to within 2 ms.
#[track_caller]
fn assert_plays(folder: &Folder, name: &str, time: f64, expected: f64) {
    let heard = heard(folder, name, time);
    let likeness = |shift: i32| {
        let at = |index: usize| sweep(expected + (index as f64 + f64::from(shift)) / 8000.0);
        let products = heard
            .iter()
            .enumerate()
            .map(|(index, [left, _])| left * at(index));
        products.sum::<f32>() / (0.08 * heard.len() as f32)
    };
    let best = (-800..800).max_by(|&a, &b| likeness(a).total_cmp(&likeness(b)));
    let best = best.unwrap();
    assert!(best.abs() <= 16, "{name} is {} ms early", best / 8);
    assert!(likeness(best) > 0.6, "{name}: {}", likeness(best));
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn every_container_plays_from_the_right_place() {
    let folder = with_sweep();
    let picture_first = format!("{PICTURE} -map 1 -map 0 -ar 48000");
    for (options, name) in [
        ("-live 1 -f webm", "live.wav"),
        ("-c:a libvorbis", "vorbis.mka"),
        (picture_first.as_str(), "picture-first.webm"),
        (picture_first.as_str(), "phone.mov"),
        ("-c:a pcm_s24be", "camera.mov"),
        (
            "-movflags frag_keyframe+empty_moov -frag_duration 500000",
            "fragments.mp4",
        ),
        ("-ar 48000 -c:a libopus", "opus.mp4"),
        ("-c:a alac -ar 96000", "lossless.m4a"),
        ("-c:a alac", "lossless.caf"),
        ("-c:a pcm_mulaw", "telephone.caf"),
        ("-c:a pcm_s24le", "wide.w64"),
        ("-c:a libmp3lame", "lame.mp3"),
    ] {
        ffmpeg(&folder, &format!("-i sweep.wav {options} {name}"));
        let (length, warnings) = length_and_warnings(&folder, name);
        assert!((5.0..5.07).contains(&length), "{name}: {length}");
        assert_eq!(warnings, "", "{name}");
        assert_plays(&folder, name, 4.0, 4.0);
    }
    folder.write("piped.caf", ffmpeg(&folder, "-i sweep.wav -f caf -"));
    assert_lasts(&folder, "piped.caf", 5.0);
    ffmpeg(
        &folder,
        "-i sweep.wav -output_ts_offset 9 -c:a flac later.mka",
    );
    assert_lasts(&folder, "later.mka", 5.0);
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn what_was_cut_off_without_encoding_again_does_not_play() {
    let folder = with_sweep();
    for extension in ["mp4", "mov", "ogg"] {
        let name = format!("cut.{extension}");
        ffmpeg(&folder, &format!("-i sweep.wav whole.{extension}"));
        ffmpeg(
            &folder,
            &format!("-ss 2.3 -i whole.{extension} -c copy {name}"),
        );
        assert_plays(&folder, &name, 0.2, 2.5);
    }
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn an_unfinished_download_plays_as_far_as_it_goes() {
    let folder = with_sweep();
    for (options, name) in [("-b:a 64k -vbr off", "part.webm"), ("", "part.aiff")] {
        ffmpeg(&folder, &format!("-i sweep.wav {options} {name}"));
        let whole = bytes_of(&folder, name);
        folder.write(name, &whole[..whole.len() * 4 / 5]);
        let (length, warnings) = length_and_warnings(&folder, name);
        assert!((3.8..4.1).contains(&length), "{name}: {length}");
        assert!(warnings.contains("cut short"), "{name}: {warnings}");
        assert_plays(&folder, name, 3.0, 3.0);
    }
    ffmpeg(&folder, "-i sweep.wav -movflags +faststart index.m4a");
    let whole = bytes_of(&folder, "index.m4a");
    let samples = whole.windows(4).position(|name| name == b"mdat").unwrap();
    folder.write("index.m4a", &whole[..samples + 8]);
    folder.fails("check input.toml index.m4a", &["cut short, at 0.0 s"]);
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn joined_files_play_in_turn_whatever_their_rates_and_channels() {
    let folder = with_sweep();
    for extension in ["wav", "mp3", "flac", "ogg", "opus", "aiff"] {
        let [first, second, name] = ["a", "b", "both"].map(|stem| format!("{stem}.{extension}"));
        ffmpeg(
            &folder,
            &format!("-i sweep.wav -t 1 {first} -ar 48000 -ac 2 {second}"),
        );
        let [first, second] = [first, second].map(|name| bytes_of(&folder, &name));
        folder.write(&name, [&first, &id3v1(), ID3V2, &first, &second].concat());
        assert_lasts(&folder, &name, 7.0);
        assert_plays(&folder, &name, 1.3, 0.3);
        assert_plays(&folder, &name, 5.6, 3.6);
    }
    for extension in ["aac", "m4a", "webm"] {
        let [first, second, name] = ["a", "b", "both"].map(|stem| format!("{stem}.{extension}"));
        ffmpeg(
            &folder,
            &format!("-i sweep.wav -t 1 {first} -ar 48000 -ac 2 {second}"),
        );
        let [first, second] = [first, second].map(|name| bytes_of(&folder, &name));
        folder.write(&name, [&first, ID3V2, &second].concat());
        let (length, warnings) = length_and_warnings(&folder, &name);
        // These are padded to whole packets.
        assert!((6.0..6.1).contains(&length), "{name}: {length}");
        assert_eq!(warnings, "", "{name}");
    }
    let kinds = ["a.wav", "b.mp3", "a.flac"].map(|name| bytes_of(&folder, name));
    folder.write("kinds.wav", kinds.concat());
    assert_lasts(&folder, "kinds.wav", 7.0);
}

#[test]
#[ignore = "needs ffmpeg"]
fn an_mp3_plays_past_its_stated_or_guessed_length() {
    let folder = with_sweep();
    let loud_start = "-f lavfi -i anoisesrc=d=1:r=16000,apad=whole_dur=6";
    ffmpeg(
        &folder,
        &format!("{loud_start} -q:a 0 -write_xing 0 -id3v2_version 0 bare.mp3"),
    );
    let (bare, warnings) = length_and_warnings(&folder, "bare.mp3");
    assert!((6.0..6.15).contains(&bare) && warnings.is_empty(), "{bare}");

    ffmpeg(&folder, "-i sweep.wav summed.mp3");
    let parts = ["summed.mp3", "bare.mp3"].map(|name| bytes_of(&folder, name));
    folder.write("both.mp3", parts.concat());
    assert_lasts(&folder, "both.mp3", 5.0 + bare);
}

/// Puts an atom in the place of the one that has its name. ffmpeg writes the movie's atoms last, so
/// no samples move.
fn with_atom(mut file: Vec<u8>, new: &[u8], parents: &[&[u8]]) -> Vec<u8> {
    let size_at = |file: &[u8], at: usize| u32::from_be_bytes(file[at..at + 4].try_into().unwrap());
    let start = offset_after(&file, &new[4..8]) - 8;
    let old_size = size_at(&file, start);
    for parent in parents {
        let at = offset_after(&file, parent) - 8;
        let size = size_at(&file, at) - old_size + new.len() as u32;
        file[at..at + 4].copy_from_slice(&size.to_be_bytes());
    }
    file.splice(start..start + old_size as usize, new.iter().copied());
    file
}

fn atom(name: &[u8], body: &[u8]) -> Vec<u8> {
    [&(body.len() as u32 + 8).to_be_bytes(), name, body].concat()
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn an_edit_list_says_what_plays_and_when() {
    let folder = with_sweep();
    ffmpeg(&folder, "-i sweep.wav whole.m4a");
    // In milliseconds, and in samples from the start of the encoder's 1,024 of lead-in.
    let edits = [[500, -1], [1000, 1024 + 56_000], [1000, 1024 + 8000]];
    let entries = edits.map(|[length, from]| [length, from, 1 << 16]);
    let numbers = [&[0, 3], entries.as_flattened()].concat();
    let list = Vec::from_iter(numbers.into_iter().flat_map(i32::to_be_bytes));
    let list = atom(b"edts", &atom(b"elst", &list));
    let whole = bytes_of(&folder, "whole.m4a");
    folder.write("edited.m4a", with_atom(whole, &list, &[b"moov", b"trak"]));
    assert_lasts(&folder, "edited.m4a", 2.5);
    assert!(
        heard(&folder, "edited.m4a", 0.0)
            .as_flattened()
            .iter()
            .all(|sample| sample.abs() < 0.001)
    );
    assert_plays(&folder, "edited.m4a", 0.6, 3.6);
    assert_plays(&folder, "edited.m4a", 2.0, 1.0);

    // Not Opus, which ffmpeg 5 writes 6 ms early in a track that starts late.
    for (codec, name) in [("aac", "late.mp4"), ("flac", "late.mkv")] {
        let sound = format!("-itsoffset 0.5 -i sweep.wav -ar 48000 -c:a {codec}");
        ffmpeg(&folder, &format!("{PICTURE} {sound} {name}"));
        assert_plays(&folder, name, 3.0, 2.5);
    }
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn apples_tag_gives_the_lead_in_and_a_track_may_count_in_any_ticks() {
    let folder = with_sweep();
    ffmpeg(
        &folder,
        "-i sweep.wav -af adelay=1088S -use_editlist 0 bare.m4a",
    );
    let tag = [
        atom(b"mean", b"\0\0\0\0com.apple.iTunes"),
        atom(b"name", b"\0\0\0\0iTunSMPB"),
        atom(
            b"data",
            b"\0\0\0\x01\0\0\0\0 00000000 00000840 00000000 0000000000013880",
        ),
    ];
    let tags = atom(b"ilst", &atom(b"----", &tag.concat()));
    let bare = bytes_of(&folder, "bare.m4a");
    folder.write(
        "apple.m4a",
        with_atom(bare, &tags, &[b"moov", b"udta", b"meta"]),
    );
    assert_plays(&folder, "apple.m4a", 1.0, 1.0);

    ffmpeg(&folder, "-i sweep.wav whole.m4a");
    let mut file = bytes_of(&folder, "whole.m4a");
    // The timescale and the length, the lead-in, and the durations of the two runs of packets.
    for (name, offset) in [
        (b"mdhd", 12),
        (b"mdhd", 16),
        (b"elst", 12),
        (b"stts", 12),
        (b"stts", 20),
    ] {
        let at = offset_after(&file, name) + offset;
        let ticks = u32::from_be_bytes(file[at..at + 4].try_into().unwrap());
        file[at..at + 4].copy_from_slice(&(3 * ticks).to_be_bytes());
    }
    folder.write("ticks.m4a", file);
    assert_plays(&folder, "ticks.m4a", 4.0, 4.0);
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn a_gap_in_a_recording_is_silence() {
    let folder = with_sweep();
    ffmpeg(
        &folder,
        "-i sweep.wav -af asetpts=PTS+gte(T\\,1)*3/TB -c:a flac -frame_size 1600 muted.mka",
    );
    assert_lasts(&folder, "muted.mka", 8.0);
    assert_plays(&folder, "muted.mka", 7.0, 4.0);
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn surround_sound_is_mixed_as_ffmpeg_mixes_it() {
    let folder = strip();
    let pitches = [300.0, 500.0, 700.0, 100.0, 900.0, 1100.0];
    let tones = pitches.map(|hertz| format!("0.4*sin(2*PI*{hertz}*t)"));
    let source = format!("-f lavfi -i aevalsrc={}:c=5.1:s=48000:d=1", tones.join("|"));
    let gains = [
        [0.414, 0.0],
        [0.0, 0.414],
        [0.293; 2],
        [0.0; 2],
        [0.293, 0.0],
        [0.0, 0.293],
    ];
    for (options, name) in [
        ("", "six.opus"),
        ("", "six.flac"),
        ("", "six.wav"),
        ("-c:a pcm_s16le", "six.mka"),
    ] {
        ffmpeg(&folder, &format!("{source} {options} {name}"));
        let frames = heard(&folder, name, 0.3);
        for (hertz, gains) in pitches.into_iter().zip(gains) {
            for side in 0..2 {
                let part = |wave: fn(f64) -> f64| -> f64 {
                    let product = |(index, frame): (usize, &[f32; 2])| {
                        f64::from(frame[side]) * wave(TAU * hertz * index as f64 / 8000.0)
                    };
                    frames.iter().enumerate().map(product).sum()
                };
                let gain = part(f64::sin).hypot(part(f64::cos)) / (0.2 * frames.len() as f64);
                assert!(
                    (gain - gains[side]).abs() < 0.04,
                    "{name}, {hertz} Hz: {gain}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn an_inverted_or_empty_channel_does_not_hide_the_voice() {
    let folder = strip();
    let jaw = |right: &str| {
        ffmpeg(
            &folder,
            &format!("-i {} -t 2 -af pan=stereo|c0=c0|c1={right} a.wav", line()),
        );
        folder
            .weights("input.toml a.wav")
            .remove("jawOpen")
            .unwrap()
    };
    let plain = jaw("c0");
    assert!(plain.iter().any(|&weight| weight > 0.2));
    for right in ["-1*c0", "-0.8*c0", "0*c0"] {
        let differences = jaw(right)
            .into_iter()
            .zip(&plain)
            .map(|(a, b)| (a - b).abs());
        assert!(
            differences.sum::<f64>() < 0.02 * plain.len() as f64,
            "{right}"
        );
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn what_is_not_decoded_is_named() {
    let folder = with_sweep();
    for (options, name, cause) in [
        ("-ac 6", "six.m4a", "AAC with more than two channels"),
        ("-ac 6 -c:a pcm_s16le", "six.mov", "more than two channels"),
        ("-c:a ac3 -ar 48000", "dolby.mp4", "AC-3"),
        ("-c:a eac3 -ar 48000", "dolby.mkv", "E-AC-3"),
        ("-c:a libspeex", "speex.ogg", "Speex"),
    ] {
        ffmpeg(&folder, &format!("-i sweep.wav -t 1 {options} {name}"));
        folder.fails(&format!("check input.toml {name}"), &[cause, "ffmpeg -i"]);
    }
    for name in ["mute.mov", "mute.webm", "mute.ogv"] {
        ffmpeg(&folder, &format!("{PICTURE} {name}"));
        folder.fails(
            &format!("check input.toml {name}"),
            &["video with no sound track"],
        );
    }
    ffmpeg(&folder, "-i sweep.wav -t 1 -ac 6 -ar 48000 six.ogg");
    let (_, warnings) = length_and_warnings(&folder, "six.ogg");
    assert!(warnings.contains("mixed wrongly"));
    ffmpeg(&folder, "-i sweep.wav -map 0 -map 0 two.mka");
    assert!(
        length_and_warnings(&folder, "two.mka")
            .1
            .contains("2 sound tracks")
    );

    // AAC-LC at 16 kHz, and the two ways of saying that SBR doubles that.
    ffmpeg(&folder, "-i sweep.wav plain.m4a");
    let mut file = bytes_of(&folder, "plain.m4a");
    let end = offset_after(&file, b"\x14\x08\x56\xe5\x00");
    for config in [b"\x2c\x0a\x88\0\0", b"\x14\x08\x56\xe5\xa8"] {
        file[end - 5..end].copy_from_slice(config);
        folder.write("high.m4a", &file);
        let (length, warnings) = length_and_warnings(&folder, "high.m4a");
        assert!((5.0..5.07).contains(&length) && warnings.contains("HE-AAC"));
    }
}
