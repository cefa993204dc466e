//! The bundled head and its input.toml, which build.rs packs into the binary.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

const ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/demo.tar.zst"));

/// Writes input.toml and data/ into `folder`, unless any of those files is there already.
pub fn write(folder: &Path) -> Result<()> {
    let files =
        unpack().map_err(|cause| Error::new(format!("the built-in demo is damaged: {cause}")))?;
    if let Some(taken) = files
        .iter()
        .map(|(path, _)| folder.join(path))
        .find(|path| path.exists())
    {
        return Err(
            Error::new(format!("`{}` is there already", taken.display()))
                .help("choose an empty folder"),
        );
    }
    files.iter().try_for_each(|(path, bytes)| {
        crate::files::write_new(&folder.join(path), |out| out.write_all(bytes))
    })
}

fn unpack() -> io::Result<Vec<(PathBuf, Vec<u8>)>> {
    let mut archive = tar::Archive::new(zstd::Decoder::new(ARCHIVE)?);
    let files = archive.entries()?.map(|entry| {
        let (mut entry, mut bytes) = (entry?, Vec::new());
        entry.read_to_end(&mut bytes)?;
        Ok((entry.path()?.into_owned(), bytes))
    });
    files.collect()
}
