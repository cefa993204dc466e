//! Packs the demo, which is input.toml and data/, into one archive for the binary to embed.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Brotli's level, from 0 to 11. Higher ones gain little, and add seconds to a build.
const COMPRESSION_LEVEL: i32 = 4;
/// Targets repeat most of their base, and a window of 16 MB spans them all. The demo then shrinks to
/// a tenth.
const WINDOW_BITS: i32 = 24;

fn main() -> io::Result<()> {
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut file = File::create(out_dir.join("demo.tar.br"))?;
    let mut archive = tar::Builder::new(Vec::new());
    archive.mode(tar::HeaderMode::Deterministic);
    // The scene file goes last, so that it is never unpacked without its data.
    for path in ["data", "input.toml"] {
        println!("cargo::rerun-if-changed={path}");
        append(&mut archive, Path::new(path))?;
    }
    let settings = brotli::enc::BrotliEncoderParams {
        quality: COMPRESSION_LEVEL,
        lgwin: WINDOW_BITS,
        ..Default::default()
    };
    brotli::BrotliCompress(&mut &archive.into_inner()?[..], &mut file, &settings)?;
    Ok(())
}

/// Adds a file, or a folder's files in order of name, so that every build gives the same bytes.
fn append(archive: &mut tar::Builder<impl Write>, path: &Path) -> io::Result<()> {
    if !path.is_dir() {
        return archive.append_path(path);
    }
    let mut entries = Vec::new();
    for entry in fs::read_dir(path)? {
        entries.push(entry?.path());
    }
    entries.sort();
    for entry in entries {
        append(archive, &entry)?;
    }
    Ok(())
}
