//! Scores the lips against the phones that TIMIT's authors labelled. No network may train on these.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::*;
use crate::speech::*;
use crate::support::*;

const CLOSURES: [&str; 6] = ["p", "b", "m", "pcl", "bcl", "em"];
const PAUSES: [&str; 3] = ["h#", "pau", "epi"];
#[rustfmt::skip]
const OPEN_CONSONANTS: [&str; 15] = ["t", "d", "k", "g", "s", "z", "sh", "zh", "ch", "jh", "n", "l", "ng", "th", "dh"];

struct Phone {
    name: String,
    start: f64,
    end: f64,
}

/// Percentages.
#[derive(Debug)]
struct Score {
    shut: f32,
    wrongly_shut: f32,
}

/// A p or a b is joined to its closure.
fn phones(file: &Path) -> Vec<Phone> {
    let mut phones: Vec<Phone> = Vec::new();
    for line in std::fs::read_to_string(file).unwrap().lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        let [mut start, end] = [0, 1].map(|word| words[word].parse::<f64>().unwrap() / 16_000.0);
        let name = words[2].to_owned();
        if let Some(closure) =
            phones.pop_if(|last| CLOSURES.contains(&&*name) && last.name == format!("{name}cl"))
        {
            start = closure.start;
        }
        phones.push(Phone { name, start, end });
    }
    phones
}

/// `track` gives the lines of a `[[track]]` for a sentence's sound file.
fn score(what: &str, sounds: &[PathBuf], track: impl Fn(&Folder, &Path) -> String + Sync) -> Score {
    let outcomes: Vec<[Vec<bool>; 2]> = sounds
        .par_iter()
        .map(|sound| {
            let scratch = Folder::new();
            let skin = "[[mesh]]\nfile = 'head.obj'\ntargets = ['shapes/*.obj']\nnormals = 'base'";
            let lines = track(&scratch, sound);
            scratch.write(
                "input.toml",
                format!(
                    "root = {:?}\n{skin}\n[[track]]\n{lines}",
                    repository("data")
                ),
            );
            outcomes_of(
                &Lips::of_bundled_head(&scratch),
                &phones(&sound.with_extension("phn")),
            )
        })
        .collect();
    let [shut, wrongly_shut] = [0, 1].map(|kind| {
        let all = Vec::from_iter(outcomes.iter().flat_map(|sentence| &sentence[kind]));
        100.0 * all.iter().filter(|is_shut| ***is_shut).count() as f32 / all.len() as f32
    });
    let score = Score { shut, wrongly_shut };
    println!("{what}: {score:.1?}");
    score
}

/// Whether the lips meet for each closure, and for each consonant that should leave them open.
fn outcomes_of(lips: &Lips, phones: &[Phone]) -> [Vec<bool>; 2] {
    let is_closure = |phone: &Phone| CLOSURES.contains(&&*phone.name);
    let is_clear = |phone: &Phone| !is_closure(phone) && !PAUSES.contains(&&*phone.name);
    let closures = phones.iter().filter(|phone| is_closure(phone));
    let open = phones
        .windows(3)
        .filter(|three| OPEN_CONSONANTS.contains(&&*three[1].name) && three.iter().all(is_clear));
    [
        closures
            .map(|phone| lips.meet(phone.start - 0.02, phone.end + 0.02))
            .collect(),
        open.map(|three| lips.gap_in_millimetres(three[1].start.midpoint(three[1].end)) < 1.0)
            .collect(),
    ]
}

/// PocketSphinx shuts 75%, and 7.4% wrongly.
#[test]
#[ignore = "needs the corpus"]
fn the_sound_alone_shuts_the_lips_better_than_pocketsphinx() {
    let score = score("sound alone", &files("speech", "wav"), |_, sound| {
        format!("file = {sound:?}")
    });
    assert!(score.shut >= 92.0 && score.wrongly_shut <= 4.5);
}

#[test]
#[ignore = "needs the corpus"]
fn the_words_make_the_lips_more_exact() {
    let with_words = |_: &Folder, sound: &Path| {
        format!(
            "file = {sound:?}\ntranscript = {:?}",
            sound.with_extension("txt")
        )
    };
    let score = score("with the words", &files("speech", "wav"), with_words);
    assert!(score.shut >= 92.0 && score.wrongly_shut <= 4.0);
}

/// Some of the files have lost bytes. ffmpeg would turn those into noise that nothing can mend, so they
/// are first mended, by way of a video's sound track.
#[test]
#[ignore = "needs the corpus"]
fn the_format_and_the_level_hardly_matter() {
    let folder = Folder::strip(&["jawOpen"], "");
    let mut sounds = files("speech", "wav");
    for sound in &mut sounds {
        if folder
            .run(&format!("check input.toml {}", sound.display()))
            .1
            .contains("lost bytes")
        {
            let copy = folder.path(sound.file_name().unwrap().to_str().unwrap());
            folder.run(&format!(
                "render input.toml {} --size 16x16 -o mended.mp4",
                sound.display()
            ));
            ffmpeg(&folder, &format!("-i mended.mp4 {}", copy.display()));
            std::fs::copy(sound.with_extension("phn"), copy.with_extension("phn")).unwrap();
            *sound = copy;
        }
    }
    let plain = score("as it is", &files("speech", "wav"), |_, sound| {
        format!("file = {sound:?}")
    });
    for (options, name) in [("-ar 44100 -ac 2", "a.mp3"), ("-af volume=-20dB", "a.wav")] {
        let other = score(options, &sounds, |scratch, sound| {
            ffmpeg(scratch, &format!("-i {} {options} {name}", sound.display()));
            format!("file = {:?}", scratch.path(name))
        });
        assert!(
            (other.shut - plain.shut).abs() <= 5.0
                && (other.wrongly_shut - plain.wrongly_shut).abs() <= 5.0
        );
    }
}
