//! Tests of the files in data/: they are what the generator makes, and they stay small.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use image::RgbaImage;

use crate::character;
use crate::files::{self, Contents, data_folder};

const MAX_DATA_BYTES: u64 = 16_000_000;

/// Another platform's sines can move a number's last digit, or a pixel by one level.
const NUMBER_TOLERANCE: f64 = 0.0025;
const PIXEL_TOLERANCE: u8 = 1;

#[test]
fn data_is_current() {
    let folder = data_folder();
    let generated = files::generate(&character::parts());
    let generated_paths = generated.keys().map(|name| folder.join(name)).collect();
    assert_eq!(files_under(&folder), generated_paths);

    for (name, contents) in generated {
        let path = folder.join(name);
        assert!(
            file_matches(&path, &contents),
            "{} is stale: run `cargo run --release --example head`",
            path.display()
        );
    }
}

#[test]
fn data_is_under_sixteen_megabytes() {
    let mut bytes = 0;
    for path in files_under(&data_folder()) {
        bytes += fs::metadata(path).unwrap().len();
    }
    assert!(bytes < MAX_DATA_BYTES, "data/ holds {bytes} bytes");
}

fn file_matches(path: &Path, contents: &Contents) -> bool {
    match contents {
        Contents::Text(text) => texts_match(text, &fs::read_to_string(path).unwrap()),
        Contents::Image(image) => {
            images_match(&image.to_rgba8(), &image::open(path).unwrap().into_rgba8())
        }
    }
}

fn images_match(generated: &RgbaImage, stored: &RgbaImage) -> bool {
    if generated.dimensions() != stored.dimensions() {
        return false;
    }
    let mut levels = generated.iter().zip(stored.iter());
    levels.all(|(generated, stored)| generated.abs_diff(*stored) <= PIXEL_TOLERANCE)
}

fn texts_match(generated: &str, stored: &str) -> bool {
    if generated.split_whitespace().count() != stored.split_whitespace().count() {
        return false;
    }
    let mut words = generated.split_whitespace().zip(stored.split_whitespace());
    words.all(|(generated, stored)| words_match(generated, stored))
}

fn words_match(generated: &str, stored: &str) -> bool {
    if generated == stored {
        return true;
    }
    match (generated.parse::<f64>(), stored.parse::<f64>()) {
        (Ok(generated), Ok(stored)) => (generated - stored).abs() < NUMBER_TOLERANCE,
        _ => false,
    }
}

/// Every file in `folder` and in the folders below it.
fn files_under(folder: &Path) -> BTreeSet<PathBuf> {
    let mut files = BTreeSet::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_under(&path));
        } else {
            files.insert(path);
        }
    }
    files
}
