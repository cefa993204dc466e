//! Reads a whole file, after making sure that it is a file and of a size that can be held.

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
