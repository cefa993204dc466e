//! Packs input.toml and data/ into one archive for the binary to embed.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Targets repeat most of their base, and zstd's window spans many of them: megabytes shrink to a few percent.
const COMPRESSION_LEVEL: i32 = 15;

fn main() -> io::Result<()> {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut archive = tar::Builder::new(zstd::Encoder::new(
        File::create(out.join("demo.tar.zst"))?,
        COMPRESSION_LEVEL,
    )?);
    archive.mode(tar::HeaderMode::Deterministic);
    // The scene file goes last, so that it never appears without its data.
    for path in ["data", "input.toml"] {
        println!("cargo::rerun-if-changed={path}");
        append(&mut archive, Path::new(path))?;
    }
    archive.into_inner()?.finish().map(drop)
}

fn append(archive: &mut tar::Builder<impl Write>, path: &Path) -> io::Result<()> {
    if !path.is_dir() {
        return archive.append_path(path);
    }
    let mut entries = fs::read_dir(path)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| append(archive, entry))
}
