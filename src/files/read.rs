//! Reads a file or the start of one, after making sure that it is a file and of a size that can
//! be held.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{Error, Result};
use crate::limits::Limit;

pub fn read(path: &Path, limit: Limit) -> Result<Vec<u8>> {
    let cannot_read = |cause| Error::new(format!("cannot read `{}`: {cause}", path.display()));
    let metadata = std::fs::metadata(path).map_err(cannot_read)?;
    if !metadata.is_file() {
        return Err(Error::new(format!("`{}` is not a file", path.display())));
    }
    limit
        .check(metadata.len() as usize)
        .map_err(|error| error.in_file(path))?;
    std::fs::read(path).map_err(cannot_read)
}

/// Enough of a file's first bytes to tell its format by.
/// Empty if the file cannot be read. Whatever opens it next will say why.
pub fn head(path: &Path) -> Vec<u8> {
    const HEAD_BYTES: u64 = 256;
    let mut head = Vec::new();
    // Opening a pipe would wait for ever.
    if path.is_file()
        && let Ok(file) = File::open(path)
    {
        let _ = file.take(HEAD_BYTES).read_to_end(&mut head);
    }
    head
}
