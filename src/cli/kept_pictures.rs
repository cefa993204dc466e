//! Checks that the pictures which `--skip-existing` keeps are those that this run would draw.
//!
//! Numbered frames have no record of what made them. But the same command always draws the same
//! pixels, so some of them are drawn again and compared.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::args::ShareArgs;
use super::frame_writer::{FrameWriter, Moment};
use crate::error::{Error, Result};
use crate::files::{self, Files, Sources};
use crate::formats::media::picture::{self, Still};
use crate::limits;
use crate::platform::Disk;

/// How many pictures are compared, if no input has changed since they were written.
const SAMPLE_COUNT: usize = 12;

pub struct KeptPictures<'a> {
    /// The files of the whole set.
    pub paths: &'a [PathBuf],
    /// The indices of those that are kept.
    pub kept: &'a BTreeSet<usize>,
    pub format: Still,
    pub share: ShareArgs,
    pub sources: &'a Sources,
}

impl KeptPictures<'_> {
    pub fn check(
        &self,
        writer: &mut FrameWriter,
        moment_of: impl Fn(usize) -> Moment,
    ) -> Result<()> {
        for index in self.to_compare() {
            let path = &self.paths[index];
            if let Some(how) = self.difference(writer, &moment_of(index), path)? {
                let (folder, name) = (files::folder(path).display(), files::name(path));
                return Err(refusal(Error::new(format!(
                    "the pictures in `{folder}` were made with other settings, input files or \
                     graphics driver: `{name}` {how}"
                ))));
            }
        }
        Ok(())
    }

    /// The sample runs from the oldest picture to the newest, so that it meets each earlier run. An
    /// edit may change only a few frames, so all that are older than an input are compared too.
    fn to_compare(&self) -> BTreeSet<usize> {
        let with_time = |&index: &usize| (modified(&self.paths[index]), index);
        let mut by_age = Vec::from_iter(self.kept.iter().map(with_time));
        by_age.sort();

        let mut chosen = BTreeSet::new();
        if let Some(last) = by_age.len().checked_sub(1) {
            let places = (0..SAMPLE_COUNT).map(|step| step * last / (SAMPLE_COUNT - 1));
            chosen.extend(places.map(|place| by_age[place].1));
        }
        let last_edit = self
            .sources
            .files
            .keys()
            .filter_map(|file| modified(file))
            .max();
        for (written, index) in by_age {
            if written < last_edit && self.share.owns(index) {
                chosen.insert(index);
            }
        }
        chosen
    }

    /// How the picture at `path` differs from the moment's. A file that is no picture says nothing
    /// of the settings that made the others.
    fn difference(
        &self,
        writer: &mut FrameWriter,
        moment: &Moment,
        path: &Path,
    ) -> Result<Option<String>> {
        let Ok(old) = picture::decode(&Disk.read(path, limits::FILE_BYTES)?, path) else {
            return Ok(None);
        };
        // Encoding loses some of the picture, unless it is a PNG.
        let mut encoded = Vec::new();
        self.format
            .encode(&mut encoded, &writer.draw(moment)?)
            .map_err(Error::new)?;
        let new = picture::decode(&encoded, path)?;
        if old.dimensions() != new.dimensions() {
            return Ok(Some(format!("is {}x{} pixels", old.width(), old.height())));
        }
        Ok((old != new).then(|| "is not what this command draws".to_owned()))
    }
}

/// Adds the advice for a set that cannot be resumed.
pub fn refusal(error: Error) -> Error {
    error.help("leave --skip-existing out, or choose another folder")
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}
