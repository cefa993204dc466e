//! Packs the demo, which is input.toml and data/, into one archive for the binary to embed.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Targets repeat most of their base, and at this level zstd's window spans many of them.
/// Megabytes then shrink to a tenth. Higher levels gain little, and add a minute to a cold build.
const COMPRESSION_LEVEL: i32 = 12;

fn main() -> io::Result<()> {
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let file = File::create(out_dir.join("demo.tar.zst"))?;
    let mut archive = tar::Builder::new(zstd::Encoder::new(file, COMPRESSION_LEVEL)?);
    archive.mode(tar::HeaderMode::Deterministic);
    // The scene file goes last, so that it is never unpacked without its data.
    for path in ["data", "input.toml"] {
        println!("cargo::rerun-if-changed={path}");
        append(&mut archive, Path::new(path))?;
    }
    archive.into_inner()?.finish()?;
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
