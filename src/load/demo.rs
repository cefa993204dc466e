//! The bundled head and its input.toml, which build.rs packs into the binary.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::error::{Error, Result};
use crate::files::{self, ScratchFolder};

const ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/demo.tar.zst"));

struct DemoFile {
    relative_path: PathBuf,
    bytes: Vec<u8>,
}

/// The demo's files on disk, from when they are first needed until this is dropped.
#[derive(Default)]
pub struct Unpacked(OnceLock<Result<ScratchFolder>>);

impl Unpacked {
    pub fn folder(&self) -> Result<&Path> {
        let outcome = self.0.get_or_init(|| write_temporary(|_| true));
        outcome
            .as_ref()
            .map(ScratchFolder::path)
            .map_err(Error::clone)
    }

    pub fn holds(&self, path: &Path) -> bool {
        matches!(self.0.get(), Some(Ok(folder)) if path.starts_with(folder.path()))
    }
}

/// Writes input.toml and data/ into `folder`. Writes nothing if any of those files is there
/// already.
pub fn write(folder: &Path) -> Result<()> {
    write_where(folder, |_| true)
}

/// Writes the files whose paths are wanted into a new folder, which lasts until it is dropped.
pub fn write_temporary(is_wanted: fn(&Path) -> bool) -> Result<ScratchFolder> {
    let folder = ScratchFolder::create()
        .map_err(|cause| Error::new(format!("cannot unpack the bundled head: {cause}")))?;
    write_where(folder.path(), is_wanted)?;
    Ok(folder)
}

fn write_where(folder: &Path, is_wanted: fn(&Path) -> bool) -> Result<()> {
    let mut demo_files =
        unpack().map_err(|cause| Error::new(format!("the built-in demo is damaged: {cause}")))?;
    demo_files.retain(|file| is_wanted(&file.relative_path));
    for file in &demo_files {
        let path = folder.join(&file.relative_path);
        if path.exists() {
            let error = Error::new(format!("`{}` is there already", path.display()));
            return Err(error.help("choose an empty folder"));
        }
    }
    for file in &demo_files {
        files::write_new(&folder.join(&file.relative_path), |out| {
            out.write_all(&file.bytes)
        })?;
    }
    Ok(())
}

fn unpack() -> io::Result<Vec<DemoFile>> {
    let mut archive = tar::Archive::new(zstd::Decoder::new(ARCHIVE)?);
    let mut demo_files = Vec::new();
    for entry in archive.entries()? {
        let mut entry = entry?;
        let mut bytes = Vec::new();
        entry.read_to_end(&mut bytes)?;
        demo_files.push(DemoFile {
            relative_path: entry.path()?.into_owned(),
            bytes,
        });
    }
    Ok(demo_files)
}
