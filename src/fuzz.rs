//! Entry points for the targets in .fuzz/. Each parses any bytes, and then uses the result as the player would.

use std::path::Path;

use crate::config::Document;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::{self, course};
use crate::motion::{self, Overrides};
use crate::scene::{Loader, Request};
use crate::{deform, facs};

/// An error must be printable.
fn attempt<T>(name: &str, bytes: &[u8], parse: impl FnOnce(&Text) -> Result<T>) {
    if let Err(error) = Text::decode(Path::new(name), bytes.to_vec()).and_then(|text| parse(&text))
    {
        error.to_string();
    }
}

/// Writes files into a folder of this process's own, then loads, poses and deforms those that are `named`.
fn play(files: &[(&str, &[u8])], named: usize) {
    let folder = std::env::temp_dir().join(format!("player-fuzz-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    files
        .iter()
        .for_each(|(name, bytes)| std::fs::write(folder.join(name), bytes).unwrap());
    let paths: Vec<_> = files[..named]
        .iter()
        .map(|(name, _)| folder.join(name))
        .collect();
    match Request::new(&paths).and_then(|request| Loader::default().load(&request)) {
        Ok(scene) => [0.0, 0.7, 1e6].into_iter().for_each(|time| {
            drop(deform::deform_all(
                &scene,
                &motion::pose(&scene, time, &Overrides::default()),
            ))
        }),
        Err(error) => drop(Error::to_string(&error)),
    }
}

const TRIANGLE: &[u8] = b"v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
const MOVED: &[u8] = b"v 0 0 0\nv 1 0 0\nv 0 1 1\n";

pub fn config(bytes: &[u8]) {
    attempt("a", bytes, |text| facs::parse_notation(&text.content));
    // Paths stay inside the folder.
    if Text::decode(Path::new("a"), bytes.to_vec())
        .is_ok_and(|text| text.content.contains(['/', '\\']) || text.content.contains(".."))
    {
        return attempt("input.toml", bytes, |text| Document::parse(text.clone()));
    }
    play(
        &[
            ("input.toml", bytes),
            ("head.obj", TRIANGLE),
            ("jawOpen.obj", MOVED),
            ("eyeBlink.obj", MOVED),
            ("take.csv", b"time,AU26\n0,0\n1,1\n"),
        ],
        1,
    );
}

pub fn obj(bytes: &[u8]) {
    attempt("a.mtl", bytes, formats::mtl::read);
    attempt("a.weights", bytes, formats::weights::read);
    attempt("a.obj", bytes, formats::obj::glance);
    attempt("a.obj", bytes, |text| {
        formats::obj::read(text).map(|obj| crate::scene::Geometry::new(obj.surface))
    });
}

pub fn course(bytes: &[u8]) {
    attempt("a.skel", bytes, course::skel::read);
    attempt("a.skin", bytes, |text| {
        course::skin::read(text, None).map(|skin| crate::scene::Geometry::new(skin.surface))
    });
    attempt("a.morph", bytes, |text| {
        course::skin::read_morph(text, &[glam::Vec3::X; 100], &[glam::Vec3::X; 50])
    });
    attempt("a.anim", bytes, |text| {
        course::anim::read(text, 30).map(|clip| {
            clip.freedoms
                .iter()
                .map(|(.., keys)| keys.at(-1.0) + keys.at(0.3) + keys.at(9.0))
                .sum::<f64>()
        })
    });
    attempt("a.rig", bytes, |text| course::rig::read(text).map(drop));
    attempt("input.txt", bytes, |text| {
        course::scene::read(text).map(drop)
    });
}

pub fn gltf(bytes: &[u8]) {
    play(&[("a.glb", bytes)], 1);
}

pub fn track(bytes: &[u8]) {
    attempt("a.csv", bytes, |text| formats::take::read(text, None));
}

pub fn datagram(bytes: &[u8]) {
    formats::live::read(bytes);
}
