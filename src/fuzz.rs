//! Entry points for the targets in .fuzz/.
//!
//! Each parses any bytes, and then uses the result as the player would. Only a panic is a failure.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::Vec3;

use crate::config::Borrow;
use crate::error::Result;
use crate::files::{Files, Memory, Text};
use crate::formats::model::{course, morph, mtl, obj};
use crate::formats::transcript::spoken_words;
use crate::formats::{course_scene, live, take, weights};
use crate::load::{self, Loader, Request};
use crate::motion::{self, Overrides};
use crate::rig::Geometry;
use crate::scene::Scene;
use crate::soundtrack::Soundtrack;
use crate::speech::LipSync;
use crate::{deform, facs};

const TRIANGLE: &[u8] = b"v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
const MOVED_TRIANGLE: &[u8] = b"v 0 0 0\nv 1 0 0\nv 0 1 1\n";
/// The times to pose at, in seconds: the start, within a short animation, and long after it.
const TIMES: [f64; 3] = [0.0, 0.7, 1e6];

pub fn config(bytes: &[u8]) {
    parse("a", bytes, |text| facs::parse_notation(&text.content));
    print_any_error(play(&[
        ("input.toml", bytes),
        ("head.obj", TRIANGLE),
        ("jawOpen.obj", MOVED_TRIANGLE),
        ("eyeBlink.obj", MOVED_TRIANGLE),
        ("take.csv", b"time,AU26\n0,0\n1,1\n"),
    ]));
}

pub fn obj(bytes: &[u8]) {
    parse("a.mtl", bytes, |text| mtl::read(text, &mut Vec::new()));
    parse("a.weights", bytes, weights::read);
    parse("a.obj", bytes, obj::summarize);
    parse("a.obj", bytes, |text| {
        Ok(Geometry::new(obj::read(text)?.surface))
    });
}

pub fn course(bytes: &[u8]) {
    parse("a.skel", bytes, course::skel::read);
    parse("a.skin", bytes, |text| {
        let skin = course::skin_sections::read(text, None)?;
        Ok(Geometry::new(course::skin::surface_of(&skin)))
    });
    parse("a.morph", bytes, |text| {
        morph::read(text, &[Vec3::X; 100], &[Vec3::X; 50])
    });
    parse("a.anim", bytes, sample_animation);
    parse("a.rig", bytes, |text| course::rig::read(text).map(drop));
    parse("input.txt", bytes, |text| {
        course_scene::read(text).map(drop)
    });
}

/// The format is detected from the content, so this reaches the glTF, VRM, FBX and PLY readers.
pub fn model(bytes: &[u8]) {
    print_any_error(play(&[("a.glb", bytes)]));
}

pub fn track(bytes: &[u8]) {
    parse("a.csv", bytes, |text| take::read_columns(text, None));
}

pub fn sound(bytes: &[u8]) {
    print_any_error(speak(bytes));
}

/// Aligns the bytes, as a transcript, with a third of a second of a sawtooth wave.
pub fn transcript(bytes: &[u8]) {
    parse("a.txt", bytes, |text| {
        let mut lip_sync = LipSync::new(16_000);
        lip_sync.add((0..5000).map(|sample| (sample % 130) as f32 / 400.0));
        Ok(lip_sync.finish(Some(&spoken_words(text)?)))
    });
}

pub fn datagram(bytes: &[u8]) {
    black_box(live::read(bytes));
}

/// Decodes the bytes as the text of a file with this name, and hands that to a reader.
fn parse<T>(name: &str, bytes: &[u8], read: impl FnOnce(&Text) -> Result<T>) {
    print_any_error(Text::decode(Path::new(name), bytes.to_vec()).and_then(|text| read(&text)));
}

/// Printing an error slices the file's text, which must not panic either.
fn print_any_error<T>(outcome: Result<T>) {
    if let Err(error) = outcome {
        black_box(error.to_string());
    }
}

fn sample_animation(text: &Text) -> Result<()> {
    const JOINT_COUNT: usize = 30;
    for curve in take::anim::read(text, JOINT_COUNT)?.freedoms {
        for time in [-1.0, 0.3, 9.0] {
            black_box(curve.keys.at(time));
        }
    }
    Ok(())
}

/// Borrowing parses none of the fuzzed input, and would take nearly all of the time.
fn load_without_borrowing(files: Arc<dyn Files>, names: &[&str]) -> Result<Arc<Scene>> {
    let request = Request {
        borrow: Some(Borrow::None),
        ..load::request_for(&*files, &Vec::from_iter(names.iter().map(PathBuf::from)))?
    };
    Ok(Loader::new(files).load(&request)?.scene)
}

/// Loads, poses and deforms the scene in the first of these files.
fn play(named_files: &[(&str, &[u8])]) -> Result<()> {
    let files = Arc::new(Memory::new(named_files.iter().copied()));
    let scene = load_without_borrowing(files, &[named_files[0].0])?;
    for time in TIMES {
        let pose = motion::pose(&scene, time, &Overrides::default());
        black_box(deform::deform_all(&scene, &pose));
    }
    Ok(())
}

/// Makes lip sync from a sound, and then plays parts of it as the window does after a seek.
fn speak(sound: &[u8]) -> Result<()> {
    let files = Arc::new(Memory::new([("head.obj", TRIANGLE), ("a.wav", sound)]));
    let scene = load_without_borrowing(files.clone(), &["head.obj", "a.wav"])?;
    let mut soundtrack = Soundtrack::of(&scene, files)?;
    for time in TIMES.into_iter().rev() {
        black_box(motion::pose(&scene, time, &Overrides::default()));
        black_box(soundtrack.as_mut().map(|soundtrack| soundtrack.at(time)));
    }
    Ok(())
}
