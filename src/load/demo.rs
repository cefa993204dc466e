//! The bundled head and its input.toml, which build.rs packs into the binary.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::files;

const ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/demo.tar.zst"));

struct DemoFile {
    relative_path: PathBuf,
    bytes: Vec<u8>,
}

/// Writes input.toml and data/ into `folder`. Writes nothing if any of those files is there
/// already.
pub fn write(folder: &Path) -> Result<()> {
    let demo_files =
        unpack().map_err(|cause| Error::new(format!("the built-in demo is damaged: {cause}")))?;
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
