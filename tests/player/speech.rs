//! Lip sync from a sound: the line in examples/, in many forms, and sounds that are no speech.

use std::path::Path;

use facs_player::{Overrides, PosedMesh, Scene};

use crate::support::*;

/// Seconds at which the line has a p, a b or an m, by PocketSphinx's alignment.
const CLOSURES: [f64; 11] = [0.33, 0.52, 2.0, 2.24, 2.8, 3.67, 4.79, 5.3, 5.6, 6.0, 6.47];
/// How many of those may be missed without a transcript. The tests on the corpus measure the rate.
const MISSED_BY_EAR: usize = 4;
/// Seconds at which the line has an open vowel.
const VOWELS: [f64; 2] = [1.2, 2.97];

pub fn line() -> String {
    repository("examples/speech.ogg").display().to_string()
}

/// Measures the gap on the midline between the lips of a scene's first mesh, which is in centimetres.
pub struct Lips {
    scene: Scene,
    /// The edges that cross the midline at the front of the mouth: of the upper lip, and of the lower.
    edges: [Vec<[u32; 2]>; 2],
}

impl Lips {
    /// `mouth` is the height of the lips' line and the depth of their front.
    pub fn new(scene_file: &Path, mouth: [f32; 2]) -> Self {
        let scene = Scene::load(scene_file).unwrap();
        let skin = |jaw| crate::borrow::posed(&scene, "AU27", jaw).swap_remove(0);
        let shut = skin(0.0);
        let open = skin(1.0);
        let mut edges = [Vec::new(), Vec::new()];
        for &[a, b, c] in &shut.triangles {
            for edge in [[a, b], [b, c], [c, a]] {
                let [from, to] = edge.map(|vertex| shut.positions[vertex as usize]);
                let is_at_lips = (from[1] - mouth[0]).abs() < 0.8 && from[2] > mouth[1] - 0.9;
                if is_at_lips && from[0] < 0.01 && to[0] >= 0.01 {
                    let drop = from[1] - open.positions[edge[0] as usize][1];
                    edges[usize::from(drop > 1.0)].push(edge);
                }
            }
        }
        assert!(edges.iter().all(|lip| lip.len() > 2));
        Self { scene, edges }
    }

    pub fn of_bundled_head(folder: &Folder) -> Self {
        Self::new(&folder.path("input.toml"), [-5.45, 8.5])
    }

    pub fn gap_in_millimetres(&self, time: f64) -> f32 {
        let pose = self.scene.pose(time, &Overrides::default()).unwrap();
        let skin = pose.meshes().swap_remove(0);
        let [upper, lower] = [0, 1].map(|lip| {
            self.edges[lip]
                .iter()
                .map(|&edge| height_at_midline(&skin, edge))
        });
        10.0 * (upper.fold(f32::MAX, f32::min) - lower.fold(f32::MIN, f32::max))
    }

    /// At any of 100 frames a second from `from` to `to`.
    pub fn meet(&self, from: f64, to: f64) -> bool {
        let frames = (from * 100.0).ceil() as i64..=(to * 100.0).floor() as i64;
        frames
            .into_iter()
            .any(|frame| self.gap_in_millimetres(frame as f64 / 100.0) < 1.0)
    }
}

fn height_at_midline(skin: &PosedMesh, edge: [u32; 2]) -> f32 {
    let [from, to] = edge.map(|vertex| skin.positions[vertex as usize]);
    from[1] + (to[1] - from[1]) * (-from[0] / (to[0] - from[0])).clamp(0.0, 1.0)
}

#[track_caller]
fn assert_speaks_the_line(folder: &Folder, delay: f64, most_missed: usize) {
    let lips = Lips::of_bundled_head(folder);
    let mut missed = CLOSURES.to_vec();
    missed.retain(|time| !lips.meet(time + delay - 0.04, time + delay + 0.04));
    assert!(missed.len() <= most_missed, "open at {missed:?}");
    for time in VOWELS.map(|time| time + delay) {
        assert!(lips.gap_in_millimetres(time) > 5.0, "shut at {time}");
    }
}

fn head_speaking(file: &str, more: &str) -> Folder {
    Folder::head(&format!("[[track]]\nfile = {file:?}\n{more}"))
}

/// Mono, 16 bits, 16 kHz.
pub fn wav(samples: impl Iterator<Item = f32>) -> Vec<u8> {
    let data: Vec<u8> = samples
        .flat_map(|sample| ((sample * 32767.0) as i16).to_le_bytes())
        .collect();
    let length = data.len() as u32;
    let format = [16, 1 | 1 << 16, 16_000, 32_000, 2 | 16 << 16].map(u32::to_le_bytes);
    [
        b"RIFF",
        &(length + 36).to_le_bytes(),
        &b"WAVEfmt "[..],
        format.as_flattened(),
        b"data",
        &length.to_le_bytes(),
        &data,
    ]
    .concat()
}

#[test]
fn the_lips_meet_on_p_b_and_m_through_any_emotion() {
    let words = format!("transcript = {:?}", repository("examples/speech.txt"));
    for (more, delay) in [
        ("", 0.0),
        ("start = 2\n[play]\nAU12 = 1\nAU25 = 1", 2.0),
        ("[play]\nsurprise = 1", 0.0),
    ] {
        assert_speaks_the_line(
            &head_speaking(&line(), &format!("{words}\n{more}")),
            delay,
            0,
        );
    }
    let lips = Lips::of_bundled_head(&head_speaking(&line(), ""));
    assert!(lips.meet(0.0, 0.0) && lips.meet(20.0, 20.0));
}

#[test]
fn a_transcript_takes_any_word_and_is_dropped_if_it_is_of_another_sound() {
    let words = Folder::new();
    let transcript = format!("transcript = {:?}", words.path("words.txt"));
    let folder = head_speaking(&line(), &transcript);
    let text = std::fs::read_to_string(repository("examples/speech.txt")).unwrap();
    let odd = text
        .replace("could", "kúhd")
        .replace("first", "1st")
        .replace(" a ", " 一 ");
    for text in [text, odd] {
        words.write("words.txt", text);
        assert_eq!(folder.run("check").1, "");
        assert_speaks_the_line(&folder, 0.0, 0);
    }
    words.write(
        "words.txt",
        "The quick red fox trots over thirty lazy dogs, and then it is gone for good.",
    );
    assert!(folder.run("check").1.contains("does not fit"));
    assert_speaks_the_line(&folder, 0.0, MISSED_BY_EAR);

    folder.fails("check --transcript input.toml", &["one sound file"]);
    let cues = repository("examples/speech.tsv");
    head_speaking(cues.to_str().unwrap(), &transcript)
        .fails("check", &["input.toml:4", "goes with a sound"]);
}

#[test]
fn solo_leaves_out_the_scenes_own_performance_but_not_who_it_is() {
    let folder = Folder::head(
        "[play]\nidentity = 2\nsad = 1\n[sequence]\nsteps = [{ pose = 'AU9', hold = 60 }]",
    );
    let weights = folder.weights(&format!("input.toml {} --solo", line()));
    assert!(weights["time"].len() < 300);
    assert_eq!(weights["identity"][0], 2.0);
    assert_eq!(
        [weights["browInnerUp"][9], weights["noseSneerLeft"][9]],
        [0.0, 0.0]
    );
    assert!(weights["jawOpen"].iter().any(|&weight| weight > 0.2));
    finished(&mut folder.command("check --solo"), 2);
}

#[test]
fn gestures_are_off_unless_asked_for() {
    let most = |more: &str, target: &str| {
        let weights = head_speaking(&line(), more).weights("--fps 100");
        weights[target].iter().copied().fold(0.0, f64::max)
    };
    assert_eq!(most("", "browOuterUpLeft"), 0.0);
    assert!(most("gestures = true", "browOuterUpLeft") > 0.3);
    assert_eq!(most("gestures = true", "eyeBlinkLeft"), 1.0);
}

/// "Ah", held for 1.5 s between two silences. It has vibrato, and fades to a third of its level.
fn sung_vowel(hertz: f32) -> Vec<u8> {
    use std::f32::consts::TAU;
    // Each formant's frequency and bandwidth, for a soprano.
    let formants = [
        (850.0, 110.0),
        (1250.0, 120.0),
        (2900.0, 170.0),
        (3900.0, 200.0),
    ];
    let gain = |frequency: f32| -> f32 {
        let resonance = |(center, width): (f32, f32)| {
            center * center / (center * center - frequency * frequency).hypot(width * frequency)
        };
        formants.map(resonance).iter().product()
    };
    let mut turns = 0.0;
    wav((0..40_000).map(|index| {
        let time = index as f32 / 16_000.0 - 0.5;
        let pitch = hertz * (1.0 + 0.03 * (TAU * 5.5 * time).sin());
        turns = (turns + pitch / 16_000.0).fract();
        let harmonics = (1..(5000.0 / hertz) as u16).map(f32::from);
        let wave: f32 = harmonics
            .map(|n| gain(n * pitch) / n * (TAU * n * turns).sin())
            .sum();
        let level = (time.min(1.5 - time) / 0.06).clamp(0.0, 1.0) * (1.0 - 0.45 * time);
        0.02 * level * wave
    }))
}

#[test]
fn the_jaw_follows_a_held_note() {
    let folder = Folder::strip(&["jawOpen"], "");
    for hertz in [220.0, 440.0, 660.0] {
        folder.write("ah.wav", sung_vowel(hertz));
        let jaw = &folder.weights("input.toml ah.wav --fps 10")["jawOpen"];
        assert!(
            jaw[7..18].iter().all(|&open| open > 0.1),
            "{hertz}: {jaw:?}"
        );
        assert!(jaw[7] > jaw[17], "{hertz}: {jaw:?}");
        assert_eq!([jaw[2], jaw[23]], [0.0; 2], "{hertz}");
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_cartoon_voice_moves_the_jaw_even_in_a_short_line() {
    let folder = Folder::strip(&["jawOpen"], "");
    for ratio in [0.7, 1.5, 2.0] {
        for vowel in VOWELS {
            let word = format!("atrim={}:{}", vowel - 0.4, vowel + 0.4);
            let voice = format!("aresample=16000,asetrate={}", 16_000.0 * ratio);
            ffmpeg(&folder, &format!("-i {} -af {word},{voice} a.wav", line()));
            let jaw = &folder.weights("input.toml a.wav --fps 100")["jawOpen"];
            assert!(jaw.iter().any(|&open| open > 0.15), "{ratio} at {vowel}");
        }
    }
}

#[test]
fn what_is_no_speech_leaves_the_mouth_at_rest_or_is_refused() {
    let folder = Folder::strip(&["jawOpen"], "");
    let seconds = || (0..48_000).map(|index| index as f32 / 16_000.0);
    let tune = |time: f32| {
        let pitch = [262.0, 330.0, 392.0, 349.0][(time * 3.0) as usize % 4] * std::f32::consts::TAU;
        (1..5)
            .map(|n| (pitch * n as f32 * time).sin() / n as f32)
            .sum::<f32>()
            * 0.3
            * (-4.0 * (time % (1.0 / 3.0))).exp()
    };
    let hiss = |time: f32| ((time * 12_345.678).sin() * 43_758.547).fract() * 0.3;
    let sounds = [
        wav(seconds().map(|_| 0.0)),
        wav(seconds().map(hiss)),
        wav(seconds().map(tune)),
        wav([0.5; 9].into_iter()),
    ];
    for sound in &sounds {
        folder.write("sound.wav", sound);
        assert!(
            folder
                .run("check input.toml sound.wav")
                .1
                .contains("no speech was heard")
        );
        assert!(
            folder.weights("input.toml sound.wav")["jawOpen"]
                .iter()
                .all(|&weight| weight == 0.0)
        );
    }

    folder.write("cut.wav", &sounds[1][..30_000]);
    assert!(
        folder
            .run("check input.toml cut.wav")
            .1
            .contains("cut short")
    );
    for broken in [
        &[][..],
        &sounds[1][..20],
        &sounds[1][..44],
        b"this is no sound at all",
    ] {
        folder.write("broken.wav", broken);
        folder.fails("check input.toml broken.wav", &["broken.wav", "sound"]);
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn every_format_rate_and_level_speaks_alike() {
    let sounds = Folder::new();
    for (options, name) in [
        ("-ar 48000 -ac 6 -c:a pcm_s24le", "six.wav"),
        ("-ar 16000 -af volume=-20dB", "quiet.wav"),
        ("-ar 96000 -c:a pcm_f32le -f wav", "no-extension"),
        ("-ar 44100 -ac 2", "stereo.mp3"),
        ("", "lossless.flac"),
        ("", "voice.opus"),
        ("-ar 16000", "memo.m4a"),
    ] {
        ffmpeg(&sounds, &format!("-i {} {options} {name}", line()));
        println!("{name}");
        assert_speaks_the_line(
            &head_speaking(sounds.path(name).to_str().unwrap(), ""),
            0.0,
            MISSED_BY_EAR,
        );
    }
}

/// The loudness of each 5 ms of what ffmpeg's input options give.
pub fn envelope(folder: &Folder, input: &str) -> Vec<f32> {
    let bytes = ffmpeg(folder, &format!("{input} -vn -ac 1 -ar 16000 -f f32le -"));
    let samples: Vec<f32> = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&four| f32::from_le_bytes(four))
        .collect();
    samples
        .chunks(80)
        .map(|chunk| chunk.iter().map(|sample| sample.abs()).sum())
        .collect()
}

/// The seconds into `whole` at which `part` begins.
pub fn offset_of(part: &[f32], whole: &[f32]) -> f64 {
    let likeness = |shift: &usize| {
        let there = &whole[*shift..][..part.len()];
        let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
        dot(part, there) / (dot(there, there).sqrt() + 1e-3)
    };
    let best = (0..=whole.len() - part.len()).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    best.unwrap() as f64 * 0.005
}

#[test]
#[ignore = "needs OpenGL and ffmpeg"]
fn a_video_carries_the_sound_in_step_from_any_start() {
    let folder = Folder::strip(&["jawOpen"], "[[track]]\nfile = 'line'\nstart = 0.5");
    let original = envelope(&folder, &format!("-i {}", line()));
    for (format, video) in [
        ("wav", "a.mp4"),
        ("mp3", "b.webm"),
        ("opus", "c.mp4"),
        ("ipod", "d.mp4"),
        ("ogg", "e.mp4"),
        ("flac", "f.mp4"),
    ] {
        ffmpeg(&folder, &format!("-i {} -f {format} line", line()));
        folder.run(&format!("render --size 32x32 --from 2.5 --to 4 -o {video}"));
        let offset = offset_of(&envelope(&folder, &format!("-i {video}")), &original);
        assert!((offset - 2.0).abs() < 0.011, "{format}: {offset}");
    }
}
